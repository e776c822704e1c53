/** The three Plotly charts, with a cursor that they share with the stage. */

import { el } from "../dom/elements.js";
import { CHARTS, figure, MARGIN, reading, span } from "./convergence-figures.js";
import { CONFIG } from "./plotly.js";

export class Charts {
  /** @type {import("../data/payload.js").Run | null} */
  #run = null;
  /** @type {import("./plotly.js").Plotly | null} */
  #plotly = null;
  /** The panels that have yet to be drawn. @type {number[]} */
  #stale = [];
  #panels;
  #note = el("p", { class: "ps-chart-note" });

  /**
   * @param {Promise<import("./plotly.js").Plotly>} plotly
   * @param {(iteration: number) => void} seek
   */
  constructor(plotly, seek) {
    this.#panels = CHARTS.map((chart) => this.#panel(chart, seek));
    this.element = el(
      "div",
      { class: "ps-charts" },
      ...this.#panels.map((p) => p.element),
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
    const previous = run?.previous ? ` · faint: previous run${change ? ` (${change})` : ""}` : "";
    this.#note.textContent = this.#note.title = run ? `◇ a proximal step begins${previous}` : "";
    this.redraw();
  }

  redraw() {
    this.#stale = [...this.#panels.keys()];
  }

  /**
   * Draw one chart that is out of date. One at a time keeps the stage moving.
   * @param {import("../dom/theme.js").Theme} theme
   */
  paint(theme) {
    const index = this.#plotly ? this.#stale.shift() : undefined;
    if (index === undefined) return;
    const { plot } = this.#panels[index];
    if (!this.#run) return this.#plotly?.purge(plot);
    const { data, layout } = figure(CHARTS[index], this.#run, theme);
    const size = {
      width: Math.max(plot.clientWidth, 100),
      height: Math.max(plot.clientHeight, 50),
    };
    this.#plotly?.react(plot, data, { ...layout, ...size }, CONFIG);
  }

  /** @param {number} time In iterations. */
  point(time) {
    const run = this.#run;
    const [from, to] = run ? span(run) : [0, 1];
    for (const { cursor, readings, chart } of this.#panels) {
      cursor.hidden = !run;
      cursor.style.left = `${(100 * (time - from)) / (to - from)}%`;
      chart.series.forEach((series, i) => {
        readings[i].textContent = run ? reading(series, run.curves, Math.round(time)) : "";
      });
    }
  }

  destroy() {
    for (const { plot } of this.#panels) this.#plotly?.purge(plot);
  }

  /**
   * @param {import("./convergence-figures.js").Chart} chart
   * @param {(iteration: number) => void} seek
   */
  #panel(chart, seek) {
    const readings = chart.series.map(({ name }) => el("b", { "data-reading": name }));
    const key = chart.series.map(({ label, colour, stroke }, i) =>
      el(
        "span",
        {},
        el("i", { class: `ps-${stroke}`, style: `color: var(--ps-${colour})` }),
        label,
        readings[i],
      ),
    );
    const plot = el("div", { class: "ps-plot" });
    const cursor = el("div", { class: "ps-cursor" });
    const inset = `inset: ${MARGIN.t}px ${MARGIN.r}px ${MARGIN.b}px ${MARGIN.l}px`;
    const track = el(
      "div",
      { class: "ps-track", style: inset, title: "Click to go to an iteration." },
      cursor,
    );
    /** @param {PointerEvent} event */
    const follow = (event) => {
      if (!this.#run || !event.buttons) return;
      const [box, [from, to]] = [track.getBoundingClientRect(), span(this.#run)];
      seek(Math.round(from + ((to - from) * (event.clientX - box.left)) / box.width));
    };
    track.addEventListener("pointerdown", follow);
    track.addEventListener("pointermove", follow);
    const element = el(
      "figure",
      { "data-testid": "chart" },
      el("figcaption", { title: chart.help }, chart.title),
      el("div", { class: "ps-key" }, ...key),
      el("div", { class: "ps-frame" }, plot, track),
    );
    return { chart, element, plot, cursor, readings };
  }
}
