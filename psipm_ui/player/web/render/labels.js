/** Names and numbers on the stage, where there is room for them. */

import { lengthOf } from "../canvas/camera.js";
import { short } from "../data/numbers.js";
import { nameOf } from "../data/payload.js";
import { textScale } from "../dom/elements.js";
import { strength } from "./flow.js";
import { markRadii } from "./nodes.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

const FEW_EDGES = 32;
const FEW_NODES = 30;

/** @param {Scene} scene */
export function drawLabels(scene) {
  const { context, data, frame, place, theme } = scene;
  const roomy = place.visible.length <= FEW_EDGES;
  const priced = scene.view === "potentials" || scene.view === "proof";
  const size = (place.visible.length <= 10 ? 16 : 13) * textScale();
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  context.font = `600 ${size}px "Source Sans", system-ui, sans-serif`;
  /** @type {number[][]} */
  const taken = [];
  /**
   * Write `text` clear of a point, in the direction (u, v), unless another label is there.
   * @param {string} text
   * @param {string} colour
   * @param {number[]} anchor x, y, the distance to keep, u and v.
   */
  const write = (text, colour, [x, y, gap, u, v]) => {
    const half = context.measureText(text).width / 2;
    const reach = gap + Math.abs(u) * half + (Math.abs(v) * size) / 2;
    const [cx, cy] = [x + u * reach, y + v * reach];
    if (cx < half || cx > place.width - half || cy < size / 2 || cy > place.height - size / 2)
      return false;
    if (taken.some(([tx, ty, w]) => Math.abs(tx - cx) < w + half + 3 && Math.abs(ty - cy) < size))
      return false;
    taken.push([cx, cy, half]);
    Object.assign(context, { strokeStyle: theme.paper, fillStyle: colour, lineWidth: 4 });
    context.strokeText(text, cx, cy);
    context.fillText(text, cx, cy);
    return true;
  };

  const [discs, squares] = markRadii(scene);
  for (const node of namedNodes(scene)) {
    const showPotential = frame && priced && roomy;
    const text =
      nameOf(data, node).slice(0, 28) +
      (showPotential ? `: y = ${short(frame.potential[node])}` : "");
    const gap = Math.max(discs[node], squares[node], showPotential ? 22 : 6) + 3;
    const at = [place.x[node], place.y[node], gap];
    clearestWays(scene, node).some((way) => write(text, theme.ink, [...at, ...way]));
  }

  const capped = data.capacity.length
    ? place.visible.filter((edge) => Number.isFinite(data.capacity[edge]))
    : [];
  for (const edge of roomy ? place.visible : capped.length <= 12 ? capped : []) {
    const length = lengthOf(place, edge);
    if (length < (roomy ? 60 : 20)) continue;
    const [x0, y0, x1, y1] = place.lines.subarray(4 * edge, 4 * edge + 4);
    const up = x1 >= x0 ? 1 : -1;
    const [u, v] = [(up * (y1 - y0)) / length, (up * (x0 - x1)) / length];
    const at = [(x0 + x1) / 2, (y0 + y1) / 2, 13];
    const flow = Math.abs((data.lit ?? frame?.net)?.[edge] ?? 0);
    const bound = Number.isFinite(data.capacity[edge]) ? ` of ${short(data.capacity[edge])}` : "";
    if (roomy) write(`cost ${short(data.costs[edge])}`, theme.muted, [...at, -u, -v]);
    const change = (scene.view === "change" && data.change?.[edge]) || 0;
    if (change) {
      const colour = change > 0 ? theme.flow : theme.amber;
      write(`${change > 0 ? "+" : "−"}${short(Math.abs(change))}`, colour, [...at, u, v]);
    }
    if (scene.view === "flow" && (bound || strength(scene, flow) > 0.03)) {
      write(
        frame || flow ? `${short(flow)}${bound}` : bound.replace(" of", "capacity"),
        theme.flow,
        [...at, u, v],
      );
    }
  }
}

/**
 * Every node when few are in sight; else a few loaded ones, if they have real names.
 * @param {Scene} scene
 */
function namedNodes({ data, mass, place }) {
  const [inSight, loaded] = /** @type {number[][]} */ ([[], []]);
  for (let node = 0; node < place.x.length; node++) {
    if (inSight.length > FEW_NODES && (!data.names || loaded.length > FEW_NODES)) break;
    const [x, y] = [place.x[node], place.y[node]];
    if (x < 0 || x > place.width || y < 0 || y > place.height) continue;
    if (inSight.length <= FEW_NODES) inSight.push(node);
    if (!(mass.source[node] || mass.sink[node]) || data.litNodes?.[node] === 0) continue;
    if (Number.isNaN(Number(nameOf(data, node)))) loaded.push(node);
  }
  if (inSight.length <= FEW_NODES) return inSight;
  return loaded.length <= FEW_NODES ? loaded : [];
}

/**
 * Up, down, right and left, with those furthest from the node's edges first.
 * @param {Scene} scene
 * @param {number} node
 */
function clearestWays({ data, place }, node) {
  const angles = [...place.visible.filter((e) => data.tails[e] === node || data.heads[e] === node)]
    .map((edge) => data.tails[edge] + data.heads[edge] - node)
    .map((other) => Math.atan2(place.y[other] - place.y[node], place.x[other] - place.x[node]));
  /** @param {number[]} way */
  const blocked = ([u, v]) =>
    Math.max(0.3, ...angles.slice(0, 50).map((a) => u * Math.cos(a) + v * Math.sin(a)));
  return [
    [0, -1],
    [0, 1],
    [1, 0],
    [-1, 0],
  ].sort((a, b) => blocked(a) - blocked(b));
}
