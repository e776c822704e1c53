/** Draw the node potentials as a smooth heat map that covers the area between the nodes. */

import { clamp } from "../data/numbers.js";
import { interpolateColour, rgbOf } from "../dom/colours.js";
import { contextOf, el } from "../dom/elements.js";

const CELL = 4; // the side of one cell of the heat map, in pixels
export const POTENTIAL_HEATMAP_ALPHA = 0.55;

/**
 * Each cell takes a weighted mean of the nodes near it, and fades where there are none.
 * @param {import("../canvas/scene.js").Scene} scene
 * @param {Float32Array} values
 * @param {[number, number]} range
 */
export function drawPotentialHeatmap({ context, data, placement }, values, [low, high]) {
  const [width, height] = [placement.width, placement.height].map((side) => Math.ceil(side / CELL));
  const radius = clamp(2 * placement.spacing, 8, 1200) / CELL;
  const [sums, weights] = [0, 1].map(() => new Float64Array(width * height));
  const coverage = new Float32Array(width * height);
  values.forEach((value, node) => {
    const [x, y] = [placement.x[node] / CELL - 0.5, placement.y[node] / CELL - 0.5];
    const share = clamp((value - low) / (high - low), 0, 1);
    const [right, bottom] = [Math.min(width - 1, x + radius), Math.min(height - 1, y + radius)];
    for (let row = Math.max(0, Math.ceil(y - radius)); row <= bottom; row++) {
      for (let column = Math.max(0, Math.ceil(x - radius)); column <= right; column++) {
        const squared = ((column - x) ** 2 + (row - y) ** 2) / radius ** 2;
        if (squared >= 1) continue;
        const [cell, weight] = [row * width + column, (1 - squared) ** 2 / (squared + 0.01)];
        sums[cell] += weight * share;
        weights[cell] += weight;
        coverage[cell] = Math.max(coverage[cell], 1 - squared);
      }
    }
  });
  const palette = Array.from({ length: 256 }, (_, i) =>
    rgbOf(interpolateColour(data.potentialColours, i / 255)),
  );
  const image = new ImageData(width, height);
  weights.forEach((weight, cell) => {
    if (!weight) return;
    image.data.set(palette[Math.round((255 * sums[cell]) / weight)], 4 * cell);
    image.data[4 * cell + 3] = 255 * POTENTIAL_HEATMAP_ALPHA * Math.min(1, 2 * coverage[cell] ** 2);
  });
  const canvas = Object.assign(el("canvas"), { width, height });
  contextOf(canvas).putImageData(image, 0, 0);
  context.drawImage(canvas, 0, 0, CELL * width, CELL * height);
}
