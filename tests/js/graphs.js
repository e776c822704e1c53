/** Small graphs for the tests, with the payload fields that the camera needs. */

/**
 * @param {number[][]} points The x and y of each node.
 * @param {number[][]} edges The tail, the head and, optionally, the sideways offset of each edge.
 */
export function graph(points, edges) {
  return {
    x: Float32Array.from(points, ([x]) => x),
    y: Float32Array.from(points, ([, y]) => y),
    tails: Int32Array.from(edges, ([tail]) => tail),
    heads: Int32Array.from(edges, ([, head]) => head),
    lanes: Int8Array.from(edges, ([, , offset = 0]) => offset),
    canvas: false,
  };
}

/** The corners of the unit square, anticlockwise from the origin. */
export const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** The unit square. Its edges are the bottom, the right, the top and the left. */
export const SQUARE = graph(CORNERS, [
  [0, 1],
  [1, 2],
  [2, 3],
  [3, 0],
]);

/** On a stage of this width and height, the square's sides are at 56 and 456 pixels. */
export const SIZE = 512;
