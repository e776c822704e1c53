/**
 * One chart of a run against its iterations. A cursor on it follows the timeline, and a click goes
 * to that iteration.
 */

import { el } from "../dom/elements.js";
import { buildFigure, formatValue, iterationRange, margins } from "./convergence-figures.js";
import { drawFigure } from "./plotly.js";

export class IterationChart {
  plot = el("div", { class: "ps-plot" });
  #title = el("figcaption");
  #legend = el("div", { class: "ps-legend" });
  #cursor = el("div", { class: "ps-cursor" });
  #seekArea = el(
    "div",
    { class: "ps-seek-area", title: "Click to go to an iteration." },
    this.#cursor,
  );
  #withAxis = false;
  #message = el("p", { class: "ps-chart-message" });
  /** @type {HTMLElement[]} */
  #values = [];
  /** @type {import("./chart-definitions.js").Chart | null} */
  #chart = null;
  /** @type {import("../data/payload.js").Run | null} */
  #run = null;

  /** @param {(iteration: number) => void} seek */
  constructor(seek) {
    const seekArea = this.#seekArea;
    /** @param {PointerEvent} event */
    const seekToPointer = (event) => {
      if (!this.#run || !event.buttons) return;
      const [box, [from, to]] = [seekArea.getBoundingClientRect(), iterationRange(this.#run)];
      seek(Math.round(from + ((to - from) * (event.clientX - box.left)) / box.width));
    };
    seekArea.addEventListener("pointerdown", seekToPointer);
    seekArea.addEventListener("pointermove", seekToPointer);
    const area = el("div", { class: "ps-plot-area" }, this.plot, seekArea, this.#message);
    this.element = el("figure", { "data-testid": "chart" }, this.#title, this.#legend, area);
  }

  /**
   * @param {import("./chart-definitions.js").Chart} chart
   * @param {import("../data/payload.js").Run | null} run
   * @param {string} whyMissing Shown if the run does not have the chart's values.
   * @param {boolean} withAxis Whether to label the x-axis.
   */
  load(chart, run, whyMissing, withAxis) {
    this.#withAxis = this.plot.classList.toggle("ps-with-axis", withAxis);
    this.#run = run?.curves[chart.series[0].name] ? run : null;
    this.#message.textContent = run && !this.#run ? whyMissing : "";
    if (chart === this.#chart) return;
    this.#chart = chart;
    Object.assign(this.#title, { textContent: chart.title, title: chart.help });
    this.#values = chart.series.map(({ name }) => el("b", { "data-reading": name }));
    this.#legend.replaceChildren(
      ...chart.series.map(({ label, colour, lineStyle }, i) => {
        const swatch = el("i", { class: `ps-${lineStyle}`, style: `color: var(--ps-${colour})` });
        return el("span", {}, swatch, label, this.#values[i]);
      }),
    );
  }

  /**
   * @param {import("./plotly.js").Plotly} plotly
   * @param {import("../dom/theme.js").Theme} theme
   */
  draw(plotly, theme) {
    if (!this.#run || !this.#chart) return plotly.purge(this.plot);
    const { t, r, b, l } = margins(this.#withAxis);
    this.#seekArea.style.inset = `${t}px ${r}px ${b}px ${l}px`;
    drawFigure(plotly, this.plot, buildFigure(this.#chart, this.#run, theme, this.#withAxis));
  }

  /**
   * Move the cursor, and show the values of that iteration.
   * @param {number} time In iterations.
   */
  moveCursor(time) {
    const run = this.#run;
    const [from, to] = run ? iterationRange(run) : [0, 1];
    this.#cursor.hidden = !run;
    this.#cursor.style.translate = `${(100 * (time - from)) / (to - from)}%`;
    this.#chart?.series.forEach((series, i) => {
      const text = run ? formatValue(series, run.curves, Math.round(time)) : "";
      if (text !== this.#values[i].textContent) this.#values[i].textContent = text;
    });
  }
}
