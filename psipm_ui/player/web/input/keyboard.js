/** Control the stage from the keyboard: Shift and an arrow key move a pointer, and Enter clicks. */

import { pointOnEdge } from "../canvas/edge-path.js";
import { clamp } from "../data/numbers.js";
import { startGesture } from "./tools.js";

export const KEYBOARD_HELP =
  "Hold Shift and press an arrow key to move the pointer. Press Enter to use the tool there.";
const STEP = 60; // pixels for one key press, when panning or moving over empty space
/** @type {Record<string, [number, number]>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {import("./target.js").InputTarget} stage */
export function listenToKeyboard(stage) {
  stage.surface.addEventListener("keydown", (event) => {
    if (!stage.placement) return;
    const { width, height } = stage.placement;
    const at = stage.keyboardPointer ?? { x: width / 2, y: height / 2 };
    const direction = DIRECTIONS[event.key];
    if (direction && event.shiftKey && stage.tool === "pan") {
      stage.camera.pan(-STEP * direction[0], -STEP * direction[1]);
      stage.relayout();
    } else if (direction && event.shiftKey)
      stage.keyboardPointer = nextPosition(stage, stage.placement, at, direction);
    else if (event.key === "Enter") {
      stage.keyboardPointer = at;
      startGesture(stage, at).release?.(at, false);
    } else if (event.key === "Escape") stage.keyboardPointer = stage.preview = null;
    else return;
    event.preventDefault();
    stage.hover(stage.keyboardPointer);
    stage.redraw();
  });
  stage.surface.addEventListener("blur", () => {
    if (!stage.keyboardPointer) return;
    stage.hover(null);
    stage.redraw();
  });
}

/**
 * Where the pointer goes next: to the nearest node in a direction or, with a tool that acts on
 * edges, also to the middle of an edge.
 * @param {import("./target.js").InputTarget} stage
 * @param {import("../canvas/camera.js").Placement} placement
 * @param {import("../canvas/camera.js").Point} from
 * @param {[number, number]} direction
 */
function nextPosition({ tool }, placement, from, [u, v]) {
  const { x, y, visible, width, height } = placement;
  const free = {
    x: clamp(from.x + STEP * u, 8, width - 8),
    y: clamp(from.y + STEP * v, 8, height - 8),
  };
  let [best, least] = tool === "draw" ? [free, 1.5 * STEP] : [from, Infinity];
  /**
   * @param {number} px
   * @param {number} py
   */
  const consider = (px, py) => {
    const ahead = (px - from.x) * u + (py - from.y) * v;
    const score = ahead + 2 * Math.abs((px - from.x) * v - (py - from.y) * u);
    const onScreen = px >= 0 && px <= width && py >= 0 && py <= height;
    if (ahead > 1 && score < least && onScreen) [best, least] = [{ x: px, y: py }, score];
  };
  for (let node = 0; node < x.length; node++) consider(x[node], y[node]);
  for (const e of tool === "ask" || tool === "edit" ? visible : []) {
    const middle = pointOnEdge(placement, e);
    consider(middle.x, middle.y);
  }
  return best;
}
