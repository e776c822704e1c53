import assert from "node:assert/strict";
import { test } from "node:test";
import { Camera } from "../../../psipm_ui/player/web/canvas/camera.js";
import { isCrowded } from "../../../psipm_ui/player/web/canvas/edge-pixels.js";
import { StyleMap } from "../../../psipm_ui/player/web/canvas/style-map.js";
import { graph, SIZE, SQUARE } from "../graphs.js";

function draw(placement, styles, thickness, inMotion = false) {
  const counts = new Int32Array(thickness.length);
  for (const edge of placement.visible) counts[styles[edge]]++;
  const map = new StyleMap(placement);
  return map.draw(Uint8Array.from(styles), Uint8Array.from(thickness), counts, inMotion);
}

const marked = (map) => map.reduce((sum, style) => sum + (style > 0), 0);

/** A placement of `count` edges with random ends, after any edges that are given. */
function randomPlacement(count, ...last) {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const points = [...Array.from({ length: 2 * count }, () => [random(), random()]), ...last.flat()];
  const edges = Array.from({ length: points.length / 2 }, (_, edge) => [2 * edge, 2 * edge + 1]);
  return new Camera().place(graph(points, edges), SIZE, SIZE);
}

test("a line is as thick as its style, and the higher style is on top at a corner", () => {
  const map = draw(new Camera().place(SQUARE, SIZE, SIZE), [2, 1, 0, 3], [0, 2, 5, 0]);
  const column = (x, from, to) =>
    Array.from({ length: to - from }, (_, i) => map[(from + i) * SIZE + x]);
  assert.deepEqual(column(200, 453, 460), [0, 2, 2, 2, 2, 2, 0]);
  assert.deepEqual([...map.subarray(200 * SIZE + 454, 200 * SIZE + 458)], [0, 1, 1, 0]);
  assert.deepEqual(column(456, 452, 457), [1, 1, 2, 2, 2]);
  assert.equal(map[56 * SIZE + 200] + map[200 * SIZE + 56], 0);
});

test("a wide line at the border does not come back on the other side", () => {
  const camera = new Camera();
  camera.pan(-55, 0);
  const map = draw(camera.place(SQUARE, SIZE, SIZE), [0, 0, 0, 1], [0, 9]);
  assert.deepEqual(
    [...map.subarray(200 * SIZE - 3, 200 * SIZE + 7)],
    [0, 0, 0, 1, 1, 1, 1, 1, 1, 0],
  );
});

test("motion changes nothing unless the stage is crowded", () => {
  const placement = randomPlacement(3000);
  const styles = Array.from({ length: 3000 }, (_, edge) => edge % 4);
  assert.ok(!isCrowded(placement));
  assert.deepEqual(
    draw(placement, styles, [0, 1, 2, 3], true),
    draw(placement, styles, [0, 1, 2, 3]),
  );
});

test("a crowded stage in motion keeps its top edges and its lone edges whole", () => {
  const lone = [
    [0, 1.1],
    [1, 1.1],
  ];
  const placement = randomPlacement(20_000, lone);
  const styles = Array.from({ length: 20_001 }, (_, edge) => (edge % 100 === 50 ? 3 : 2));
  styles[20_000] = 1;
  const [still, moving] = [false, true].map((on) => draw(placement, styles, [0, 1, 1, 1], on));
  assert.ok(isCrowded(placement));
  assert.ok(still.includes(1) && still.includes(3));
  assert.deepEqual(moving, still);
});

test("a crowded stage in motion covers nearly all that the still picture covers", () => {
  const placement = randomPlacement(40_000);
  const styles = Array.from({ length: 40_000 }, (_, edge) => +(edge % 5 === 0));
  const [still, moving] = [false, true].map((on) => draw(placement, styles, [0, 2], on));
  assert.ok(moving.every((style, at) => style <= still[at]));
  assert.ok(marked(moving) > 0.9 * marked(still));
});
