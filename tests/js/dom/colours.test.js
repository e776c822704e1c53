/** Reading and mixing colours. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { interpolateColour, rgbOf } from "../../../psipm_ui/player/web/dom/colours.js";

test("a colour is split into red, green and blue", () => {
  assert.deepEqual(rgbOf("#0b66B2"), [11, 102, 178]);
});

test("a scale passes through its colours and is linear between them", () => {
  const scale = ["#000000", "#0a1420", "#ffffff"];
  const colours = [0, 0.25, 0.5, 1].map((share) => interpolateColour(scale, share));
  assert.deepEqual(colours, ["#000000", "#050a10", "#0a1420", "#ffffff"]);
});
