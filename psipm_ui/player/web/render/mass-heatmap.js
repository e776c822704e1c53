/**
 * Draw sources and sinks as a heat map, when so many nodes have mass that a marker on each would
 * hide the flow.
 */

import { rgbOf } from "../dom/colours.js";
import { contextOf, el } from "../dom/elements.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

const MIN_NODES_WITH_MASS = 2000;
const MAX_SPACING = 14; // pixels between nodes, below which their markers would overlap

/** @type {WeakMap<Float64Array, number>} */
const counts = new WeakMap();

/** @param {import("../data/payload.js").Payload} data */
function countNodesWithMass({ source, sink }) {
  const count =
    counts.get(source) ?? source.reduce((sum, amount, node) => sum + +(amount + sink[node] > 0), 0);
  counts.set(source, count);
  return count;
}

/** @param {Scene} scene */
export const usesMassHeatmap = ({ data, placement }) =>
  countNodesWithMass(data) > MIN_NODES_WITH_MASS && placement.spacing < MAX_SPACING;

/**
 * Whether the mass lies in a few small regions, rather than all over the graph.
 * @param {Scene} scene
 */
export const isMassConcentrated = ({ data }) => countNodesWithMass(data) < data.x.length / 4;

/**
 * Colour each cell by its net supply: source mass minus sink mass.
 * @param {Scene} scene
 * @param {number[]} units The divisors of the source amounts and of the sink amounts.
 */
export function drawMassHeatmap(scene, units) {
  const { context, placement, mass, theme } = scene;
  const maxAlpha = isMassConcentrated(scene) ? 170 : 115; // of 255
  const cell = Math.max(2, 0.7 * placement.spacing);
  const [width, height] = [placement.width, placement.height].map((side) => Math.ceil(side / cell));
  const net = new Float64Array(width * height);
  for (let node = 0; node < placement.x.length; node++) {
    const amount = mass.source[node] / units[0] - mass.sink[node] / units[1];
    if (amount)
      /**
       * Divide `amount` among the cells within two cells of (x, y). Without this smoothing, a
       * regular grid of nodes shows a moiré pattern.
       */
      spread(net, width, placement.x[node] / cell - 0.5, placement.y[node] / cell - 0.5, amount);
  }
  // Sources and sinks have separate scales, since one may be much more concentrated.
  const sides = [theme.source, theme.sink].map((colour, side) => {
    const sizes = net.map((value) => (side ? -value : value)).filter((value) => value > 0);
    return { colour: rgbOf(colour), full: sizes.sort()[Math.floor(0.95 * sizes.length)] };
  });
  const image = new ImageData(width, height);
  net.forEach((value, at) => {
    if (!value) return;
    const { colour, full } = sides[value > 0 ? 0 : 1];
    image.data.set(colour, 4 * at);
    image.data[4 * at + 3] = maxAlpha * Math.sqrt(Math.min(1, Math.abs(value) / full));
  });
  const canvas = Object.assign(el("canvas"), { width, height });
  contextOf(canvas).putImageData(image, 0, 0);
  context.drawImage(canvas, 0, 0, cell * width, cell * height);
}

/**
 * Share `amount` among the cells within two of (x, y), so that a lattice of nodes shows no moiré.
 * @param {Float64Array} cells
 * @param {number} width
 * @param {number} x
 * @param {number} y
 * @param {number} amount
 */
function spread(cells, width, x, y, amount) {
  const [right, bottom] = [Math.min(width - 1, x + 2), Math.min(cells.length / width - 1, y + 2)];
  for (let row = Math.max(0, Math.ceil(y - 2)); row <= bottom; row++) {
    for (let column = Math.max(0, Math.ceil(x - 2)); column <= right; column++) {
      cells[row * width + column] += amount * (2 - Math.abs(row - y)) * (2 - Math.abs(column - x));
    }
  }
}
