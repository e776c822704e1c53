/** Turn pointer events on the stage into clicks, strokes, pans and zooms. */

import { clamp } from "../data/numbers.js";
import { press } from "./tools.js";

const DRAG = 5; // pixels that a press must move before it is no longer a click

/** @param {import("./target.js").InputTarget} stage */
export function listen(stage) {
  const { surface, camera, strokes } = stage;
  /** Where each pressed pointer was last seen. @type {Map<number, {x: number, y: number}>} */
  const pressed = new Map();
  /** @type {import("./tools.js").Hold} */
  let hold = {};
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
  const magnify = (factor, { x, y }) =>
    camera.magnify(factor, x - surface.clientWidth / 2, y - surface.clientHeight / 2);

  surface.addEventListener("pointerdown", (event) => {
    if (!stage.place) return;
    const at = locate(event);
    surface.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, at);
    dragged = false;
    strokes.wet = stage.cursor = null;
    stage.editor.close();
    const panning = event.button !== 0 || event.shiftKey || pressed.size > 1;
    if (panning) stage.sketch = null;
    hold = panning ? {} : press(stage, at);
    stage.hover(null);
    stage.redraw();
  });

  surface.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), locate(event)];
    if (!from && stage.sketch) {
      stage.sketch.to = to;
      stage.redraw();
    }
    if (!from) return stage.hover(to);
    dragged ||= Math.hypot(to.x - from.x, to.y - from.y) > DRAG;
    if (!dragged) return;
    pressed.set(event.pointerId, to);
    if (!hold.drag) {
      const other = [...pressed.values()].find((point) => point !== to);
      camera.pan((to.x - from.x) / pressed.size, (to.y - from.y) / pressed.size);
      if (other) {
        const [before, after] = [from, to].map(({ x, y }) => Math.hypot(x - other.x, y - other.y));
        magnify(after / (before || 1), { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 });
      }
      stage.relayout();
    } else {
      hold.drag(from, to);
      stage.redraw();
    }
  });

  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    surface.addEventListener(type, (event) => {
      if (!pressed.delete(event.pointerId)) return;
      if (type === "pointerup") hold.release?.(locate(event), dragged);
      else strokes.wet = stage.sketch = null;
      hold = {};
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
      magnify(Math.exp(-0.002 * clamp(pixels, -300, 300)), locate(event));
      stage.relayout();
    },
    { passive: false },
  );
}
