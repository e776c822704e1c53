/** What each tool does with a press, a drag and a release, from a pointer or the keyboard. */

import { clamp } from "../data/numbers.js";
import { isCarpet } from "../render/mass-heatmap.js";
import { nearestNode, nodesAlong, thingAt } from "./picking.js";

/**
 * @typedef {import("../canvas/camera.js").Point} Point
 * @typedef {import("./target.js").InputTarget} InputTarget
 *
 * @typedef {object} Hold A press that is under way.
 * @property {(from: Point, to: Point) => void} [drag] Without it, dragging pans.
 * @property {(at: Point, dragged: boolean) => void} [release]
 */

/**
 * @param {InputTarget} stage
 * @param {Point} at
 * @returns {Hold}
 */
export function press(stage, at) {
  stage.catchUp();
  const { tool, place, strokes } = stage;
  if (!place || tool === "pan") return {};
  if (tool === "draw") return drawing(stage, at);
  if (!place.x.length) return {};
  const { node } = nearestNode(place, at.x, at.y);
  if (tool === "walk") return onClick(() => strokes.act({ tool, node }));
  if (tool === "ask") return onClick(() => strokes.act({ tool, ...asked(stage, at) }));
  if (tool === "edit") return editing(stage, at);

  const nodes = new Set([node]);
  strokes.wet = { tool, nodes };
  const reach = clamp(0.6 * place.spacing, 12, 22);
  return {
    drag: (from, to) => {
      for (const each of nodesAlong(stage.place ?? place, from, to, reach)) nodes.add(each);
    },
    release: () => strokes.finish(),
  };
}

/**
 * @param {() => void} action
 * @returns {Hold}
 */
const onClick = (action) => ({ release: (_, dragged) => !dragged && action() });

/**
 * The mark of a source or a sink is a larger target than a bare node.
 * @param {InputTarget} stage
 * @param {Point} at
 */
function asked({ scene }, at) {
  if (!scene) return null;
  const { place, data } = scene;
  const loaded = nearestNode(place, at.x, at.y, (n) => data.source[n] + data.sink[n] > 0);
  const onMark = loaded.distance < 11 && !isCarpet(scene);
  return onMark ? { node: loaded.node } : thingAt(scene, at.x, at.y, 12);
}

/**
 * @param {InputTarget} stage
 * @param {Point} at
 * @returns {Hold}
 */
function editing(stage, at) {
  const thing = stage.scene && thingAt(stage.scene, at.x, at.y, 12);
  const node = thing?.node;
  if (node === undefined) return onClick(() => stage.editor.open(thing, at));
  return {
    drag: (_, to) => (stage.sketch = { node, to, moving: true }),
    release: (to, dragged) => {
      stage.sketch = null;
      if (dragged) stage.strokes.edit(["move_node", node, ...stage.camera.toGraph(to)]);
      else stage.editor.open(thing, at);
    },
  };
}

/**
 * An edge is drawn by a drag from a node, or by a click on each of its ends.
 * @param {InputTarget} stage
 * @param {Point} at
 * @returns {Hold}
 */
function drawing(stage, at) {
  /** @param {Point} point */
  const nodeAt = ({ x, y }) => {
    if (!stage.place) return undefined;
    const { node, distance } = nearestNode(stage.place, x, y);
    return distance < clamp(0.4 * stage.place.spacing, 6, 22) ? node : undefined;
  };
  const [pressed, waiting] = [nodeAt(at), stage.sketch?.node];
  return {
    ...(pressed !== undefined && {
      drag: (_, to) => (stage.sketch = { node: pressed, to, moving: false }),
    }),
    release: (to, dragged) => {
      const [from, end] = [dragged ? pressed : waiting, nodeAt(to)];
      stage.sketch = null;
      if (dragged && from === undefined) return;
      if (end === undefined) {
        const link = from === undefined ? [] : [["add_edge", from, null]];
        stage.strokes.edit(["add_node", ...stage.camera.toGraph(to)], ...link);
      } else if (from === undefined) stage.sketch = { node: end, to, moving: false };
      else if (from !== end) stage.strokes.edit(["add_edge", from, end]);
    },
  };
}
