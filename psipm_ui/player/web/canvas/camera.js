/** Zoom and pan, and where they put the graph on the screen. */

import { clamp, extent } from "../data/numbers.js";

const LANE = 2.2; // pixels in half a lane
const ROOM_FOR_LANES = 45; // pixels between nodes; with less, parallel edges are drawn as one

/**
 * @typedef {{x: number, y: number}} Point
 *
 * @typedef {object} Placement Everything in CSS pixels.
 * @property {number} width
 * @property {number} height
 * @property {Float32Array} x Of each node.
 * @property {Float32Array} y
 * @property {Float32Array} lines Four numbers for each edge: its tail, then its head.
 * @property {Int32Array} visible The edges that may be on the screen.
 * @property {number} ink Their total length.
 * @property {number} tangle How many times longer than `spacing` they are, and at least 1.
 * @property {number} lane Half the distance between parallel edges.
 * @property {number} spacing The typical distance between neighbouring nodes.
 */

export class Camera {
  zoom = 1;
  /** The offset of the graph's middle from the stage's, in pixels. */
  shift = { x: 0, y: 0 };

  /** What fits the stage at zoom 1. Edits leave it alone, so that the graph does not jump. */
  #box = { x: 0, y: 0, wide: 0, high: 0, margin: 0 };
  #middle = { x: 0, y: 0, scale: 1 };

  reset() {
    this.#box.margin = 0;
    this.zoom = 1;
    this.shift = { x: 0, y: 0 };
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.shift = { x: this.shift.x + dx, y: this.shift.y + dy };
  }

  /**
   * Zoom, holding still the point at (x, y) from the stage's middle.
   * @param {number} factor
   */
  magnify(factor, x = 0, y = 0) {
    const ratio = clamp(this.zoom * factor, 0.5, 500) / this.zoom;
    this.zoom *= ratio;
    this.shift = { x: x + (this.shift.x - x) * ratio, y: y + (this.shift.y - y) * ratio };
  }

  /** @param {{x: number, y: number}} point On the stage, as last placed. */
  toGraph({ x, y }) {
    const middle = this.#middle;
    return [
      this.#box.x + (x - middle.x) / middle.scale,
      this.#box.y - (y - middle.y) / middle.scale,
    ];
  }

  /**
   * @param {import("../data/payload.js").Payload} data
   * @param {number} width
   * @param {number} height
   * @returns {Placement}
   */
  place(data, width, height) {
    if (!this.#box.margin) this.#box = boxAround(data);
    const [box, nodes] = [this.#box, data.x.length || 1];
    const margin = Math.min(box.margin, width / 4, height / 4);
    const fit = Math.min((width - 2 * margin) / box.wide, (height - 2 * margin) / box.high);
    const scale = fit * this.zoom;
    const middle = { x: width / 2 + this.shift.x, y: height / 2 + this.shift.y, scale };
    this.#middle = middle;
    const x = data.x.map((value) => middle.x + (value - box.x) * scale);
    const y = data.y.map((value) => middle.y - (value - box.y) * scale);
    const spacing = scale * Math.max(Math.sqrt((box.wide * box.high) / nodes), 1 / nodes);
    const lane = spacing < ROOM_FOR_LANES ? 0 : LANE;
    const edges = placeEdges(data, { x, y, width, height, lane });
    const tangle = Math.max(1, edges.ink / (edges.visible.length || 1) / spacing);
    return { width, height, x, y, spacing, lane, tangle, ...edges };
  }
}

/** @param {import("../data/payload.js").Payload} data */
function boxAround({ x, y, canvas }) {
  const [[left, right], [bottom, top]] =
    canvas || !x.length ? [extent([0, 1, ...x]), extent([0, 0.75, ...y])] : [x, y].map(extent);
  const lone = right === left && top === bottom;
  const margin = x.length <= 30 ? 56 : x.length <= 150 ? 30 : 20;
  const [wide, high] = lone ? [1, 1] : [right - left, top - bottom];
  return { x: (left + right) / 2, y: (bottom + top) / 2, wide, high, margin };
}

/**
 * @param {import("../data/payload.js").Payload} data
 * @param {Pick<Placement, "x" | "y" | "width" | "height" | "lane">} place
 */
function placeEdges({ tails, heads, lanes }, { x, y, width, height, lane }) {
  const lines = new Float32Array(4 * tails.length);
  const visible = new Int32Array(tails.length);
  let count = 0;
  let ink = 0;
  for (let edge = 0; edge < tails.length; edge++) {
    const x0 = x[tails[edge]],
      y0 = y[tails[edge]],
      x1 = x[heads[edge]],
      y1 = y[heads[edge]];
    const length = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
    const aside = length ? (lanes[edge] * lane) / length : 0;
    lines[4 * edge] = x0 + aside * (y0 - y1);
    lines[4 * edge + 1] = y0 + aside * (x1 - x0);
    lines[4 * edge + 2] = x1 + aside * (y0 - y1);
    lines[4 * edge + 3] = y1 + aside * (x1 - x0);
    if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > width) continue;
    if (Math.max(y0, y1) < 0 || Math.min(y0, y1) > height) continue;
    visible[count++] = edge;
    ink += Math.min(length, width);
  }
  return { lines, visible: visible.subarray(0, count), ink };
}

/**
 * @param {Placement} place
 * @param {number} edge
 */
export function lengthOf({ lines }, edge) {
  return Math.hypot(
    lines[4 * edge + 2] - lines[4 * edge],
    lines[4 * edge + 3] - lines[4 * edge + 1],
  );
}
