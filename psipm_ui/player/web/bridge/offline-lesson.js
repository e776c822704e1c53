/** The entry point of a published site's lessons: the lesson page loads views that were stored. */

import { LOAD_FAILURE, loadStored, pageContents, storedPlotly } from "../data/stored.js";
import { LessonPage } from "../lessons/lesson-page.js";
import { choicesKey, unpackView } from "../lessons/view.js";

/**
 * @typedef {import("../lessons/view.js").Place} Place
 * @typedef {{choices: import("../lessons/view.js").Choices, name: string}} StoredView
 * @type {{course: import("../lessons/view.js").Course, views: Record<string, StoredView[][]>}}
 */
const { course, views } = pageContents();
const NOT_STORED = "That choice was not solved beforehand. Only the psipm app can show it.";
const BAD_LINK = "This site has no such lesson or step, so the course opens at its start.";
/** @type {Place} */
const FIRST = { lesson: course.lessons[0].name, step: 1, choices: {} };
let lastStored = FIRST;

const page = new LessonPage(
  document.querySelector("main") ?? document.body,
  storedPlotly(),
  course,
  {
    request,
    linkTo: ({ lesson, step }) =>
      new URL(fragment({ lesson, step, choices: {} }, null), location.href).href,
  },
);
addEventListener("hashchange", openAddress);
openAddress();

/**
 * @param {Place} place
 * @param {number | null} guess
 */
async function request(place, guess, warning = "") {
  const name = storedName(place);
  if (!name) {
    page.setPlace(lastStored, guess);
    return request(lastStored, guess, NOT_STORED);
  }
  lastStored = place;
  history.replaceState(null, "", fragment(place, guess));
  const view = await loadStored(name)
    .then(unpackView)
    .catch(() => ({ place, error: LOAD_FAILURE, payloads: [] }));
  page.show({ ...view, warning });
}

/** @param {Place} place */
function storedName({ lesson, step, choices }) {
  const stored = Object.hasOwn(views, lesson) ? views[lesson][step - 1] : [];
  return stored?.find((each) => choicesKey(each.choices) === choicesKey(choices))?.name;
}

/**
 * The part of the address that holds the student's place, so that a reload loses nothing.
 * @param {Place} place
 * @param {number | null} guess
 */
function fragment({ lesson, step, choices }, guess) {
  const parts = new URLSearchParams({ lesson, step: `${step}` });
  if (guess) parts.set("guess", `${guess}`);
  for (const [name, value] of Object.entries(choices)) parts.set(name, `${value}`);
  return `#${parts}`;
}

function openAddress() {
  const parts = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const { lesson = FIRST.lesson, step = "1", guess, ...rest } = parts;
  const choices = Object.fromEntries(
    Object.entries(rest).map(([name, value]) => [name, name === "route" ? value : Number(value)]),
  );
  const start = { lesson, step: Number(step), choices: {} };
  const place = [{ ...start, choices }, start].find(storedName);
  const predicted = (place && Number(guess)) || null;
  page.setPlace(place ?? FIRST, predicted);
  request(place ?? FIRST, predicted, place ? "" : BAD_LINK);
}
