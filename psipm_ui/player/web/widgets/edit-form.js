/** The small form that changes one edge or node. */

import { clamp } from "../data/numbers.js";
import { nameOf } from "../data/payload.js";
import { button, el } from "../dom/elements.js";

/** @typedef {import("../data/action-queue.js").Edit} Edit */

export class Editor {
  element = el("form", { class: "ps-editor", "aria-label": "Edit", hidden: "" });
  /** @type {import("../data/payload.js").Thing | null} */
  thing = null;
  #stage;

  /** @param {import("./stage.js").Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    this.element.addEventListener("keydown", (event) => event.key === "Escape" && this.close());
  }

  /**
   * @param {import("../data/payload.js").Thing | null} thing
   * @param {import("../canvas/camera.js").Point} at
   */
  open(thing, at) {
    const { data, place } = this.#stage;
    if (!thing || !data || !place) return this.close();
    this.thing = thing;
    const { node, edge = 0 } = thing;
    const parts = node === undefined ? this.#forEdge(data, edge) : this.#forNode(data, node);
    this.element.replaceChildren(...parts);
    this.element.hidden = false;
    const { offsetWidth: wide, offsetHeight: high } = this.element;
    const x = at.x + 24 + wide < place.width ? at.x + 24 : Math.max(0, at.x - 24 - wide);
    this.element.style.translate = `${x}px ${clamp(at.y - high / 2, 4, place.height - high - 4)}px`;
    const first = this.element.querySelector("input") ?? this.element.querySelector("button");
    first?.focus({ preventScroll: true });
    this.element.querySelector("input")?.select();
  }

  close() {
    if (this.element.matches(":focus-within")) this.#stage.surface.focus({ preventScroll: true });
    [this.thing, this.element.hidden] = [null, true];
    this.#stage.redraw();
  }

  /**
   * @param {string} label
   * @param {string} help
   * @param {Edit[]} edits
   */
  #action(label, help, ...edits) {
    return button(label, help, () => this.#make(edits), label);
  }

  /** @param {Edit[]} edits */
  #make(edits) {
    if (edits.length) this.#stage.strokes.edit(...edits);
    this.close();
  }

  /**
   * @param {import("../data/payload.js").Payload} data
   * @param {number} node
   */
  #forNode(data, node) {
    const remove = this.#action("Delete node", "Remove it and its edges.", ["delete_node", node]);
    return [el("b", {}, `Node ${nameOf(data, node)}`), el("div", {}, remove)];
  }

  /**
   * @param {import("../data/payload.js").Payload} data
   * @param {number} edge
   */
  #forEdge(data, edge) {
    const [tail, head] = [data.tails, data.heads].map((ends) => nameOf(data, ends[edge]));
    const limit = Number.isFinite(data.capacity[edge]) ? `${data.capacity[edge]}` : "";
    const price = `${Number(data.costs[edge].toPrecision(10))}`;
    const number = { type: "number", step: "any" };
    const cost = el("input", { ...number, required: "", value: price });
    const least = `${Math.max(data.lower[edge] ?? 0, 0)}`;
    const capacity = el("input", { ...number, min: least, placeholder: "none", value: limit });
    const way = el(
      "select",
      { "aria-label": "Direction" },
      new Option("both ways", "both"),
      new Option(`to ${head} only`, "forward"),
      new Option(`to ${tail} only`, "backward"),
    );
    const direction = data.directed[edge] ? "forward" : "both";
    way.value = direction;
    this.element.onsubmit = (event) => {
      event.preventDefault();
      /** @type {Edit[]} */
      const edits = [];
      if (cost.value !== price) edits.push(["cost", edge, cost.valueAsNumber]);
      if (capacity.value !== limit)
        edits.push(["capacity", edge, capacity.value ? capacity.valueAsNumber : null]);
      if (way.value !== direction) edits.push(["direction", edge, way.value]);
      this.#make(edits);
    };
    return [
      el("b", {}, `${tail} ${data.directed[edge] ? "→" : "–"} ${head}`),
      el("label", {}, "Cost", cost),
      el("label", {}, "Capacity", capacity),
      el("label", {}, "Direction", way),
      el(
        "div",
        {},
        el("button", { class: "ps-primary", title: "Solve with these values." }, "Apply"),
        this.#action("Delete", "Remove the edge.", ["delete_edge", edge]),
      ),
      el("div", {}, ...this.#closures(data, edge)),
    ];
  }

  /**
   * A two-way street that came as two one-way edges can be closed as one.
   * @param {import("../data/payload.js").Payload} data
   * @param {number} edge
   */
  #closures({ closed, twins }, edge) {
    const [kind, verb, help] = closed[edge]
      ? ["open", "Reopen", "Let mass use it again."]
      : ["close", "Close", "Keep it, but let no mass through."];
    const twin = twins[edge] ?? -1;
    if (twin < 0 || closed[twin] !== closed[edge])
      return [this.#action(`${verb} edge`, help, [kind, edge])];
    return [
      this.#action(`${verb} this way`, help, [kind, edge]),
      this.#action(`${verb} both ways`, help, [kind, edge], [kind, twin]),
    ];
  }
}
