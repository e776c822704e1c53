/**
 * Show a lesson's Plotly figure beside the graph, at the iteration that the timeline is on. Python
 * supplies the traces.
 */

import { el, textScale } from "../dom/elements.js";
import { baseLayout, drawFigure } from "./plotly.js";

export class LessonFigure {
  #title = el("figcaption");
  #plot = el("div", { class: "ps-plot" });
  #caption = el("p", { class: "ps-notice" });
  element = el(
    "figure",
    { class: "ps-lesson-figure", "data-testid": "exhibit" },
    this.#title,
    el("div", { class: "ps-plot-area" }, this.#plot),
    this.#caption,
  );
  /** @type {import("../data/payload.js").LessonFigureData | null} */
  #figure = null;
  /** @type {import("./plotly.js").Plotly | null} */
  #plotly = null;
  #shown = -1;

  /** @param {Promise<import("./plotly.js").Plotly>} plotly */
  constructor(plotly) {
    plotly.then(
      (loaded) => (this.#plotly = loaded),
      () => this.#caption.append("The figure could not be loaded. Reload the page to try again."),
    );
    new ResizeObserver(() => this.redraw()).observe(this.#plot);
  }

  /** @param {import("../data/payload.js").LessonFigureData | null} figure */
  load(figure) {
    this.#figure = figure;
    this.#plotly?.purge(this.#plot);
    this.redraw();
  }

  redraw() {
    this.#shown = -1;
  }

  /**
   * @param {number} iteration
   * @param {import("../dom/theme.js").Theme} theme
   */
  paint(iteration, theme) {
    if (!this.#figure || !this.#plotly) return;
    const { title, layout, backdrop, frames } = this.#figure;
    const index = Math.min(iteration, frames.length - 1);
    if (index === this.#shown) return;
    this.#shown = index;
    const { traces, caption } = frames[index];
    this.#title.textContent = title;
    this.#caption.textContent = caption;
    const colours = /** @type {Record<string, string>} */ (theme);
    const [data, own] = JSON.parse(
      JSON.stringify([[...backdrop, ...traces], layout]),
      (_, value) =>
        typeof value === "string" && value[0] === "@" ? colours[value.slice(1)] : value,
    );
    const margin = Object.fromEntries(
      Object.entries(own.margin).map(([side, width]) => [side, width * textScale()]),
    );
    drawFigure(this.#plotly, this.#plot, {
      data,
      layout: { ...baseLayout(theme, 13), ...own, margin },
    });
  }

  destroy() {
    this.#plotly?.purge(this.#plot);
  }
}
