/** What every Plotly figure shares: the type of the library, its options and a base layout. */

import { textScale } from "../dom/elements.js";

/**
 * @typedef {object} Plotly The part of plotly.js that is used.
 * @property {(at: HTMLElement, data: object[], layout: object, config: object) => Promise<unknown>} react
 * @property {(at: HTMLElement) => void} purge
 */

// The player draws its own cursor and handles clicks itself, so Plotly's interaction is off.
const PLOTLY_CONFIG = { staticPlot: true, displayModeBar: false, showSendToCloud: false };

/**
 * Draw a figure so that it fills its element.
 * @param {Plotly} plotly
 * @param {HTMLElement} plot
 * @param {{data: object[], layout: object}} figure
 */
export function drawFigure(plotly, plot, { data, layout }) {
  const size = { width: Math.max(plot.clientWidth, 100), height: Math.max(plot.clientHeight, 50) };
  plotly.react(plot, data, { ...layout, ...size }, PLOTLY_CONFIG);
}

/**
 * The layout that every figure starts from.
 * @param {import("../dom/theme.js").Theme} theme
 * @param {number} size The font size.
 */
export function baseLayout(theme, size) {
  const family = '"Source Sans", system-ui, sans-serif';
  return {
    showlegend: false,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    font: { family, size: size * textScale(), color: theme.muted },
  };
}
