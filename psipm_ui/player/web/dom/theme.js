/**
 * The colours of the light and dark themes, and the choice between the two. The hues come from
 * Okabe and Ito's palette, which colour-blind viewers can tell apart.
 */

import { rgbOf } from "./colours.js";

const LIGHT = {
  background: "#ffffff",
  text: "#1b2430",
  muted: "#5b6675",
  line: "#dde2e8",
  edge: "#a9b2bf",
  highCost: "#8a6d3b",
  flow: "#0b66b2",
  twoWayFlow: "#56b4e9",
  source: "#d55e00",
  sink: "#009e73",
  alert: "#b8307f",
  amber: "#c98500",
};

/** @type {Theme} */
const DARK = {
  background: "#10151c",
  text: "#e7ecf2",
  muted: "#9ba7b6",
  line: "#2b3542",
  edge: "#4f5c6e",
  highCost: "#c9a66b",
  flow: "#62b8ff",
  twoWayFlow: "#4a86c5",
  source: "#ff8b3d",
  sink: "#2fd0a0",
  alert: "#f07fc0",
  amber: "#f0b429",
};

/** @typedef {typeof LIGHT} Theme */

/**
 * The theme that matches Streamlit's. Outside Streamlit, the one that matches the system's.
 * @param {Element} element
 */
export function currentTheme(element) {
  const background = getComputedStyle(element).getPropertyValue("--st-background-color").trim();
  if (/^#[\da-f]{6}/i.test(background)) return rgbOf(background)[1] < 128 ? DARK : LIGHT;
  return matchMedia("(prefers-color-scheme: dark)").matches ? DARK : LIGHT;
}
