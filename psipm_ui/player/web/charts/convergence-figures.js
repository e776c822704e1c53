/** Define the three convergence charts, and build their Plotly traces and layouts from a run. */

import { formatNumber } from "../data/numbers.js";
import { baseLayout } from "./plotly.js";

/**
 * @typedef {import("../data/payload.js").Curves} Curves
 * @typedef {import("../dom/theme.js").Theme} Theme
 *
 * @typedef {object} Series
 * @property {import("../data/payload.js").CurveName} name
 * @property {string} label
 * @property {keyof Theme} colour
 * @property {"solid" | "dot" | "dash" | "bar"} lineStyle
 * @property {boolean} [stepped]
 * @property {boolean} [percent] Shown as a percentage of its first value.
 *
 * @typedef {{title: string, help: string, log: boolean, series: Series[]}} Chart
 */

export const MARGIN = { l: 42, r: 30, t: 6, b: 20 };
const LOG_FLOOR = 1e-17; // a log axis shows smaller values, and zero, at this value

/** @type {Chart[]} */
export const CHARTS = [
  {
    title: "Barrier and regularization",
    help: "The barrier parameter μ goes to zero near the optimum. ρ and δ are the primal and dual regularization in each iteration.",
    log: true,
    series: [
      { name: "mu", label: "μ", colour: "flow", lineStyle: "solid" },
      { name: "rho", label: "ρ", colour: "source", lineStyle: "dash", stepped: true },
      { name: "delta", label: "δ", colour: "sink", lineStyle: "dot", stepped: true },
    ],
  },
  {
    title: "Residuals",
    help: "Relative errors. Primal: flow conservation. Dual: the dual equations. Gap: the difference between the primal and dual objectives.",
    log: true,
    series: [
      { name: "primal_residual", label: "primal", colour: "flow", lineStyle: "solid" },
      { name: "dual_residual", label: "dual", colour: "source", lineStyle: "dash" },
      { name: "gap", label: "gap", colour: "sink", lineStyle: "dot" },
    ],
  },
  {
    title: "Kept in the Newton matrix",
    help: "An edge is kept if at least one of its arcs (directions) is kept. The bars show conjugate gradient (CG) steps, on the right axis.",
    log: false,
    series: [
      { name: "edges_kept", label: "edges", colour: "flow", lineStyle: "solid", percent: true },
      { name: "arcs_kept", label: "arcs", colour: "source", lineStyle: "dash", percent: true },
      { name: "cg_steps", label: "CG steps", colour: "edge", lineStyle: "bar" },
    ],
  },
];

/**
 * @param {Series} series
 * @param {Curves} curves
 */
function valuesOf(series, curves) {
  const values = curves[series.name];
  return series.percent ? values.map((value) => (100 * value) / (values[0] || 1)) : values;
}

/**
 * A series' value at one iteration, as text. A percentage below 100 is never rounded up to 100.
 * @param {Series} series
 * @param {Curves} curves
 * @param {number} iteration
 */
export function formatValue(series, curves, iteration) {
  const value = valuesOf(series, curves)[iteration];
  if (series.percent) return `${value < 100 ? Math.min(99, Math.round(value)) : 100}%`;
  return series.lineStyle === "bar" ? `${value}` : formatNumber(value, 2);
}

/**
 * The range of the x-axis. It includes the previous run, up to twice the length of this run.
 * @param {import("../data/payload.js").Run} run
 */
export function iterationRange(run) {
  const last = Math.max(1, run.curves.mu.length - 1);
  const end = Math.max(last, Math.min((run.previous?.curves.mu.length ?? 0) - 1, 2 * last));
  const pad = Math.max(0.45, 0.02 * end);
  return [-pad, end + pad];
}

/**
 * @param {Chart} chart
 * @param {import("../data/payload.js").Run} run
 * @param {Theme} theme
 */
export function buildFigure(chart, run, theme) {
  const range = iterationRange(run);
  /**
   * @param {Curves} curves
   * @param {boolean} isPrevious
   */
  const traces = (curves, isPrevious) =>
    chart.series.map((series) => {
      const y = valuesOf(series, curves)
        .slice(0, Math.ceil(range[1]) + 1)
        .map((value) => (chart.log ? Math.max(value, LOG_FLOOR) : value));
      const color = theme[series.colour];
      const name = isPrevious ? `previous ${series.label}` : series.label;
      if (series.lineStyle === "bar") {
        if (!isPrevious)
          return { name, y, type: "bar", marker: { color }, opacity: 0.6, yaxis: "y2" };
        return { name, y, mode: "lines", line: { color, width: 1.2, shape: "hvh" }, yaxis: "y2" };
      }
      const dash = { solid: "solid", dash: "6px,3px", dot: "2px,2px" }[series.lineStyle];
      const line = {
        color,
        dash,
        width: isPrevious ? 1.5 : 2.2,
        shape: series.stepped ? "vh" : "linear",
      };
      return {
        name,
        y,
        line,
        mode: y.length > 1 ? "lines" : "markers",
        opacity: isPrevious ? 0.3 : 1,
      };
    });
  const data = [
    ...(run.previous ? traces(run.previous.curves, true) : []),
    ...traces(run.curves, false),
  ];

  const axis = { fixedrange: true, zeroline: false, gridcolor: theme.line, automargin: false };
  const mostSteps = Math.max(4, ...data.filter((t) => "yaxis" in t).flatMap((t) => t.y));
  const layout = {
    ...baseLayout(theme, 11),
    margin: MARGIN,
    xaxis: { ...axis, range, showgrid: false, ...(range[1] < 6 && { dtick: 1 }) },
    yaxis: chart.log
      ? { ...axis, type: "log", exponentformat: "power", ...logAxis(data.flatMap((t) => t.y)) }
      : { ...axis, range: [0, 106], dtick: 50, ticksuffix: "%", overlaying: "y2" },
    ...(!chart.log && {
      yaxis2: {
        ...axis,
        side: "right",
        showgrid: false,
        range: [0, 2.12 * mostSteps],
        tickvals: [0, mostSteps],
      },
    }),
  };
  return {
    data: chart === CHARTS[0] ? [...data, proximalStepMarkers(run.curves, theme)] : data,
    layout,
  };
}

/**
 * A log axis's range and ticks, at whole powers of ten.
 * @param {number[]} values
 */
function logAxis(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)].map(Math.log10);
  const pad = 0.3 + 0.04 * (high - low);
  return {
    range: [low - pad, high + pad],
    tick0: 0,
    dtick: Math.max(1, Math.ceil((high - low) / 4.5)),
  };
}

/**
 * A trace that marks the iterates at which a proximal step began.
 * @param {Curves} curves
 * @param {Theme} theme
 */
function proximalStepMarkers({ mu, proximal_step: step }, theme) {
  const x = [...step.keys()].filter((i) => i === 0 || step[i + 1] > step[i]);
  const marker = {
    symbol: "diamond",
    size: mu.length > 60 ? 4 : 7,
    color: theme.background,
    line: { color: theme.flow, width: 1.3 },
  };
  return {
    name: "proximal step",
    x,
    y: x.map((i) => Math.max(mu[i], LOG_FLOOR)),
    mode: "markers",
    marker,
  };
}
