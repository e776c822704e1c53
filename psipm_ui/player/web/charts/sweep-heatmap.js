/**
 * The Tune page's heat map of a parameter sweep, as a Streamlit component. Each cell is a button,
 * so that a run can also be chosen with the keyboard.
 */

import { button, el } from "../dom/elements.js";

/**
 * @typedef {object} Cell
 * @property {string} name The settings of this cell's runs.
 * @property {string} text
 * @property {string} detail Lines under the text: the spread, and the number of certified runs.
 * @property {string} help
 * @property {"pending" | "done" | "uncertified" | "failed"} state
 * @property {number} shade From 0 for the least value to 1 for the greatest.
 * @property {boolean} current Whether these are the current settings.
 *
 * @typedef {{across: string, down: string, columns: string[], rows: string[], cells: Cell[]}} Sweep
 *
 * @typedef {object} Component
 * @property {HTMLElement} parentElement
 * @property {Sweep} data
 * @property {(name: string, value: unknown) => void} setStateValue
 */

/** @type {WeakMap<Element, Component>} */
const latest = new WeakMap();

/**
 * Streamlit calls this whenever the data change.
 * @param {Component} component
 */
export function update(component) {
  const { parentElement, data } = component;
  latest.set(parentElement, component);
  // The buttons are reused as results arrive, so that no click or focus is lost.
  const shape = JSON.stringify([data.across, data.down, data.columns, data.rows]);
  if (parentElement.querySelector("table")?.dataset.shape !== shape) {
    parentElement.querySelector("table")?.remove();
    parentElement.append(buildTable(data, shape, parentElement));
  }
  parentElement.querySelectorAll("button").forEach((each, index) => {
    const { name, text, detail, help, state, shade, current } = data.cells[index];
    each.title = `${name}\n${help}`;
    each.replaceChildren(text, el("small", {}, detail));
    Object.assign(each.dataset, { state, deep: shade > 0.62, current });
    each.setAttribute("aria-label", `${name}: ${text || "not run yet"} ${detail}`.trim());
    each.style.setProperty("--shade", `${8 + 92 * shade}%`);
  });
}

/**
 * @param {Sweep} sweep
 * @param {string} shape
 * @param {Element} parent
 */
function buildTable({ across, down, columns, rows }, shape, parent) {
  /** @param {number} cell */
  const choose = (cell) => () =>
    latest.get(parent)?.setStateValue("choice", { cell, nonce: Math.random() });
  const lines = rows.map((label, row) =>
    el(
      "tr",
      {},
      el("th", { scope: "row" }, label),
      ...columns.map((_, i) => el("td", {}, button("", "", choose(row * columns.length + i)))),
    ),
  );
  const headings = columns.map((label) => el("th", { scope: "col" }, label));
  return el(
    "table",
    { class: "ps-sweep-heatmap", "data-testid": "sweep", "data-shape": shape },
    el("tr", {}, el("th", {}, el("b", {}, down))),
    ...lines,
    el("tr", {}, el("td"), ...headings),
    el("tr", {}, el("td"), el("th", { colspan: `${columns.length}` }, el("b", {}, across))),
  );
}
