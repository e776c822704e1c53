/** What every kind of player has: a root element, the theme, the keys and the frame loop. */

import { el, isPresenting } from "../dom/elements.js";
import { togglePresentation } from "../dom/presentation.js";
import { currentTheme } from "../dom/theme.js";

const THEME_INTERVAL = 300; // milliseconds; no event tells a component that the theme changed

/**
 * @typedef {object} Player What a screen keeps running.
 * @property {import("../widgets/timeline.js").Timeline} timeline
 * @property {(theme: import("../dom/theme.js").Theme, now: number) => void} paint
 * @property {() => void} restyle Called when the theme or the size of type has changed.
 */

export class PlayerRoot {
  #stop = new AbortController();
  #last = { paintTime: 0, themeCheckTime: -Infinity, presenting: false };
  /** @type {import("../dom/theme.js").Theme | null} */
  #theme = null;
  #player;

  /**
   * @param {Element | ShadowRoot} parent
   * @param {Record<string, string>} attributes
   * @param {Player} player
   */
  constructor(parent, attributes, player) {
    this.#player = player;
    this.element = el("div", { "data-testid": "player", tabindex: "-1", ...attributes });
    parent.append(this.element);
    // A button that kept the focus after a mouse click would take the space bar from Play.
    this.element.addEventListener("click", ({ target, detail }) => {
      const typing = this.element.querySelector("form:focus-within, select:focus");
      if (detail && !typing && target instanceof Element && !target.closest("select, form"))
        this.element.focus({ preventScroll: true });
    });
    addEventListener("keydown", (event) => this.#handleKey(event), { signal: this.#stop.signal });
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
  #handleKey(event) {
    const target = event.target instanceof Element ? event.target : document.body;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const inPlayer = this.element.contains(target) && !target.closest("select, form");
    const idle = target.matches("body, section, [data-testid=stApp], [data-testid=stButton] *");
    if (!(inPlayer || idle) || (event.key === " " && target.matches("button"))) return;
    if (event.key === "f") togglePresentation();
    else if (this.#player.timeline.handleKey(event.key)) event.preventDefault();
  }

  /** @param {number} now */
  #tick(now) {
    if (this.#stop.signal.aborted) return;
    requestAnimationFrame((next) => this.#tick(next));
    if (!this.#theme || now - this.#last.themeCheckTime > THEME_INTERVAL) {
      const [theme, presenting] = [currentTheme(this.element), isPresenting()];
      if (theme !== this.#theme || presenting !== this.#last.presenting) this.#applyTheme(theme);
      this.#theme = theme;
      Object.assign(this.#last, { themeCheckTime: now, presenting });
    }
    this.#player.timeline.advance(now - (this.#last.paintTime || now));
    this.#last.paintTime = now;
    this.#player.paint(this.#theme, now);
  }

  /** @param {import("../dom/theme.js").Theme} theme */
  #applyTheme(theme) {
    for (const [name, colour] of Object.entries(theme))
      this.element.style.setProperty(`--ps-${name}`, colour);
    if (this.element.parentElement === document.body)
      document.body.style.background = theme.background;
    this.#player.restyle();
  }
}
