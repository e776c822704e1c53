/** Draw edges as lines and arrowheads. Edges that share a style are drawn together, for speed. */

import { edgePath, isBent, pointOnEdge } from "./edge-path.js";
import { isCrowded } from "./edge-pixels.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 *
 * @typedef {object} Style
 * @property {string} colour
 * @property {number} width
 * @property {number} [alpha]
 * @property {number[]} [dash]
 * @property {boolean} [alwaysThin] The rasterizer may ignore `width` and draw one pixel wide.
 * @property {boolean} [underlay] Another layer follows. To save a copy, both are flushed together.
 */

const LOOP_RADIUS = 7; // pixels, for an edge from a node to itself
const MAX_SMOOTH_EDGES = 400; // long, wide lines that the canvas can draw in one frame

/**
 * Draw every visible edge in the style that `styleOf` chooses for it.
 * @param {Scene} scene
 * @param {Style[]} styles Later ones are drawn on top.
 * @param {(edge: number) => number} styleOf An index into `styles`, or -1 to leave the edge out.
 */
export function strokeEdges(scene, styles, styleOf) {
  const { visible, lines } = scene.placement;
  const numbers = new Uint8Array(lines.length / 4);
  for (let i = 0; i < visible.length; i++) numbers[visible[i]] = styleOf(visible[i]) + 1;
  strokeNumbered(scene, styles, numbers);
}

/**
 * As `strokeEdges`, without the cost of a call for each edge.
 * @param {Scene} scene
 * @param {Style[]} styles
 * @param {Uint8Array} numbers For each edge, 1 more than the index of its style, or 0.
 */
export function strokeNumbered(scene, styles, numbers) {
  const { context, rasterizer, placement } = scene;
  const counts = countByStyle(placement.visible, numbers, styles.length);
  const pens = rasterizer ? pensFor(scene, styles, counts) : [];
  if (pens.some(Boolean)) rasterizer?.drawEdges(placement, numbers, pens, scene.inMotion);
  if (!styles[0].underlay) rasterizer?.flush(context);
  if (styles.every((_, index) => pens[index] || !counts[index])) return;
  groupByStyle(placement.visible, numbers, counts).forEach((edges, index) => {
    if (edges.length && !pens[index]) strokeInStyle(scene, edges, styles[index]);
  });
}

/**
 * The rasterizer's pen for each style, or null if it has no edges or the canvas should draw them.
 * @param {Scene} scene
 * @param {Style[]} styles
 * @param {Int32Array} counts
 */
function pensFor({ placement, inMotion }, styles, counts) {
  /** @param {Style} style */
  const isThin = (style) => style.width <= 1.6 || style.alwaysThin;
  const wideEdges = styles.reduce((sum, style, i) => sum + (isThin(style) ? 0 : counts[i]), 0);
  // Wide lines are rasterized too if their jagged sides do not show: if they are very short, or if
  // many of them overlap in a moving picture.
  const wideToo =
    placement.spacing < 5 || (inMotion && isCrowded(placement) && wideEdges > MAX_SMOOTH_EDGES);
  return styles.map((style, index) => {
    const thin = isThin(style);
    if (!counts[index] || !(thin || (wideToo && !style.dash && !style.alpha))) return null;
    const alpha = Math.min(1, (style.alpha ?? 1) * style.width);
    const thickness = thin ? 1 : Math.round(style.width);
    return { colour: style.colour, alpha, thickness, edges: counts[index] };
  });
}

/**
 * @param {Int32Array} edges
 * @param {Uint8Array} numbers
 * @param {number} styles
 */
function countByStyle(edges, numbers, styles) {
  const counts = new Int32Array(styles + 1);
  for (let i = 0; i < edges.length; i++) counts[numbers[edges[i]]]++;
  return counts.subarray(1);
}

/**
 * @param {Int32Array} edges
 * @param {Uint8Array} numbers
 * @param {Int32Array} counts
 */
function groupByStyle(edges, numbers, counts) {
  const groups = Array.from(counts, (count) => new Int32Array(count));
  const filled = new Int32Array(counts.length);
  for (let i = 0; i < edges.length; i++) {
    const index = numbers[edges[i]] - 1;
    if (index >= 0) groups[index][filled[index]++] = edges[i];
  }
  return groups;
}

/**
 * Draw the given edges in one style, with the canvas's own line drawing.
 * @param {Scene} scene
 * @param {Iterable<number>} edges
 * @param {Style} style
 */
export function strokeInStyle({ context, data, placement }, edges, style) {
  const { lines } = placement;
  context.lineJoin = "round";
  context.strokeStyle = style.colour;
  context.lineWidth = style.width;
  context.lineCap = style.dash || style.width < 2 ? "butt" : "round";
  context.globalAlpha = style.alpha ?? 1;
  context.setLineDash(style.dash ?? []);
  // A translucent style is one path, so that its joins do not darken. An opaque one is stroked
  // edge by edge, which is faster because the browser need not compute the overlaps.
  const asOnePath = context.globalAlpha < 1;
  context.beginPath();
  for (const edge of edges) {
    const x = lines[4 * edge],
      y = lines[4 * edge + 1];
    context.moveTo(x, y);
    if (isBent(placement, edge)) {
      const path = edgePath(placement, edge);
      for (let i = 2; i < path.length; i += 2) context.lineTo(path[i], path[i + 1]);
    } else if (data.tails[edge] === data.heads[edge])
      context.arc(x - LOOP_RADIUS, y, LOOP_RADIUS, 0, 2 * Math.PI);
    else context.lineTo(lines[4 * edge + 2], lines[4 * edge + 3]);
    if (!asOnePath) {
      context.stroke();
      context.beginPath();
    }
  }
  context.stroke();
  context.globalAlpha = 1;
  context.setLineDash([]);
}

/**
 * Add an arrowhead on an edge to the current path.
 * @param {Scene} scene
 * @param {number} edge
 * @param {number} size Half its width; negative to point at the tail.
 */
export function addArrowhead({ context, placement }, edge, size) {
  const { x, y, ...direction } = pointOnEdge(placement, edge);
  const [u, v] = [size * direction.u, size * direction.v];
  context.moveTo(x + 1.2 * u, y + 1.2 * v);
  context.lineTo(x - 0.7 * u - v, y - 0.7 * v + u);
  context.lineTo(x - 0.7 * u + v, y - 0.7 * v - u);
  context.closePath();
}

/**
 * Make `count` styles from evenly spaced values between 0 and 1.
 * @param {number} count
 * @param {(share: number) => Style} make
 */
export const styleScale = (count, make) =>
  Array.from({ length: count }, (_, i) => make(i / (count - 1)));
