/** The sliders of ρ, δ and Cₜ, and the line under them that explains or offers something. */

import { uniqueName } from "../data/action-queue.js";
import { button, el } from "../dom/elements.js";
import { Slider } from "./slider.js";

export class SliderPanel {
  element = el("div", { class: "ps-sliders", role: "group", "aria-label": "Settings", hidden: "" });
  /** @type {Map<string, Slider>} */
  #sliders = new Map();
  /** @type {import("../data/sliders.js").ResponseCurves} */
  #curves = { state: "none", points: {} };
  #method = "";
  #lineage = "";
  #touched = false;
  #notes;
  #source;

  /** @param {import("../data/run-source.js").RunSource} source */
  constructor(source) {
    this.#source = source;
    const useManual = () => source.choose({ method: "manual" }, uniqueName());
    this.#notes = {
      key: el(
        "p",
        {},
        el("span", {}, "Bars: iterations"),
        el("span", { "data-failed": "true" }, "× failed"),
        el("span", { title: "Double-click a slider to go back to it." }, "▲ paper's default"),
      ),
      ask: el(
        "p",
        {},
        button(
          "Show response curves",
          "Solve this problem at every stop of each slider: about 45 runs.",
          source.askForCurves,
          "Show response curves",
        ),
        el("span", {}, "about 45 runs"),
      ),
      offer: el(
        "p",
        { role: "status" },
        el("span", {}, "Automatic may override this."),
        button("Switch to manual", "Use ρ, δ and Cₜ as set.", useManual, "Switch to manual"),
      ),
    };
    this.element.append(el("div", { class: "ps-slider-note" }, ...Object.values(this.#notes)));
  }

  /** Whether the user is dragging a slider, or waiting for the run that a slider chose. */
  get busy() {
    const held = [...this.#sliders.values()].some((slider) => slider.held);
    return held || Object.keys(this.#source.pending()).length > 0;
  }

  /** @param {import("../data/payload.js").Payload} data */
  load({ sliders, lineage }) {
    this.element.hidden = !sliders;
    if (!sliders) return;
    const pending = this.#source.pending();
    for (const item of sliders.items) {
      const slider = this.#sliders.get(item.name) ?? this.#addSlider(item);
      if (this.#lineage && lineage !== this.#lineage) slider.curve.load([], false);
      slider.load(item, Number(pending[item.name] ?? item.value));
    }
    this.#touched &&= sliders.method === this.#method;
    [this.#method, this.#lineage] = [sliders.method, lineage];
    this.#showNote();
  }

  /** @param {import("../data/sliders.js").ResponseCurves} curves */
  showCurves(curves) {
    this.#curves = curves;
    this.element.dataset.curves = curves.state;
    if (curves.state === "solving") return;
    for (const [name, slider] of this.#sliders) {
      slider.curve.load(curves.points[name] ?? [], curves.state === "filling");
      slider.draw();
    }
    this.#showNote();
  }

  /** @param {import("../data/sliders.js").SliderData} item */
  #addSlider(item) {
    const touch = () => {
      this.#touched = true;
      this.#showNote();
    };
    const slider = new Slider(item, this.#source.choose);
    for (const type of ["pointerdown", "input"]) slider.element.addEventListener(type, touch);
    slider.curve.load(this.#curves.points[item.name] ?? [], false);
    this.#sliders.set(item.name, slider);
    this.element.lastElementChild?.before(slider.element);
    return slider;
  }

  #showNote() {
    const offering = this.#touched && this.#method === "automatic";
    const asking = this.#curves.state === "waiting";
    this.#notes.offer.hidden = !offering;
    this.#notes.ask.hidden = !asking;
    this.#notes.key.hidden = offering || asking;
  }
}
