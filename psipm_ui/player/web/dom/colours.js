/** Read and mix colours that are written as #rrggbb. */

/**
 * Red, green and blue, each from 0 to 255.
 * @param {string} colour As #rrggbb.
 */
export const rgbOf = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/**
 * The colour at position `share`, from 0 to 1, on a scale of evenly spaced colours.
 * @param {string[]} colours
 * @param {number} share
 */
export function interpolateColour(colours, share) {
  const position = share * (colours.length - 1);
  const index = Math.min(Math.floor(position), colours.length - 2);
  const to = rgbOf(colours[index + 1]);
  const mixed = rgbOf(colours[index]).map((from, i) => from + (position - index) * (to[i] - from));
  return `#${mixed.map((value) => Math.round(value).toString(16).padStart(2, "0")).join("")}`;
}
