/**
 * The response curve over one slider: a bar for the iterations at each stop, with failures marked.
 * The size of the factor can be drawn as a line over the bars.
 */

import { largest } from "../data/numbers.js";
import { el, svgEl } from "../dom/elements.js";

/** @typedef {import("../data/sliders.js").ResponsePoint} ResponsePoint */

export class ResponseCurve {
  element = el("div", { class: "ps-response", "aria-hidden": "true" });
  /**
   * The latest point at each value. One that belongs to earlier settings is drawn pale until its
   * replacement arrives, so that the curve does not flicker during a drag.
   * @type {Map<number, ResponsePoint & {outdated?: boolean}>}
   */
  #points = new Map();

  /** @param {boolean} showsFactor */
  constructor(showsFactor) {
    this.showsFactor = showsFactor;
  }

  /**
   * @param {ResponsePoint[]} points
   * @param {boolean} keepOutdated
   */
  load(points, keepOutdated) {
    if (!keepOutdated) this.#points.clear();
    for (const point of this.#points.values()) point.outdated = true;
    for (const point of points) this.#points.set(point.value, { ...point });
  }

  /**
   * The point at a value, if it is known for the current settings.
   * @param {number} value
   */
  at(value) {
    const point = this.#points.get(value);
    return point?.outdated ? undefined : point;
  }

  /**
   * @param {number[]} stops
   * @param {number} current The index of the slider's stop.
   */
  draw(stops, current) {
    const points = stops.map((value) => this.#points.get(value));
    // A flat curve stays low. The square root keeps short runs visible beside very long ones.
    const counts = points.flatMap((point) => point?.iterations ?? []);
    const solved = points.flatMap((point) => (point && !point.failure ? point.iterations : []));
    const top = Math.max(largest(counts), solved.length ? 4 * Math.min(...solved) : 0, 1);
    const bars = points.map((point, index) => {
      const height = point ? 100 * Math.sqrt(point.iterations / top) : 0;
      const bar = el("span", { style: `left: ${across(index, stops)}%; height: ${height}%` });
      bar.dataset.state =
        !point || point.outdated ? "unknown" : point.failure ? "failed" : "solved";
      bar.classList.toggle("ps-current", index === current);
      return bar;
    });
    this.element.style.setProperty("--ps-bar-width", `${72 / (stops.length - 1)}%`);
    this.element.replaceChildren(...bars, this.showsFactor ? this.#factorLine(stops) : "");
  }

  /** @param {number[]} stops */
  #factorLine(stops) {
    const sizes = stops.map((value) => this.at(value)?.factorSize ?? 0);
    const top = largest(sizes);
    const points = sizes.flatMap((size, index) =>
      size ? `${across(index, stops)},${100 - (96 * size) / top}` : [],
    );
    const svg = svgEl("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" });
    svg.append(svgEl("polyline", { points: points.join(" ") }));
    return svg;
  }
}

/**
 * The position of a stop, in per cent of the slider's length.
 * @param {number} index
 * @param {number[]} stops
 */
export const across = (index, stops) => (100 * index) / (stops.length - 1);
