/** Formatting and summarizing numbers. */

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  clamp,
  extent,
  formatNumber,
  largest,
  total,
} from "../../../psipm_ui/player/web/data/numbers.js";

for (const [value, text] of [
  [0, "0"],
  [-0, "0"],
  [2.5, "2.5"],
  [1 / 3, "0.333"],
  [-12_345, "-12300"],
  [0.01, "0.01"],
  [0.009_999_9, "0.01"],
  [0.0099, "9.9e-3"],
  [-2.5e-6, "-2.5e-6"],
  [999_000, "999000"],
  [999_999, "1e6"],
  [1e300, "1e300"],
]) {
  test(`${value} is formatted as ${text}`, () => assert.equal(formatNumber(value), text));
}

test("the number of significant digits can be chosen", () => {
  assert.deepEqual(
    [1, 6].map((digits) => formatNumber(Math.PI, digits)),
    ["3", "3.14159"],
  );
});

test("clamp limits a value at both ends", () => {
  assert.deepEqual(
    [-1, 2, 9].map((value) => clamp(value, 0, 5)),
    [0, 2, 5],
  );
});

test("the summaries accept typed arrays", () => {
  const values = Float64Array.of(3, 0.5, 7);
  assert.deepEqual([largest(values), extent(values), total(values)], [7, [0.5, 7], 10.5]);
  assert.deepEqual([largest([]), total([])], [0, 0]);
});
