/** The two views of the solver's inner work: the edges' weights, and mass that is not conserved. */

import { strokeEdges, styleScale } from "../canvas/edges.js";
import { imbalance, massUnits } from "../data/mass.js";
import { clamp, largest, total } from "../data/numbers.js";
import { SOME_KEPT } from "../data/payload.js";
import { interpolateColour } from "../dom/colours.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

const SHADES = 16;
const MIN_RADIUS = 0.6; // pixels; a smaller imbalance is not drawn

/**
 * Heavier edges are darker and wider. Those that were dropped from the Newton matrix are amber.
 * @param {Scene} scene
 * @param {Uint8Array} shades
 * @param {Uint8Array} state
 */
export function drawWeights(scene, shades, state) {
  const { theme, placement } = scene;
  const widest = clamp(placement.spacing / 4 / placement.relativeEdgeLength, 1.5, 9);
  const styles = [theme.amber, theme.flow].flatMap((colour) =>
    styleScale(SHADES, (share) => ({
      colour: interpolateColour([theme.background, colour], 0.25 + 0.75 * share),
      width: Math.max(1, widest * share ** 1.5),
    })),
  );
  strokeEdges(
    scene,
    styles,
    (edge) => (shades[edge] >> 4) + (state[edge] & SOME_KEPT ? SHADES : 0),
  );
}

/**
 * The imbalance that is drawn largest. It is the same for a whole run. The solver spreads an
 * imbalance over many nodes, so it is a few times the mean mass of a node.
 * @param {Scene} scene
 */
export function imbalanceScale({ data }) {
  const [sourceUnit, sinkUnit] = massUnits(data, data.normalized);
  const most = Math.max(largest(data.source) / sourceUnit, largest(data.sink) / sinkUnit);
  const mean = total(data.source) / sourceUnit / data.source.length;
  return Math.min(most, 6 * mean) || (data.run?.flowScale ?? 1);
}

/**
 * A disc where mass is left over, and a square where it is missing. Area is proportional to mass.
 * @param {Scene} scene
 * @param {Float32Array} net
 */
export function drawImbalance(scene, net) {
  const { context, data, placement, theme } = scene;
  const [widest, scale] = [clamp(0.45 * placement.spacing, 2, 26), imbalanceScale(scene)];
  context.globalAlpha = 0.85;
  imbalance(data, net).forEach((amount, node) => {
    const radius = widest * Math.min(1, Math.sqrt(Math.abs(amount) / scale));
    if (!(radius > MIN_RADIUS)) return;
    const [x, y, half] = [placement.x[node], placement.y[node], (radius * Math.sqrt(Math.PI)) / 2];
    context.beginPath();
    if (amount > 0) context.arc(x, y, radius, 0, 2 * Math.PI);
    else context.rect(x - half, y - half, 2 * half, 2 * half);
    context.fillStyle = amount > 0 ? theme.source : theme.sink;
    context.fill();
  });
  context.globalAlpha = 1;
}
