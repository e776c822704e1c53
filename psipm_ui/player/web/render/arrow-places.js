/** Choose the edges that get an arrowhead, so that the arrowheads are spread over the stage. */

import { edgeLength } from "../canvas/camera.js";
import { pointOnEdge } from "../canvas/edge-path.js";

/** @typedef {import("../canvas/camera.js").Placement} Placement */

/** @type {WeakMap<Placement, ReturnType<typeof findCandidates>>} */
const candidates = new WeakMap();

/**
 * Divide the stage into square cells, and choose the edge with the most flow in each cell.
 * @param {Placement} placement
 * @param {Float32Array} net
 * @param {number} leastFlow An edge needs more than this.
 */
export function edgesWithArrows(placement, net, leastFlow) {
  const known = candidates.get(placement) ?? findCandidates(placement);
  candidates.set(placement, known);
  const { edges, cells, cellCount } = known;
  const bestEdge = new Int32Array(cellCount).fill(-1);
  const bestFlow = new Float32Array(cellCount).fill(leastFlow);
  for (let i = 0; i < edges.length; i++) {
    const flow = Math.abs(net[edges[i]]);
    if (flow <= bestFlow[cells[i]]) continue;
    bestFlow[cells[i]] = flow;
    bestEdge[cells[i]] = edges[i];
  }
  return bestEdge.filter((edge) => edge >= 0);
}

/**
 * The edges that may get an arrowhead, and the cell that holds the middle of each.
 * @param {Placement} placement
 */
function findCandidates(placement) {
  const { visible, width, height } = placement;
  const cellSize = visible.length > 300 ? 46 : 14;
  const columns = Math.ceil(width / cellSize);
  const [edges, cells] = /** @type {number[][]} */ ([[], []]);
  const stride = 1 + 2 * (visible.length >> 15); // with very many edges, take only a sample
  for (let i = 0; i < visible.length; i += stride) {
    const { x, y } = pointOnEdge(placement, visible[i]);
    if (x < 0 || x >= width || y < 0 || y >= height) continue;
    if (edgeLength(placement, visible[i]) < 0.5) continue;
    edges.push(visible[i]);
    cells.push(((y / cellSize) | 0) * columns + ((x / cellSize) | 0));
  }
  return { edges, cells, cellCount: columns * Math.ceil(height / cellSize) };
}
