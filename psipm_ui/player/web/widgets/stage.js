/**
 * The stage is the area in which the graph is drawn. It owns the canvases, the camera and the
 * selected tool, and repaints only the layers that have changed.
 */

import { Camera } from "../canvas/camera.js";
import { Rasterizer } from "../canvas/rasterizer.js";
import { frameAt } from "../data/frame.js";
import { sameArrays } from "../data/payload.js";
import { contextOf, el, prefersReducedMotion } from "../dom/elements.js";
import { KEYBOARD_HELP, listenToKeyboard } from "../input/keyboard.js";
import { listenToPointer } from "../input/pointer.js";
import { movableMassAt } from "../input/tools.js";
import { prepareFlowParticles } from "../render/flow-particles.js";
import { drawEditPreview, drawRing, drawSelection } from "../render/overlays.js";
import { backgroundKey, drawBackground, drawForeground } from "../render/views.js";
import { EditForm } from "./edit-form.js";
import { Tooltip } from "./tooltip.js";

// With more edges than this on the screen, or a greater length, thin edges are rasterized.
const RASTERIZE_ABOVE = { edges: 4000, totalLength: 200_000 };
const PARTICLE_INTERVAL = 40; // milliseconds

export class Stage {
  camera = new Camera();
  /** @type {import("../data/payload.js").Tool} */
  tool = "source";
  /** @type {import("../data/payload.js").View} */
  view = "flow";
  /** @type {import("../data/payload.js").Payload | null} */
  data = null;
  /** @type {import("../canvas/camera.js").Placement | null} */
  placement = null;
  /**
   * The scene that was painted last.
   * @type {import("../canvas/scene.js").Scene | null}
   */
  scene = null;
  routeProgress = 0;
  /**
   * The edge that is being drawn, or the node that is being moved.
   * @type {import("../render/overlays.js").EditPreview | null}
   */
  preview = null;
  /**
   * The pointer that the keyboard moves.
   * @type {import("../canvas/camera.js").Point | null}
   */
  keyboardPointer = null;
  editForm = new EditForm(this);

  // Three canvases, from bottom to top: the background, the foreground and the flow particles.
  #backgroundCanvas = el("canvas");
  surface = el("canvas", { "data-testid": "stage", role: "img", tabindex: "0" });
  #particleCanvas = el("canvas", { class: "ps-particles" });
  #tooltip = new Tooltip();
  element = el(
    "div",
    { class: "ps-stage" },
    this.#backgroundCanvas,
    this.surface,
    this.#particleCanvas,
    this.#tooltip.element,
    this.editForm.element,
  );

  #stale = { layout: true, foreground: true };
  #backgroundKey = "";
  #time = -1;
  /** @type {Rasterizer | null} */
  #rasterizer = null;
  /** @type {{x: number, y: number} | null} */
  #pointer = null;
  /** @type {ReturnType<typeof prepareFlowParticles>} */
  #drawParticles = null;
  #particlesDrawnAt = 0;

  /** @param {import("../data/action-queue.js").ActionQueue} actions */
  constructor(actions) {
    this.actions = actions;
    listenToPointer(this);
    listenToKeyboard(this);
    new ResizeObserver(() => this.relayout()).observe(this.element);
  }

  /** The iteration that was painted last. */
  get iteration() {
    return Math.round(this.#time);
  }

  /** @param {import("../data/payload.js").Payload} data */
  load(data) {
    if (data.lineage !== this.data?.lineage) this.camera.reset();
    const shrunk =
      data.x.length < (this.data?.x.length ?? 0) ||
      data.tails.length < (this.data?.tails.length ?? 0);
    if (data.graphKey !== this.data?.graphKey || shrunk) {
      this.actions.brushStroke = this.preview = null;
      this.editForm.close();
    }
    const sameGraph =
      this.data?.lineage === data.lineage &&
      sameArrays(data, this.data, ["x", "y", "tails", "heads", "directed", "relief"]);
    this.data = data;
    this.surface.setAttribute("aria-label", `${data.title}. ${data.notice} ${KEYBOARD_HELP}`);
    if (sameGraph) this.redraw();
    else this.relayout();
  }

  /** @param {import("../data/payload.js").Tool} tool */
  selectTool(tool) {
    this.tool = this.element.dataset.tool = tool;
    this.preview = null;
    this.editForm.close();
  }

  /** Request a new placement of the graph, and a new paint of every layer. */
  relayout() {
    this.#stale = { layout: true, foreground: true };
  }

  /** Request a new paint of the foreground. */
  redraw() {
    this.#stale.foreground = true;
  }

  /** Paint now if the scene is from an older payload, so that a click finds the new nodes. */
  paintIfOutdated() {
    if (!this.scene || this.scene.data === this.data) return;
    this.paint(this.#time, this.scene.theme, performance.now());
    this.relayout(); // so that the next frame updates the legend
  }

  /**
   * Show the tooltip for a point, or hide it.
   * @param {{x: number, y: number} | null} at
   */
  hover(at) {
    this.#pointer = at;
    const movable = at && this.scene && movableMassAt(this.scene, this.tool, at) !== null;
    this.element.classList.toggle("ps-over-mass", !!movable);
    if (this.scene) this.#tooltip.show(this.scene, this.editForm.item ? null : at);
  }

  /**
   * Paint whatever is out of date. Return whether the layout or the payload changed.
   * @param {number} time In iterations.
   * @param {import("../dom/theme.js").Theme} theme
   * @param {number} now In milliseconds.
   */
  paint(time, theme, now) {
    const { data, view } = this;
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!data || !width || !height) return false;
    const layoutChanged = this.#stale.layout || theme !== this.scene?.theme;
    const isNewPayload = data !== this.scene?.data;
    if (layoutChanged || !this.placement) this.placement = this.camera.place(data, width, height);
    if (layoutChanged || this.#stale.foreground || time !== this.#time) {
      const { placement } = this;
      const parts = {
        data,
        view,
        theme,
        placement,
        routeProgress: this.routeProgress,
        frame: frameAt(data, time),
        inMotion: !Number.isInteger(time),
        mass: this.actions.predictMass(data),
      };
      const rasterize =
        placement.visible.length > RASTERIZE_ABOVE.edges ||
        placement.totalLength > RASTERIZE_ABOVE.totalLength;
      const rasterizer = rasterize ? this.#rasterizerFor(width, height) : null;
      this.scene = { ...parts, rasterizer, context: clearedContext(this.surface, placement) };
      const key = backgroundKey(this.scene);
      if (layoutChanged || key !== this.#backgroundKey)
        drawBackground({
          ...this.scene,
          inMotion: false,
          context: clearedContext(this.#backgroundCanvas, placement),
        });
      this.#backgroundKey = key;
      drawForeground(this.scene);
      this.#drawInteraction(this.scene);
      this.#drawParticles =
        parts.inMotion || prefersReducedMotion() ? null : prepareFlowParticles(this.scene);
      this.#particleCanvas.hidden = !this.#drawParticles;
      [this.#stale, this.#time, this.#particlesDrawnAt] = [
        { layout: false, foreground: false },
        time,
        0,
      ];
      this.hover(this.#pointer);
    }
    if (this.#drawParticles && now - this.#particlesDrawnAt > PARTICLE_INTERVAL) {
      this.#drawParticles(clearedContext(this.#particleCanvas, this.placement), now);
      this.#particlesDrawnAt = now;
    }
    return layoutChanged || isNewPayload;
  }

  /** @param {import("../canvas/scene.js").Scene} scene */
  #drawInteraction(scene) {
    drawSelection(scene, this.editForm.item);
    if (this.preview) drawEditPreview(scene, this.preview);
    if (this.keyboardPointer && this.surface.matches(":focus"))
      drawRing(scene, this.keyboardPointer.x, this.keyboardPointer.y, scene.theme.flow);
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  #rasterizerFor(width, height) {
    if (this.#rasterizer?.image.width !== width || this.#rasterizer.image.height !== height) {
      this.#rasterizer = new Rasterizer(width, height);
    }
    return this.#rasterizer;
  }
}

/**
 * Clear a canvas, and return its context, scaled to CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {{width: number, height: number}} size
 */
function clearedContext(canvas, { width, height }) {
  const ratio = Math.min(devicePixelRatio, 2);
  const pixels = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
  if (canvas.width !== pixels.width || canvas.height !== pixels.height)
    Object.assign(canvas, pixels);
  const context = contextOf(canvas);
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}
