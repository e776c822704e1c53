/** Keep the zoom and pan, and convert between graph coordinates and pixels on the stage. */

import { clamp, extent } from "../data/numbers.js";
import { edgePath, isBent, pathLength } from "./edge-path.js";

const PARALLEL_OFFSET = 2.2; // pixels: half the distance between parallel edges
const MIN_SPACING_FOR_OFFSETS = 45; // pixels between nodes; below it, parallel edges overlap

/**
 * @typedef {{x: number, y: number}} Point
 *
 * @typedef {object} Placement Where the nodes and edges are on the stage, in CSS pixels.
 * @property {number} width
 * @property {number} height
 * @property {Float32Array} x Of each node.
 * @property {Float32Array} y
 * @property {Float32Array} lines For each edge: x and y of its tail, then x and y of its head.
 * @property {{starts: Int32Array, x: Float32Array, y: Float32Array}} [bends] The points that the
 *   edges pass between their ends. `starts` says where each edge's points begin.
 * @property {Int32Array} visible The edges that may be on the screen.
 * @property {number} totalLength The total length of the visible edges.
 * @property {number} relativeEdgeLength Their mean length divided by `spacing`, and at least 1.
 * @property {number} parallelOffset Half the distance between parallel edges.
 * @property {number} spacing The typical distance between neighbouring nodes.
 */

export class Camera {
  zoom = 1;
  /** The offset of the graph's centre from the stage's centre, in pixels. */
  offset = { x: 0, y: 0 };

  /** The region that fills the stage at zoom 1. Edits keep it, so that the graph does not jump. */
  #box = { x: 0, y: 0, spanX: 0, spanY: 0, margin: 0 };
  #transform = { x: 0, y: 0, scale: 1 };

  /** Show the whole graph again. */
  reset() {
    this.#box.margin = 0;
    this.zoom = 1;
    this.offset = { x: 0, y: 0 };
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.offset = { x: this.offset.x + dx, y: this.offset.y + dy };
  }

  /**
   * Zoom, keeping one point fixed. `x` and `y` give that point relative to the stage's centre.
   * @param {number} factor
   */
  zoomBy(factor, x = 0, y = 0) {
    const ratio = clamp(this.zoom * factor, 0.5, 500) / this.zoom;
    this.zoom *= ratio;
    this.offset = { x: x + (this.offset.x - x) * ratio, y: y + (this.offset.y - y) * ratio };
  }

  /**
   * Convert a point on the stage to graph coordinates, using the latest placement.
   * @param {{x: number, y: number}} point
   */
  toGraph({ x, y }) {
    const transform = this.#transform;
    return [
      this.#box.x + (x - transform.x) / transform.scale,
      this.#box.y - (y - transform.y) / transform.scale,
    ];
  }

  /**
   * Compute the position of every node and edge on a stage of the given size.
   * @param {import("../data/payload.js").Payload} data
   * @param {number} width
   * @param {number} height
   * @returns {Placement}
   */
  place(data, width, height) {
    if (!this.#box.margin) this.#box = boundingBox(data);
    const [box, nodes] = [this.#box, data.x.length || 1];
    const margin = Math.min(box.margin, width / 4, height / 7);
    const fit = Math.min((width - 2 * margin) / box.spanX, (height - 2 * margin) / box.spanY);
    const scale = fit * this.zoom;
    const transform = { x: width / 2 + this.offset.x, y: height / 2 + this.offset.y, scale };
    this.#transform = transform;
    /** @type {(x: Float32Array, y: Float32Array) => {x: Float32Array, y: Float32Array}} */
    const toPixels = (x, y) => ({
      x: x.map((value) => transform.x + (value - box.x) * scale),
      y: y.map((value) => transform.y - (value - box.y) * scale),
    });
    const { x, y } = toPixels(data.x, data.y);
    const { bendStarts: starts, bendX, bendY } = data;
    const bends = starts && bendX && bendY && { starts, ...toPixels(bendX, bendY) };
    const spacing = scale * Math.max(Math.sqrt((box.spanX * box.spanY) / nodes), 1 / nodes);
    const parallelOffset = spacing < MIN_SPACING_FOR_OFFSETS ? 0 : PARALLEL_OFFSET;
    const edges = placeEdges(data, { x, y, bends, width, height, parallelOffset });
    const relativeEdgeLength = Math.max(
      1,
      edges.totalLength / (edges.visible.length || 1) / spacing,
    );
    return { width, height, x, y, bends, spacing, parallelOffset, relativeEdgeLength, ...edges };
  }
}

/** @param {import("../data/payload.js").Payload} data */
function boundingBox({ x, y, bendX, bendY, canvas }) {
  const all =
    bendX && bendY
      ? [Float32Array.from([...x, ...bendX]), Float32Array.from([...y, ...bendY])]
      : [x, y];
  const [[left, right], [bottom, top]] =
    canvas || !x.length ? [extent([0, 1, ...x]), extent([0, 0.75, ...y])] : all.map(extent);
  const isPoint = right === left && top === bottom;
  const margin = x.length <= 30 ? 56 : x.length <= 150 ? 30 : 20;
  const [spanX, spanY] = isPoint ? [1, 1] : [right - left, top - bottom];
  return { x: (left + right) / 2, y: (bottom + top) / 2, spanX, spanY, margin };
}

/**
 * @param {import("../data/payload.js").Payload} data
 * @param {Pick<Placement, "x" | "y" | "bends" | "width" | "height" | "parallelOffset">} placement
 */
function placeEdges({ tails, heads, lanes }, { x, y, bends, width, height, parallelOffset }) {
  const lines = new Float32Array(4 * tails.length);
  const visible = new Int32Array(tails.length);
  let count = 0;
  let totalLength = 0;
  for (let edge = 0; edge < tails.length; edge++) {
    const x0 = x[tails[edge]],
      y0 = y[tails[edge]],
      x1 = x[heads[edge]],
      y1 = y[heads[edge]];
    const length = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
    const sideways = length ? (lanes[edge] * parallelOffset) / length : 0;
    lines[4 * edge] = x0 + sideways * (y0 - y1);
    lines[4 * edge + 1] = y0 + sideways * (x1 - x0);
    lines[4 * edge + 2] = x1 + sideways * (y0 - y1);
    lines[4 * edge + 3] = y1 + sideways * (x1 - x0);
    if (bends && isBent({ bends }, edge)) {
      const path = edgePath({ lines, bends }, edge);
      if (isOffStage(path, width, height)) continue;
      visible[count++] = edge;
      totalLength += Math.min(pathLength(path), (width * path.length) / 2);
      continue;
    }
    if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > width) continue;
    if (Math.max(y0, y1) < 0 || Math.min(y0, y1) > height) continue;
    visible[count++] = edge;
    totalLength += Math.min(length, width);
  }
  return { lines, visible: visible.subarray(0, count), totalLength };
}

/**
 * Whether all of a path is beyond one side of the stage.
 * @param {number[]} path
 * @param {number} width
 * @param {number} height
 */
function isOffStage(path, width, height) {
  let sides = 0b1111;
  for (let i = 0; sides && i < path.length; i += 2) {
    const [x, y] = [path[i], path[i + 1]];
    sides &= (x < 0 ? 1 : x > width ? 2 : 0) | (y < 0 ? 4 : y > height ? 8 : 0);
  }
  return sides > 0;
}

/**
 * An edge's length in pixels.
 * @param {Placement} placement
 * @param {number} edge
 */
export function edgeLength(placement, edge) {
  if (isBent(placement, edge)) return pathLength(edgePath(placement, edge));
  const { lines } = placement;
  return Math.hypot(
    lines[4 * edge + 2] - lines[4 * edge],
    lines[4 * edge + 3] - lines[4 * edge + 1],
  );
}
