/** Find what is under the pointer. */

import { lengthOf } from "../canvas/camera.js";
import { clamp } from "../data/numbers.js";

/**
 * @typedef {import("../canvas/camera.js").Placement} Placement
 */

/**
 * @param {import("../canvas/scene.js").Scene} scene
 * @param {number} x
 * @param {number} y
 * @param {number} reach In pixels.
 * @returns {import("../data/payload.js").Thing | null}
 */
export function thingAt({ place, frame }, x, y, reach) {
  const { node, distance } = nearestNode(place, x, y);
  const edge = edgeNear(place, x, y, reach, frame?.net);
  // On an edge only a few pixels long, the middle must still be within reach.
  const length = edge < 0 ? Infinity : lengthOf(place, edge);
  if (distance < Math.min(clamp(0.25 * place.spacing, 3, 18), 0.3 * length + 0.5)) return { node };
  if (edge >= 0) return { edge };
  return distance < reach + 5 ? { node } : null;
}

/**
 * @param {Placement} place
 * @param {number} x
 * @param {number} y
 * @param {(node: number) => boolean} [among]
 */
export function nearestNode(place, x, y, among) {
  let [node, least] = [0, Infinity];
  for (let i = 0; i < place.x.length; i++) {
    const squared = (place.x[i] - x) ** 2 + (place.y[i] - y) ** 2;
    if (squared < least && (!among || among(i))) [node, least] = [i, squared];
  }
  return { node, distance: Math.sqrt(least) };
}

/**
 * The nearest edge within `reach` pixels, or -1. Of those drawn as one, it is the busiest.
 * @param {Placement} place
 * @param {number} x
 * @param {number} y
 * @param {number} reach
 * @param {Float32Array | undefined} net
 */
function edgeNear({ lines, visible }, x, y, reach, net) {
  let [found, least] = [-1, reach ** 2];
  for (const edge of visible) {
    const at = 4 * edge;
    const squared = squaredDistance(x, y, lines[at], lines[at + 1], lines[at + 2], lines[at + 3]);
    const level = found >= 0 && Math.abs(squared - least) < 1e-3;
    const better = level ? net && Math.abs(net[edge]) > Math.abs(net[found]) : squared < least;
    if (better) [found, least] = [edge, squared];
  }
  return found;
}

/**
 * The nodes within `reach` pixels of a line.
 * @param {Placement} place
 * @param {{x: number, y: number}} from
 * @param {{x: number, y: number}} to
 * @param {number} reach
 */
export function nodesAlong(place, from, to, reach) {
  const found = [];
  for (let i = 0; i < place.x.length; i++) {
    if (squaredDistance(place.x[i], place.y[i], from.x, from.y, to.x, to.y) <= reach ** 2)
      found.push(i);
  }
  return found;
}

/**
 * From the point (x, y) to the line between two others.
 * @param {number} x
 * @param {number} y
 * @param {number} x0
 * @param {number} y0
 * @param {number} x1
 * @param {number} y1
 */
function squaredDistance(x, y, x0, y0, x1, y1) {
  const dx = x1 - x0,
    dy = y1 - y0;
  const t = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
  return (x0 + t * dx - x) ** 2 + (y0 + t * dy - y) ** 2;
}
