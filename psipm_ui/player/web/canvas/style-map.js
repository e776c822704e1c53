/**
 * Find the style that is on top at each pixel. Lines are marked one pixel wide and widened
 * afterwards, so a wide line costs no more than a thin one, however many lines overlap.
 *
 * Styles are numbered from 1, with higher numbers on top. 0 means that nothing is drawn.
 */

import { EdgeTracer, isCrowded, listPixels } from "./edge-pixels.js";

/** @typedef {import("./camera.js").Placement} Placement */

// The edges that are traced for one layer of a moving picture cover about this many pixels.
const AREA_IN_MOTION = 1_200_000;

export class StyleMap {
  /** @type {import("./edge-pixels.js").PixelLists | null} */
  #lists = null;
  #tracer;
  #centres;
  #widened;

  /** @param {Placement} placement */
  constructor(placement) {
    this.placement = placement;
    this.#tracer = new EdgeTracer(placement);
    const size = 4 * Math.ceil((placement.width * placement.height) / 4); // to read four at a time
    this.#centres = new Uint8Array(size);
    this.#widened = new Uint8Array(size);
  }

  /**
   * The style of each pixel, valid until the next call.
   * @param {Uint8Array} styles Of each edge.
   * @param {Uint8Array} thickness Of each style, in pixels. 0 leaves its edges out.
   * @param {Int32Array} counts How many visible edges each style has.
   * @param {boolean} inMotion Whether the picture is shown for one frame only. On a crowded stage,
   *   only the top edges are then traced whole. The rest are marked from their shortened lists.
   */
  draw(styles, thickness, counts, inMotion) {
    const { placement } = this;
    const [centres, crowded] = [this.#centres.fill(0), isCrowded(placement)];
    if (inMotion || !crowded) {
      this.#lists ??= listPixels(placement);
      markListed(centres, this.#lists, styles, thickness);
    }
    if (crowded) {
      const budgets = inMotion
        ? shareBudget(thickness, counts, placement.totalLength / placement.visible.length)
        : Int32Array.from(thickness, (pixels) => (pixels ? 2 ** 31 - 1 : 0));
      markTraced(centres, this.#tracer, placement.visible, styles, budgets);
    }
    if (thickness.every((pixels) => pixels < 2)) return centres;
    widen(centres, this.#widened, placement, thickness);
    return this.#widened;
  }
}

/**
 * @param {Uint8Array} centres
 * @param {import("./edge-pixels.js").PixelLists} lists
 * @param {Uint8Array} styles
 * @param {Uint8Array} thickness
 */
function markListed(centres, { edges, starts, pixels }, styles, thickness) {
  for (let i = 0; i < edges.length; i++) {
    const style = styles[edges[i]];
    if (!thickness[style]) continue;
    for (let at = starts[i], end = starts[i + 1]; at < end; at++) mark(centres, pixels[at], style);
  }
}

/**
 * How many pixels each style may trace in one frame. The top styles come first.
 * @param {Uint8Array} thickness
 * @param {Int32Array} counts
 * @param {number} meanLength
 */
function shareBudget(thickness, counts, meanLength) {
  const budgets = new Int32Array(thickness.length);
  for (let style = budgets.length - 1, area = AREA_IN_MOTION; style > 0; style--) {
    if (!thickness[style]) continue;
    const width = Math.max(2, thickness[style]); // to limit the time that thin lines take
    budgets[style] = Math.min(counts[style] * meanLength, area / width);
    area -= budgets[style] * width;
  }
  return budgets;
}

/**
 * @param {Uint8Array} centres
 * @param {EdgeTracer} tracer
 * @param {Int32Array} edges
 * @param {Uint8Array} styles
 * @param {Int32Array} budgets The pixels that each style may trace. They are used up.
 */
function markTraced(centres, tracer, edges, styles, budgets) {
  // From the last edge, because the shortened lists hold the first edges nearly whole.
  for (let i = edges.length - 1; i >= 0; i--) {
    const style = styles[edges[i]];
    if (budgets[style] <= 0) continue;
    const count = tracer.trace(edges[i]);
    const { pixels } = tracer;
    budgets[style] -= count;
    for (let at = 0; at < count; at++) mark(centres, pixels[at], style);
  }
}

/**
 * Extend each marked pixel to the left, right, top and bottom.
 * @param {Uint8Array} centres
 * @param {Uint8Array} widened Receives the result.
 * @param {Placement} placement
 * @param {Uint8Array} thickness A higher style is taken to be at least as wide as a lower one.
 */
function widen(centres, widened, { width, height }, thickness) {
  const fours = new Int32Array(centres.buffer);
  widened.set(centres);
  for (let y = 0; y < height; y++) {
    for (let x = 0, row = y * width; x < width; x++) {
      const at = row + x;
      if (!fours[at >> 2]) {
        x += 3 - (at & 3);
        continue;
      }
      const style = centres[at];
      const pixels = thickness[style];
      if (pixels < 2) continue;
      const before = pixels >> 1,
        after = (pixels - 1) >> 1;
      // A neighbour with the same style or a higher one covers its side already.
      if (x > 0 && centres[at - 1] < style)
        for (let i = Math.min(before, x); i > 0; i--) mark(widened, at - i, style);
      if (y > 0 && centres[at - width] < style)
        for (let i = Math.min(before, y); i > 0; i--) mark(widened, at - i * width, style);
      if (!after) continue;
      if (x < width - 1 && centres[at + 1] < style)
        for (let i = Math.min(after, width - 1 - x); i > 0; i--) mark(widened, at + i, style);
      if (y < height - 1 && centres[at + width] < style)
        for (let i = Math.min(after, height - 1 - y); i > 0; i--)
          mark(widened, at + i * width, style);
    }
  }
}

/**
 * Raise a pixel to `style`. It uses no branch, which would be mispredicted half of the time.
 * @param {Uint8Array} map
 * @param {number} at
 * @param {number} style
 */
function mark(map, at, style) {
  const excess = map[at] - style;
  map[at] = style + (excess & ~(excess >> 31));
}
