/** One slider, with its value, its response curve and a mark at the paper's default. */

import { uniqueName } from "../data/action-queue.js";
import { clamp } from "../data/numbers.js";
import { el } from "../dom/elements.js";
import { across, ResponseCurve } from "./response-curve.js";

const DOUBLE_CLICK = { milliseconds: 500, pixels: 5 };
const FACTOR_HELP = "Non-zeros in the Cholesky factor, as the mean over the iterations.";

export class Slider {
  /** Whether a pointer is pressed on the slider. */
  held = false;
  #value = el("output", { "aria-hidden": "true" });
  #reading = el("span", { class: "ps-slider-reading" });
  #defaultMark = el("span", { class: "ps-default-mark" });
  #drag = uniqueName();
  #lastPress = { time: -Infinity, x: 0 };
  /** @type {number | null} */
  #hovered = null;
  #data;
  #input;

  /**
   * @param {import("../data/sliders.js").SliderData} data
   * @param {import("../data/run-source.js").RunSource["choose"]} choose
   */
  constructor(data, choose) {
    const { name, symbol, title, help } = data;
    this.#data = data;
    this.curve = new ResponseCurve(name === "c_t");
    this.#input = el("input", {
      type: "range",
      min: "0",
      "data-testid": `slider-${name}`,
      "aria-label": `${symbol}, ${title}`,
    });
    const label = el("span", { class: "ps-slider-title", title: help }, title);
    const scale = el("div", { class: "ps-slider-scale" }, this.curve.element, this.#defaultMark);
    this.element = el(
      "div",
      { class: this.curve.showsFactor ? "ps-slider ps-with-factor" : "ps-slider" },
      el("p", {}, el("b", { title: help }, symbol), this.#value, label, this.#reading),
      el("div", { class: "ps-slider-track" }, scale, this.#input),
    );
    const chooseCurrent = () => {
      choose({ [name]: this.#data.stops[this.#input.valueAsNumber] }, this.#drag);
      this.draw();
    };
    this.#input.addEventListener("input", chooseCurrent);
    this.#input.addEventListener("dblclick", () => {
      this.#moveTo(this.#data.defaultValue);
      chooseCurrent();
    });
    this.#listenForDrags();
    this.#listenForHover(scale);
  }

  /**
   * @param {import("../data/sliders.js").SliderData} data
   * @param {number} value Differs from `data.value` while a choice is on its way.
   */
  load(data, value) {
    if (this.held) return; // a reply must not move the slider away from the pointer
    this.#data = data;
    this.#input.max = `${data.stops.length - 1}`;
    this.#defaultMark.style.left = `${across(data.stops.indexOf(data.defaultValue), data.stops)}%`;
    this.#moveTo(value);
    this.draw();
  }

  draw() {
    const { stops, labels } = this.#data;
    const current = this.#input.valueAsNumber;
    this.#value.value = labels[current];
    this.#input.setAttribute("aria-valuetext", labels[current]);
    this.curve.draw(stops, current);

    const shown = this.held ? current : (this.#hovered ?? current);
    const point = this.curve.at(stops[shown]);
    const count = `${point?.iterations} iteration${point?.iterations === 1 ? "" : "s"}`;
    const factor = `factor ${point?.factorSize.toLocaleString("en")}`;
    this.#reading.replaceChildren(
      shown === current ? "" : `at ${labels[shown]}: ${point ? "" : "no run yet"}`,
      point ? el("span", { "data-failed": `${!!point.failure}` }, point.failure || count) : "",
      point?.factorSize && this.curve.showsFactor
        ? el("span", { class: "ps-factor", title: FACTOR_HELP }, factor)
        : "",
    );
  }

  /** @param {number} value */
  #moveTo(value) {
    this.#input.valueAsNumber = this.#data.stops.findIndex((stop) => stop >= value);
  }

  /** A drag lasts while a pointer or a key is held. A double click is one drag too. */
  #listenForDrags() {
    this.#input.addEventListener("keydown", ({ repeat }) => {
      if (!repeat) this.#drag = uniqueName();
    });
    this.#input.addEventListener("pointerdown", ({ timeStamp: time, clientX: x }) => {
      const secondClick =
        time - this.#lastPress.time < DOUBLE_CLICK.milliseconds &&
        Math.abs(x - this.#lastPress.x) < DOUBLE_CLICK.pixels;
      if (!secondClick) this.#drag = uniqueName();
      [this.#lastPress, this.held] = [{ time, x }, true];
      const released = new AbortController();
      const release = () => {
        this.held = false;
        released.abort();
      };
      for (const type of ["pointerup", "pointercancel", "contextmenu"])
        addEventListener(type, release, { signal: released.signal });
    });
  }

  /** @param {HTMLElement} scale */
  #listenForHover(scale) {
    /** @param {number | null} index */
    const hover = (index) => {
      if (index === this.#hovered) return;
      this.#hovered = index;
      this.draw();
    };
    this.#input.addEventListener("pointermove", ({ clientX, pointerType }) => {
      const { left, width } = scale.getBoundingClientRect();
      const index = Math.round(clamp((clientX - left) / width, 0, 1) * Number(this.#input.max));
      if (pointerType === "mouse") hover(index);
    });
    for (const type of ["pointerleave", "keydown"])
      this.#input.addEventListener(type, () => hover(null));
  }
}
