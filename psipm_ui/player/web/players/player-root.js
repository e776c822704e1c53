/** What every kind of player has: a root element, the theme, the keys and the frame loop. */

import { el, isPresenting } from "../dom/elements.js";
import { togglePresentation } from "../dom/presentation.js";
import { themeAround } from "../dom/theme.js";

const THEME_INTERVAL = 300; // milliseconds; no event tells a component that the theme changed

/**
 * @typedef {object} Show What a screen keeps running.
 * @property {import("../widgets/timeline.js").Timeline} timeline
 * @property {(theme: import("../dom/theme.js").Theme, now: number) => void} paint
 * @property {() => void} restyle Called when the theme or the size of type has changed.
 */

export class Screen {
  #stop = new AbortController();
  #last = { frame: 0, check: -Infinity, presenting: false };
  /** @type {import("../dom/theme.js").Theme | null} */
  #theme = null;
  #show;

  /**
   * @param {Element | ShadowRoot} parent
   * @param {Record<string, string>} attributes
   * @param {Show} show
   */
  constructor(parent, attributes, show) {
    this.#show = show;
    this.element = el("div", { "data-testid": "player", tabindex: "-1", ...attributes });
    parent.append(this.element);
    // A button that kept the focus after a mouse click would take the space bar from Play.
    this.element.addEventListener("click", ({ target, detail }) => {
      const typing = this.element.querySelector("form:focus-within, select:focus");
      if (detail && !typing && target instanceof Element && !target.closest("select, form"))
        this.element.focus({ preventScroll: true });
    });
    addEventListener("keydown", (event) => this.#press(event), { signal: this.#stop.signal });
    requestAnimationFrame((now) => this.#tick(now));
  }

  destroy() {
    this.#stop.abort();
    this.element.remove();
  }

  /**
   * Act on a key, unless it belongs to the control that has the focus.
   * @param {KeyboardEvent} event
   */
  #press(event) {
    const target = event.target instanceof Element ? event.target : document.body;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const inPlayer = this.element.contains(target) && !target.closest("select, form");
    const idle = target.matches("body, section, [data-testid=stApp], [data-testid=stButton] *");
    if (!(inPlayer || idle) || (event.key === " " && target.matches("button"))) return;
    if (event.key === "f") togglePresentation();
    else if (this.#show.timeline.press(event.key)) event.preventDefault();
  }

  /** @param {number} now */
  #tick(now) {
    if (this.#stop.signal.aborted) return;
    requestAnimationFrame((next) => this.#tick(next));
    if (!this.#theme || now - this.#last.check > THEME_INTERVAL) {
      const [theme, presenting] = [themeAround(this.element), isPresenting()];
      if (theme !== this.#theme || presenting !== this.#last.presenting) this.#wear(theme);
      this.#theme = theme;
      Object.assign(this.#last, { check: now, presenting });
    }
    this.#show.timeline.advance(now - (this.#last.frame || now));
    this.#last.frame = now;
    this.#show.paint(this.#theme, now);
  }

  /** @param {import("../dom/theme.js").Theme} theme */
  #wear(theme) {
    for (const [name, colour] of Object.entries(theme))
      this.element.style.setProperty(`--ps-${name}`, colour);
    if (this.element.parentElement === document.body) document.body.style.background = theme.paper;
    this.#show.restyle();
  }
}
