/**
 * The player for one solver run, used on the Explore and Learn pages and in exported HTML. It shows
 * the graph and the charts at the iteration that its timeline is on.
 */

import { ConvergenceCharts } from "../charts/convergence-charts.js";
import { LessonFigure } from "../charts/lesson-figure.js";
import { el, prefersReducedMotion } from "../dom/elements.js";
import { GraphPanel } from "../widgets/graph-panel.js";
import { Headline, setDataAttributes } from "../widgets/headline.js";
import { Timeline } from "../widgets/timeline.js";
import { PlayerRoot } from "./player-root.js";

export class RunPlayer {
  timeline = new Timeline();
  #headline = new Headline();
  #sentence = el("p", { class: "ps-sentence", "data-testid": "sentence" });
  #captionTime = NaN;
  #root;
  #charts;
  #lessonFigure;

  /**
   * @param {Element | ShadowRoot} parent
   * @param {Promise<import("../charts/plotly.js").Plotly>} plotly
   * @param {import("../data/action-queue.js").Send | null} send
   */
  constructor(parent, plotly, send) {
    this.panel = new GraphPanel(send, this.timeline.element);
    this.#charts = new ConvergenceCharts(plotly, (iteration) => this.timeline.seek(iteration));
    this.#lessonFigure = new LessonFigure(plotly);
    this.#root = new PlayerRoot(parent, { class: "ps-player" }, this);
    this.#root.element.append(
      this.#headline.element,
      this.panel.element,
      this.#charts.element,
      this.#lessonFigure.element,
      this.#sentence,
    );
  }

  /** @param {import("../data/payload.js").Payload[]} payloads */
  load([data]) {
    const [{ run }, before] = [data, this.panel.stage.data];
    this.#root.element.dataset.beside = data.exhibit ? "exhibit" : data.charts ? "charts" : "";
    this.panel.load(data);
    this.#headline.load(data);
    if (!before || run?.id !== before.run?.id) {
      this.#charts.load(data.charts ? run : null);
      this.#lessonFigure.load(data.exhibit);
      this.timeline.load(run ? run.sentences.length - 1 : 0);
      if (!before && data.autoplay && !prefersReducedMotion()) this.timeline.toggle();
    }
    this.#captionTime = NaN;
  }

  /**
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now
   */
  paint(theme, now) {
    const { time, iteration, last } = this.timeline;
    const { data } = this.panel.stage;
    // The charts are slow to draw, so they wait for a frame in which the layout has not changed.
    if (!this.panel.paint(time, theme, now)) {
      this.#charts.paint(theme);
      this.#lessonFigure.paint(iteration, theme);
    }
    if (!data || time === this.#captionTime) return;
    this.#captionTime = time;
    this.#charts.moveCursor(time);
    this.#sentence.textContent = data.run?.sentences[iteration] ?? "";
    this.#sentence.classList.toggle("ps-last-iteration", iteration === last);
    setDataAttributes(this.#root.element, data, iteration);
  }

  restyle() {
    this.#charts.redraw();
    this.#lessonFigure.redraw();
    this.panel.stage.relayout();
  }

  destroy() {
    this.#charts.destroy();
    this.#lessonFigure.destroy();
    this.#root.destroy();
  }
}
