/**
 * Create HTML and SVG elements, and read the page's display preferences. Text is always inserted as
 * text, never as markup, so a node's name cannot inject HTML.
 */

/**
 * Create an HTML element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/**
 * @param {string} name The accessible name.
 * @param {string} help The tooltip.
 * @param {() => void} action
 * @param {...(Node | string)} content
 */
export function button(name, help, action, ...content) {
  const element = el("button", { type: "button", "aria-label": name, title: help }, ...content);
  element.addEventListener("click", action);
  return element;
}

/**
 * Create an SVG element.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function svgEl(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  return element;
}

/** @param {string} path A path in a 16 × 16 box. */
export function icon(path) {
  const svg = svgEl("svg", { viewBox: "0 0 16 16", class: "ps-icon" });
  svg.append(svgEl("path", { d: path }));
  return svg;
}

/** @typedef {{label: string, help: string, swatch?: string}} ToggleOption */

/**
 * A row of buttons, of which exactly one is pressed.
 * @template {string} Value
 * @param {string} name
 * @param {Record<Value, ToggleOption>} options
 * @param {readonly Value[]} offered
 * @param {Value} pressed
 * @param {(value: Value) => void} choose
 */
export function toggleGroup(name, options, offered, pressed, choose) {
  /** @param {Value} chosen */
  const press = (chosen) => {
    for (const [i, each] of buttons.entries())
      each.setAttribute("aria-pressed", `${offered[i] === chosen}`);
  };
  const buttons = offered.map((value) => {
    const { label, help, swatch } = options[value];
    const action = () => {
      press(value);
      choose(value);
    };
    return button(label, help, action, ...(swatch ? [el("i", { class: swatch })] : []), label);
  });
  press(pressed);
  return el("div", { class: "ps-toggle-group", role: "group", "aria-label": name }, ...buttons);
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

export const prefersReducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

export const PRESENTING_CLASS = "ps-presenting"; // set on <html> in presentation mode
export const isPresenting = () => document.documentElement.classList.contains(PRESENTING_CLASS);
/** The factor by which text on the canvas and in the charts is enlarged. */
export const textScale = () => (isPresenting() ? 1.35 : 1);
