/**
 * The root element that every player has. It runs the animation loop, applies the theme and handles
 * the keyboard shortcuts.
 */

import { el, isPresenting } from "../dom/elements.js";
import { togglePresentation } from "../dom/presentation.js";
import { currentTheme } from "../dom/theme.js";

const THEME_INTERVAL = 300; // milliseconds between checks; Streamlit has no event for a new theme

/**
 * @typedef {object} Player What the root needs from the player that owns it.
 * @property {import("../widgets/timeline.js").Timeline} timeline
 * @property {(theme: import("../dom/theme.js").Theme, now: number) => void} paint
 * @property {() => void} restyle Called when the theme or the text size has changed.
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
    // After a mouse click, take the focus from the button, so that Space still plays and pauses.
    this.element.addEventListener("click", ({ target, detail }) => {
      const typing = this.element.querySelector("form:focus-within, select:focus");
      if (
        detail &&
        !typing &&
        target instanceof Element &&
        !target.closest("select, form, .ps-slider")
      )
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
   * Handle a keyboard shortcut, unless the key belongs to the control that has the focus.
   * @param {KeyboardEvent} event
   */
  #handleKey(event) {
    const target = event.target instanceof Element ? event.target : document.body;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const inPlayer = this.element.contains(target) && !target.closest("select, form");
    const idle = target.matches("body, section, [data-testid=stApp], [data-testid=stButton] *");
    if (!(inPlayer || idle) || (event.key === " " && target.matches("button"))) return;
    if (target.closest(".ps-slider") && event.key !== " " && event.key !== "f") return;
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
