/**
 * The lesson page, in the app and on a published site. It holds the student's place and prediction.
 * It asks its host for the view of each place, and the host answers later by calling `show`.
 */

import { el, toggleGroup } from "../dom/elements.js";
import { RunPlayer } from "../players/run-player.js";
import { CourseBar } from "./course-bar.js";
import { exerciseElements } from "./exercise.js";
import { action, Dialog, markup } from "./parts.js";
import { Progress } from "./progress.js";
import { choicesKey, neighbour } from "./view.js";

/**
 * @typedef {import("./view.js").Place} Place
 * @typedef {import("./view.js").View} View
 *
 * @typedef {object} Host
 * @property {(place: Place, guess: number | null) => void} request
 * @property {(place: Place) => string} linkTo The address of the start of a step.
 * @property {(place: Place, guess: number | null) => void} [openInExplore]
 */

const PICTURES = {
  graph: { label: "Graph", help: "Show the graph." },
  figure: { label: "Chart", help: "Show the chart." },
};

export class LessonPage {
  #progress = new Progress();
  #bar = new CourseBar(this.#progress, (place) => this.go(place));
  #link = new Dialog("Link to this step");
  #message = el("p", { class: "ps-feedback", "data-tone": "wrong", role: "alert", hidden: "" });
  #reading = el("div");
  #exercise = el("div", { class: "ps-exercise", "aria-live": "polite" });
  #ending = el("div");
  #settings = el("div", { class: "ps-muted", "data-testid": "settings" });
  #switch = el("div", { class: "ps-picture-switch" });
  #picture = el("div", { class: "ps-lesson-picture" }, this.#switch);
  #words = el("article", { class: "ps-lesson-words", "data-testid": "lesson" });
  element = el("div", { class: "ps-lesson" }, this.#bar.element, this.#picture, this.#words);
  #stop = new AbortController();
  /** @type {Place} */
  #place = { lesson: "", step: 1, choices: {} };
  /** @type {number | null} */
  #guess = null;
  /** @type {View | null} The latest view of the current step. Its choices may be older. */
  #view = null;
  /** @type {number[]} Nodes that were clicked while a view was on its way. */
  #clicks = [];
  /** @type {[string, number]} */
  #lastClick = ["", 0];
  #shownText = "";
  #course;
  #host;
  #player;

  /**
   * @param {Element} parent
   * @param {Promise<import("../charts/plotly.js").Plotly>} plotly
   * @param {import("./view.js").Course} course
   * @param {Host} host
   */
  constructor(parent, plotly, course, host) {
    this.#course = course;
    this.#host = host;
    const parts = [this.#message, this.#reading, this.#exercise, this.#ending, this.#footer()];
    this.#words.append(...parts);
    parent.append(this.element);
    this.#player = new RunPlayer(this.#picture, plotly, ({ sender, strokes }) => {
      const { number, node } = strokes[strokes.length - 1];
      this.#lastClick = [sender, number];
      if (node !== undefined) this.#clicks.push(node);
      this.#followClicks();
    });
    this.#words.addEventListener("click", ({ target }) => {
      if (target instanceof HTMLElement && target.dataset.term)
        this.#bar.openGlossary(target.dataset.term);
    });
    addEventListener("keydown", (event) => this.#handleKey(event), { signal: this.#stop.signal });
  }

  /**
   * Go to a place, and ask the host for its view.
   * @param {Place} place
   * @param {number | null} guess
   */
  go(place, guess = null) {
    this.setPlace(place, guess);
    this.#host.request(place, guess);
  }

  /**
   * Go to a place whose view the host already has.
   * @param {Place} place
   * @param {number | null} guess
   */
  setPlace(place, guess) {
    if (!isSameStep(place, this.#place)) [this.#view, this.#clicks] = [null, []];
    [this.#place, this.#guess] = [place, guess];
    this.#draw();
  }

  /** @param {View} view It is ignored if the student has gone elsewhere. */
  show(view) {
    if (!this.#isCurrent(view)) return;
    this.#view = view;
    if (view.course) this.#course = view.course;
    if (this.#guess && !view.step?.options[this.#guess - 1]) this.#guess = null;
    this.#message.textContent = view.error || view.warning || "";
    this.#message.hidden = !this.#message.textContent;
    this.#picture.hidden = !view.step;
    this.#settings.replaceChildren(markup("div", view.settings ?? ""));
    if (view.step) this.#player.load([{ ...view.payloads[0], lastStroke: this.#lastClick }]);
    if (view.feedback && this.#guess) this.#progress.add(view.place.lesson, view.place.step);
    this.#drawReading(view);
    this.#draw();
    if (view.feedback) this.#exercise.lastElementChild?.scrollIntoView({ block: "nearest" });
    this.#followClicks();
  }

  destroy() {
    this.#stop.abort();
    this.#player.destroy();
    this.element.remove();
  }

  /** @param {View} view */
  #isCurrent({ place }) {
    const { choices } = this.#place;
    return isSameStep(place, this.#place) && choicesKey(place.choices) === choicesKey(choices);
  }

  /** @param {View} view */
  #drawReading({ step, place }) {
    const text = JSON.stringify([step, place.lesson, place.step]);
    if (text === this.#shownText) return;
    if (this.#shownText) this.element.scrollIntoView({ block: "start" });
    this.#shownText = text;
    this.#words.scrollTop = 0;
    if (!step) return this.#reading.replaceChildren();
    const count = this.#course.lessons.find(({ name }) => name === place.lesson)?.steps.length;
    this.#reading.replaceChildren(
      el("p", { class: "ps-muted" }, `Step ${place.step} of ${count}`),
      markup("h2", step.title),
      step.assumes &&
        markup("p", `<b>Before you start.</b> ${step.assumes}`, { class: "ps-muted" }),
      markup("div", step.text),
      step.formula && markup("div", step.formula, { class: "ps-formula" }),
      markup("p", step.question, { class: "ps-question" }),
    );
    /** @param {keyof typeof PICTURES} picture */
    const showPicture = (picture) => {
      this.element.dataset.picture = picture;
    };
    const offered = /** @type {const} */ (["graph", "figure"]);
    const choice = toggleGroup("Picture", PICTURES, offered, step.pictures[0], showPicture);
    this.#switch.replaceChildren(step.pictures.length > 1 ? choice : "");
    showPicture(step.pictures[0]);
    this.element.dataset.commentary = `${step.commentary}`;
  }

  #draw() {
    const [place, view, guess] = [this.#place, this.#view, this.#guess];
    const current = view && this.#isCurrent(view) ? view : null;
    this.#bar.show(this.#course, place);
    this.element.ariaBusy = `${!current}`;
    const focus = this.#exercise.querySelector(":focus");
    const exercise =
      view?.step &&
      exerciseElements({
        step: view.step,
        view: current,
        routed: !!view.moves,
        choices: place.choices,
        guess,
        predict: (option) => this.go(place, option),
        choose: (choices) => this.go({ ...place, choices }, guess),
      });
    this.#exercise.replaceChildren(...(exercise ?? []));
    this.#ending.replaceChildren(...(current?.feedback ? this.#endingElements(current) : []));
    if (focus instanceof HTMLElement) this.#restoreFocus(focus.dataset.focus);
  }

  /**
   * The buttons were made anew, so put the keyboard's focus back on the same one, or on "Try it".
   * @param {string} [name]
   */
  #restoreFocus(name) {
    const buttons = [...this.#exercise.querySelectorAll("button")];
    const named = (/** @type {string} */ wanted) => buttons.find((b) => b.dataset.focus === wanted);
    (named(name ?? "try") ?? named("try"))?.focus({ preventScroll: true });
  }

  /** @param {View} view */
  #endingElements({ step, place }) {
    const lines = (step?.learned ?? []).map((line) => markup("li", line));
    const summary = lines.length ? [el("h3", {}, "What you learned"), el("ul", {}, ...lines)] : [];
    const next = neighbour(this.#course, place, 1);
    if (!next) return [...summary, el("p", {}, "This is the end of the course.")];
    const label = next.lesson === place.lesson ? "Next step" : "Next lesson";
    return [...summary, action(label, () => this.go(next), { class: "ps-main-action" })];
  }

  #footer() {
    const { openInExplore, linkTo } = this.#host;
    const showLink = () => {
      const address = linkTo(this.#place);
      const field = el("input", { readonly: "", value: address, "aria-label": "Address" });
      const isLocal = /^file:|^\w+:\/\/(localhost|127\.|\[::1\])/.test(address);
      const note = "This address names your own computer. For others, serve or publish the course.";
      this.#link.open(field, isLocal ? el("p", {}, note) : "");
      field.select();
    };
    const buttons = [
      openInExplore ? action("Open in Explore", () => openInExplore(this.#place, this.#guess)) : "",
      action("Link to this step", showLink),
    ];
    const row = el("div", { class: "ps-row ps-quiet" }, ...buttons);
    return el("footer", {}, this.#settings, row, this.#link.element);
  }

  /** Extend the route to the next clicked node that it can go to. */
  #followClicks() {
    while (this.#clicks.length && this.#view && this.#isCurrent(this.#view)) {
      const node = this.#clicks.shift();
      const move = this.#view.moves?.find((each) => each.node === node);
      const choices = move && { ...this.#place.choices, route: move.route };
      if (choices) this.go({ ...this.#place, choices }, this.#guess);
    }
  }

  /** @param {KeyboardEvent} event */
  #handleKey(event) {
    const { target, key, ctrlKey, metaKey, altKey } = event;
    const typing = target instanceof Element && target.closest("dialog, input:not([type=range])");
    if (typing || ctrlKey || metaKey || altKey) return;
    const buttons = [...this.element.querySelectorAll("button")];
    const pressed = buttons.find((b) => b.ariaKeyShortcuts?.toLowerCase() === key.toLowerCase());
    if (!pressed) return;
    event.preventDefault();
    // The player's keys work only while no button of the lesson has the focus.
    if (target instanceof HTMLElement && this.#words.contains(target)) target.blur();
    pressed.click();
  }
}

/**
 * @param {Place} one
 * @param {Place} other
 */
const isSameStep = (one, other) => one.lesson === other.lesson && one.step === other.step;
