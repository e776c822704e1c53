/** A finished plan: the stage, and a slider that carries the mass along its routes. */

import { Theatre } from "../widgets/graph-panel.js";
import { Headline, publish } from "../widgets/headline.js";
import { JOURNEY, Timeline } from "../widgets/timeline.js";
import { Screen } from "./player-root.js";

const MOMENTS = 100;

export class Planner {
  timeline = new Timeline(JOURNEY);
  #headline = new Headline();
  #published = false;
  #screen;

  /**
   * @param {Element | ShadowRoot} parent
   * @param {unknown} _plotly
   * @param {import("../data/action-queue.js").Send} send
   */
  constructor(parent, _plotly, send) {
    this.theatre = new Theatre(send, this.timeline.element);
    this.#screen = new Screen(parent, { class: "ps-player ps-planner" }, this);
    this.#screen.element.append(this.#headline.element, this.theatre.element);
  }

  /** @param {import("../data/payload.js").Payload[]} payloads */
  load([data]) {
    const before = this.theatre.stage.data;
    this.theatre.load(data);
    this.#headline.load(data);
    const last = data.parcelAmounts?.length ? MOMENTS : 0;
    if (!before || data.run?.id !== before.run?.id || last !== this.timeline.last) {
      this.timeline.load(last);
      this.timeline.seek(0);
    }
    this.#published = false;
  }

  /**
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now
   */
  paint(theme, now) {
    const { stage } = this.theatre;
    const last = stage.data?.run?.frames.at(-1) ?? 0;
    if (stage.journey !== this.timeline.time / MOMENTS) {
      stage.journey = this.timeline.time / MOMENTS;
      stage.redraw();
    }
    this.theatre.paint(last, theme, now);
    if (stage.data && !this.#published) publish(this.#screen.element, stage.data, last);
    this.#published = true;
  }

  restyle() {
    this.theatre.stage.relayout();
  }

  destroy() {
    this.#screen.destroy();
  }
}
