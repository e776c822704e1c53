/** Animate small dots that move along the edges, to show the direction of the flow. */

import { edgeLength } from "../canvas/camera.js";
import { edgePath, pointOnPath } from "../canvas/edge-path.js";
import { maxFlowWidth, relativeWidth } from "./flow.js";
import { markerRadii } from "./nodes.js";

const MAX_EDGES = 500;
const SPEED = 0.03; // pixels per millisecond
const GAP = 26; // pixels between particles

/**
 * Return a function that draws the scene's particles at a given time, or null if it has none.
 * @param {import("../canvas/scene.js").Scene} scene
 * @returns {((context: CanvasRenderingContext2D, time: number) => void) | null}
 */
export function prepareFlowParticles(scene) {
  const { data, frame, placement } = scene;
  const net = data.lit ?? frame?.net;
  if (!net || scene.view !== "flow" || scene.routeProgress) return null;
  /** @param {number} edge */
  const widthOf = (edge) => maxFlowWidth(scene) * relativeWidth(scene, net[edge]);
  const [discs, squares] = markerRadii(scene);
  const segments = [
    ...placement.visible.filter((edge) => widthOf(edge) > 2.6 && edgeLength(placement, edge) > 8),
  ]
    .sort((a, b) => Math.abs(net[b]) - Math.abs(net[a]))
    .slice(0, MAX_EDGES)
    .map((edge) => {
      const length = edgeLength(placement, edge);
      const [from, to] = [data.tails[edge], data.heads[edge]].map((n) =>
        Math.max(discs[n], squares[n]),
      );
      const count = Math.min(100, Math.max(1, Math.round(length / GAP)));
      const velocity = Math.sign(net[edge]) * SPEED;
      return {
        path: edgePath(placement, edge),
        from,
        to: length - to,
        gap: length / count,
        velocity,
        radius: 0.2 * widthOf(edge) + 0.2,
      };
    });
  if (!segments.length) return null;
  return (context, time) => {
    context.fillStyle = scene.theme.background;
    for (const { path, from, to, gap, velocity, radius } of segments) {
      for (let at = (((velocity * time) % gap) + gap) % gap; at < to; at += gap) {
        if (at < from) continue;
        const { x, y } = pointOnPath(path, at);
        context.beginPath();
        context.arc(x, y, radius, 0, 2 * Math.PI);
        context.fill();
      }
    }
  };
}
