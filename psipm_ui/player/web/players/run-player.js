/** The player: a stage, a timeline and charts that move together. It only draws. */

import { Charts } from "../charts/convergence-charts.js";
import { Exhibit } from "../charts/lesson-figure.js";
import { el, prefersStillness } from "../dom/elements.js";
import { Theatre } from "../widgets/graph-panel.js";
import { Headline, publish } from "../widgets/headline.js";
import { Timeline } from "../widgets/timeline.js";
import { Screen } from "./player-root.js";

export class Player {
  timeline = new Timeline();
  #headline = new Headline();
  #sentence = el("p", { class: "ps-sentence", "data-testid": "sentence" });
  #captioned = NaN;
  #screen;
  #charts;
  #exhibit;

  /**
   * @param {Element | ShadowRoot} parent
   * @param {Promise<import("../charts/plotly.js").Plotly>} plotly
   * @param {import("../data/action-queue.js").Send | null} send
   */
  constructor(parent, plotly, send) {
    this.theatre = new Theatre(send, this.timeline.element);
    this.#charts = new Charts(plotly, (iteration) => this.timeline.seek(iteration));
    this.#exhibit = new Exhibit(plotly);
    this.#screen = new Screen(parent, { class: "ps-player" }, this);
    this.#screen.element.append(
      this.#headline.element,
      this.theatre.element,
      this.#charts.element,
      this.#exhibit.element,
      this.#sentence,
    );
  }

  /** @param {import("../data/payload.js").Payload[]} payloads */
  load([data]) {
    const [{ run }, before] = [data, this.theatre.stage.data];
    this.#screen.element.dataset.beside = data.exhibit ? "exhibit" : data.charts ? "charts" : "";
    this.theatre.load(data);
    this.#headline.load(data);
    if (!before || run?.id !== before.run?.id) {
      this.#charts.load(data.charts ? run : null);
      this.#exhibit.load(data.exhibit);
      this.timeline.load(run ? run.sentences.length - 1 : 0);
      if (!before && data.autoplay && !prefersStillness()) this.timeline.toggle();
    }
    this.#captioned = NaN;
  }

  /**
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now
   */
  paint(theme, now) {
    const { time, iteration, last } = this.timeline;
    const { data } = this.theatre.stage;
    // A new picture reaches the screen before any time is spent on the charts.
    if (!this.theatre.paint(time, theme, now)) {
      this.#charts.paint(theme);
      this.#exhibit.paint(iteration, theme);
    }
    if (!data || time === this.#captioned) return;
    this.#captioned = time;
    this.#charts.point(time);
    this.#sentence.textContent = data.run?.sentences[iteration] ?? "";
    this.#sentence.classList.toggle("ps-ending", iteration === last);
    publish(this.#screen.element, data, iteration);
  }

  restyle() {
    this.#charts.redraw();
    this.#exhibit.redraw();
    this.theatre.stage.relayout();
  }

  destroy() {
    this.#charts.destroy();
    this.#exhibit.destroy();
    this.#screen.destroy();
  }
}
