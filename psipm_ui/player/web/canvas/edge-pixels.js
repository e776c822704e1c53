/** Find the pixels that an edge passes through. A pixel is given by its offset in the image. */

import { edgePath, isBent } from "./edge-path.js";

/** @typedef {import("./camera.js").Placement} Placement */

const ONE = 1 << 16; // one pixel, in fixed point
const MAX_LISTED_PIXELS = 1_500_000;
const EDGES_PER_PIXEL = 3; // in a list that is not complete

/**
 * Whether the visible edges are so long in total that their pixels cannot all be listed. They then
 * cover the stage many times over.
 * @param {Placement} placement
 */
export const isCrowded = ({ totalLength }) => totalLength > MAX_LISTED_PIXELS;

export class EdgeTracer {
  #placement;

  /** @param {Placement} placement */
  constructor(placement) {
    this.#placement = placement;
    /** The pixels of the edge that was traced last. */
    this.pixels = new Int32Array(placement.width + placement.height);
  }

  /**
   * Write an edge's pixels into `pixels`, and return their number.
   * @param {number} edge
   */
  trace(edge) {
    const placement = this.#placement;
    if (!isBent(placement, edge)) return this.#addSegment(placement.lines, 4 * edge, 0);
    const path = edgePath(placement, edge);
    const room = (path.length / 2) * (placement.width + placement.height);
    if (this.pixels.length < room) this.pixels = new Int32Array(room);
    let count = 0;
    for (let at = 0; at + 2 < path.length; at += 2) count = this.#addSegment(path, at, count);
    return count;
  }

  /**
   * Write a segment's pixels from `count` on, and return the new count.
   * @param {ArrayLike<number>} points
   * @param {number} first Where the x and y of its two ends begin in `points`.
   * @param {number} count
   */
  #addSegment(points, first, count) {
    const { pixels } = this;
    const { width, height } = this.#placement;
    const x0 = points[first],
      y0 = points[first + 1];
    const dx = points[first + 2] - x0 || 1e-6,
      dy = points[first + 3] - y0 || 1e-6;
    // The part of the line, from 0 to 1, that lies inside the image.
    const left = -x0 / dx,
      right = (width - 1 - x0) / dx;
    const top = -y0 / dy,
      bottom = (height - 1 - y0) / dy;
    const from = Math.max(0, Math.min(left, right), Math.min(top, bottom));
    const to = Math.min(1, Math.max(left, right), Math.max(top, bottom));
    if (!(from <= to)) return count;
    // The steps are rounded towards zero, so they never lead out of the image.
    const length = Math.max(Math.abs(dx), Math.abs(dy));
    const stepX = ((ONE * dx) / length) | 0,
      stepY = ((ONE * dy) / length) | 0;
    let x = (ONE * (x0 + from * dx)) | 0,
      y = (ONE * (y0 + from * dy)) | 0;
    const end = count + 1 + (((to - from) * length) | 0);
    for (let at = count; at < end; at++) {
      pixels[at] = (y >> 16) * width + (x >> 16);
      x = (x + stepX) | 0;
      y = (y + stepY) | 0;
    }
    return end;
  }
}

/**
 * @typedef {object} PixelLists The pixels of the visible edges, for one placement.
 * @property {Int32Array} edges Those that have a listed pixel.
 * @property {Int32Array} starts Where the pixels of each begin. They end where the next begin.
 * @property {Int32Array} pixels
 */

/**
 * List the pixels of the edges. On a crowded stage, a pixel is listed only for the first few edges
 * that pass through it. So the lists stay short, and are still complete where edges are sparse.
 * @param {Placement} placement
 * @returns {PixelLists}
 */
export function listPixels(placement) {
  const { bends, visible, totalLength, width, height } = placement;
  const tracer = new EdgeTracer(placement);
  const [edges, starts] = [new Int32Array(visible.length), new Int32Array(visible.length + 1)];
  const timesListed = isCrowded(placement) ? new Uint8Array(width * height) : null;
  const pixels = new Int32Array(
    timesListed
      ? EDGES_PER_PIXEL * timesListed.length
      : 2 * totalLength + visible.length + (bends?.x.length ?? 0),
  );
  let [edgeCount, pixelCount] = [0, 0];
  for (let next = 0; next < visible.length; next++) {
    const length = tracer.trace(visible[next]);
    const traced = tracer.pixels;
    for (let i = 0; i < length; i++) {
      if (timesListed) {
        if (timesListed[traced[i]] === EDGES_PER_PIXEL) continue;
        timesListed[traced[i]]++;
      }
      pixels[pixelCount++] = traced[i];
    }
    if (pixelCount === starts[edgeCount]) continue;
    edges[edgeCount++] = visible[next];
    starts[edgeCount] = pixelCount;
  }
  return { edges: edges.subarray(0, edgeCount), starts, pixels };
}
