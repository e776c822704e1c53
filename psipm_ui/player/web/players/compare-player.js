/** The player that compares two solver runs side by side, with one shared timeline. */

import { formatNumber } from "../data/numbers.js";
import { el } from "../dom/elements.js";
import { GraphPanel } from "../widgets/graph-panel.js";
import { Timeline } from "../widgets/timeline.js";
import { PlayerRoot } from "./player-root.js";

export class ComparePlayer {
  timeline = new Timeline();
  #sides = [0, 1].map(() => ({
    title: el("b"),
    caption: el("p", { class: "ps-notice", "data-testid": "reading" }),
    panel: new GraphPanel(null),
  }));
  #captionTime = NaN;
  #root;

  /** @param {Element | ShadowRoot} parent */
  constructor(parent) {
    this.#root = new PlayerRoot(
      parent,
      { class: "ps-player ps-compare-player", "data-testid": "duet" },
      this,
    );
    this.#root.element.append(
      ...this.#sides.map((s) => el("section", {}, s.title, s.caption, s.panel.element)),
      this.timeline.element,
    );
  }

  /** @param {import("../data/payload.js").Payload[]} payloads */
  load(payloads) {
    for (const [i, { title }] of payloads.entries()) this.#sides[i].title.textContent = title;
    if (payloads.every(({ run }, i) => run?.id === this.#sides[i].panel.stage.data?.run?.id))
      return;
    payloads.forEach((data, i) => {
      this.#sides[i].panel.load(data);
    });
    this.timeline.load(Math.max(...payloads.map(({ run }) => run?.frames.at(-1) ?? 0)));
    this.#captionTime = NaN;
  }

  /**
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now
   */
  paint(theme, now) {
    const { time, iteration } = this.timeline;
    for (const { panel, caption } of this.#sides) {
      const { data } = panel.stage;
      if (!data?.run) continue;
      const last = data.run.sentences.length - 1; // the shorter run waits at its end
      panel.paint(Math.min(time, last), theme, now);
      if (iteration === this.#captionTime) continue;
      const at = Math.min(iteration, last);
      const ending = at === last ? ` · ${data.status.replace("_", " ")} ${data.run.figure}` : "";
      caption.textContent = `iteration ${at} · μ = ${formatNumber(data.run.curves.mu[at], 2)}${ending}`;
    }
    this.#captionTime = iteration;
    this.#root.element.dataset.iteration = `${iteration}`;
  }

  restyle() {
    for (const { panel } of this.#sides) panel.stage.relayout();
  }

  destroy() {
    this.#root.destroy();
  }
}
