/** A stage with its toolbar and legend. */

import { Strokes } from "../data/action-queue.js";
import { el } from "../dom/elements.js";
import { pictureButtons } from "./image-export.js";
import { legendOf } from "./legend.js";
import { Stage } from "./stage.js";
import { Toolbar, zoomButtons } from "./toolbar.js";

export class Theatre {
  #prompt = el("p", { class: "ps-prompt", role: "status", hidden: "" });
  #legend = el("div", { class: "ps-legend ps-key" });
  #toolbar;

  /**
   * @param {import("../data/action-queue.js").Send | null} send Without it, nothing can be edited.
   * @param {Node[]} below
   */
  constructor(send, ...below) {
    this.stage = new Stage(new Strokes(send));
    this.#toolbar = new Toolbar(this.stage);
    const actions = el(
      "div",
      { class: "ps-actions" },
      zoomButtons(this.stage),
      pictureButtons(this.stage),
    );
    this.element = el(
      "div",
      { class: "ps-theatre" },
      this.#toolbar.element,
      this.stage.element,
      el("div", { class: "ps-footer" }, this.#legend, actions),
      ...below,
      this.#prompt,
    );
  }

  /** @param {import("../data/payload.js").Payload} data */
  load(data) {
    this.stage.strokes.acknowledge(data);
    this.#toolbar.offer(data, this.stage.data);
    this.stage.load(data);
    this.#prompt.textContent = data.prompt;
    this.#prompt.hidden = !data.prompt;
  }

  /**
   * Bring the picture up to date, and say whether its layout changed.
   * @param {number} time In iterations.
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now In milliseconds.
   */
  paint(time, theme, now) {
    const fresh = this.stage.paint(time, theme, now);
    if (fresh && this.stage.scene) this.#legend.replaceChildren(...legendOf(this.stage.scene));
    return fresh;
  }
}
