/** The two loops on the timeline. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { describeLoops, innerCounts } from "../../../psipm_ui/player/web/widgets/loop-bands.js";

test("Newton steps are counted within their proximal step, and the start is in none", () => {
  const counts = innerCounts([0, 0, 0, 0, 1, 2, 2]);
  assert.deepEqual(counts, [3, 1, 2]);
  assert.deepEqual(
    [0, 3, 5].map((iteration) => describeLoops(counts, iteration)),
    [
      "starting point",
      "proximal step 1 of 3 · Newton step 3 of 3",
      "proximal step 3 of 3 · Newton step 1 of 2",
    ],
  );
});
