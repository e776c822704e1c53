/**
 * Draw lines by writing pixels directly into an image. With 100,000 edges in Chromium without a
 * GPU, the canvas's own line drawing takes 59 to 92 ms for a frame.
 */

import { rgbOf } from "../dom/colours.js";
import { contextOf } from "../dom/elements.js";
import { StyleMap } from "./style-map.js";

/**
 * @typedef {object} Pen
 * @property {string} colour
 * @property {number} alpha
 * @property {number} thickness In whole pixels.
 * @property {number} edges How many visible edges it draws.
 */

export class Rasterizer {
  /** @type {StyleMap | null} */
  #map = null;

  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.canvas = Object.assign(document.createElement("canvas"), { width, height });
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    this.used = false;
  }

  /**
   * @param {import("./camera.js").Placement} placement
   * @param {Uint8Array} styles For each edge, 1 more than the index of its pen, or 0.
   * @param {(Pen | null)[]} pens Later ones are drawn on top. Null leaves its edges out.
   * @param {boolean} inMotion
   */
  drawEdges(placement, styles, pens, inMotion) {
    if (this.#map?.placement !== placement) this.#map = new StyleMap(placement);
    const thickness = Uint8Array.from([null, ...pens], (pen) => pen?.thickness ?? 0);
    const colours = Int32Array.from([null, ...pens], (pen) =>
      pen ? pixelValue(pen.colour, pen.alpha) : 0,
    );
    const counts = Int32Array.from([null, ...pens], (pen) => pen?.edges ?? 0);
    colourPixels(this.pixels, this.#map.draw(styles, thickness, counts, inMotion), colours);
    this.used = true;
  }

  /**
   * Draw a square on each node.
   * @param {import("./camera.js").Placement} placement
   * @param {number} side In whole pixels.
   * @param {string[]} palette
   * @param {Uint8Array} shades For each node, an index into `palette`.
   */
  drawSquares({ x, y, width, height }, side, palette, shades) {
    const { pixels } = this;
    const colours = Int32Array.from(palette, (colour) => pixelValue(colour, 1));
    for (let node = 0; node < shades.length; node++) {
      const left = Math.round(x[node] - side / 2),
        top = Math.round(y[node] - side / 2);
      const right = Math.min(width, left + side),
        bottom = Math.min(height, top + side);
      for (let row = Math.max(0, top); row < bottom; row++) {
        for (let column = Math.max(0, left); column < right; column++)
          pixels[row * width + column] = colours[shades[node]];
      }
    }
    this.used = true;
  }

  /**
   * Copy the image onto `context`, and clear the image.
   * @param {CanvasRenderingContext2D} context
   */
  flush(context) {
    if (!this.used) return;
    contextOf(this.canvas).putImageData(this.image, 0, 0);
    context.drawImage(this.canvas, 0, 0);
    this.pixels.fill(0);
    this.used = false;
  }
}

/**
 * @param {string} colour
 * @param {number} alpha
 */
const pixelValue = (colour, alpha) =>
  new Int32Array(Uint8Array.of(...rgbOf(colour), 255 * alpha).buffer)[0];

/**
 * Give each pixel that has a style the colour of that style.
 * @param {Int32Array} pixels
 * @param {Uint8Array} styles
 * @param {Int32Array} colours
 */
function colourPixels(pixels, styles, colours) {
  const fours = new Int32Array(styles.buffer);
  for (let four = 0; four < fours.length; four++) {
    if (!fours[four]) continue;
    for (let at = 4 * four, end = Math.min(at + 4, pixels.length); at < end; at++) {
      const style = styles[at];
      pixels[at] = colours[style] | (pixels[at] & ((style - 1) >> 31)); // style 0 keeps the pixel
    }
  }
}
