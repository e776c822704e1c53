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
 * @property {string} name For the file, without an extension.
 * @property {number} width
 * @property {number} height
 * @property {(context: CanvasRenderingContext2D) => void} draw
 */

/**
 * @param {import("./stage.js").Stage} stage
 * @param {HTMLElement} legend
 */
export function imageButtons(stage, legend) {
  /** @type {(save: (picture: Picture) => void, measuring?: CanvasRenderingContext2D) => () => void} */
  const withPicture = (save, measuring) => () => {
    const { scene, iteration, view } = stage;
    if (!scene) return;
    const name = fileName(scene.data.title, view, iteration);
    save({
      name,
      ...pictureOf({ ...scene, context: measuring ?? scene.context }, iteration, legend),
    });
  };
  return el(
    "div",
    {},
    button("Save as PNG", "Save the current view as a PNG image.", withPicture(savePng), "PNG"),
    button(
      "Save as SVG",
      "Save the current view as an SVG vector image.",
      withPicture(saveSvg, svgContext(0, 0)),
      "SVG",
    ),
    presentButton(),
  );
}

/**
 * Such as "ridges-and-valleys-flow-13", so that the pictures for a talk can be told apart.
 * @param {(string | number)[]} parts
 */
const fileName = (...parts) =>
  parts
    .join("-")
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu)
    ?.join("-") ?? "stage";

/** @type {(width: number, height: number) => CanvasRenderingContext2D} */
const svgContext = (width, height) =>
  /** @type {CanvasRenderingContext2D} */ (/** @type {unknown} */ (new SvgContext(width, height)));

/**
 * The stage, with a caption under it.
 * @param {import("../canvas/scene.js").Scene} scene
 * @param {number} iteration
 * @param {HTMLElement} legend
 * @returns {Omit<Picture, "name">}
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
function savePng({ name, width, height, draw }) {
  const canvas = Object.assign(el("canvas"), {
    width: PNG_SCALE * width,
    height: PNG_SCALE * height,
  });
  const context = contextOf(canvas);
  context.scale(PNG_SCALE, PNG_SCALE);
  draw(context);
  canvas.toBlob((blob) => blob && download(blob, `${name}.png`));
}

/** @param {Picture} picture */
function saveSvg({ name, width, height, draw }) {
  const drawing = svgContext(width, height);
  draw(drawing);
  download(new Blob([`${drawing}`], { type: "image/svg+xml" }), `${name}.svg`);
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
