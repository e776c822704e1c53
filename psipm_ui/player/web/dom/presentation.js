/** Presentation mode: full screen and large type. It lasts from one page to the next. */

import { button, isPresenting, PRESENTING_CLASS } from "./elements.js";

const root = document.documentElement;

document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement) root.classList.remove(PRESENTING_CLASS);
});

export function togglePresentation() {
  root.classList.toggle(PRESENTING_CLASS);
  // Where the browser refuses full screen, the type is still large.
  if (isPresenting()) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

export const presentButton = () =>
  button("Present", "Full screen with large type, or back (F).", togglePresentation, "Present");
