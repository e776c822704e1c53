/**
 * Draw the flow on the edges: the net flow with arrows, the flow in both directions, and the change
 * from the previous plan.
 */

import { edgeLength } from "../canvas/camera.js";
import { pointOnEdge } from "../canvas/edge-path.js";
import { addArrowhead, strokeEdges, styleScale } from "../canvas/edges.js";
import { clamp } from "../data/numbers.js";
import { SATURATED } from "../data/payload.js";
import { interpolateColour } from "../dom/colours.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

const LEVELS = 28; // the number of different line widths
const MIN_RELATIVE_WIDTH = 0.03; // flows below about 1/1000 of the largest are not drawn

/**
 * Whether so many neighbouring edges carry flow that wide lines would merge. The lines are then
 * thin, and their shade shows the amount.
 * @param {Scene} scene
 */
export const isDenseFlow = ({ data, placement }) =>
  (data.run?.spread ?? 0) > 0.2 && placement.spacing < 12 && placement.relativeEdgeLength < 2;

/**
 * The line width of the largest flow, in pixels.
 * @param {Scene} scene
 */
export function maxFlowWidth(scene) {
  const { spacing, relativeEdgeLength } = scene.placement;
  if (isDenseFlow(scene)) return Math.max(1.5, 0.6 * spacing);
  return clamp(0.38 * spacing, 7, 15) / Math.min(2.5, relativeEdgeLength ** 0.6);
}

/**
 * A flow's line width as a fraction of the maximum. The square root keeps small flows visible.
 * @param {Scene} scene
 * @param {number} flow
 */
export function relativeWidth(scene, flow) {
  return Math.min(1, Math.sqrt(Math.abs(flow) / widestFlow(scene)));
}

/** @param {Scene} scene */
const widestFlow = ({ data }) => data.run?.flowScale ?? data.litScale ?? 1;

/**
 * Make a function that gives the index of an edge's line width, or -1 if its flow is too small.
 * @param {Scene} scene
 * @param {Float32Array} flows
 * @returns {(edge: number) => number}
 */
function levelOf(scene, flows) {
  const scale = 1 / widestFlow(scene);
  return (edge) => {
    const share = Math.sqrt(Math.abs(flows[edge]) * scale);
    return share < MIN_RELATIVE_WIDTH
      ? -1
      : share >= 1
        ? LEVELS - 1
        : (share * (LEVELS - 1) + 0.5) | 0;
  };
}

/**
 * Draw the flow that runs in both directions of an edge, as a wide translucent line.
 * @param {Scene} scene
 */
export function drawTwoWayFlow(scene) {
  if (!scene.frame) return;
  const widest = Math.min(2.4 * maxFlowWidth(scene), 0.8 * scene.placement.spacing);
  const styles = styleScale(LEVELS, (share) => ({
    colour: scene.theme.twoWayFlow,
    width: Math.max(2, widest * share ** 0.7),
    alpha: Math.min(0.34, 0.04 + 1.3 * share),
    alwaysThin: true,
  }));
  strokeEdges(scene, styles, levelOf(scene, scene.frame.twoWayFlow));
}

/**
 * Draw the net flow, with arrowheads and with an outline around each saturated edge.
 * @param {Scene} scene
 * @param {string} colour
 * @param {number} widthFactor Multiplies the usual line width.
 * @param {Float32Array | undefined} net
 */
export function drawFlow(scene, colour, widthFactor = 1, net = scene.frame?.net) {
  const { frame, theme } = scene;
  if (!net) return;
  const widest = widthFactor * maxFlowWidth(scene);
  const [level, dense] = [levelOf(scene, net), isDenseFlow(scene)];
  const outlines = styleScale(LEVELS, (share) => ({
    colour: theme.alert,
    width: widest * share + 6,
  }));
  if (frame && scene.data.capacity.length) {
    strokeEdges(scene, outlines, (edge) => (frame.state[edge] & SATURATED ? level(edge) : -1));
  }
  const styles = styleScale(LEVELS, (share) => ({
    colour: interpolateColour(
      [theme.background, colour],
      Math.min(1, dense ? 0.2 + share : 0.45 + 2.8 * share),
    ),
    width: Math.max(widest * share, dense ? 1 : 0),
  }));
  strokeEdges(scene, styles, level);

  scene.context.fillStyle = dense ? theme.text : colour;
  for (const edge of edgesWithArrows(scene, net)) {
    const size = Math.max(3.2, 0.62 * widest * relativeWidth(scene, net[edge]) + 2.4);
    scene.context.beginPath();
    addArrowhead(scene, edge, Math.sign(net[edge]) * size);
    scene.context.fill();
  }
}

/**
 * Draw where the flow increased and decreased, compared with the previous plan.
 * @param {Scene} scene
 */
export function drawChange(scene) {
  const { change, shift } = scene.data;
  if (!change || !shift) return;
  // A small change must look small, even if it is the largest change in the graph.
  const scale = Math.max(shift.scale, (scene.data.run?.flowScale ?? 0) / 2);
  for (const sign of [-1, 1]) {
    const colour = sign > 0 ? scene.theme.flow : scene.theme.amber;
    const styles = styleScale(LEVELS, (share) => ({ colour, width: maxFlowWidth(scene) * share }));
    strokeEdges(scene, styles, (edge) => {
      const share = Math.sqrt(Math.max(0, sign * change[edge]) / scale);
      return share < MIN_RELATIVE_WIDTH
        ? -1
        : Math.max(1, Math.round(Math.min(1, share) * (LEVELS - 1)));
    });
  }
}

/**
 * Divide the stage into square cells, and choose the edge with the most flow in each cell.
 * @param {Scene} scene
 * @param {Float32Array} net
 */
function edgesWithArrows(scene, net) {
  const { visible, width, height } = scene.placement;
  const cellSize = visible.length > 300 ? 46 : 14;
  const columns = Math.ceil(width / cellSize);
  const bestEdge = new Int32Array(columns * Math.ceil(height / cellSize)).fill(-1);
  const leastFlow = 0.12 ** 2 * widestFlow(scene);
  const bestFlow = new Float32Array(bestEdge.length).fill(leastFlow);
  const stride = 1 + 2 * (visible.length >> 15); // with very many edges, check only a sample
  for (let i = 0; i < visible.length; i += stride) {
    const edge = visible[i];
    if (Math.abs(net[edge]) <= leastFlow) continue;
    const { x, y } = pointOnEdge(scene.placement, edge);
    if (x < 0 || x >= width || y < 0 || y >= height) continue;
    const cell = ((y / cellSize) | 0) * columns + ((x / cellSize) | 0);
    if (Math.abs(net[edge]) <= bestFlow[cell] || edgeLength(scene.placement, edge) < 0.5) continue;
    bestFlow[cell] = Math.abs(net[edge]);
    bestEdge[cell] = edge;
  }
  return bestEdge.filter((edge) => edge >= 0);
}

/**
 * The flow to write beside an edge. While some routes are selected it is their flow, except on an
 * edge with a capacity: "40 of 100" must count the whole plan.
 * @param {Pick<Scene["data"], "lit" | "litNodes" | "capacity">} data
 * @param {ArrayLike<number> | undefined} net The flow of the whole plan.
 * @param {number} edge
 */
export function labelledFlow(data, net, edge) {
  const whole = data.litNodes && Number.isFinite(data.capacity[edge]);
  return Math.abs((whole ? net : (data.lit ?? net))?.[edge] ?? 0);
}
