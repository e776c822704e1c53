/** Sending the user's actions until Python acknowledges them. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { ActionQueue } from "../../../psipm_ui/player/web/data/action-queue.js";

/** A queue with two unacknowledged brush strokes, and the messages that it has sent. */
function queueWithTwoStrokes() {
  const sent = [];
  const queue = new ActionQueue((message) => sent.push(message));
  queue.acknowledge({ lastStroke: ["", 0], graphKey: "graph" });
  queue.submit({ tool: "source", nodes: [0] });
  queue.submit({ tool: "sink", nodes: [1] });
  return { queue, sent };
}

const lastNumbers = (sent) => sent.at(-1).strokes.map(({ number }) => number);

test("an action is repeated until it is acknowledged", () => {
  const { queue, sent } = queueWithTwoStrokes();
  assert.deepEqual(lastNumbers(sent), [1, 2]);
  queue.acknowledge({ lastStroke: [sent[0].sender, 1], graphKey: "graph" });
  queue.edit(["close", 0]);
  assert.deepEqual(lastNumbers(sent), [2, 3]);
});

test("an acknowledgement for another sender is ignored", () => {
  const { queue, sent } = queueWithTwoStrokes();
  queue.acknowledge({ lastStroke: ["another tab", 2], graphKey: "graph" });
  queue.edit(["close", 0]);
  assert.deepEqual(lastNumbers(sent), [1, 2, 3]);
});

test("pending actions are dropped when the nodes get new indices", () => {
  const { queue, sent } = queueWithTwoStrokes();
  queue.acknowledge({ lastStroke: ["", 0], graphKey: "another graph" });
  queue.edit(["close", 0]);
  assert.deepEqual(lastNumbers(sent), [3]);
});

test("the predicted mass includes pending strokes and the stroke in progress", () => {
  const { queue } = queueWithTwoStrokes();
  queue.brushStroke = { tool: "erase", nodes: new Set([2]) };
  const known = { source: Float64Array.of(2, 5, 0), sink: Float64Array.of(0, 0, 4) };
  const { source, sink } = queue.predictMass(known);
  assert.deepEqual(
    [[...source], [...sink]],
    [
      [3, 0, 0],
      [0, 1, 0],
    ],
  );
  assert.deepEqual([...known.source], [2, 5, 0]);
});
