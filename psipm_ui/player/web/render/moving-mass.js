/**
 * Draw the mass of each route as a disc that moves from its source to its sink. At any time, every
 * disc has covered the same fraction of its route's cost.
 */

import { pointOnEdge } from "../canvas/edge-path.js";
import { clamp, largest } from "../data/numbers.js";
import { interpolateColour } from "../dom/colours.js";

/** @param {import("../canvas/scene.js").Scene} scene */
export function drawMovingMass({ context, data, placement, theme, routeProgress }) {
  const { parcelAmounts: amounts, parcelStarts: starts, parcelNodes: nodes } = data;
  const { parcelShares: shares, parcelEdges: edges } = data;
  if (!amounts || !starts || !nodes || !shares || !edges) return;
  const widest = clamp(0.4 * placement.spacing, clamp(50 / Math.sqrt(amounts.length), 2.2, 10), 18);
  const most = largest(amounts);
  const fillStyle = interpolateColour([theme.source, theme.amber, theme.sink], routeProgress);
  Object.assign(context, { fillStyle, strokeStyle: theme.background, lineWidth: 2 });
  amounts.forEach((amount, route) => {
    let [from, to] = [starts[route], starts[route + 1] - 1];
    while (to - from > 1) {
      const middle = (from + to) >> 1;
      if (shares[middle] < routeProgress) from = middle;
      else to = middle;
    }
    const part = clamp((routeProgress - shares[from]) / (shares[to] - shares[from] || 1), 0, 1);
    const edge = edges[from];
    const { x, y } = pointOnEdge(
      placement,
      edge,
      data.tails[edge] === nodes[from] ? part : 1 - part,
    );
    const radius = Math.max(1.5, widest * Math.sqrt(amount / most));
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    if (radius > 3) context.stroke();
    context.fill();
  });
}
