/** The values and the axis range of the convergence charts. */

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  formatValue,
  iterationRange,
} from "../../../psipm_ui/player/web/charts/convergence-figures.js";

test("a percentage reads 100% only if nothing was dropped", () => {
  const [series, curves] = [
    { name: "edges_kept", percent: true },
    { edges_kept: [1000, 999, 254] },
  ];
  assert.deepEqual(
    [0, 1, 2].map((at) => formatValue(series, curves, at)),
    ["100%", "99%", "25%"],
  );
});

test("counts are exact, and other values have two digits", () => {
  assert.equal(formatValue({ name: "cg_steps", lineStyle: "bar" }, { cg_steps: [137] }, 0), "137");
  assert.equal(formatValue({ name: "mu", lineStyle: "solid" }, { mu: [1.37e-5] }, 0), "1.4e-5");
});

test("a previous run extends the axis to at most twice this run's length", () => {
  const run = (iterations) => ({ curves: { mu: Array(iterations + 1).fill(1) } });
  const end = (previous) => Math.floor(iterationRange({ ...run(10), previous })[1]);
  assert.deepEqual([null, run(4), run(15), run(200)].map(end), [10, 10, 15, 20]);
});
