/**
 * Draw the marks of the user's work on top of the graph: closed edges, the selection, and the
 * preview of an edit.
 */

import { pointOnEdge } from "../canvas/edge-path.js";
import { strokeInStyle } from "../canvas/edges.js";
import { clamp } from "../data/numbers.js";
import { maxFlowWidth } from "./flow.js";

/**
 * @typedef {import("../canvas/scene.js").Scene} Scene
 * @typedef {{node: number, to: import("../canvas/camera.js").Point, moving: boolean}} EditPreview
 *   A node that is being moved to `to` or, if `moving` is false, a new edge from it to `to`.
 */

/**
 * Draw each closed edge as a dashed line with a cross.
 * @param {Scene} scene
 */
export function drawClosures(scene) {
  const { context, data, placement, theme } = scene;
  if (!data.closed.length) return;
  const closed = [];
  for (let i = 0; i < placement.visible.length; i++)
    if (data.closed[placement.visible[i]]) closed.push(placement.visible[i]);
  strokeInStyle(scene, closed, { colour: theme.alert, width: 1.6, dash: [4, 4] });
  const size = clamp(placement.spacing / 10, 5, 8);
  for (const [colour, width] of /** @type {const} */ ([
    [theme.background, 7],
    [theme.alert, 3],
  ])) {
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: "round" });
    context.beginPath();
    for (const edge of closed) {
      const { x, y } = pointOnEdge(placement, edge);
      for (const side of [size, -size]) {
        context.moveTo(x - size, y - side);
        context.lineTo(x + size, y + side);
      }
    }
    context.stroke();
  }
}

/**
 * @param {Scene} scene
 * @param {import("../data/payload.js").GraphItem | null} item
 */
export function drawSelection(scene, item) {
  const { placement, theme } = scene;
  if (item?.node !== undefined)
    drawRing(scene, placement.x[item.node], placement.y[item.node], theme.text);
  if (item?.edge === undefined) return;
  strokeInStyle(scene, [item.edge], {
    colour: theme.text,
    width: maxFlowWidth(scene) + 10,
    alpha: 0.3,
  });
}

/**
 * @param {Scene} scene
 * @param {EditPreview} preview
 */
export function drawEditPreview(scene, { node, to, moving }) {
  const { context, data, placement, theme } = scene;
  const neighbours = moving ? [] : [node];
  for (let edge = 0; moving && edge < data.tails.length; edge++) {
    if (data.tails[edge] === node || data.heads[edge] === node)
      neighbours.push(data.tails[edge] + data.heads[edge] - node);
  }
  Object.assign(context, { strokeStyle: theme.amber, lineWidth: 2.5 });
  context.beginPath();
  for (const neighbour of neighbours) {
    context.moveTo(placement.x[neighbour], placement.y[neighbour]);
    context.lineTo(to.x, to.y);
  }
  context.stroke();
  drawRing(scene, to.x, to.y, theme.amber);
}

/**
 * @param {Scene} scene
 * @param {number} x
 * @param {number} y
 * @param {string} colour
 */
export function drawRing({ context, placement }, x, y, colour) {
  Object.assign(context, { strokeStyle: colour, lineWidth: 2.5 });
  context.beginPath();
  context.arc(x, y, clamp(0.4 * placement.spacing, 10, 18) + 5, 0, 2 * Math.PI);
  context.stroke();
}
