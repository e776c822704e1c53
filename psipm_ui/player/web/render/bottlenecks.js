/** Mark the full edges on which more capacity would save the most, each with its rank. */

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
    const [x0, y0, x1, y1] = placement.lines.subarray(4 * edge, 4 * edge + 4);
    // The middle of a long edge is kept free for the label with its cost and flow.
    const share = Math.hypot(x1 - x0, y1 - y0) > 90 ? 0.27 : 0.5;
    const [x, y] = [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
    context.fillStyle = theme.amber;
    context.beginPath();
    context.arc(x, y, RADIUS, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
    context.fillStyle = "#10151c";
    context.fillText(String(ranked.indexOf(edge) + 1), x, y + 0.5);
  }
}
