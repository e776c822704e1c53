/**
 * Show the two loops along the timeline. Each band is one proximal step (the outer loop), and each
 * of its cells is one Newton step (the inner loop).
 */

import { el } from "../dom/elements.js";

/**
 * The number of Newton steps in each proximal step.
 * @param {number[]} proximalSteps The proximal step of each iterate, from the starting point on.
 */
export function innerCounts(proximalSteps) {
  /** @type {number[]} */
  const counts = [];
  for (let i = 1; i < proximalSteps.length; i++) {
    if (i === 1 || proximalSteps[i] !== proximalSteps[i - 1]) counts.push(0);
    counts[counts.length - 1]++;
  }
  return counts;
}

/**
 * @param {number[]} counts
 * @param {number} iteration
 */
export function describeLoops(counts, iteration) {
  let inner = iteration;
  for (const [outer, count] of counts.entries()) {
    if (inner > 0 && inner <= count)
      return `proximal step ${outer + 1} of ${counts.length} · Newton step ${inner} of ${count}`;
    inner -= count;
  }
  return "starting point";
}

export class LoopBands {
  bands = el("div", { class: "ps-loop-bands", "data-testid": "loops", hidden: "" });
  caption = el("p", { class: "ps-loop-caption", hidden: "" });
  /** @type {number[] | null} */
  #proximalSteps = null;
  /** @type {number[]} */
  #counts = [];

  /**
   * @param {number[] | null} proximalSteps Null hides the bands.
   * @param {number} iteration
   */
  show(proximalSteps, iteration) {
    if (proximalSteps !== this.#proximalSteps) {
      this.#proximalSteps = proximalSteps;
      this.#counts = innerCounts(proximalSteps ?? []);
      this.bands.hidden = this.caption.hidden = !proximalSteps;
      this.bands.classList.toggle("ps-crowded", (proximalSteps?.length ?? 0) > 60);
      this.bands.replaceChildren(
        ...this.#counts.map((count) => el("span", { style: `--ps-count: ${count}` })),
      );
    }
    const text = describeLoops(this.#counts, iteration);
    if (text !== this.caption.textContent) this.caption.textContent = text;
  }
}
