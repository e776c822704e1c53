/** Mark the full edges on which more capacity would save the most, each with its rank. */

import { edgeLength } from "../canvas/camera.js";
import { pointOnEdge } from "../canvas/edge-path.js";

const RADIUS = 9;

/** @param {import("../canvas/scene.js").Scene} scene */
export const markedBottlenecks = (scene) =>
  scene.view === "flow" && !scene.routeProgress ? (scene.data.bottlenecks ?? []) : [];

/** @param {import("../canvas/scene.js").Scene} scene */
export function drawBottlenecks(scene) {
  const { context, placement, theme } = scene;
  const ranked = markedBottlenecks(scene);
  const edges = ranked.filter((edge) => placement.visible.includes(edge));
  if (!edges.length) return;
  Object.assign(context, {
    font: '700 12px "Source Sans", system-ui, sans-serif',
    strokeStyle: theme.background,
    lineWidth: 1.5,
    textAlign: "center",
    textBaseline: "middle",
  });
  for (const edge of edges.reverse()) {
    // The middle of a long edge is kept free for the label with its cost and flow.
    const share = edgeLength(placement, edge) > 90 ? 0.27 : 0.5;
    const { x, y } = pointOnEdge(placement, edge, share);
    context.fillStyle = theme.amber;
    context.beginPath();
    context.arc(x, y, RADIUS, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
    context.fillStyle = "#10151c";
    context.fillText(String(ranked.indexOf(edge) + 1), x, y + 0.5);
  }
}
