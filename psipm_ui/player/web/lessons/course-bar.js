/** The bar above a lesson: the contents with the student's progress, the glossary, Back and Next. */

import { el } from "../dom/elements.js";
import { action, Dialog, markup } from "./parts.js";
import { neighbour } from "./view.js";

/** @typedef {import("./view.js").Place} Place */

export class CourseBar {
  #contents = new Dialog("Lessons");
  #glossary = new Dialog("Glossary");
  #title = action("", () => this.#openContents(), {
    class: "ps-lesson-choice",
    title: "Show all the lessons.",
    "data-testid": "contents",
  });
  #marks = el("div", { class: "ps-progress", role: "progressbar", "aria-label": "Steps finished" });
  #back = action("Back", () => this.move(-1), { "aria-keyshortcuts": "PageUp", title: "PageUp" });
  #next = action("Next", () => this.move(1), {
    "aria-keyshortcuts": "PageDown",
    title: "PageDown",
  });
  element = el(
    "nav",
    { class: "ps-course-bar", "aria-label": "Course" },
    this.#title,
    this.#marks,
    action("Glossary", () => this.openGlossary()),
    this.#back,
    this.#next,
    this.#contents.element,
    this.#glossary.element,
  );
  /** @type {import("./view.js").Course} */
  #course = { lessons: [], glossary: [] };
  /** @type {Place} */
  #place = { lesson: "", step: 1, choices: {} };
  #progress;
  #go;

  /**
   * @param {import("./progress.js").Progress} progress
   * @param {(place: Place) => void} go
   */
  constructor(progress, go) {
    this.#progress = progress;
    this.#go = go;
  }

  /**
   * @param {import("./view.js").Course} course
   * @param {Place} place
   */
  show(course, place) {
    [this.#course, this.#place] = [course, place];
    const index = course.lessons.findIndex(({ name }) => name === place.lesson);
    this.#title.textContent =
      index < 0 ? "Lessons" : `${index + 1}. ${course.lessons[index].title}`;
    this.#back.disabled = !neighbour(course, place, -1);
    this.#next.disabled = !neighbour(course, place, 1);
    this.#marks.replaceChildren(
      ...course.lessons.map(({ name, steps }) =>
        el("span", {}, ...steps.map((_, at) => el("i", this.#stateOf(name, at + 1)))),
      ),
    );
    const [done, all] = ["[data-finished=true]", "i"].map(
      (kind) => this.#marks.querySelectorAll(kind).length,
    );
    this.#marks.ariaValueNow = `${done}`;
    this.#marks.ariaValueMax = `${all}`;
    this.#marks.title = `You have finished ${done} of ${all} steps.`;
  }

  /** @param {number} by 1 for the next step, and -1 for the previous one. */
  move(by) {
    const target = neighbour(this.#course, this.#place, by);
    if (target) this.#go(target);
  }

  /** @param {string} [term] The entry to show first. */
  openGlossary(term) {
    const entries = this.#course.glossary.map(({ name, meaning }) =>
      el("div", { "aria-current": `${name === term}` }, el("dt", {}, name), markup("dd", meaning)),
    );
    this.#glossary.open(el("dl", {}, ...entries));
    entries.find((entry) => entry.ariaCurrent === "true")?.scrollIntoView({ block: "center" });
  }

  /**
   * @param {string} lesson
   * @param {number} step
   */
  #stateOf(lesson, step) {
    return {
      "data-finished": `${this.#progress.has(lesson, step)}`,
      "aria-current": `${lesson === this.#place.lesson && step === this.#place.step}`,
    };
  }

  #openContents() {
    const lessons = this.#course.lessons.map(({ name, title, steps }) => {
      const buttons = steps.map((stepTitle, at) => {
        const open = () => {
          this.#contents.element.close();
          this.#go({ lesson: name, step: at + 1, choices: {} });
        };
        return action(stepTitle, open, this.#stateOf(name, at + 1));
      });
      return el("li", {}, el("b", {}, title), el("div", { class: "ps-row" }, ...buttons));
    });
    const forget = action("Clear my progress", () => {
      this.#progress.clear();
      this.show(this.#course, this.#place);
      this.#openContents();
    });
    const note = el("p", {}, `${this.#marks.title} Only this browser knows that.`);
    this.#contents.open(el("ol", {}, ...lessons), note, forget);
  }
}
