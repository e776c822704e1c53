/** The entry point in the app: create a player inside a Streamlit component, and update it. */

import { unpackAll } from "../data/payload.js";
import { el } from "../dom/elements.js";
import { ComparePlayer } from "../players/compare-player.js";
import { PlanPlayer } from "../players/plan-player.js";
import { RunPlayer } from "../players/run-player.js";
import { listenForCurves } from "./curve-updates.js";

/**
 * @typedef {object} Component
 * @property {HTMLElement} parentElement
 * @property {Uint8Array} data
 * @property {(name: string, value: unknown) => void} setStateValue
 */

const PLAYERS = { player: RunPlayer, duet: ComparePlayer, planner: PlanPlayer };
/** @type {WeakMap<HTMLElement, {player: RunPlayer | ComparePlayer | PlanPlayer, component: Component}>} */
const mounted = new WeakMap();
/** @type {Promise<import("../charts/plotly.js").Plotly> | undefined} */
let plotly;

/**
 * Streamlit calls this with each new payload, and calls the returned function on unmounting. It
 * also calls that function if a newer payload arrived while this module was loading. In that case
 * the player must stay.
 * @param {Component} component
 * @param {string} plotlyUrl
 */
export function update(component, plotlyUrl) {
  const { parentElement } = component;
  const payloads = unpackAll(component.data);
  const { kind } = payloads[0];
  // `setTriggerValue` loses some clicks when they come quickly. `setStateValue` loses none.
  /** @type {import("../data/action-queue.js").Send} */
  const send = (message) => mounted.get(parentElement)?.component.setStateValue("strokes", message);
  const plotlyReady = kind === "player" ? loadPlotly(plotlyUrl) : new Promise(() => {});
  const known = mounted.get(parentElement)?.player;
  const player = known ?? new PLAYERS[kind](parentElement, plotlyReady, send);
  if (!known && player instanceof RunPlayer) listenForCurves((curves) => player.showCurves(curves));
  mounted.set(parentElement, { player, component });
  player.load(payloads);
  return () => {
    if (mounted.get(parentElement)?.component !== component) return;
    mounted.delete(parentElement);
    player.destroy();
  };
}

/** @param {string} url */
export function loadPlotly(url) {
  plotly ??= new Promise((resolve, reject) => {
    const script = el("script", { src: url });
    script.addEventListener("load", () => resolve(Reflect.get(window, "Plotly")));
    script.addEventListener("error", reject);
    document.head.append(script);
  });
  return plotly;
}
