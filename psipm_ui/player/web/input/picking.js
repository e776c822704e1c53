/** Find the node or edge at a position on the stage (hit testing). */

import { edgeLength } from "../canvas/camera.js";
import { edgePath, isBent } from "../canvas/edge-path.js";
import { clamp } from "../data/numbers.js";

/**
 * @typedef {import("../canvas/camera.js").Placement} Placement
 */

/**
 * The node or edge at (x, y), or null. A node is preferred if the point is very close to it.
 * @param {import("../canvas/scene.js").Scene} scene
 * @param {number} x
 * @param {number} y
 * @param {number} radius In pixels.
 * @returns {import("../data/payload.js").GraphItem | null}
 */
export function itemAt({ placement, frame }, x, y, radius) {
  const { node, distance } = nearestNode(placement, x, y);
  const edge = edgeNear(placement, x, y, radius, frame?.net);
  // On a very short edge the nodes' targets shrink, so that the edge can still be picked.
  const length = edge < 0 ? Infinity : edgeLength(placement, edge);
  if (distance < Math.min(clamp(0.25 * placement.spacing, 3, 18), 0.3 * length + 0.5))
    return { node };
  if (edge >= 0) return { edge };
  return distance < radius + 5 ? { node } : null;
}

/**
 * The nearest node for which `accept` is true, and its distance in pixels.
 * @param {Placement} placement
 * @param {number} x
 * @param {number} y
 * @param {(node: number) => boolean} [accept]
 */
export function nearestNode(placement, x, y, accept) {
  let [node, least] = [0, Infinity];
  for (let i = 0; i < placement.x.length; i++) {
    const squared = (placement.x[i] - x) ** 2 + (placement.y[i] - y) ** 2;
    if (squared < least && (!accept || accept(i))) [node, least] = [i, squared];
  }
  return { node, distance: Math.sqrt(least) };
}

/**
 * The nearest edge within `radius` pixels, or -1. Among overlapping edges, the most flow wins.
 * @param {Placement} placement
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {Float32Array | undefined} net
 */
function edgeNear(placement, x, y, radius, net) {
  const { lines, visible } = placement;
  let [found, least] = [-1, radius ** 2];
  for (const edge of visible) {
    const at = 4 * edge;
    const squared = isBent(placement, edge)
      ? squaredDistanceToPath(x, y, edgePath(placement, edge))
      : squaredDistance(x, y, lines[at], lines[at + 1], lines[at + 2], lines[at + 3]);
    const tied = found >= 0 && Math.abs(squared - least) < 1e-3;
    const better = tied ? net && Math.abs(net[edge]) > Math.abs(net[found]) : squared < least;
    if (better) [found, least] = [edge, squared];
  }
  return found;
}

/**
 * The nodes within `radius` pixels of a line segment.
 * @param {Placement} placement
 * @param {{x: number, y: number}} from
 * @param {{x: number, y: number}} to
 * @param {number} radius
 */
export function nodesAlong(placement, from, to, radius) {
  const found = [];
  for (let i = 0; i < placement.x.length; i++) {
    if (squaredDistance(placement.x[i], placement.y[i], from.x, from.y, to.x, to.y) <= radius ** 2)
      found.push(i);
  }
  return found;
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number[]} path
 */
function squaredDistanceToPath(x, y, path) {
  let least = Infinity;
  for (let i = 2; i < path.length; i += 2)
    least = Math.min(least, squaredDistance(x, y, path[i - 2], path[i - 1], path[i], path[i + 1]));
  return least;
}

/**
 * The squared distance from (x, y) to the segment from (x0, y0) to (x1, y1).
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
