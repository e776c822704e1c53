/** Draw edges as lines and arrowheads. Edges that share a style are drawn together, for speed. */

import { edgePath, isBent, pointOnEdge } from "./edge-path.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 *
 * @typedef {object} Style
 * @property {string} colour
 * @property {number} width
 * @property {number} [alpha]
 * @property {number[]} [dash]
 * @property {boolean} [alwaysThin] The rasterizer may ignore `width` and draw one pixel wide.
 */

const LOOP_RADIUS = 7; // pixels, for an edge from a node to itself

/**
 * Draw every visible edge in the style that `styleOf` chooses for it.
 * @param {Scene} scene
 * @param {Style[]} styles Later ones are drawn on top.
 * @param {(edge: number) => number} styleOf An index into `styles`, or -1 to leave the edge out.
 */
export function strokeEdges(scene, styles, styleOf) {
  const { context, rasterizer, placement } = scene;
  const groups = groupByStyle(placement.visible, styles.length, styleOf);
  const wide = styles.filter((style, index) => {
    if (!groups[index].length) return false;
    const thin = style.width <= 1.6 || style.alwaysThin;
    // Wide lines are rasterized too if they are so short that their jagged sides do not show.
    if (!rasterizer || !(thin || (placement.spacing < 5 && !style.dash && !style.alpha)))
      return true;
    const weight = Math.min(1, (style.alpha ?? 1) * style.width);
    rasterizer.draw(
      placement,
      groups[index],
      style.colour,
      weight,
      thin ? 1 : Math.round(style.width),
    );
    return false;
  });
  // To save a copy, a layer that is always thin is flushed together with the next layer.
  if (!styles[0].alwaysThin) rasterizer?.flush(context);
  for (const style of wide) strokeInStyle(scene, groups[styles.indexOf(style)], style);
}

/**
 * Group the edges by style, with a counting sort.
 * @param {Int32Array} edges
 * @param {number} count
 * @param {(edge: number) => number} styleOf
 */
function groupByStyle(edges, count, styleOf) {
  const [style, ends] = [new Uint8Array(edges.length), new Int32Array(count + 2)];
  for (let i = 0; i < edges.length; i++) {
    style[i] = styleOf(edges[i]) + 1;
    ends[style[i] + 1]++;
  }
  for (let i = 1; i < ends.length; i++) ends[i] += ends[i - 1];
  const sorted = new Int32Array(edges.length);
  for (let i = 0; i < edges.length; i++) sorted[ends[style[i]]++] = edges[i];
  return Array.from({ length: count }, (_, i) => sorted.subarray(ends[i], ends[i + 1]));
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
