/** Zooming, panning and placing a graph on the stage. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { Camera, edgeLength } from "../../../psipm_ui/player/web/canvas/camera.js";
import { CORNERS, graph, SIZE, SQUARE } from "../graphs.js";

const positionOf = ({ x, y }, node) => [x[node], y[node]];

test("the graph is centred, keeps its shape, and has y pointing up", () => {
  const placement = new Camera().place(SQUARE, SIZE + 200, SIZE);
  assert.deepEqual([...placement.x], [156, 556, 556, 156]);
  assert.deepEqual([...placement.y], [456, 456, 56, 56]);
  assert.deepEqual([edgeLength(placement, 0), placement.totalLength], [400, 1600]);
});

test("zooming keeps the chosen point fixed", () => {
  const camera = new Camera();
  camera.zoomBy(2, 200, -200); // the top right corner
  const placement = camera.place(SQUARE, SIZE, SIZE);
  assert.deepEqual(positionOf(placement, 2), [456, 56]);
  assert.deepEqual(positionOf(placement, 0), [-344, 856]);
});

test("the zoom has limits", () => {
  const camera = new Camera();
  camera.zoomBy(1e9);
  assert.equal(camera.zoom, 500);
  camera.zoomBy(1e-9);
  assert.equal(camera.zoom, 0.5);
});

test("toGraph is the inverse of the placement, after a zoom and a pan", () => {
  const camera = new Camera();
  camera.zoomBy(4, 10, 20);
  camera.pan(-30, 70);
  const { x, y } = camera.place(SQUARE, SIZE, SIZE);
  assert.deepEqual(
    CORNERS.map((_, node) => camera.toGraph({ x: x[node], y: y[node] })),
    CORNERS,
  );
});

test("an edge that is off the stage is not visible", () => {
  const camera = new Camera();
  camera.pan(100, 0);
  assert.deepEqual([...camera.place(SQUARE, SIZE, SIZE).visible], [0, 2, 3]);
});

test("adding a node does not move the others until the camera is reset", () => {
  const [camera, larger] = [new Camera(), graph([...CORNERS, [2, 2]], [])];
  camera.place(SQUARE, SIZE, SIZE);
  assert.deepEqual(positionOf(camera.place(larger, SIZE, SIZE), 2), [456, 56]);
  camera.reset();
  assert.deepEqual(positionOf(camera.place(larger, SIZE, SIZE), 2), [256, 256]);
});

test("parallel edges are separated only if the nodes are far enough apart", () => {
  const parallel = graph(CORNERS, [
    [0, 1, -1],
    [0, 1, 1],
  ]);
  const gapAt = (size) => {
    const { lines } = new Camera().place(parallel, size, size);
    return Math.abs(lines[1] - lines[5]).toFixed(1);
  };
  assert.deepEqual([gapAt(SIZE), gapAt(100)], ["4.4", "0.0"]);
});

test("a single node is centred, and nodes in a row fill the width", () => {
  const place = (points) => new Camera().place(graph(points, []), SIZE, SIZE);
  assert.deepEqual(positionOf(place([[0.5, 0.25]]), 0), [256, 256]);
  const row = place(CORNERS.slice(0, 2));
  assert.deepEqual([...row.x, ...row.y], [56, 456, 256, 256]);
});
