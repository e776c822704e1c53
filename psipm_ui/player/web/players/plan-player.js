/**
 * The player on the Plan page. It shows the final flow, and its timeline moves the mass along the
 * routes from the sources to the sinks.
 */

import { GraphPanel } from "../widgets/graph-panel.js";
import { Headline, setDataAttributes } from "../widgets/headline.js";
import { ROUTE_MODE, Timeline } from "../widgets/timeline.js";
import { PlayerRoot } from "./player-root.js";

const TIME_STEPS = 100;

export class PlanPlayer {
  timeline = new Timeline(ROUTE_MODE);
  #headline = new Headline();
  #attributesSet = false;
  #root;

  /**
   * @param {Element | ShadowRoot} parent
   * @param {unknown} _plotly
   * @param {import("../data/action-queue.js").Send} send
   */
  constructor(parent, _plotly, send) {
    this.panel = new GraphPanel(send, this.timeline.element);
    this.#root = new PlayerRoot(parent, { class: "ps-player ps-plan-player" }, this);
    this.#root.element.append(this.#headline.element, this.panel.element);
  }

  /** @param {import("../data/payload.js").Payload[]} payloads */
  load([data]) {
    const before = this.panel.stage.data;
    this.panel.load(data);
    this.#headline.load(data);
    const last = data.parcelAmounts?.length ? TIME_STEPS : 0;
    if (!before || data.run?.id !== before.run?.id || last !== this.timeline.last) {
      this.timeline.load(last);
      this.timeline.seek(0);
    }
    this.#attributesSet = false;
  }

  /**
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now
   */
  paint(theme, now) {
    const { stage } = this.panel;
    const last = stage.data?.run?.frames.at(-1) ?? 0;
    if (stage.routeProgress !== this.timeline.time / TIME_STEPS) {
      stage.routeProgress = this.timeline.time / TIME_STEPS;
      stage.redraw();
    }
    this.panel.paint(last, theme, now);
    if (stage.data && !this.#attributesSet) setDataAttributes(this.#root.element, stage.data, last);
    this.#attributesSet = true;
  }

  restyle() {
    this.panel.stage.relayout();
  }

  destroy() {
    this.#root.destroy();
  }
}
