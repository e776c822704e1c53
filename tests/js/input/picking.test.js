/** Finding the node or edge at a position on the stage. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { Camera } from "../../../psipm_ui/player/web/canvas/camera.js";
import { itemAt, nearestNode, nodesAlong } from "../../../psipm_ui/player/web/input/picking.js";
import { CORNERS, graph, SIZE, SQUARE } from "../graphs.js";

const sceneOf = (data, frame = null) => ({
  placement: new Camera().place(data, SIZE, SIZE),
  frame,
});
const scene = sceneOf(SQUARE);

test("a node is preferred to the edges that meet at it", () => {
  assert.deepEqual(itemAt(scene, 450, 56, 7), { node: 2 });
});

test("an edge is picked only within the radius", () => {
  assert.deepEqual(itemAt(scene, 450, 256, 7), { edge: 1 });
  assert.equal(itemAt(scene, 448, 256, 7), null);
});

test("an edge does not extend beyond its ends", () => {
  assert.equal(itemAt(scene, 500, 456, 7), null);
});

test("the middle of a very short edge picks the edge", () => {
  const short = sceneOf(graph([...CORNERS, [0.02, 0]], [[0, 4]]));
  assert.deepEqual(itemAt(short, 60, 456, 7), { edge: 0 });
  assert.deepEqual(itemAt(short, 64, 456, 7), { node: 4 });
});

test("among overlapping edges, the one with the most flow is picked", () => {
  const overlapping = graph(CORNERS, [
    [0, 1],
    [0, 1],
    [1, 0],
  ]);
  assert.deepEqual(itemAt(sceneOf(overlapping, { net: [1, -3, 2] }), 256, 456, 7), { edge: 1 });
  assert.deepEqual(itemAt(sceneOf(overlapping), 256, 456, 7), { edge: 0 });
});

test("an empty graph has nothing to pick", () => {
  assert.equal(itemAt(sceneOf(graph([], [])), 256, 256, 7), null);
});

test("the search for the nearest node can skip nodes", () => {
  assert.deepEqual(nearestNode(scene.placement, 59, 452), { node: 0, distance: 5 });
  assert.equal(nearestNode(scene.placement, 59, 452, (node) => node > 1).node, 3);
});

test("a fast drag finds every node near its path", () => {
  const [from, to] = [
    { x: 0, y: 66 },
    { x: SIZE, y: 66 },
  ];
  assert.deepEqual(nodesAlong(scene.placement, from, to, 12), [2, 3]);
  assert.deepEqual(nodesAlong(scene.placement, from, to, 9), []);
});
