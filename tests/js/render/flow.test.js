import assert from "node:assert/strict";
import { test } from "node:test";
import { labelledFlow } from "../../../psipm_ui/player/web/render/flow.js";

test("an edge with a capacity shows the whole plan's flow while routes are selected", () => {
  const data = {
    capacity: Float32Array.of(100, Infinity),
    lit: Float32Array.of(0, 5),
    litNodes: Uint8Array.of(1, 0),
  };
  assert.equal(labelledFlow(data, [-50, 30], 0), 50);
  assert.equal(labelledFlow(data, [-50, 30], 1), 5);
});
