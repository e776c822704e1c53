/**
 * The three charts beside the graph. A cursor on them follows the timeline, and a click on a chart
 * goes to that iteration.
 */

import { el } from "../dom/elements.js";
import { buildFigure, CHARTS, formatValue, iterationRange, MARGIN } from "./convergence-figures.js";
import { PLOTLY_CONFIG } from "./plotly.js";

export class ConvergenceCharts {
  /** @type {import("../data/payload.js").Run | null} */
  #run = null;
  /** @type {import("./plotly.js").Plotly | null} */
  #plotly = null;
  /**
   * The indices of the charts that need to be drawn again.
   * @type {number[]}
   */
  #stale = [];
  #charts;
  #note = el("p", { class: "ps-chart-note" });

  /**
   * @param {Promise<import("./plotly.js").Plotly>} plotly
   * @param {(iteration: number) => void} seek
   */
  constructor(plotly, seek) {
    this.#charts = CHARTS.map((chart) => this.#createChart(chart, seek));
    this.element = el(
      "div",
      { class: "ps-charts" },
      ...this.#charts.map((p) => p.element),
      this.#note,
    );
    plotly.then(
      (loaded) => (this.#plotly = loaded),
      () => this.#note.replaceWith("The charts could not be loaded. Reload the page to try again."),
    );
    new ResizeObserver(() => this.redraw()).observe(this.element);
  }

  /** @param {import("../data/payload.js").Run | null} run */
  load(run) {
    this.#run = run;
    const change = run?.previous?.change;
    const previous = run?.previous
      ? ` · pale lines: previous run${change ? ` (${change})` : ""}`
      : "";
    this.#note.textContent = this.#note.title = run ? `◇ start of a proximal step${previous}` : "";
    this.redraw();
  }

  redraw() {
    this.#stale = [...this.#charts.keys()];
  }

  /**
   * Draw one chart that is out of date. Drawing only one per frame keeps the animation smooth.
   * @param {import("../dom/theme.js").Theme} theme
   */
  paint(theme) {
    const index = this.#plotly ? this.#stale.shift() : undefined;
    if (index === undefined) return;
    const { plot } = this.#charts[index];
    if (!this.#run) return this.#plotly?.purge(plot);
    const { data, layout } = buildFigure(CHARTS[index], this.#run, theme);
    const size = {
      width: Math.max(plot.clientWidth, 100),
      height: Math.max(plot.clientHeight, 50),
    };
    this.#plotly?.react(plot, data, { ...layout, ...size }, PLOTLY_CONFIG);
  }

  /**
   * Move the cursor, and show the values of that iteration.
   * @param {number} time In iterations.
   */
  moveCursor(time) {
    const run = this.#run;
    const [from, to] = run ? iterationRange(run) : [0, 1];
    for (const { cursor, values, chart } of this.#charts) {
      cursor.hidden = !run;
      cursor.style.left = `${(100 * (time - from)) / (to - from)}%`;
      chart.series.forEach((series, i) => {
        values[i].textContent = run ? formatValue(series, run.curves, Math.round(time)) : "";
      });
    }
  }

  destroy() {
    for (const { plot } of this.#charts) this.#plotly?.purge(plot);
  }

  /**
   * @param {import("./convergence-figures.js").Chart} chart
   * @param {(iteration: number) => void} seek
   */
  #createChart(chart, seek) {
    const values = chart.series.map(({ name }) => el("b", { "data-reading": name }));
    const legend = chart.series.map(({ label, colour, lineStyle }, i) =>
      el(
        "span",
        {},
        el("i", { class: `ps-${lineStyle}`, style: `color: var(--ps-${colour})` }),
        label,
        values[i],
      ),
    );
    const plot = el("div", { class: "ps-plot" });
    const cursor = el("div", { class: "ps-cursor" });
    const inset = `inset: ${MARGIN.t}px ${MARGIN.r}px ${MARGIN.b}px ${MARGIN.l}px`;
    const seekArea = el(
      "div",
      { class: "ps-seek-area", style: inset, title: "Click to go to an iteration." },
      cursor,
    );
    /** @param {PointerEvent} event */
    const seekToPointer = (event) => {
      if (!this.#run || !event.buttons) return;
      const [box, [from, to]] = [seekArea.getBoundingClientRect(), iterationRange(this.#run)];
      seek(Math.round(from + ((to - from) * (event.clientX - box.left)) / box.width));
    };
    seekArea.addEventListener("pointerdown", seekToPointer);
    seekArea.addEventListener("pointermove", seekToPointer);
    const element = el(
      "figure",
      { "data-testid": "chart" },
      el("figcaption", { title: chart.help }, chart.title),
      el("div", { class: "ps-legend" }, ...legend),
      el("div", { class: "ps-plot-area" }, plot, seekArea),
    );
    return { chart, element, plot, cursor, values };
  }
}
