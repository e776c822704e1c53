/**
 * Draw the nodes, the markers of sources and sinks, and the cut or cycle that explains why a
 * problem has no solution.
 */

import { strokeInStyle } from "../canvas/edges.js";
import { massUnits } from "../data/mass.js";
import { clamp, largest, total } from "../data/numbers.js";
import { contextOf, el } from "../dom/elements.js";
import { maxFlowWidth } from "./flow.js";
import { drawMassHeatmap, usesMassHeatmap } from "./mass-heatmap.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

const MAX_SMOOTH_NODES = 10_000; // squares that the canvas can draw in one frame

/** @type {{key: unknown[], value: Float64Array[]}} */
let cachedRadii = { key: [], value: [] };
/** @type {{key: unknown[], canvas: HTMLCanvasElement}} */
let cachedLayer = { key: [], canvas: el("canvas") };
/** @type {WeakMap<Scene["data"], number[]>} */
const isolatedNodes = new WeakMap();

/** @type {(one: unknown[], other: unknown[]) => boolean} */
const same = (one, other) => one.every((part, i) => part === other[i]);

/**
 * Draw a dot on each node.
 * @param {Scene} scene
 * @param {string} colour
 */
export function drawNodes({ context, data, placement }, colour) {
  context.fillStyle = colour;
  // Where nodes are close together, their edges already show where they are.
  for (const node of placement.spacing < 11 ? nodesWithoutEdges(data) : placement.x.keys()) {
    context.beginPath();
    context.arc(
      placement.x[node],
      placement.y[node],
      clamp(placement.spacing / 13, 1.2, 6),
      0,
      2 * Math.PI,
    );
    context.fill();
  }
}

/**
 * Draw each node in a colour of its own, so large that the nodes almost fill the picture.
 * @param {Scene} scene
 * @param {string[]} palette
 * @param {Uint8Array} shades For each node, an index into `palette`.
 */
export function drawShadedNodes({ context, rasterizer, placement, inMotion }, palette, shades) {
  const radius = clamp(0.36 * placement.spacing, 1.2, 22);
  if (rasterizer && inMotion && radius < 3 && shades.length > MAX_SMOOTH_NODES) {
    rasterizer.drawSquares(placement, Math.round(2 * radius), palette, shades);
    rasterizer.flush(context);
    return;
  }
  shades.forEach((shade, node) => {
    const [x, y] = [placement.x[node], placement.y[node]];
    context.fillStyle = palette[shade];
    if (radius < 3) {
      context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      return;
    }
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  });
}

/** @param {Scene["data"]} data */
function nodesWithoutEdges(data) {
  const known = isolatedNodes.get(data);
  if (known) return known;
  const hasEdges = new Uint8Array(data.x.length);
  for (const ends of [data.tails, data.heads]) for (const node of ends) hasEdges[node] = 1;
  const nodes = [...hasEdges.keys()].filter((node) => !hasEdges[node]);
  isolatedNodes.set(data, nodes);
  return nodes;
}

/**
 * The radii of the source markers and of the sink markers. Area is proportional to mass.
 * @param {Scene} scene
 */
export function markerRadii(scene) {
  const key = [scene.mass.source, scene.placement, scene.view];
  if (!same(key, cachedRadii.key)) cachedRadii = { key, value: computeRadii(scene) };
  return cachedRadii.value;
}

/** @param {Scene} scene */
const unitsOf = ({ mass, data }) => massUnits(mass, data.normalized);

/** @param {Scene} scene */
function computeRadii(scene) {
  const { mass, placement, view } = scene;
  const [sides, units] = [[mass.source, mass.sink], unitsOf(scene)];
  const most = Math.max(...sides.map((side, i) => largest(side) / units[i]));
  const count = total(
    sides.map((side) => side.reduce((sum, amount) => sum + Math.sign(amount), 0)),
  );
  const widest = clamp(0.4 * placement.spacing, clamp(40 / Math.sqrt(count), 1.6, 10), 18);
  const scale = view === "potentials" ? Math.max(0.55 * widest, Math.min(widest, 6)) : widest;
  return sides.map((side, i) =>
    side.map((amount) => amount && Math.max(1.2, scale * Math.sqrt(amount / units[i] / most))),
  );
}

/**
 * Draw the sources and sinks. On a large graph they are drawn once, and copied into each frame.
 * @param {Scene} scene
 */
export function drawMass(scene) {
  /** @param {Scene} target */
  const draw = (target) =>
    usesMassHeatmap(target) ? drawMassHeatmap(target, unitsOf(target)) : drawMarkers(target);
  if (!scene.rasterizer) return draw(scene);
  const { context, placement } = scene;
  const key = [markerRadii(scene), scene.theme, scene.routeProgress > 0];
  if (!same(key, cachedLayer.key)) {
    const { width, height } = context.canvas;
    cachedLayer = { key, canvas: Object.assign(el("canvas"), { width, height }) };
    const own = contextOf(cachedLayer.canvas);
    own.setTransform(context.getTransform());
    draw({ ...scene, context: own });
  }
  context.drawImage(cachedLayer.canvas, 0, 0, placement.width, placement.height);
}

/**
 * Sources are discs and sinks are squares of the same area.
 * @param {Scene} scene
 */
function drawMarkers(scene) {
  const { context, placement, theme } = scene;
  const [discs, squares] = markerRadii(scene);
  context.strokeStyle = theme.background;
  /**
   * @param {number} node
   * @param {boolean} isSource
   */
  const drawMarker = (node, isSource) => {
    const radius = isSource ? discs[node] : squares[node];
    if (!radius) return;
    const dimmed = scene.routeProgress || (scene.data.litNodes && !scene.data.litNodes[node]);
    context.globalAlpha = dimmed ? 0.25 : 1;
    const x = placement.x[node],
      y = placement.y[node],
      half = (radius * Math.sqrt(Math.PI)) / 2;
    context.beginPath();
    if (isSource) context.arc(x, y, radius, 0, 2 * Math.PI);
    else context.rect(x - half, y - half, 2 * half, 2 * half);
    context.fillStyle = isSource ? theme.source : theme.sink;
    context.lineWidth = 2.4;
    if (radius > 3) context.stroke();
    context.fill();
  };
  for (let node = 0; node < discs.length; node++) {
    const sourceBelow = discs[node] > squares[node];
    drawMarker(node, sourceBelow);
    drawMarker(node, !sourceBelow);
  }
  context.globalAlpha = 1;
}

/**
 * Highlight the cut that has too little capacity, or the cycle that has a negative cost.
 * @param {Scene} scene
 */
export function drawCutOrCycle(scene) {
  const { context, placement, theme } = scene;
  const obstacle = scene.data.run?.obstacle;
  if (!obstacle) return;
  strokeInStyle(scene, obstacle.edges, { colour: theme.alert, width: 0.7 * maxFlowWidth(scene) });
  const radius = clamp(0.62 * placement.spacing, obstacle.nodes.length < 20 ? 17 : 2.5, 28);
  context.beginPath();
  for (const node of obstacle.nodes) {
    context.moveTo(placement.x[node] + radius, placement.y[node]);
    context.arc(placement.x[node], placement.y[node], radius, 0, 2 * Math.PI);
  }
  context.fillStyle = theme.alert;
  context.globalAlpha = 0.3;
  context.fill();
  context.globalAlpha = 1;
}
