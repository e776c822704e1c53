/** Small elements that the parts of the lesson page share. */

import { el } from "../dom/elements.js";

/**
 * An element that holds HTML from a view. Never give it any other text.
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {string} html
 * @param {Record<string, string>} attributes
 */
export function markup(tag, html, attributes = {}) {
  const element = el(tag, attributes);
  element.innerHTML = html;
  for (const link of element.querySelectorAll("a")) link.target = "_blank";
  return element;
}

/**
 * A button that is named by its content.
 * @param {Node | string} content
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
export function action(content, action, attributes = {}) {
  const element = el("button", { type: "button", ...attributes }, content);
  element.addEventListener("click", action);
  return element;
}

/** A dialog with a title and a Close button. A click outside closes it too. */
export class Dialog {
  body = el("div");

  /** @param {string} title */
  constructor(title) {
    const close = action("Close", () => this.element.close());
    const header = el("header", {}, el("h2", {}, title), close);
    this.element = el("dialog", { "aria-label": title }, header, this.body);
    this.element.addEventListener("click", ({ target }) => {
      if (target === this.element) this.element.close();
    });
  }

  /** @param {...(Node | string)} content */
  open(...content) {
    this.body.replaceChildren(...content);
    this.element.showModal();
  }
}
