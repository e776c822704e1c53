/** Marks of what the visitor is doing: closures, the selection, a sketch, the keyboard's pointer. */

import { stroke } from "../canvas/edges.js";
import { clamp } from "../data/numbers.js";
import { fullWidth } from "./flow.js";

/**
 * @typedef {import("../canvas/scene.js").Scene} Scene
 * @typedef {{node: number, to: import("../canvas/camera.js").Point, moving: boolean}} Sketch
 */

/** @param {Scene} scene */
export function drawClosures(scene) {
  const { context, data, place, theme } = scene;
  if (!data.closed.length) return;
  const closed = [...place.visible.filter((edge) => data.closed[edge])];
  stroke(scene, closed, { colour: theme.alert, width: 1.6, dash: [4, 4] });
  const size = clamp(place.spacing / 10, 5, 8);
  for (const [colour, width] of /** @type {const} */ ([
    [theme.paper, 7],
    [theme.alert, 3],
  ])) {
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: "round" });
    context.beginPath();
    for (const edge of closed) {
      const [x0, y0, x1, y1] = place.lines.subarray(4 * edge, 4 * edge + 4);
      for (const side of [size, -size]) {
        context.moveTo((x0 + x1) / 2 - size, (y0 + y1) / 2 - side);
        context.lineTo((x0 + x1) / 2 + size, (y0 + y1) / 2 + side);
      }
    }
    context.stroke();
  }
}

/**
 * @param {Scene} scene
 * @param {import("../data/payload.js").Thing | null} thing
 */
export function drawSelection(scene, thing) {
  const { place, theme } = scene;
  if (thing?.node !== undefined) ring(scene, place.x[thing.node], place.y[thing.node], theme.ink);
  if (thing?.edge === undefined) return;
  stroke(scene, [thing.edge], { colour: theme.ink, width: fullWidth(scene) + 10, alpha: 0.3 });
}

/**
 * @param {Scene} scene
 * @param {Sketch} sketch
 */
export function drawSketch(scene, { node, to, moving }) {
  const { context, data, place, theme } = scene;
  const anchors = moving ? [] : [node];
  for (let edge = 0; moving && edge < data.tails.length; edge++) {
    if (data.tails[edge] === node || data.heads[edge] === node)
      anchors.push(data.tails[edge] + data.heads[edge] - node);
  }
  Object.assign(context, { strokeStyle: theme.amber, lineWidth: 2.5 });
  context.beginPath();
  for (const anchor of anchors) {
    context.moveTo(place.x[anchor], place.y[anchor]);
    context.lineTo(to.x, to.y);
  }
  context.stroke();
  ring(scene, to.x, to.y, theme.amber);
}

/**
 * @param {Scene} scene
 * @param {number} x
 * @param {number} y
 * @param {string} colour
 */
export function ring({ context, place }, x, y, colour) {
  Object.assign(context, { strokeStyle: colour, lineWidth: 2.5 });
  context.beginPath();
  context.arc(x, y, clamp(0.4 * place.spacing, 10, 18) + 5, 0, 2 * Math.PI);
  context.stroke();
}
