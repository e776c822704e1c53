/** The histogram of the arcs' weights in one iteration, with the threshold that Cₜ sets. */

import { formatNumber, largest, total } from "../data/numbers.js";
import { el } from "../dom/elements.js";
import { margins } from "./convergence-figures.js";
import { baseLayout, drawFigure } from "./plotly.js";

const HELP =
  "An arc's weight is 1/(s/x + ρ). It grows on arcs that carry flow, and falls with μ on the others. Arcs below the threshold, about Cₜ·μ, are dropped.";

export class WeightHistogram {
  plot = el("div", { class: "ps-plot" });
  #values = {
    kept: el("b"),
    dropped: el("b"),
    threshold: el("b", { "data-reading": "threshold" }),
  };
  #message = el("p", { class: "ps-chart-message" });
  element = el(
    "figure",
    { "data-testid": "histogram" },
    el("figcaption", { title: HELP }, "Arcs by weight"),
    el(
      "div",
      { class: "ps-legend" },
      entry("bar", "amber", "dropped", this.#values.dropped),
      entry("bar", "flow", "kept", this.#values.kept),
      entry("dash", "text", "threshold", this.#values.threshold),
    ),
    el("div", { class: "ps-plot-area" }, this.plot, this.#message),
  );
  /** @type {import("../data/payload.js").Mechanism | null} */
  #mechanism = null;

  /**
   * @param {import("../data/payload.js").Mechanism | null} mechanism
   * @param {string} whyMissing
   */
  load(mechanism, whyMissing) {
    this.#mechanism = mechanism;
    this.#message.textContent = mechanism ? "" : whyMissing;
  }

  /**
   * @param {import("./plotly.js").Plotly} plotly
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} iteration
   */
  draw(plotly, theme, iteration) {
    if (!this.#mechanism) {
      for (const value of Object.values(this.#values)) value.textContent = "";
      return plotly.purge(this.plot);
    }
    const { bins, kept, dropped, curves } = this.#mechanism;
    const threshold = curves.threshold[iteration];
    this.#values.kept.textContent = total(kept[iteration]).toLocaleString("en");
    this.#values.dropped.textContent = total(dropped[iteration]).toLocaleString("en");
    this.#values.threshold.textContent = threshold ? formatNumber(threshold, 2) : "none";

    const width = bins[1] - bins[0];
    const x = bins.slice(1).map((edge) => edge - width / 2);
    /** @type {(counts: number[], color: string) => object} */
    const bars = (counts, color) => ({ type: "bar", x, y: counts, width, marker: { color } });
    const tallest = largest(kept[iteration].map((count, i) => count + dropped[iteration][i]));
    const at = Math.log10(threshold);
    const line = { color: theme.text, width: 1.5, dash: "5px,3px" };
    const data = [
      bars(dropped[iteration], theme.amber),
      bars(kept[iteration], theme.flow),
      ...(threshold ? [{ x: [at, at], y: [0, 1.1 * tallest], mode: "lines", line }] : []),
    ];
    const axis = { fixedrange: true, zeroline: false, gridcolor: theme.line, automargin: false };
    const layout = {
      ...baseLayout(theme, 11),
      margin: margins(true),
      barmode: "stack",
      xaxis: { ...axis, ...powerAxis(bins[0] - 0.5, bins[bins.length - 1] + 0.5) },
      yaxis: { ...axis, range: [0, 1.1 * tallest], nticks: 4, tickformat: "~s" },
    };
    drawFigure(plotly, this.plot, { data, layout });
  }
}

/**
 * @param {string} shape
 * @param {string} colour
 * @param {string} label
 * @param {HTMLElement} value
 */
function entry(shape, colour, label, value) {
  const swatch = el("i", { class: `ps-${shape}`, style: `color: var(--ps-${colour})` });
  return el("span", {}, swatch, label, value);
}

/**
 * A linear axis whose values are powers of ten.
 * @param {number} low
 * @param {number} high
 */
function powerAxis(low, high) {
  const stride = Math.ceil((high - low) / 6);
  const tickvals = [];
  for (let power = stride * Math.ceil(low / stride); power <= high; power += stride)
    tickvals.push(power);
  const ticktext = tickvals.map((power) => `10<sup>${power}</sup>`.replace("-", "−"));
  return { range: [low, high], tickvals, ticktext };
}
