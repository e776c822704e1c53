/** The sentence that says what the last change did, and the way back from a failed run. */

import { uniqueName } from "../data/action-queue.js";
import { button, el } from "../dom/elements.js";

const HINT = "Move ρ, δ or Cₜ to see what it does to the run.";

export class WhatChanged {
  #sentence = el("p", { "data-testid": "what-changed", role: "status" });
  element = el("div", { class: "ps-what-changed", hidden: "" }, this.#sentence);
  /** @type {HTMLButtonElement | null} */
  #wayBack = null;
  #source;

  /** @param {import("../data/run-source.js").RunSource} source */
  constructor(source) {
    this.#source = source;
  }

  /** @param {import("../data/payload.js").Payload} data */
  load({ sliders, run, status }) {
    this.element.hidden = !sliders;
    if (!sliders) return;
    const { whatChanged, failed, wayBack } = sliders;
    const text = status === "solving" ? "Solving…" : whatChanged || (run ? HINT : "");
    if (text !== this.#sentence.textContent) this.#sentence.textContent = text;
    this.element.dataset.tone = failed ? "failed" : whatChanged ? "changed" : "hint";
    this.#wayBack?.remove();
    if (!wayBack) return;
    const goBack = () => this.#source.choose(wayBack.values, uniqueName());
    this.#wayBack = button(wayBack.label, "Solve with these settings.", goBack, wayBack.label);
    this.element.append(this.#wayBack);
  }
}
