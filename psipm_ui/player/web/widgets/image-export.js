/**
 * The buttons that save the current picture of the graph as PNG or SVG. The Present button shares
 * their row.
 */

import { SvgContext } from "../canvas/svg-context.js";
import { button, contextOf, el } from "../dom/elements.js";
import { presentButton } from "../dom/presentation.js";
import { drawBackground, drawForeground } from "../render/views.js";

const PNG_SCALE = 3; // PNG pixels per pixel of the stage

/** @param {import("./stage.js").Stage} stage */
export function imageButtons(stage) {
  /** @param {(scene: import("../canvas/scene.js").Scene) => void} save */
  const withScene = (save) => () => stage.scene && save(stage.scene);
  return el(
    "div",
    {},
    button("Save as PNG", "Save the current view as a PNG image.", withScene(savePng), "PNG"),
    button(
      "Save as SVG",
      "Save the current view as an SVG vector image.",
      withScene(saveSvg),
      "SVG",
    ),
    presentButton(),
  );
}

/** @param {import("../canvas/scene.js").Scene} scene */
function savePng(scene) {
  const canvas = el("canvas");
  canvas.width = PNG_SCALE * scene.placement.width;
  canvas.height = PNG_SCALE * scene.placement.height;
  const context = contextOf(canvas);
  context.scale(PNG_SCALE, PNG_SCALE);
  drawInto(scene, context);
  canvas.toBlob((blob) => blob && download(blob, "stage.png"));
}

/** @param {import("../canvas/scene.js").Scene} scene */
function saveSvg(scene) {
  const drawing = new SvgContext(scene.placement.width, scene.placement.height);
  drawInto(scene, /** @type {CanvasRenderingContext2D} */ (/** @type {unknown} */ (drawing)));
  download(new Blob([`${drawing}`], { type: "image/svg+xml" }), "stage.svg");
}

/**
 * @param {import("../canvas/scene.js").Scene} scene
 * @param {CanvasRenderingContext2D} context
 */
function drawInto(scene, context) {
  const exact = { ...scene, context, rasterizer: null };
  drawBackground(exact);
  drawForeground(exact);
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
function download(blob, name) {
  const address = URL.createObjectURL(blob);
  el("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
