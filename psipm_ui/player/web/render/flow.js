/**
 * Draw the flow on the edges: the net flow with arrows, the flow in both directions, and the change
 * from the previous plan.
 */

import { addArrowhead, strokeEdges, strokeNumbered, styleScale } from "../canvas/edges.js";
import { clamp } from "../data/numbers.js";
import { SATURATED } from "../data/payload.js";
import { interpolateColour } from "../dom/colours.js";
import { edgesWithArrows } from "./arrow-places.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

const LEVELS = 28; // the number of different line widths
const MIN_RELATIVE_WIDTH = 0.03; // flows below about 1/1000 of the largest are not drawn

/** @type {Map<number, Uint8Array>} By the widest flow. */
const levelTables = new Map();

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
 * For each edge, the number of its line width from 1 to `LEVELS`, or 0 if its flow is too small.
 * @param {Scene} scene
 * @param {Float32Array} flows
 */
function levelsOf(scene, flows) {
  const [table, levels] = [levelTable(widestFlow(scene)), new Uint8Array(flows.length)];
  const bits = new Int32Array(flows.buffer, flows.byteOffset, flows.length);
  for (let edge = 0; edge < bits.length; edge++) levels[edge] = table[(bits[edge] >> 16) & 0x7fff];
  return levels;
}

/**
 * The level of a flow, by the 15 bits that follow its sign. They give its size to within 1%, and
 * looking them up is several times quicker than a square root and two comparisons.
 * @param {number} widest
 */
function levelTable(widest) {
  const known = levelTables.get(widest);
  if (known) return known;
  const middles = new Int32Array(0x8000).map((_, bits) => (bits << 16) | 0x8000);
  const table = new Uint8Array(
    new Float32Array(middles.buffer).map((flow) => {
      const share = Math.min(1, Math.sqrt(flow / widest));
      return share < MIN_RELATIVE_WIDTH ? 0 : Math.round(share * (LEVELS - 1)) + 1;
    }),
  );
  if (levelTables.size > 8) levelTables.clear();
  levelTables.set(widest, table);
  return table;
}

/**
 * The levels of the saturated edges, and 0 for the others. Null if none of them is drawn.
 * @param {Uint8Array} levels
 * @param {Uint8Array} state
 */
function saturatedLevels(levels, state) {
  const kept = new Uint8Array(levels.length);
  let any = 0;
  for (let edge = 0; edge < levels.length; edge++) {
    if (!(state[edge] & SATURATED)) continue;
    kept[edge] = levels[edge];
    any |= levels[edge];
  }
  return any ? kept : null;
}

/**
 * Whether flow can run both ways between two nodes.
 * @param {Scene["data"]} data
 */
export const allowsTwoWayFlow = ({ directed, twins }) => twins.length > 0 || directed.includes(0);

/**
 * Draw the flow that runs in both directions of an edge, as a wide translucent line.
 * @param {Scene} scene
 */
export function drawTwoWayFlow(scene) {
  if (!scene.frame || !allowsTwoWayFlow(scene.data)) return;
  const widest = Math.min(2.4 * maxFlowWidth(scene), 0.8 * scene.placement.spacing);
  const styles = styleScale(LEVELS, (share) => ({
    colour: scene.theme.twoWayFlow,
    width: Math.max(2, widest * share ** 0.7),
    alpha: Math.min(0.34, 0.04 + 1.3 * share),
    alwaysThin: true,
    underlay: true,
  }));
  strokeNumbered(scene, styles, levelsOf(scene, scene.frame.twoWayFlow));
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
  const [levels, dense] = [levelsOf(scene, net), isDenseFlow(scene)];
  const outlines = styleScale(LEVELS, (share) => ({
    colour: theme.alert,
    width: widest * share + 6,
    underlay: scene.inMotion,
  }));
  const saturated = frame && scene.data.capacity.length && saturatedLevels(levels, frame.state);
  if (saturated) strokeNumbered(scene, outlines, saturated);
  const styles = styleScale(LEVELS, (share) => ({
    colour: interpolateColour(
      [theme.background, colour],
      Math.min(1, dense ? 0.2 + share : 0.45 + 2.8 * share),
    ),
    width: Math.max(widest * share, dense ? 1 : 0),
  }));
  strokeNumbered(scene, styles, levels);

  scene.context.fillStyle = dense ? theme.text : colour;
  for (const edge of edgesWithArrows(scene.placement, net, 0.12 ** 2 * widestFlow(scene))) {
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
