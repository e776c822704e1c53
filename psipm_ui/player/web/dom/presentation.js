/** Presentation mode: full screen with large text. It stays on when the page changes. */

import { button, isPresenting, PRESENTING_CLASS } from "./elements.js";

const root = document.documentElement;

document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement) setPresenting(false);
});

export function togglePresentation() {
  setPresenting(!isPresenting());
  // If the browser refuses full screen, the text is still enlarged.
  if (isPresenting()) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

export function presentButton() {
  const help = "Turn full screen with large text on or off (F).";
  const element = button("Present", help, togglePresentation);
  element.classList.add("ps-present");
  label(element);
  return element;
}

/** @param {boolean} presenting */
function setPresenting(presenting) {
  root.classList.toggle(PRESENTING_CLASS, presenting);
  document.querySelectorAll(".ps-present").forEach(label);
}

/** @param {Element} element */
function label(element) {
  element.textContent = isPresenting() ? "Exit" : "Present";
  element.setAttribute("aria-label", isPresenting() ? "Exit presentation" : "Present");
}
