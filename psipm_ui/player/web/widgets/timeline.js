/** The playback controls (play, step, slider and speed), and the current time that they set. */

import { clamp } from "../data/numbers.js";
import { button, el, icon } from "../dom/elements.js";
import { LoopBands } from "./loop-bands.js";

const PLAY = "M4 2v12l10-6z";
const PAUSE = "M3 2h4v12H3zM9 2h4v12H9z";
const ITERATION_TIME = 520; // milliseconds

const ICONS = [
  "M3 3h2v10H3zM13 3v10L6 8z",
  "M10 3l1.4 1.4L7.8 8l3.6 3.6L10 13 5 8z",
  "M6 3L4.6 4.4 8.2 8l-3.6 3.6L6 13l5-5z",
  "M11 3h2v10h-2zM3 3v10l7-5z",
];

/** The labels and the speed of a timeline that steps through the solver's iterations. */
const ITERATION_MODE = {
  name: "Iteration",
  help: "Drag to any iteration.",
  buttons: [
    ["First iteration", "Go to the starting point (Home)."],
    ["Step back", "Go back one iteration (←)."],
    ["Step forward", "Go forward one iteration (→)."],
    ["Last iteration", "Go to the last iteration (End)."],
  ],
  maxDuration: 20_000, // milliseconds; a long run plays faster, to end within this time
  /** @type {(at: number, last: number) => string} */
  count: (at, last) => `${at} / ${last}`,
};

/**
 * The same for a timeline that moves the mass along its routes.
 * @type {typeof ITERATION_MODE}
 */
export const ROUTE_MODE = {
  name: "Time",
  help: "Drag to move the mass along its routes, from the sources to the sinks.",
  buttons: [
    ["At the sources", "Show the mass at the sources (Home)."],
    ["Step back", "Go back one time step (←)."],
    ["Step forward", "Go forward one time step (→)."],
    ["At the sinks", "Show the mass at the sinks (End)."],
  ],
  maxDuration: 5000,
  count: (at) => `t = ${(at / 100).toFixed(2)}`,
};

export class Timeline {
  /** In iterations; fractional between two iterates. */
  time = 0;
  last = 0;
  playing = false;
  loops = new LoopBands();

  #play = button("Play", "Play or pause (space).", () => this.toggle());
  #count = el("output");
  #speed = el(
    "select",
    { "aria-label": "Speed", title: "Playback speed." },
    ...[0.25, 0.5, 1, 2, 4].map(
      (speed) => new Option(`${speed}×`, `${speed}`, speed === 1, speed === 1),
    ),
  );
  #slider;
  #mode;

  constructor(mode = ITERATION_MODE) {
    this.#mode = mode;
    const { name, help } = mode;
    this.#slider = el("input", { type: "range", min: "0", "aria-label": name, title: help });
    const [first, back, forward, last] = ["Home", "ArrowLeft", "ArrowRight", "End"].map((key, i) =>
      button(mode.buttons[i][0], mode.buttons[i][1], () => this.handleKey(key), icon(ICONS[i])),
    );
    const { bands, caption } = this.loops;
    const track = el("div", { class: "ps-track" }, bands, this.#slider, caption);
    const parts = [first, back, this.#play, forward, last, track, this.#count, this.#speed];
    this.element = el("fieldset", { class: "ps-timeline" }, ...parts);
    this.#play.classList.add("ps-play", "ps-primary");
    this.#slider.addEventListener("input", () => this.seek(this.#slider.valueAsNumber));
    this.#setPlaying(false);
  }

  /** The iteration that is nearest to the current time. */
  get iteration() {
    return Math.round(this.time);
  }

  /**
   * Set the length of a new run, and go to its end.
   * @param {number} last
   */
  load(last) {
    this.last = last;
    this.#slider.max = `${last}`;
    this.element.disabled = last === 0;
    this.seek(last);
  }

  /** @param {number} iteration */
  seek(iteration) {
    this.#setPlaying(false);
    this.#moveTo(iteration);
  }

  /** @param {number} by */
  step(by) {
    this.seek(this.iteration + by);
  }

  toggle() {
    if (this.playing) return this.seek(this.iteration);
    if (this.time === this.last) this.#moveTo(0);
    this.#setPlaying(this.last > 0);
  }

  /** @param {number} elapsed In milliseconds. */
  advance(elapsed) {
    if (!this.playing) return;
    const stepDuration =
      Math.min(ITERATION_TIME, this.#mode.maxDuration / this.last) / Number(this.#speed.value);
    this.#moveTo(this.time + Math.min(elapsed, 200) / stepDuration);
    if (this.time === this.last) this.#setPlaying(false);
  }

  /**
   * Run the command for a key. Return false if the key has none.
   * @param {string} key
   */
  handleKey(key) {
    const action = {
      " ": () => this.toggle(),
      ArrowLeft: () => this.step(-1),
      ArrowRight: () => this.step(1),
      Home: () => this.seek(0),
      End: () => this.seek(this.last),
    }[key];
    action?.();
    return Boolean(action);
  }

  /** @param {number} time */
  #moveTo(time) {
    this.time = clamp(time, 0, this.last);
    const count = this.#mode.count(this.iteration, this.last);
    if (this.#slider.valueAsNumber !== this.iteration) this.#slider.value = `${this.iteration}`;
    if (this.#count.value !== count) this.#count.value = count;
  }

  /** @param {boolean} playing */
  #setPlaying(playing) {
    this.playing = playing;
    const name = playing ? "Pause" : "Play";
    this.#play.setAttribute("aria-label", name);
    this.#play.replaceChildren(icon(playing ? PAUSE : PLAY), name);
  }
}
