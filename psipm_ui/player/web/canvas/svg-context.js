/**
 * A replacement for a canvas context that records the drawing as SVG, for "Save as SVG". It has
 * only the methods that the code in `render/` calls.
 */

import { contextOf, el, svgEl } from "../dom/elements.js";

/** @param {number[]} values */
const rounded = (...values) => values.map((value) => Math.round(value * 100) / 100).join(" ");

/**
 * The app's own typeface is missing where the file is opened, so use one that most computers have.
 * @param {string} font
 */
const portable = (font) => font.replace(/(?<=px) .*/, " Arial, Helvetica, sans-serif");

export class SvgContext {
  fillStyle = "#000";
  strokeStyle = "#000";
  lineWidth = 1;
  lineCap = "butt";
  globalAlpha = 1;
  font = "";
  /** @type {number[]} */
  #dash = [];
  #path = "";
  #measuringContext = contextOf(el("canvas"));
  /** The latest path. Further shapes in the same style are appended to it. */
  #pending = { style: "", path: "" };

  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.root = svgEl("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  }

  toString() {
    this.#flush();
    return new XMLSerializer().serializeToString(this.root);
  }

  /** @param {number[]} dash */
  setLineDash(dash) {
    this.#dash = dash;
  }

  beginPath() {
    this.#path = "";
  }

  closePath() {
    this.#path += "Z";
  }

  /** @param {[number, number]} point */
  moveTo(...point) {
    this.#path += `M${rounded(...point)}`;
  }

  /** @param {[number, number]} point */
  lineTo(...point) {
    this.#path += `L${rounded(...point)}`;
  }

  /**
   * Add a full circle. The drawing code needs no other arcs.
   * @param {number[]} circle
   */
  arc(...[x, y, r]) {
    const half = `a${rounded(r, r)} 0 1 1 `;
    this.#path += `M${rounded(x + r, y)}${half}${rounded(-2 * r, 0)}${half}${rounded(2 * r, 0)}`;
  }

  /** @param {number[]} box */
  rect(...[x, y, width, height]) {
    this.#path += `M${rounded(x, y)}h${rounded(width)}v${rounded(height)}h${rounded(-width)}Z`;
  }

  /** @param {number[]} box */
  fillRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.fill();
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number[]} box
   */
  drawImage(canvas, ...[x, y, width, height]) {
    this.#flush();
    this.root.append(svgEl("image", { href: canvas.toDataURL(), x, y, width, height }));
  }

  fill() {
    this.#addPath({ fill: this.fillStyle });
  }

  stroke() {
    this.#addPath({
      ...this.#strokeAttributes(),
      "stroke-dasharray": this.#dash.join(" ") || "none",
    });
  }

  /** @param {string} text */
  measureText(text) {
    this.#measuringContext.font = portable(this.font);
    return this.#measuringContext.measureText(text);
  }

  /** @param {[string, number, number]} label */
  fillText(...label) {
    this.#addText(label, { fill: this.fillStyle });
  }

  /** @param {[string, number, number]} label */
  strokeText(...label) {
    this.#addText(label, { ...this.#strokeAttributes(), "stroke-linejoin": "round" });
  }

  #strokeAttributes() {
    const [stroke, width] = [this.strokeStyle, rounded(this.lineWidth)];
    return { fill: "none", stroke, "stroke-width": width, "stroke-linecap": this.lineCap };
  }

  /** @param {Record<string, string>} attributes */
  #addPath(attributes) {
    if (!this.#path) return;
    const style = JSON.stringify({ ...attributes, opacity: this.globalAlpha });
    if (style !== this.#pending.style) this.#flush();
    this.#pending = { style, path: this.#pending.path + this.#path };
  }

  #flush() {
    const { style, path } = this.#pending;
    if (path) this.root.append(svgEl("path", { d: path, ...JSON.parse(style) }));
    this.#pending = { style: "", path: "" };
  }

  /**
   * @param {[string, number, number]} label
   * @param {Record<string, string>} attributes
   */
  #addText([text, x, y], attributes) {
    this.#flush();
    const position = { x, y, dy: "0.35em", "text-anchor": "middle" };
    // The text keeps its measured width in any typeface, so that it cannot cover its neighbours.
    const type = {
      style: `font: ${portable(this.font)}`,
      textLength: rounded(this.measureText(text).width),
      lengthAdjust: "spacingAndGlyphs",
    };
    // XML does not allow control characters.
    this.root
      .appendChild(svgEl("text", { ...position, ...type, ...attributes }))
      .append(text.replace(/\p{Cc}/gu, " "));
  }
}
