/** The part of a step in which the student predicts, sets the controls and reads what happened. */

import { el } from "../dom/elements.js";
import { action, markup } from "./parts.js";
import { choicesKey } from "./view.js";

/**
 * @typedef {import("./view.js").Choices} Choices
 *
 * @typedef {object} Exercise
 * @property {import("./view.js").Step} step
 * @property {import("./view.js").View | null} view Null while the view for `choices` is on its way.
 * @property {boolean} routed Whether the student routes the mass by hand.
 * @property {Choices} choices
 * @property {number | null} guess
 * @property {(option: number) => void} predict
 * @property {(choices: Choices) => void} choose
 */

/**
 * @param {Exercise} exercise
 * @returns {Node[]}
 */
export function exerciseElements(exercise) {
  const { step, view, choices, guess, routed } = exercise;
  if (!guess && !Object.keys(choices).length) return [options(exercise)];
  return [
    guess ? markup("p", `You predict: ${step.options[guess - 1]}`, { class: "ps-muted" }) : [],
    routed ? routeButtons(exercise) : [],
    el(
      "div",
      { class: "ps-row" },
      ...step.controls.map((each) => control(exercise, each)),
      tryButton(exercise),
    ),
    view?.feedback ? feedback(view.feedback, guess) : [],
  ].flat();
}

/** @param {Exercise} exercise */
function options({ step, predict }) {
  const buttons = step.options.map((option, index) =>
    action(markup("span", option), () => predict(index + 1), {
      "aria-keyshortcuts": `${index + 1}`,
    }),
  );
  return el("div", { class: "ps-options", role: "group", "aria-label": "Predict" }, ...buttons);
}

/** @param {Exercise} exercise */
function tryButton({ step, choices, choose }) {
  const tried = choicesKey(choices) === choicesKey(step.experiment);
  return action(tried ? "Start again" : "Try it", () => choose(tried ? {} : step.experiment), {
    class: tried ? "" : "ps-main-action",
    title: tried ? "Go back to the start." : "Make the change that the question asks about.",
    "aria-keyshortcuts": "T",
    "data-focus": "try",
  });
}

/**
 * @param {Exercise} exercise
 * @param {import("./view.js").Control} control
 */
function control({ choices, choose }, { name, label, help, values, start }) {
  const buttons = values.map((value, index) =>
    action(value, () => choose(withChoice(choices, name, index, start)), {
      "aria-pressed": `${index === (choices[name] ?? start)}`,
      "data-focus": `${name} ${index}`,
    }),
  );
  const legend = el("legend", { title: help }, label);
  return el("fieldset", {}, legend, el("div", { class: "ps-segments" }, ...buttons));
}

/** @param {Exercise} exercise */
function routeButtons({ view, choices, choose }) {
  /**
   * @param {string} label
   * @param {string} route
   */
  const to = (label, route, focus = label) =>
    action(label, () => choose(withChoice(choices, "route", route, "")), { "data-focus": focus });
  const moves = (view?.moves ?? []).map(({ label, route }) => to(label, route, "move"));
  const shorter = `${choices.route ?? ""}`.split(" ").slice(0, -1).join(" ");
  const undo = choices.route ? [to("Undo", shorter), to("Clear", "")] : [];
  return el("div", { class: "ps-row" }, ...moves, ...undo);
}

/**
 * @param {Choices} choices
 * @param {string} name
 * @param {number | string} value
 * @param {number | string} start A control at its start is left out.
 */
function withChoice(choices, name, value, start) {
  const { [name]: _, ...others } = choices;
  return value === start ? others : { ...others, [name]: value };
}

/**
 * @param {import("./view.js").Feedback} feedback
 * @param {number | null} guess
 */
function feedback({ told, right, whyNot }, guess) {
  const tone = !guess || !right ? "neutral" : guess === right ? "right" : "wrong";
  const verdicts = {
    neutral: "",
    right: "<p><b>As you predicted.</b></p>",
    wrong: `<p><b>Not this time.</b> ${whyNot[(guess ?? 0) - 1]}</p>`,
  };
  const attributes = { class: "ps-feedback", "data-tone": tone, "data-testid": "feedback" };
  return markup("div", verdicts[tone] + told, attributes);
}
