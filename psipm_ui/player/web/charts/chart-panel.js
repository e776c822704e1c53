/** The charts beside the graph, and the buttons that choose which group of them is shown. */

import { el, toggleGroup } from "../dom/elements.js";
import { CHART_GROUPS, chartsOf } from "./chart-definitions.js";
import { IterationChart } from "./iteration-chart.js";
import { WeightHistogram } from "./weight-histogram.js";

/** @typedef {import("../data/payload.js").ChartGroup} ChartGroup */

const GROUP_NAMES = /** @type {ChartGroup[]} */ (Object.keys(CHART_GROUPS));

export class ChartPanel {
  /** @type {ChartGroup} */
  group = "convergence";
  /** @type {import("../data/payload.js").Payload | null} */
  #data = null;
  /** @type {import("./plotly.js").Plotly | null} */
  #plotly = null;
  /** @type {Set<IterationChart | WeightHistogram>} */
  #stale = new Set();
  #time = 0;
  #tabs = el("div", { class: "ps-chart-tabs" });
  #histogram = new WeightHistogram();
  #note = el("p", { class: "ps-chart-note" });
  #charts;

  /**
   * @param {Promise<import("./plotly.js").Plotly>} plotly
   * @param {(iteration: number) => void} seek
   */
  constructor(plotly, seek) {
    this.#charts = [0, 1, 2].map(() => new IterationChart(seek));
    const figures = this.#figures.map((figure) => figure.element);
    this.element = el("div", { class: "ps-charts" }, this.#tabs, ...figures, this.#note);
    plotly.then(
      (loaded) => (this.#plotly = loaded),
      () => this.#note.replaceWith("The charts could not be loaded. Reload the page to try again."),
    );
    new ResizeObserver(() => this.redraw()).observe(this.element);
    this.selectGroup(this.group);
  }

  /** @param {import("../data/payload.js").Payload} data */
  load(data) {
    this.#data = data;
    this.#tabs.hidden = !data.views.includes("weights"); // a page offers all the mechanism, or none
    this.#loadFigures();
  }

  /** @param {ChartGroup} group */
  selectGroup(group) {
    /** @param {ChartGroup} chosen */
    const show = (chosen) => {
      this.group = chosen;
      this.#loadFigures();
    };
    this.#tabs.replaceChildren(toggleGroup("Charts", CHART_GROUPS, GROUP_NAMES, group, show));
    show(group);
  }

  redraw() {
    this.#stale = new Set(this.#figures.filter((figure) => !figure.element.hidden));
  }

  /**
   * Draw one chart that is out of date. Drawing only one per frame keeps the animation smooth.
   * @param {import("../dom/theme.js").Theme} theme
   */
  paint(theme) {
    const [figure] = this.#stale;
    if (!figure || !this.#plotly) return;
    this.#stale.delete(figure);
    figure.draw(this.#plotly, theme, Math.round(this.#time));
  }

  /** @param {number} time In iterations. */
  moveCursor(time) {
    if (Math.round(time) !== Math.round(this.#time) && !this.#histogram.element.hidden)
      this.#stale.add(this.#histogram);
    this.#time = time;
    for (const chart of this.#charts) if (!chart.element.hidden) chart.moveCursor(time);
  }

  destroy() {
    for (const { plot } of this.#figures) this.#plotly?.purge(plot);
  }

  get #figures() {
    return [this.#histogram, ...this.#charts];
  }

  #loadFigures() {
    const { mechanism = null, noMechanism = "", charts, run: whole } = this.#data ?? {};
    const run =
      charts && whole ? { ...whole, curves: { ...whole.curves, ...mechanism?.curves } } : null;
    const whyMissing = mechanism
      ? "This graph has too many nodes to find the eigenvalues."
      : noMechanism || (run ? "Loading…" : "");
    const shown = chartsOf(this.group, run);
    this.#charts.forEach((chart, i) => {
      chart.element.hidden = i >= shown.length;
      if (shown[i]) chart.load(shown[i], run, whyMissing, i === shown.length - 1);
    });
    this.#histogram.element.hidden = this.group !== "sparsification";
    this.#histogram.load(mechanism, whyMissing);

    const change = run?.previous?.change;
    const notes = [
      shown.some((chart) => chart.marksProximalSteps) && "◇ a proximal step starts",
      run?.previous && `pale: previous run${change ? ` (${change})` : ""}`,
      ...shown.map((chart) => chart.barsNote),
    ];
    this.#note.textContent = this.#note.title = run ? notes.filter(Boolean).join(" · ") : "";
    this.moveCursor(Math.min(this.#time, (run?.sentences.length ?? 1) - 1));
    this.redraw();
  }
}
