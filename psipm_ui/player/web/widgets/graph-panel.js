/** The panel that shows a graph: the stage, with the toolbar above it and the legend below. */

import { ActionQueue } from "../data/action-queue.js";
import { el } from "../dom/elements.js";
import { imageButtons } from "./image-export.js";
import { legendEntries } from "./legend.js";
import { Stage } from "./stage.js";
import { Toolbar, zoomButtons } from "./toolbar.js";

export class GraphPanel {
  #prompt = el("p", { class: "ps-prompt", role: "status", hidden: "" });
  #legend = el("div", { class: "ps-stage-legend ps-legend" });
  #toolbar;

  /**
   * @param {import("../data/action-queue.js").Send | null} send Null makes the graph read-only.
   * @param {Node[]} below Elements to put under the legend.
   */
  constructor(send, ...below) {
    this.stage = new Stage(new ActionQueue(send));
    this.#toolbar = new Toolbar(this.stage);
    const buttons = el(
      "div",
      { class: "ps-footer-buttons" },
      zoomButtons(this.stage),
      imageButtons(this.stage, this.#legend),
    );
    this.element = el(
      "div",
      { class: "ps-graph-panel" },
      this.#toolbar.element,
      this.stage.element,
      el("div", { class: "ps-footer" }, this.#legend, buttons),
      ...below,
      this.#prompt,
    );
  }

  /** @param {import("../data/payload.js").Payload} data */
  load(data) {
    this.stage.actions.acknowledge(data);
    this.#toolbar.load(data, this.stage.data);
    this.stage.load(data);
    this.#prompt.textContent = data.prompt;
    this.#prompt.hidden = !data.prompt;
  }

  /**
   * Paint whatever is out of date. Return whether the layout or the payload changed.
   * @param {number} time In iterations.
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now In milliseconds.
   */
  paint(time, theme, now) {
    const layoutChanged = this.stage.paint(time, theme, now);
    if (layoutChanged && this.stage.scene)
      this.#legend.replaceChildren(...legendEntries(this.stage.scene));
    return layoutChanged;
  }
}
