/**
 * Decode a view: all that the lesson page shows for one step with its controls set. `learn/view.py`
 * is the encoder. A field marked HTML was made from Markdown there, with the author's HTML escaped.
 */

import { unpackAll } from "../data/payload.js";

/**
 * @typedef {Record<string, number | string>} Choices The controls that are not at their start: the
 *   index of each one's value, and the student's routes as node names under "route".
 * @typedef {{lesson: string, step: number, choices: Choices}} Place Steps count from 1.
 *
 * @typedef {object} Course
 * @property {{name: string, title: string, steps: string[]}[]} lessons With their steps' titles.
 * @property {{name: string, meaning: string}[]} glossary The meanings are HTML.
 *
 * @typedef {{name: string, label: string, help: string, values: string[], start: number}} Control
 *
 * @typedef {object} Step The parts that do not depend on the controls.
 * @property {string} title HTML, as are the next six.
 * @property {string} text
 * @property {string} formula
 * @property {string} question
 * @property {string[]} options
 * @property {string} assumes Empty after a lesson's first step.
 * @property {string[]} learned Empty before a lesson's last step.
 * @property {boolean} commentary Whether to show the player's sentence on each iteration.
 * @property {Control[]} controls
 * @property {Choices} experiment The choices that the question asks about.
 * @property {("graph" | "figure")[]} pictures What a phone can show. It starts with the first.
 *
 * @typedef {object} Feedback
 * @property {string} told What the run did, as HTML.
 * @property {number | null} right The option that came true, from 1. Null unless the controls are
 *   set as the question asks.
 * @property {string[]} whyNot For each option, why it did not come true, as HTML.
 *
 * @typedef {object} View
 * @property {Place} place
 * @property {Step} [step] Absent if there is an `error`.
 * @property {string} [error]
 * @property {string} [warning]
 * @property {string} [settings] The run's settings that are not at their defaults, as HTML.
 * @property {{node: number, label: string, route: string}[] | null} [moves] Where a route can go.
 * @property {Feedback | null} [feedback] Null until there is a changed run to speak about.
 * @property {import("../data/payload.js").Payload[]} payloads For the player.
 * @property {Course} [course] This and the next two come only from the app.
 * @property {number | null} [guess]
 * @property {string} [request] The name of the request that this view answers.
 */

/**
 * A view is the length of its JSON in four bytes, that JSON, and then the player's payload.
 * @param {Uint8Array} bytes
 * @returns {View}
 */
export function unpackView(bytes) {
  const end = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const view = JSON.parse(new TextDecoder().decode(bytes.subarray(4, end)));
  return { ...view, payloads: unpackAll(bytes.subarray(end)) };
}

/**
 * The same text for equal choices, whatever their order.
 * @param {Choices} choices
 */
export const choicesKey = (choices) =>
  JSON.stringify(Object.entries(choices).sort(([a], [b]) => (a < b ? -1 : 1)));

/**
 * The start of the next (`by` = 1) or previous (`by` = -1) step of the course, if there is one.
 * @param {Course} course
 * @param {Place} place
 * @param {number} by
 * @returns {Place | undefined}
 */
export function neighbour({ lessons }, place, by) {
  const places = lessons.flatMap(({ name, steps }) =>
    steps.map((_, index) => ({ lesson: name, step: index + 1, choices: {} })),
  );
  const at = places.findIndex(({ lesson, step }) => lesson === place.lesson && step === place.step);
  return places[at + by];
}
