/** Turn mouse, touch and wheel events on the stage into tool gestures, panning and zooming. */

import { clamp } from "../data/numbers.js";
import { startGesture } from "./tools.js";

const DRAG_THRESHOLD = 5; // pixels that a press must move before it is no longer a click

/** @param {import("./target.js").InputTarget} stage */
export function listenToPointer(stage) {
  const { surface, camera, actions } = stage;
  /**
   * The latest position of each pointer that is pressed.
   * @type {Map<number, {x: number, y: number}>}
   */
  const pressed = new Map();
  /** @type {import("./tools.js").Gesture} */
  let gesture = {};
  let dragged = false;

  /** @param {MouseEvent} event */
  const locate = (event) => {
    const box = surface.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  /**
   * @param {number} factor
   * @param {{x: number, y: number}} at
   */
  const zoomBy = (factor, { x, y }) =>
    camera.zoomBy(factor, x - surface.clientWidth / 2, y - surface.clientHeight / 2);

  surface.addEventListener("pointerdown", (event) => {
    if (!stage.placement) return;
    const at = locate(event);
    surface.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, at);
    dragged = false;
    actions.brushStroke = stage.keyboardPointer = null;
    stage.editForm.close();
    const panning = event.button !== 0 || event.shiftKey || pressed.size > 1;
    if (panning) stage.preview = null;
    gesture = panning ? {} : startGesture(stage, at);
    stage.hover(null);
    stage.redraw();
  });

  surface.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), locate(event)];
    if (!from && stage.preview) {
      stage.preview.to = to;
      stage.redraw();
    }
    if (!from) return stage.hover(to);
    dragged ||= Math.hypot(to.x - from.x, to.y - from.y) > DRAG_THRESHOLD;
    if (!dragged) return;
    pressed.set(event.pointerId, to);
    if (!gesture.drag) {
      const other = [...pressed.values()].find((point) => point !== to);
      camera.pan((to.x - from.x) / pressed.size, (to.y - from.y) / pressed.size);
      if (other) {
        const [before, after] = [from, to].map(({ x, y }) => Math.hypot(x - other.x, y - other.y));
        zoomBy(after / (before || 1), { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 });
      }
      stage.relayout();
    } else {
      gesture.drag(from, to);
      stage.redraw();
    }
  });

  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    surface.addEventListener(type, (event) => {
      if (!pressed.delete(event.pointerId)) return;
      if (type === "pointerup") gesture.release?.(locate(event), dragged);
      else actions.brushStroke = stage.preview = null;
      gesture = {};
      if (stage.tool === "edit" || stage.tool === "draw" || type !== "pointerup") stage.redraw();
    });
  }
  surface.addEventListener("pointerleave", () => stage.hover(null));
  surface.addEventListener("contextmenu", (event) => event.preventDefault());
  surface.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode ? 30 * event.deltaY : event.deltaY;
      zoomBy(Math.exp(-0.002 * clamp(pixels, -300, 300)), locate(event));
      stage.relayout();
    },
    { passive: false },
  );
}
