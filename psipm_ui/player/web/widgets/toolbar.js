/** The buttons that choose a tool and a view, and the zoom buttons. */

import { button, el, icon, toggleGroup } from "../dom/elements.js";

/** @type {Record<import("../data/payload.js").Tool, import("../dom/elements.js").ToggleOption>} */
const TOOLS = {
  ask: { label: "Ask", help: "Click a source, a sink or an edge to see its routes." },
  walk: { label: "Route", help: "Click nodes one after another to make a route." },
  source: {
    label: "Source",
    help: "Click or drag over nodes to add source mass. Drag a source or a sink to move it.",
    swatch: "ps-source",
  },
  sink: {
    label: "Sink",
    help: "Click or drag over nodes to add sink mass. Drag a source or a sink to move it.",
    swatch: "ps-sink",
  },
  erase: { label: "Erase", help: "Click or drag over nodes to remove their mass." },
  edit: {
    label: "Edit",
    help: "Click an edge to close or change it. Drag a node to move it, or click it to delete it.",
  },
  draw: { label: "Draw", help: "Click to add a node. Drag from a node to add an edge." },
  pan: {
    label: "Pan",
    help: "Drag to move the graph. With any tool, hold Shift and drag to move it, or scroll to zoom.",
  },
};

/** @type {Record<import("../data/payload.js").View, import("../dom/elements.js").ToggleOption>} */
const VIEWS = {
  flow: { label: "Flow", help: "The flow on each edge. A wider line carries more mass." },
  matrix: {
    label: "Newton matrix",
    help: "Which edges this iteration keeps in the Newton matrix, and which it drops.",
  },
  potentials: { label: "Potentials", help: "The dual variables: the price of mass at each node." },
  proof: {
    label: "Why optimal",
    help: "The potentials, and the tight edges: those whose reduced cost is zero.",
  },
  weights: {
    label: "Weights",
    help: "Each edge's weight in the Newton matrix. Cₜ drops the light edges.",
  },
  imbalance: {
    label: "Imbalance",
    help: "The primal residual: mass that is not yet conserved, at each node.",
  },
  change: {
    label: "Change",
    help: "Where the flow increased or decreased, compared with the previous plan.",
  },
};

/** @type {import("../data/payload.js").View[]} */
const FOLDED_VIEWS = ["weights", "imbalance"]; // offered in a list, behind "More"

export class Toolbar {
  element = el("div", { class: "ps-toolbar" });
  #stage;
  #offered = "";

  /** @param {import("./stage.js").Stage} stage */
  constructor(stage) {
    this.#stage = stage;
  }

  /**
   * Show the payload's tools and views. The user's choices stay selected if they are still
   * available. Otherwise the first of each list is selected, or a demonstration's view.
   * @param {import("../data/payload.js").Payload} data
   * @param {import("../data/payload.js").Payload | null} before
   */
  load(data, before) {
    const stage = this.#stage;
    const tools = stage.actions.send ? data.tools : /** @type {const} */ (["pan"]);
    const reset = data.setting !== before?.setting;
    let tool = !reset && tools.some((each) => each === stage.tool) ? stage.tool : tools[0];
    if (!data.x.length) tool = tools.find((each) => each === "draw") ?? tool;
    else if (tool === "draw" && data.lineage !== before?.lineage) tool = tools[0];
    const firstView = data.demonstration?.view ?? data.views[0];
    const view = !reset && data.views.includes(stage.view) ? stage.view : firstView;
    const offered = `${tools} ${data.views}`;
    if (offered === this.#offered && tool === stage.tool && view === stage.view) return;
    this.#offered = offered;
    stage.selectTool(tool);
    stage.view = view;
    /** @param {import("../data/payload.js").View} chosen */
    const selectView = (chosen) => {
      stage.view = chosen;
      stage.relayout();
    };
    this.element.replaceChildren(
      tools.length > 1
        ? toggleGroup("Tool", TOOLS, tools, tool, (each) => stage.selectTool(each))
        : "",
      data.views.length > 1 ? viewButtons(data.views, view, selectView) : "",
    );
  }
}

/**
 * @param {import("../data/payload.js").View[]} views
 * @param {import("../data/payload.js").View} selected
 * @param {(view: import("../data/payload.js").View) => void} select
 */
function viewButtons(views, selected, select) {
  const folded = views.filter((view) => FOLDED_VIEWS.includes(view));
  const list = el(
    "select",
    { "aria-label": "More views", title: "More views: what happens inside the solver." },
    el("option", { value: "", hidden: "" }, "More"),
    ...folded.map((view) =>
      el("option", { value: view, title: VIEWS[view].help }, VIEWS[view].label),
    ),
  );
  const shown = views.filter((view) => !folded.includes(view));
  const group = toggleGroup("View", VIEWS, shown, selected, (view) => {
    list.value = "";
    select(view);
  });
  list.value = folded.includes(selected) ? selected : "";
  list.addEventListener("change", () => {
    for (const each of group.querySelectorAll("button")) each.setAttribute("aria-pressed", "false");
    select(folded[list.selectedIndex - 1]);
  });
  if (folded.length) group.append(list);
  return group;
}

/** @param {import("./stage.js").Stage} stage */
export function zoomButtons(stage) {
  /** @param {number} factor The zoom factor, or 0 to show the whole graph. */
  const zoom = (factor) => () => {
    if (factor) stage.camera.zoomBy(factor);
    else stage.camera.reset();
    stage.relayout();
  };
  return el(
    "div",
    { role: "group", "aria-label": "Zoom" },
    button("Zoom in", "Zoom in.", zoom(1.5), icon("M3 7h4V3h2v4h4v2H9v4H7V9H3z")),
    button("Zoom out", "Zoom out.", zoom(1 / 1.5), icon("M3 7h10v2H3z")),
    button(
      "Fit",
      "Show the whole graph.",
      zoom(0),
      icon("M2 2h5v2H4v3H2zM9 2h5v5h-2V4H9zM2 9h2v3h3v2H2zM12 9h2v5H9v-2h3z"),
    ),
  );
}
