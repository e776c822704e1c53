/** Build the Plotly traces and layout of a chart that shows a run against its iterations. */

import { formatNumber } from "../data/numbers.js";
import { textScale } from "../dom/elements.js";
import { baseLayout } from "./plotly.js";

/**
 * @typedef {import("../data/payload.js").Curves} Curves
 * @typedef {import("../dom/theme.js").Theme} Theme
 * @typedef {import("./chart-definitions.js").Series} Series
 * @typedef {import("./chart-definitions.js").Chart} Chart
 */

/**
 * The margins of a chart, in pixels. Charts above each other share the x-axis of the last one.
 * @param {boolean} withAxis
 */
export const margins = (withAxis) => ({
  l: 42 * textScale(),
  r: 30 * textScale(),
  t: 6,
  b: withAxis ? 19 * textScale() : 5,
});

const LOG_FLOOR = 1e-17; // a log axis shows smaller values, and zero, at this value

/**
 * @param {Series} series
 * @param {Curves} curves
 */
function valuesOf(series, curves) {
  const values = curves[series.name] ?? [];
  if (series.ofSteps) return values.map((value, iteration) => (iteration ? value : NaN));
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
  if (Number.isNaN(value)) return "–";
  if (series.percent) return `${value < 100 ? Math.min(99, Math.round(value)) : 100}%`;
  return series.lineStyle === "bar" ? value.toLocaleString("en") : formatNumber(value, 2);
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
 * @param {boolean} withAxis Whether to label the x-axis.
 */
export function buildFigure(chart, run, theme, withAxis) {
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
  const tallestBar = Math.max(
    4,
    ...data
      .filter((t) => "yaxis" in t)
      .flatMap((t) => t.y)
      .filter(Number.isFinite),
  );
  const layout = {
    ...baseLayout(theme, 11),
    margin: margins(withAxis),
    xaxis: { ...axis, range, showticklabels: withAxis, ...(range[1] < 6 && { dtick: 1 }) },
    yaxis: chart.log
      ? { ...axis, type: "log", exponentformat: "power", ...logAxis(data.flatMap((t) => t.y)) }
      : { ...axis, range: [0, 106], dtick: 50, ticksuffix: "%", overlaying: "y2" },
    ...(!chart.log && {
      yaxis2: {
        ...axis,
        side: "right",
        showgrid: false,
        range: [0, 2.12 * tallestBar],
        tickvals: [0, tallestBar],
        tickformat: tallestBar < 1000 ? "d" : ".2~s",
      },
    }),
  };
  return {
    data: chart.marksProximalSteps
      ? [...data, proximalStepMarkers(chart.series[0], run.curves, theme)]
      : data,
    layout,
  };
}

/**
 * A log axis's range and ticks, at whole powers of ten.
 * @param {number[]} values
 */
function logAxis(values) {
  const known = values.filter(Number.isFinite);
  const [low, high] = [Math.min(...known), Math.max(...known)].map(Math.log10);
  const pad = 0.3 + 0.04 * (high - low);
  return {
    range: [low - pad, high + pad],
    tick0: 0,
    dtick: Math.max(1, Math.ceil((high - low) / 3.5)),
  };
}

/**
 * A trace that marks the iterates at which a proximal step began.
 * @param {Series} series
 * @param {Curves} curves
 * @param {Theme} theme
 */
function proximalStepMarkers(series, curves, theme) {
  const [values, step] = [valuesOf(series, curves), curves.proximal_step];
  const x = [...step.keys()].filter((i) => i === 0 || step[i + 1] > step[i]);
  const marker = {
    symbol: "diamond",
    size: step.length > 60 ? 3 : step.length > 25 ? 5 : 7,
    color: theme.background,
    line: { color: theme[series.colour], width: 1.3 },
  };
  return {
    name: "proximal step",
    x,
    y: x.map((i) => Math.max(values[i], LOG_FLOOR)),
    mode: "markers",
    marker,
  };
}
