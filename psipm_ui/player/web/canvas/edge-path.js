/** The path of an edge on the stage. It is straight, unless the edge has bends, as a street has. */

/** @typedef {import("./camera.js").Placement} Placement */

/**
 * @param {Pick<Placement, "bends">} placement
 * @param {number} edge
 */
export const isBent = ({ bends }, edge) => !!bends && bends.starts[edge + 1] > bends.starts[edge];

/**
 * The x and y of each point of an edge in turn, from its tail to its head.
 * @param {Pick<Placement, "lines" | "bends">} placement
 * @param {number} edge
 */
export function edgePath({ lines, bends }, edge) {
  const path = [lines[4 * edge], lines[4 * edge + 1]];
  if (bends) {
    for (let i = bends.starts[edge]; i < bends.starts[edge + 1]; i++)
      path.push(bends.x[i], bends.y[i]);
  }
  path.push(lines[4 * edge + 2], lines[4 * edge + 3]);
  return path;
}

/** @param {number[]} path */
export function pathLength(path) {
  let length = 0;
  for (let i = 2; i < path.length; i += 2)
    length += Math.hypot(path[i] - path[i - 2], path[i + 1] - path[i - 1]);
  return length;
}

/**
 * The point at `distance` along a path, and the direction (u, v) there as a unit vector.
 * @param {number[]} path
 * @param {number} distance
 */
export function pointOnPath(path, distance) {
  let left = distance;
  for (let i = 2; ; i += 2) {
    const [dx, dy] = [path[i] - path[i - 2], path[i + 1] - path[i - 1]];
    const length = Math.hypot(dx, dy);
    if (left <= length || i + 2 >= path.length) {
      const [u, v] = length ? [dx / length, dy / length] : [0, 0];
      return { x: path[i - 2] + left * u, y: path[i - 1] + left * v, u, v };
    }
    left -= length;
  }
}

/**
 * The point at a fraction of an edge's length, as in `pointOnPath`.
 * @param {Pick<Placement, "lines" | "bends">} placement
 * @param {number} edge
 */
export function pointOnEdge(placement, edge, share = 0.5) {
  const path = edgePath(placement, edge);
  return pointOnPath(path, share * pathLength(path));
}
