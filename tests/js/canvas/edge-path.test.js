import assert from "node:assert/strict";
import test from "node:test";

import { isBent, pointOnEdge } from "../../../psipm_ui/player/web/canvas/edge-path.js";

test("the middle of an edge is halfway along its bends", () => {
  const placement = {
    lines: Float32Array.of(0, 0, 10, 30, 0, 0, 8, 0),
    bends: { starts: Int32Array.of(0, 1, 1), x: Float32Array.of(10), y: Float32Array.of(0) },
  };
  assert.deepEqual([isBent(placement, 0), isBent(placement, 1)], [true, false]);
  assert.deepEqual(pointOnEdge(placement, 0), { x: 10, y: 10, u: 0, v: 1 });
  assert.deepEqual(pointOnEdge(placement, 1), { x: 4, y: 0, u: 1, v: 0 });
});
