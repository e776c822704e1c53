/** The entry point of the Learn page in the app: the lesson page asks the server for its views. */

import { LessonPage } from "../lessons/lesson-page.js";
import { unpackView } from "../lessons/view.js";
import { loadPlotly } from "./streamlit.js";

/**
 * @typedef {import("./streamlit.js").Component} Component
 * @type {WeakMap<HTMLElement, {page: LessonPage, component: Component, request: string}>}
 */
const mounted = new WeakMap();

/**
 * Streamlit calls this as it calls `update` in streamlit.js.
 * @param {Component} component
 * @param {string} plotlyUrl
 */
export function update(component, plotlyUrl) {
  const { parentElement } = component;
  const view = unpackView(component.data);
  const state = mounted.get(parentElement) ?? mount(component, view, plotlyUrl);
  state.component = component;
  // The server's place holds once it has seen the last request. It differs if a lesson was edited.
  if (state.request === view.request) state.page.setPlace(view.place, view.guess ?? null);
  state.page.show(view);
  return () => {
    if (state.component !== component) return;
    mounted.delete(parentElement);
    state.page.destroy();
  };
}

/**
 * @param {Component} component
 * @param {import("../lessons/view.js").View} view
 * @param {string} plotlyUrl
 */
function mount(component, { course = { lessons: [], glossary: [] }, request = "" }, plotlyUrl) {
  /** @param {object} fields */
  const send = (fields) => {
    state.request = Math.random().toString(36).slice(2);
    state.component.setStateValue("request", { ...fields, name: state.request });
  };
  /** @type {LessonPage} */
  const page = new LessonPage(component.parentElement, loadPlotly(plotlyUrl), course, {
    request: (place, guess) => send({ ...place, guess }),
    openInExplore: (place, guess) => send({ ...place, guess, explore: true }),
    linkTo: ({ lesson, step }) =>
      new URL(`?${new URLSearchParams({ lesson, step: `${step}` })}`, location.href).href,
  });
  const state = { page, component, request };
  mounted.set(component.parentElement, state);
  return state;
}
