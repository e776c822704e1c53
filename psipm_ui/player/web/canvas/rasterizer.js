/**
 * Draw lines by writing pixels directly into an image. With 100,000 edges in Chromium without a
 * GPU, a frame takes 17 ms this way and 59 to 92 ms with the canvas's own line drawing.
 */

import { rgbOf } from "../dom/colours.js";
import { contextOf } from "../dom/elements.js";
import { edgePath, isBent } from "./edge-path.js";

const MAX_CACHED_PIXELS = 1_500_000; // if the lines are longer in total, they are not cached

export class Rasterizer {
  #width = 0;
  #height = 0;
  /** The pixels of each edge for one placement. `starts` holds indices into `offsets`. */
  #cache = {
    lines: /** @type {Float32Array} */ (new Float32Array()),
    starts: new Int32Array(),
    offsets: new Int32Array(),
  };

  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    [this.#width, this.#height] = [width, height];
    this.canvas = Object.assign(document.createElement("canvas"), { width, height });
    this.image = new ImageData(width, height);
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.used = false;
  }

  /**
   * @param {import("./camera.js").Placement} placement
   * @param {Int32Array} edges
   * @param {string} colour
   * @param {number} alpha
   * @param {number} thickness In whole pixels.
   */
  draw(placement, edges, colour, alpha, thickness) {
    const { pixels } = this;
    const [rgba] = new Uint32Array(Uint8Array.of(...rgbOf(colour), 255 * alpha).buffer);
    this.used = true;
    if (thickness > 1 || placement.totalLength > MAX_CACHED_PIXELS) {
      const line = new Int32Array(thickness * (this.image.width + this.image.height));
      /** @type {(points: ArrayLike<number>, first: number) => void} */
      const paint = (points, first) => {
        const count = this.#writeOffsets(points, first, thickness, line, 0);
        for (let at = 0; at < count; at++) pixels[line[at]] = rgba;
      };
      for (let i = 0; i < edges.length; i++) {
        const path = isBent(placement, edges[i]) ? edgePath(placement, edges[i]) : null;
        if (!path) paint(placement.lines, 4 * edges[i]);
        else for (let at = 0; at + 2 < path.length; at += 2) paint(path, at);
      }
      return;
    }
    if (this.#cache.lines !== placement.lines) this.#fillCache(placement);
    const { starts, offsets } = this.#cache;
    for (let i = 0; i < edges.length; i++) {
      const end = starts[edges[i] + 1];
      for (let at = starts[edges[i]]; at < end; at++) pixels[offsets[at]] = rgba;
    }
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

  /** @param {import("./camera.js").Placement} placement */
  #fillCache(placement) {
    const { lines, bends, visible, totalLength } = placement;
    const starts = new Int32Array(lines.length / 4 + 1);
    const offsets = new Int32Array(2 * totalLength + visible.length + (bends?.x.length ?? 0));
    let count = 0;
    for (let edge = 0, next = 0; edge < starts.length; edge++) {
      starts[edge] = count;
      if (visible[next] !== edge) continue;
      if (isBent(placement, edge)) {
        const path = edgePath(placement, edge);
        for (let at = 0; at + 2 < path.length; at += 2)
          count = this.#writeOffsets(path, at, 1, offsets, count);
      } else count = this.#writeOffsets(lines, 4 * edge, 1, offsets, count);
      next++;
    }
    this.#cache = { lines, starts, offsets };
  }

  /**
   * Write the offsets of a segment's pixels into `out` from `count` on, and return the new count.
   * @param {ArrayLike<number>} points
   * @param {number} first Where the x and y of its two ends begin in `points`.
   * @param {number} thickness
   * @param {Int32Array} out
   * @param {number} count
   */
  #writeOffsets(points, first, thickness, out, count) {
    const width = this.#width,
      height = this.#height;
    const dx = points[first + 2] - points[first] || 1e-6,
      dy = points[first + 3] - points[first + 1] || 1e-6;
    // At each step along the line, `thickness` pixels are set across it, from the top or left.
    const steep = Math.abs(dy) > Math.abs(dx);
    const across = steep ? 1 : width;
    const x0 = points[first] - (steep ? (thickness - 1) / 2 : 0),
      y0 = points[first + 1] - (steep ? 0 : (thickness - 1) / 2);
    // The part of the line, from 0 to 1, that lies inside the image.
    const left = -x0 / dx,
      right = (width - thickness - x0) / dx;
    const top = -y0 / dy,
      bottom = (height - thickness - y0) / dy;
    const from = Math.max(0, Math.min(left, right), Math.min(top, bottom));
    const to = Math.min(1, Math.max(left, right), Math.max(top, bottom));
    const step = 1 / Math.max(Math.abs(dx), Math.abs(dy));
    let end = count;
    for (let t = from; t <= to; t += step) {
      const at = ((y0 + t * dy) | 0) * width + ((x0 + t * dx) | 0);
      for (let i = 0; i < thickness; i++) out[end++] = at + i * across;
    }
    return end;
  }
}
