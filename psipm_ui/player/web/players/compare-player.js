/** Two runs side by side, on one timeline. */

import { short } from "../data/numbers.js";
import { el } from "../dom/elements.js";
import { Theatre } from "../widgets/graph-panel.js";
import { Timeline } from "../widgets/timeline.js";
import { Screen } from "./player-root.js";

export class Duet {
  timeline = new Timeline();
  #sides = [0, 1].map(() => ({
    title: el("b"),
    reading: el("p", { class: "ps-notice", "data-testid": "reading" }),
    theatre: new Theatre(null),
  }));
  #captioned = NaN;
  #screen;

  /** @param {Element | ShadowRoot} parent */
  constructor(parent) {
    this.#screen = new Screen(parent, { class: "ps-player ps-duet", "data-testid": "duet" }, this);
    this.#screen.element.append(
      ...this.#sides.map((s) => el("section", {}, s.title, s.reading, s.theatre.element)),
      this.timeline.element,
    );
  }

  /** @param {import("../data/payload.js").Payload[]} payloads */
  load(payloads) {
    if (payloads.every(({ run }, i) => run?.id === this.#sides[i].theatre.stage.data?.run?.id))
      return;
    payloads.forEach((data, i) => {
      this.#sides[i].title.textContent = data.title;
      this.#sides[i].theatre.load(data);
    });
    this.timeline.load(Math.max(...payloads.map(({ run }) => run?.frames.at(-1) ?? 0)));
    this.#captioned = NaN;
  }

  /**
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now
   */
  paint(theme, now) {
    const { time, iteration } = this.timeline;
    for (const { theatre, reading } of this.#sides) {
      const { data } = theatre.stage;
      if (!data?.run) continue;
      const last = data.run.sentences.length - 1; // the shorter run waits at its end
      theatre.paint(Math.min(time, last), theme, now);
      if (iteration === this.#captioned) continue;
      const at = Math.min(iteration, last);
      const ending = at === last ? ` · ${data.status.replace("_", " ")} ${data.run.figure}` : "";
      reading.textContent = `iteration ${at} · μ = ${short(data.run.curves.mu[at], 2)}${ending}`;
    }
    this.#captioned = iteration;
    this.#screen.element.dataset.iteration = `${iteration}`;
  }

  restyle() {
    for (const { theatre } of this.#sides) theatre.stage.relayout();
  }

  destroy() {
    this.#screen.destroy();
  }
}
