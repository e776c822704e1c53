/** How the action queue sends a drag, and what it predicts until Python answers. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { ActionQueue } from "../../../psipm_ui/player/web/data/action-queue.js";
import { imbalance, movedMass } from "../../../psipm_ui/player/web/data/mass.js";

const MASS = { source: Float64Array.of(2, 0, 0), sink: Float64Array.of(0, 1, 3) };

function queue(context) {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const sent = [];
  const actions = new ActionQueue((message) => sent.push(message));
  const reply = (number) => ({ lastStroke: [sent[0].sender, number], graphKey: "" });
  const choose = (rho) => actions.drag({ tool: "settings", values: { rho }, drag: "one" });
  const values = () => sent.map(({ strokes }) => strokes.map((action) => action.values.rho));
  return { actions, reply, choose, values };
}

test("a drag sends only its latest value, when the reply to the last one has come", (context) => {
  const { actions, reply, choose, values } = queue(context);
  for (const rho of [1, 2, 3]) choose(rho);
  assert.deepEqual(values(), [[1]]);
  actions.acknowledge(reply(1));
  assert.deepEqual([values(), actions.predictSettings()], [[[1], [3]], { rho: 3 }]);
  actions.acknowledge(reply(3));
  assert.deepEqual(actions.predictSettings(), {});
  assert.deepEqual(
    [1, 3].map((number) => actions.isStale(reply(number))),
    [true, false],
  );
});

test("a slow reply does not hold back the next value for long", (context) => {
  const { choose, values } = queue(context);
  for (const rho of [1, 2]) choose(rho);
  context.mock.timers.tick(1000);
  assert.deepEqual(values(), [[1], [2]]);
});

test("moved mass is drawn at once, with later brush strokes on top", (context) => {
  const { actions } = queue(context);
  actions.drag({ tool: "move", ends: [1, 2], drag: "one" }, movedMass(MASS, 1, 2));
  actions.submit({ tool: "sink", nodes: [2] });
  assert.deepEqual([...actions.predictMass(MASS).sink], [0, 0, 5]);
});

test("the imbalance is the scaled supply plus the inflow minus the outflow", () => {
  const path = { ...MASS, normalized: true, tails: [0, 1], heads: [1, 2] };
  assert.deepEqual([...imbalance(path, Float32Array.of(1, 0.75))], [0, 0, 0]);
  assert.deepEqual([...imbalance(path, Float32Array.of(0.5, 0))], [0.5, 0.25, -0.75]);
});

test("demand that may stay unmet is no imbalance", () => {
  const path = { ...MASS, partial: true, tails: [0, 1], heads: [1, 2] };
  assert.deepEqual([...imbalance(path, Float32Array.of(2, 1))], [0, 0, 0]);
  assert.deepEqual([...imbalance(path, Float32Array.of(1.5, 0))], [0.5, 0.5, 0]);
});
