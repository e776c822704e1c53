/**
 * The buttons that save the current picture of the graph as PNG or SVG. The Present button shares
 * their row.
 */

import { SvgContext } from "../canvas/svg-context.js";
import { button, contextOf, el } from "../dom/elements.js";
import { presentButton } from "../dom/presentation.js";
import { drawBackground, drawForeground } from "../render/views.js";
import { layOutCaption } from "./image-caption.js";

const PNG_SCALE = 3; // PNG pixels per pixel of the stage

/**
 * @typedef {object} Picture
 * @property {number} width
 * @property {number} height
 * @property {(context: CanvasRenderingContext2D) => void} draw
 */

/**
 * @param {import("./stage.js").Stage} stage
 * @param {HTMLElement} legend
 */
export function imageButtons(stage, legend) {
  /** @param {(picture: Picture) => void} save */
  const withPicture = (save) => () =>
    stage.scene && save(pictureOf(stage.scene, stage.iteration, legend));
  return el(
    "div",
    {},
    button("Save as PNG", "Save the current view as a PNG image.", withPicture(savePng), "PNG"),
    button(
      "Save as SVG",
      "Save the current view as an SVG vector image.",
      withPicture(saveSvg),
      "SVG",
    ),
    presentButton(),
  );
}

/**
 * The stage, with a caption under it.
 * @param {import("../canvas/scene.js").Scene} scene
 * @param {number} iteration
 * @param {HTMLElement} legend
 * @returns {Picture}
 */
function pictureOf(scene, iteration, legend) {
  const caption = layOutCaption(scene, iteration, legend);
  return {
    width: scene.placement.width,
    height: scene.placement.height + caption.height,
    draw(context) {
      const exact = { ...scene, context, rasterizer: null };
      drawBackground(exact);
      drawForeground(exact);
      caption.draw(context);
    },
  };
}

/** @param {Picture} picture */
function savePng({ width, height, draw }) {
  const canvas = Object.assign(el("canvas"), {
    width: PNG_SCALE * width,
    height: PNG_SCALE * height,
  });
  const context = contextOf(canvas);
  context.scale(PNG_SCALE, PNG_SCALE);
  draw(context);
  canvas.toBlob((blob) => blob && download(blob, "stage.png"));
}

/** @param {Picture} picture */
function saveSvg({ width, height, draw }) {
  const drawing = new SvgContext(width, height);
  draw(/** @type {CanvasRenderingContext2D} */ (/** @type {unknown} */ (drawing)));
  download(new Blob([`${drawing}`], { type: "image/svg+xml" }), "stage.svg");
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
