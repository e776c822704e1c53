/** Presentation mode: full screen with large text. It stays on when the page changes. */

import { button, isPresenting, PRESENTING_CLASS } from "./elements.js";

const root = document.documentElement;

document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement) root.classList.remove(PRESENTING_CLASS);
});

export function togglePresentation() {
  root.classList.toggle(PRESENTING_CLASS);
  // If the browser refuses full screen, the text is still enlarged.
  if (isPresenting()) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

export const presentButton = () =>
  button(
    "Present",
    "Turn full screen with large text on or off (F).",
    togglePresentation,
    "Present",
  );
