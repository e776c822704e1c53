/** The tooltip that shows the values of the node or edge under the pointer. */

import { formatNumber, total } from "../data/numbers.js";
import { ALL_KEPT, nodeName, SATURATED, SOME_KEPT } from "../data/payload.js";
import { el } from "../dom/elements.js";
import { itemAt } from "../input/picking.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

export class Tooltip {
  element = el("div", { class: "ps-tooltip", role: "tooltip", hidden: "" });

  /**
   * @param {Scene} scene
   * @param {{x: number, y: number} | null} at
   */
  show(scene, at) {
    const lines = at && describe(scene, at.x, at.y);
    this.element.hidden = !lines;
    if (!at || !lines) return;
    const [heading, ...rest] = lines;
    this.element.replaceChildren(el("b", {}, heading), ...rest.map((line) => el("div", {}, line)));
    const { offsetWidth: ownWidth, offsetHeight: ownHeight } = this.element;
    const x =
      at.x + 16 + ownWidth < scene.placement.width ? at.x + 16 : Math.max(0, at.x - 16 - ownWidth);
    const y =
      at.y + 16 + ownHeight < scene.placement.height
        ? at.y + 16
        : Math.max(0, at.y - 16 - ownHeight);
    this.element.style.translate = `${x}px ${y}px`;
  }
}

/**
 * @param {Scene} scene
 * @param {number} x
 * @param {number} y
 */
function describe(scene, x, y) {
  const { node, edge } = itemAt(scene, x, y, 7) ?? {};
  if (node !== undefined) return describeNode(scene, node);
  return edge === undefined ? null : describeEdge(scene, edge);
}

/**
 * @param {Scene} scene
 * @param {number} node
 */
function describeNode({ data, frame, mass }, node) {
  const lines = [`Node ${nodeName(data, node)}`];
  for (const [side, amounts] of Object.entries(mass)) {
    if (!amounts[node]) continue;
    const share = data.normalized
      ? `, scaled to ${formatNumber(amounts[node] / total(amounts), 4)}`
      : "";
    lines.push(`${side} ${formatNumber(amounts[node], 6)}${share}`);
  }
  if (frame) lines.push(`potential ${formatNumber(frame.potential[node], 5)}`);
  return lines;
}

/**
 * @param {Scene} scene
 * @param {number} edge
 */
function describeEdge({ data, frame }, edge) {
  const net = frame?.net[edge] ?? 0;
  const ends = [data.tails[edge], data.heads[edge]];
  const backward = !data.directed[edge] && net < 0;
  const [from, to] = backward ? ends.reverse() : ends;
  const link = net || data.directed[edge] ? "→" : "–";
  const lines = [`${nodeName(data, from)} ${link} ${nodeName(data, to)}`];
  if (data.edgeNames?.[edge]) lines.unshift(data.edgeNames[edge]);
  const direction =
    data.twins[edge] >= 0 ? " in this direction" : data.directed[edge] ? ", one way" : "";
  lines.push(`cost ${formatNumber(data.costs[edge], 6)}${direction}`);
  if (data.lower[edge]) lines.push(`lower bound ${formatNumber(data.lower[edge], 6)}`);
  if (Number.isFinite(data.capacity[edge]))
    lines.push(`capacity ${formatNumber(data.capacity[edge], 6)}`);
  if (data.closed[edge]) return [...lines, "closed"];
  if (!frame) return lines;

  const state = frame.state[edge];
  lines.push(`flow ${formatNumber(backward ? -net : net, 4)}${state & SATURATED ? ", full" : ""}`);
  if (frame.twoWayFlow[edge])
    lines.push(`plus ${formatNumber(frame.twoWayFlow[edge])} in both directions`);
  const rise = frame.potential[to] - frame.potential[from];
  const reduced = data.costs[edge] - (link === "→" ? rise : Math.abs(rise));
  // The potentials are in single precision, so a smaller reduced cost is rounding error.
  const noise = 2e-7 * (Math.abs(frame.potential[to]) + Math.abs(frame.potential[from]));
  lines.push(`reduced cost ${Math.abs(reduced) <= noise ? 0 : formatNumber(reduced)}`);
  const change = data.change?.[edge];
  if (change)
    lines.push(`${formatNumber(Math.abs(change))} ${change > 0 ? "more" : "less"} than before`);
  if (data.kind === "planner") return lines;
  const kept =
    state & ALL_KEPT ? "kept in" : state & SOME_KEPT ? "one arc kept in" : "dropped from";
  return [...lines, `${kept} the Newton matrix`];
}
