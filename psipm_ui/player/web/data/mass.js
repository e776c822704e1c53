/** Arithmetic on the mass at the nodes: moving it, and finding what a flow does not conserve. */

import { clamp, total } from "./numbers.js";

/** @typedef {{source: Float64Array, sink: Float64Array}} Amounts */

/**
 * The divisors of the source and sink amounts: their totals if mass is normalized, else 1.
 * @param {Amounts} mass
 * @param {boolean} normalized
 */
export const massUnits = ({ source, sink }, normalized) =>
  [source, sink].map((side) => (normalized && total(side)) || 1);

/**
 * Move all the mass at one node to another. This follows the same rule as `actions.py`.
 * @param {Amounts} mass
 * @param {number} origin
 * @param {number} target
 * @returns {Amounts}
 */
export function movedMass(mass, origin, target) {
  const [source, sink] = [mass.source, mass.sink].map((side) => {
    const moved = side.slice();
    moved[origin] = 0;
    moved[target] += side[origin];
    return moved;
  });
  return { source, sink };
}

/**
 * The primal residual at each node: supply + inflow − outflow.
 * @param {import("./payload.js").Payload} data
 * @param {Float32Array} net The flow on each edge, from its tail to its head.
 */
export function imbalance(data, net) {
  const [sourceUnit, sinkUnit] = massUnits(data, data.normalized);
  const left = data.source.map((amount, node) => amount / sourceUnit - data.sink[node] / sinkUnit);
  for (let edge = 0; edge < net.length; edge++) {
    left[data.tails[edge]] -= net[edge];
    left[data.heads[edge]] += net[edge];
  }
  const excess = data.partial ? total(data.source) - total(data.sink) : 0;
  // The larger side may keep any part of its amounts.
  if (excess > 0) return left.map((mass, node) => mass - clamp(mass, 0, data.source[node]));
  if (excess < 0) return left.map((mass, node) => mass - clamp(mass, -data.sink[node], 0));
  return left;
}
