/** The drawing surface: it keeps the scene, and repaints only what has changed. */

import { Camera } from "../canvas/camera.js";
import { Raster } from "../canvas/rasterizer.js";
import { frameAt } from "../data/frame.js";
import { contextOf, el, prefersStillness } from "../dom/elements.js";
import { KEYS, listenToKeys } from "../input/keyboard.js";
import { listen } from "../input/pointer.js";
import { drift } from "../render/flow-particles.js";
import { drawSelection, drawSketch, ring } from "../render/overlays.js";
import { drawGround, drawRun } from "../render/views.js";
import { Editor } from "./edit-form.js";
import { Tooltip } from "./tooltip.js";

// With more edges than this on the screen, or more pixels of them, the thin ones are rasterized.
const CROWDED = { edges: 4000, ink: 200_000 };
const DRIFT_INTERVAL = 40; // milliseconds

export class Stage {
  camera = new Camera();
  /** @type {import("../data/payload.js").Tool} */
  tool = "source";
  /** @type {import("../data/payload.js").View} */
  view = "flow";
  /** @type {import("../data/payload.js").Payload | null} */
  data = null;
  /** @type {import("../canvas/camera.js").Placement | null} */
  place = null;
  /** The scene as last painted. @type {import("../canvas/scene.js").Scene | null} */
  scene = null;
  journey = 0;
  /** The edge that is being drawn, or the node being moved. @type {import("../render/overlays.js").Sketch | null} */
  sketch = null;
  /** The keyboard's pointer. @type {import("../canvas/camera.js").Point | null} */
  cursor = null;
  editor = new Editor(this);

  // From the bottom up: the graph, the run, and the drifting specks.
  #ground = el("canvas");
  surface = el("canvas", { "data-testid": "stage", role: "img", tabindex: "0" });
  #specks = el("canvas", { class: "ps-specks" });
  #tooltip = new Tooltip();
  element = el(
    "div",
    { class: "ps-stage" },
    this.#ground,
    this.surface,
    this.#specks,
    this.#tooltip.element,
    this.editor.element,
  );

  #stale = { layout: true, run: true };
  #time = -1;
  /** @type {Raster | null} */
  #raster = null;
  /** @type {{x: number, y: number} | null} */
  #pointer = null;
  /** @type {ReturnType<typeof drift>} */
  #drift = null;
  #drifted = 0;

  /** @param {import("../data/action-queue.js").Strokes} strokes */
  constructor(strokes) {
    this.strokes = strokes;
    listen(this);
    listenToKeys(this);
    new ResizeObserver(() => this.relayout()).observe(this.element);
  }

  /** @param {import("../data/payload.js").Payload} data */
  load(data) {
    if (data.lineage !== this.data?.lineage) this.camera.reset();
    const shrunk =
      data.x.length < (this.data?.x.length ?? 0) ||
      data.tails.length < (this.data?.tails.length ?? 0);
    if (data.graphKey !== this.data?.graphKey || shrunk) {
      this.strokes.wet = this.sketch = null;
      this.editor.close();
    }
    this.data = data;
    this.surface.setAttribute("aria-label", `${data.title}. ${data.notice} ${KEYS}`);
    this.relayout();
  }

  /** @param {import("../data/payload.js").Tool} tool */
  take(tool) {
    this.tool = this.element.dataset.tool = tool;
    this.sketch = null;
    this.editor.close();
  }

  relayout() {
    this.#stale = { layout: true, run: true };
  }

  redraw() {
    this.#stale.run = true;
  }

  /** A press can come between a load and its paint, when the scene still has the old nodes. */
  catchUp() {
    if (!this.scene || this.scene.data === this.data) return;
    this.paint(this.#time, this.scene.theme, performance.now());
    this.relayout(); // so that the next frame renews the legend
  }

  /** @param {{x: number, y: number} | null} at */
  hover(at) {
    this.#pointer = at;
    if (this.scene) this.#tooltip.show(this.scene, this.editor.thing ? null : at);
  }

  /**
   * Bring the picture up to date, and say whether its layout changed.
   * @param {number} time In iterations.
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now In milliseconds.
   */
  paint(time, theme, now) {
    const { data, view } = this;
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!data || !width || !height) return false;
    const fresh = this.#stale.layout || theme !== this.scene?.theme;
    if (fresh || !this.place) this.place = this.camera.place(data, width, height);
    if (fresh || this.#stale.run || time !== this.#time) {
      const { place } = this;
      const parts = {
        data,
        view,
        theme,
        place,
        journey: this.journey,
        frame: frameAt(data, time),
        mass: this.strokes.over(data),
      };
      const crowded = place.visible.length > CROWDED.edges || place.ink > CROWDED.ink;
      const raster = crowded ? this.#rasterFor(width, height) : null;
      if (fresh) drawGround({ ...parts, raster, context: cleared(this.#ground, place) });
      this.scene = { ...parts, raster, context: cleared(this.surface, place) };
      drawRun(this.scene);
      this.#drawWorkInHand(this.scene);
      this.#drift = Number.isInteger(time) && !prefersStillness() ? drift(this.scene) : null;
      this.#specks.hidden = !this.#drift;
      [this.#stale, this.#time, this.#drifted] = [{ layout: false, run: false }, time, 0];
      this.hover(this.#pointer);
    }
    if (this.#drift && now - this.#drifted > DRIFT_INTERVAL) {
      this.#drift(cleared(this.#specks, this.place), now);
      this.#drifted = now;
    }
    return fresh;
  }

  /** @param {import("../canvas/scene.js").Scene} scene */
  #drawWorkInHand(scene) {
    drawSelection(scene, this.editor.thing);
    if (this.sketch) drawSketch(scene, this.sketch);
    if (this.cursor && this.surface.matches(":focus"))
      ring(scene, this.cursor.x, this.cursor.y, scene.theme.flow);
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  #rasterFor(width, height) {
    if (this.#raster?.image.width !== width || this.#raster.image.height !== height) {
      this.#raster = new Raster(width, height);
    }
    return this.#raster;
  }
}

/**
 * The canvas's context, blank and measuring in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {{width: number, height: number}} size
 */
function cleared(canvas, { width, height }) {
  const ratio = Math.min(devicePixelRatio, 2);
  const pixels = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
  if (canvas.width !== pixels.width || canvas.height !== pixels.height)
    Object.assign(canvas, pixels);
  const context = contextOf(canvas);
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}
