/** Write node names, costs and flows on the graph, where there is space for them. */

import { edgeLength } from "../canvas/camera.js";
import { pointOnEdge } from "../canvas/edge-path.js";
import { formatNumber } from "../data/numbers.js";
import { nodeName } from "../data/payload.js";
import { textScale } from "../dom/elements.js";
import { labelledFlow, relativeWidth } from "./flow.js";
import { markerRadii } from "./nodes.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

const FEW_EDGES = 32;
const FEW_NODES = 30;
const FEW_CAPACITIES = 12;

/** @type {WeakMap<Scene["placement"], number[][][]>} By node. */
const knownDirections = new WeakMap();

/** @param {Scene} scene */
export function drawLabels(scene) {
  const { context, data, frame, placement, theme } = scene;
  const fewEdges = placement.visible.length <= FEW_EDGES;
  const showsPotentials = scene.view === "potentials" || scene.view === "proof";
  const size = (placement.visible.length <= 10 ? 16 : 13) * textScale();
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  context.font = `600 ${size}px "Source Sans", system-ui, sans-serif`;
  /** @type {number[][]} */
  const placedLabels = [];
  /**
   * Write `text` beside a point, in the direction (u, v). Return false if it does not fit there.
   * @param {string} text
   * @param {string} colour
   * @param {number[]} anchor x, y, the distance to keep, u and v.
   */
  const write = (text, colour, [x, y, gap, u, v]) => {
    const half = context.measureText(text).width / 2;
    const distance = gap + Math.abs(u) * half + (Math.abs(v) * size) / 2;
    const [cx, cy] = [x + u * distance, y + v * distance];
    if (
      cx < half ||
      cx > placement.width - half ||
      cy < size / 2 ||
      cy > placement.height - size / 2
    )
      return false;
    if (
      placedLabels.some(
        ([tx, ty, w]) => Math.abs(tx - cx) < w + half + 3 && Math.abs(ty - cy) < size,
      )
    )
      return false;
    placedLabels.push([cx, cy, half]);
    Object.assign(context, { strokeStyle: theme.background, fillStyle: colour, lineWidth: 4 });
    context.strokeText(text, cx, cy);
    context.fillText(text, cx, cy);
    return true;
  };

  const [discs, squares] = markerRadii(scene);
  const directions = knownDirections.get(placement) ?? [];
  knownDirections.set(placement, directions);
  for (const node of nodesToLabel(scene)) {
    const showPotential = frame && showsPotentials && fewEdges;
    const text =
      nodeName(data, node).slice(0, 28) +
      (showPotential ? `: y = ${formatNumber(frame.potential[node])}` : "");
    const gap = Math.max(discs[node], squares[node], showPotential ? 22 : 6) + 3;
    const at = [placement.x[node], placement.y[node], gap];
    directions[node] ??= labelDirections(scene, node);
    directions[node].some((direction) => write(text, theme.text, [...at, ...direction]));
  }

  for (const edge of fewEdges ? placement.visible : edgesWithCapacity(scene)) {
    const length = edgeLength(placement, edge);
    if (length < (fewEdges ? 60 : 20)) continue;
    const middle = pointOnEdge(placement, edge);
    const up = middle.u >= 0 ? 1 : -1;
    const [u, v] = [up * middle.v, -up * middle.u];
    const at = [middle.x, middle.y, 13];
    const flow = labelledFlow(data, frame?.net, edge);
    const bound = Number.isFinite(data.capacity[edge])
      ? ` of ${formatNumber(data.capacity[edge])}`
      : "";
    const cost = `cost ${formatNumber(data.costs[edge])}`;
    // At the border of a small picture, the cost fits only on the other side of its edge.
    if (fewEdges) [-1, 1].some((side) => write(cost, theme.muted, [...at, side * u, side * v]));
    const change = (scene.view === "change" && data.change?.[edge]) || 0;
    if (change) {
      const colour = change > 0 ? theme.flow : theme.amber;
      write(`${change > 0 ? "+" : "−"}${formatNumber(Math.abs(change))}`, colour, [...at, u, v]);
    }
    const opposite = Math.abs(data.litOpposite?.[edge] ?? 0);
    if (opposite) {
      const [there, back] = [formatNumber(flow), formatNumber(opposite)];
      const text = there === back ? `${there} each way` : `${there}, and ${back} back`;
      write(text, theme.flow, [...at, u, v]);
    } else if (scene.view === "flow" && data.closed[edge]) {
      write("closed", theme.alert, [...at, u, v]);
    } else if (scene.view === "flow" && (bound || relativeWidth(scene, flow) > 0.03)) {
      write(
        frame || flow ? `${formatNumber(flow)}${bound}` : bound.replace(" of", "capacity"),
        theme.flow,
        [...at, u, v],
      );
    }
  }
}

/**
 * The visible edges that have a capacity, if there are few of them.
 * @param {Scene} scene
 */
function edgesWithCapacity({ data: { capacity }, placement: { visible } }) {
  const edges = [];
  for (let i = 0; capacity.length && i < visible.length; i++) {
    if (Number.isFinite(capacity[visible[i]])) edges.push(visible[i]);
    if (edges.length > FEW_CAPACITIES) return [];
  }
  return edges;
}

/**
 * All visible nodes, if there are few. Otherwise the sources and sinks whose names are not numbers,
 * if there are few of those.
 * @param {Scene} scene
 */
function nodesToLabel({ data, mass, placement }) {
  const [visibleNodes, withMass] = /** @type {number[][]} */ ([[], []]);
  for (let node = 0; node < placement.x.length; node++) {
    if (visibleNodes.length > FEW_NODES && (!data.names || withMass.length > FEW_NODES)) break;
    const [x, y] = [placement.x[node], placement.y[node]];
    if (x < 0 || x > placement.width || y < 0 || y > placement.height) continue;
    if (visibleNodes.length <= FEW_NODES) visibleNodes.push(node);
    if (!(mass.source[node] || mass.sink[node]) || data.litNodes?.[node] === 0) continue;
    if (Number.isNaN(Number(nodeName(data, node)))) withMass.push(node);
  }
  if (visibleNodes.length <= FEW_NODES) return visibleNodes;
  return withMass.length <= FEW_NODES ? withMass : [];
}

/**
 * Up, down, right and left, with those furthest from the node's edges first.
 * @param {Scene} scene
 * @param {number} node
 */
function labelDirections({ data, placement }, node) {
  const angles = [
    ...placement.visible.filter((e) => data.tails[e] === node || data.heads[e] === node),
  ]
    .map((edge) => data.tails[edge] + data.heads[edge] - node)
    .map((other) =>
      Math.atan2(placement.y[other] - placement.y[node], placement.x[other] - placement.x[node]),
    );
  /** @param {number[]} direction */
  const blocked = ([u, v]) =>
    Math.max(0.3, ...angles.slice(0, 50).map((a) => u * Math.cos(a) + v * Math.sin(a)));
  return [
    [0, -1],
    [0, 1],
    [1, 0],
    [-1, 0],
  ].sort((a, b) => blocked(a) - blocked(b));
}
