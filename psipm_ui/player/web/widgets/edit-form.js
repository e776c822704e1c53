/** The pop-up form of the Edit tool, which changes or deletes one edge or node. */

import { clamp } from "../data/numbers.js";
import { nodeName } from "../data/payload.js";
import { button, el } from "../dom/elements.js";

/** @typedef {import("../data/action-queue.js").Edit} Edit */

export class EditForm {
  element = el("form", { class: "ps-edit-form", "aria-label": "Edit", hidden: "" });
  /** @type {import("../data/payload.js").GraphItem | null} */
  item = null;
  #stage;

  /** @param {import("./stage.js").Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    this.element.addEventListener("keydown", (event) => event.key === "Escape" && this.close());
  }

  /**
   * @param {import("../data/payload.js").GraphItem | null} item
   * @param {import("../canvas/camera.js").Point} at
   */
  open(item, at) {
    const { data, placement } = this.#stage;
    if (!item || !data || !placement) return this.close();
    this.item = item;
    const { node, edge = 0 } = item;
    const parts = node === undefined ? this.#forEdge(data, edge) : this.#forNode(data, node);
    this.element.replaceChildren(...parts);
    this.element.hidden = false;
    const { offsetWidth: ownWidth, offsetHeight: ownHeight } = this.element;
    const x =
      at.x + 24 + ownWidth < placement.width ? at.x + 24 : Math.max(0, at.x - 24 - ownWidth);
    this.element.style.translate = `${x}px ${clamp(at.y - ownHeight / 2, 4, placement.height - ownHeight - 4)}px`;
    const first = this.element.querySelector("input") ?? this.element.querySelector("button");
    first?.focus({ preventScroll: true });
    this.element.querySelector("input")?.select();
  }

  close() {
    if (this.element.matches(":focus-within")) this.#stage.surface.focus({ preventScroll: true });
    [this.item, this.element.hidden] = [null, true];
    this.#stage.redraw();
  }

  /**
   * @param {string} label
   * @param {string} help
   * @param {Edit[]} edits
   */
  #editButton(label, help, ...edits) {
    return button(label, help, () => this.#submit(edits), label);
  }

  /** @param {Edit[]} edits */
  #submit(edits) {
    if (edits.length) this.#stage.actions.edit(...edits);
    this.close();
  }

  /**
   * @param {import("../data/payload.js").Payload} data
   * @param {number} node
   */
  #forNode(data, node) {
    const remove = this.#editButton("Delete node", "Remove this node and its edges.", [
      "delete_node",
      node,
    ]);
    return [el("b", {}, `Node ${nodeName(data, node)}`), el("div", {}, remove)];
  }

  /**
   * @param {import("../data/payload.js").Payload} data
   * @param {number} edge
   */
  #forEdge(data, edge) {
    const [tail, head] = [data.tails, data.heads].map((ends) => nodeName(data, ends[edge]));
    const ends = `${tail} ${data.directed[edge] ? "→" : "–"} ${head}`;
    const oldCapacity = Number.isFinite(data.capacity[edge]) ? `${data.capacity[edge]}` : "";
    const oldCost = `${Number(data.costs[edge].toPrecision(10))}`;
    const number = { type: "number", step: "any" };
    const cost = el("input", { ...number, required: "", value: oldCost });
    const least = `${Math.max(data.lower[edge] ?? 0, 0)}`;
    const capacity = el("input", {
      ...number,
      min: least,
      placeholder: "none",
      value: oldCapacity,
    });
    const directionMenu = el(
      "select",
      { "aria-label": "Direction" },
      new Option("both ways", "both"),
      new Option(`to ${head} only`, "forward"),
      new Option(`to ${tail} only`, "backward"),
    );
    const direction = data.directed[edge] ? "forward" : "both";
    directionMenu.value = direction;
    this.element.onsubmit = (event) => {
      event.preventDefault();
      /** @type {Edit[]} */
      const edits = [];
      if (cost.value !== oldCost) edits.push(["cost", edge, cost.valueAsNumber]);
      if (capacity.value !== oldCapacity)
        edits.push(["capacity", edge, capacity.value ? capacity.valueAsNumber : null]);
      if (directionMenu.value !== direction) edits.push(["direction", edge, directionMenu.value]);
      this.#submit(edits);
    };
    return [
      el("b", {}, data.edgeNames?.[edge] ? `${data.edgeNames[edge]} (${ends})` : ends),
      el("label", {}, "Cost", cost),
      el("label", {}, "Capacity", capacity),
      el("label", {}, "Direction", directionMenu),
      el(
        "div",
        {},
        el("button", { class: "ps-primary", title: "Solve with these values." }, "Apply"),
        this.#editButton("Delete", "Remove this edge.", ["delete_edge", edge]),
      ),
      el("div", {}, ...this.#closeButtons(data, edge)),
    ];
  }

  /**
   * The buttons that close or reopen an edge. If a one-way edge has a partner in the opposite
   * direction, as in a street map, a second button acts on both.
   * @param {import("../data/payload.js").Payload} data
   * @param {number} edge
   */
  #closeButtons({ closed, twins }, edge) {
    const [kind, verb, help] = closed[edge]
      ? ["open", "Reopen", "Allow flow on this edge again."]
      : ["close", "Close", "Keep this edge in the graph, but allow no flow on it."];
    const reverse = twins[edge] ?? -1;
    if (reverse < 0 || closed[reverse] !== closed[edge])
      return [this.#editButton(`${verb} edge`, help, [kind, edge])];
    return [
      this.#editButton(`${verb} this way`, help, [kind, edge]),
      this.#editButton(`${verb} both ways`, help, [kind, edge], [kind, reverse]),
    ];
  }
}
