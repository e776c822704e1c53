/** Interpolating between the iterates of a run. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { frameAt } from "../../../psipm_ui/player/web/data/frame.js";

/** One edge and two nodes. Only iterations 0, 1 and 5 were sent. */
const payload = () => ({
  run: { frames: [0, 1, 5] },
  x: new Float32Array(2),
  tails: new Int32Array(1),
  net: Float32Array.of(0, 2, 10),
  twoWayFlow: Float32Array.of(8, 4, 0),
  state: Uint8Array.of(3, 1, 0),
  potential: Float32Array.of(0, 0, 0, 4, 8, 12),
});

test("there is no frame without a run", () => {
  assert.equal(frameAt({ run: null }, 0), null);
});

test("an iterate that was sent is returned exactly", () => {
  const frames = [0, 1, 5].map((time) => frameAt(payload(), time));
  assert.deepEqual(
    frames.map(({ net, last }) => [...net, last]),
    [
      [0, false],
      [2, false],
      [10, true],
    ],
  );
});

test("values between two iterates are interpolated, and the payload is not changed", () => {
  const data = payload();
  const { net, twoWayFlow, potential } = frameAt(data, 2);
  assert.deepEqual([[...net], [...twoWayFlow], [...potential]], [[4], [3], [2, 6]]);
  assert.deepEqual(data, payload());
});

test("an edge's state comes from the nearest iterate", () => {
  assert.deepEqual(
    [0.4, 2.9, 3.1].map((time) => frameAt(payload(), time).state[0]),
    [3, 1, 0],
  );
});
