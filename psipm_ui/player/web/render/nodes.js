/** What is drawn on the nodes: dots, sources and sinks, and the place where a problem fails. */

import { stroke } from "../canvas/edges.js";
import { clamp, largest, total } from "../data/numbers.js";
import { contextOf, el } from "../dom/elements.js";
import { fullWidth } from "./flow.js";
import { drawCarpet, isCarpet } from "./mass-heatmap.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

/** @type {{key: unknown[], value: Float64Array[]}} */
let radii = { key: [], value: [] };
/** @type {{key: unknown[], canvas: HTMLCanvasElement}} */
let layer = { key: [], canvas: el("canvas") };

/** @type {(one: unknown[], other: unknown[]) => boolean} */
const same = (one, other) => one.every((part, i) => part === other[i]);

/**
 * @param {Scene} scene
 * @param {string} colour
 */
export function drawNodes({ context, data, place }, colour) {
  const joined = new Uint8Array(place.x.length);
  for (const ends of [data.tails, data.heads]) for (const node of ends) joined[node] = 1;
  context.fillStyle = colour;
  joined.forEach((hasEdge, node) => {
    if (hasEdge && place.spacing < 11) return; // its edges already show where it is
    context.beginPath();
    context.arc(place.x[node], place.y[node], clamp(place.spacing / 13, 1.2, 6), 0, 2 * Math.PI);
    context.fill();
  });
}

/**
 * The radius of each side's mark on a node. Its area follows the amount that is moved.
 * @param {Scene} scene
 */
export function markRadii(scene) {
  const key = [scene.mass.source, scene.place, scene.view];
  if (!same(key, radii.key)) radii = { key, value: measured(scene) };
  return radii.value;
}

/** @param {Scene} scene */
const unitsOf = ({ mass, data }) =>
  [mass.source, mass.sink].map((side) => (data.normalized && total(side)) || 1);

/** @param {Scene} scene */
function measured(scene) {
  const { mass, place, view } = scene;
  const [sides, units] = [[mass.source, mass.sink], unitsOf(scene)];
  const most = Math.max(...sides.map((side, i) => largest(side) / units[i]));
  const count = total(
    sides.map((side) => side.reduce((sum, amount) => sum + Math.sign(amount), 0)),
  );
  const widest = clamp(0.4 * place.spacing, clamp(40 / Math.sqrt(count), 1.6, 10), 18);
  const scale = view === "potentials" ? Math.max(0.55 * widest, Math.min(widest, 6)) : widest;
  return sides.map((side, i) =>
    side.map((amount) => amount && Math.max(1.2, scale * Math.sqrt(amount / units[i] / most))),
  );
}

/**
 * On a crowded stage, thousands of marks are drawn once and then copied in each frame.
 * @param {Scene} scene
 */
export function drawMass(scene) {
  /** @param {Scene} onto */
  const draw = (onto) => (isCarpet(onto) ? drawCarpet(onto, unitsOf(onto)) : drawMarks(onto));
  if (!scene.raster) return draw(scene);
  const { context, place } = scene;
  const key = [markRadii(scene), scene.theme, scene.journey > 0];
  if (!same(key, layer.key)) {
    const { width, height } = context.canvas;
    layer = { key, canvas: Object.assign(el("canvas"), { width, height }) };
    const own = contextOf(layer.canvas);
    own.setTransform(context.getTransform());
    draw({ ...scene, context: own });
  }
  context.drawImage(layer.canvas, 0, 0, place.width, place.height);
}

/**
 * Sources are discs and sinks are squares of the same area.
 * @param {Scene} scene
 */
function drawMarks(scene) {
  const { context, place, theme } = scene;
  const [discs, squares] = markRadii(scene);
  context.strokeStyle = theme.paper;
  /**
   * @param {number} node
   * @param {boolean} isSource
   */
  const mark = (node, isSource) => {
    const radius = isSource ? discs[node] : squares[node];
    if (!radius) return;
    const aside = scene.journey || (scene.data.litNodes && !scene.data.litNodes[node]);
    context.globalAlpha = aside ? 0.25 : 1;
    const x = place.x[node],
      y = place.y[node],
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
    mark(node, sourceBelow);
    mark(node, !sourceBelow);
  }
  context.globalAlpha = 1;
}

/**
 * The cut that is too narrow, or the cycle that pays.
 * @param {Scene} scene
 */
export function drawObstacle(scene) {
  const { context, place, theme } = scene;
  const obstacle = scene.data.run?.obstacle;
  if (!obstacle) return;
  stroke(scene, obstacle.edges, { colour: theme.alert, width: 0.7 * fullWidth(scene) });
  const radius = clamp(0.62 * place.spacing, obstacle.nodes.length < 20 ? 17 : 2.5, 28);
  context.beginPath();
  for (const node of obstacle.nodes) {
    context.moveTo(place.x[node] + radius, place.y[node]);
    context.arc(place.x[node], place.y[node], radius, 0, 2 * Math.PI);
  }
  context.fillStyle = theme.alert;
  context.globalAlpha = 0.3;
  context.fill();
  context.globalAlpha = 1;
}
