/** Which charts there are beside the graph, and which values each of them shows. */

/**
 * @typedef {object} Series
 * @property {import("../data/payload.js").CurveName} name
 * @property {string} label
 * @property {keyof import("../dom/theme.js").Theme} colour
 * @property {"solid" | "dot" | "dash" | "bar"} lineStyle
 * @property {boolean} [stepped]
 * @property {boolean} [percent] Shown as a percentage of its first value.
 * @property {boolean} [ofSteps] It describes a step, so the starting point has no value.
 *
 * @typedef {object} Chart
 * @property {string} title
 * @property {string} help
 * @property {boolean} log
 * @property {Series[]} series
 * @property {string} [barsNote] What its bars are.
 * @property {boolean} [marksProximalSteps] On its first series.
 */

/** @type {Chart} */
const BARRIER = {
  title: "Barrier and regularization",
  help: "The barrier parameter μ goes to zero near the optimum. ρ and δ are the primal and dual regularization in each iteration.",
  log: true,
  marksProximalSteps: true,
  series: [
    { name: "mu", label: "μ", colour: "flow", lineStyle: "solid" },
    { name: "rho", label: "ρ", colour: "source", lineStyle: "dash", stepped: true },
    { name: "delta", label: "δ", colour: "sink", lineStyle: "dot", stepped: true },
  ],
};

/** @type {Chart} */
const RESIDUALS = {
  title: "Residuals",
  help: "Relative errors. Primal: flow conservation. Dual: the dual equations. Gap: the difference between the primal and dual objectives.",
  log: true,
  series: [
    { name: "primal_residual", label: "primal", colour: "flow", lineStyle: "solid" },
    { name: "dual_residual", label: "dual", colour: "source", lineStyle: "dash" },
    { name: "gap", label: "gap", colour: "sink", lineStyle: "dot" },
  ],
};

/** @type {(bars: Series, meaning: string) => Chart} */
const keptWith = (bars, meaning) => ({
  title: "Kept in the Newton matrix",
  help: `An edge is kept if at least one of its arcs (directions) is kept. The bars show ${meaning}, on the right axis.`,
  log: false,
  barsNote: `grey bars: ${bars.label}`,
  series: [
    { name: "edges_kept", label: "edges", colour: "flow", lineStyle: "solid", percent: true },
    { name: "arcs_kept", label: "arcs", colour: "source", lineStyle: "dash", percent: true },
    bars,
  ],
});
const KEPT_AND_FACTOR = keptWith(
  {
    name: "factor_nonzeros",
    label: "factor size",
    colour: "edge",
    lineStyle: "bar",
    ofSteps: true,
  },
  "the number of non-zeros in the Cholesky factor",
);
const KEPT_AND_CG = keptWith(
  { name: "cg_steps", label: "CG steps", colour: "edge", lineStyle: "bar" },
  "conjugate gradient (CG) steps",
);

/** @type {Chart} */
const EIGENVALUES = {
  title: "Eigenvalues, between δ and δ + 2·degree/ρ",
  help: "The extreme eigenvalues of the full Newton matrix. The least is exactly δ, the lower bound. The degree is the largest number of arcs at one node. The ratio of the two eigenvalues is the condition number.",
  log: true,
  series: [
    { name: "greatest_eigenvalue", label: "greatest", colour: "flow", lineStyle: "solid" },
    { name: "least_eigenvalue", label: "least", colour: "sink", lineStyle: "dot", stepped: true },
    {
      name: "eigenvalue_bound",
      label: "bound",
      colour: "source",
      lineStyle: "dash",
      stepped: true,
    },
  ],
};

/** @type {Chart} */
const DISTANCE = {
  title: "Distance moved in each proximal step",
  help: "The distance from the point (xₖ, yₖ) at which the proximal step began, in the solver's units. ρ penalizes the distance of the flow x, and δ that of the potentials y.",
  log: true,
  marksProximalSteps: true,
  series: [
    { name: "flow_shift", label: "flow", colour: "source", lineStyle: "solid", ofSteps: true },
    {
      name: "potential_shift",
      label: "potentials",
      colour: "sink",
      lineStyle: "dot",
      ofSteps: true,
    },
  ],
};

/** @type {Record<import("../data/payload.js").ChartGroup, import("../dom/elements.js").ToggleOption>} */
export const CHART_GROUPS = {
  convergence: { label: "Convergence", help: "μ, the residuals, and the edges that are kept." },
  regularization: {
    label: "How ρ and δ act",
    help: "The Newton matrix's eigenvalues, the proximal steps, and the two loops on the timeline.",
  },
  sparsification: {
    label: "How Cₜ acts",
    help: "The arcs' weights against the threshold, and the size of the factor.",
  },
};

/**
 * The charts of a group that have iterations on their x-axis.
 * @param {import("../data/payload.js").ChartGroup} group
 * @param {import("../data/payload.js").Run | null} run
 */
export function chartsOf(group, run) {
  if (group === "regularization") return [EIGENVALUES, DISTANCE];
  if (group === "sparsification") return [KEPT_AND_FACTOR];
  const usesCg = run?.curves.cg_steps.some((steps) => steps > 0);
  return [BARRIER, RESIDUALS, usesCg ? KEPT_AND_CG : KEPT_AND_FACTOR];
}
