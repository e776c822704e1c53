/**
 * Define what each tool (Source, Edit, Draw and the others) does on a press, a drag and a release.
 * The pointer and the keyboard both use these definitions.
 */

import { clamp } from "../data/numbers.js";
import { usesMassHeatmap } from "../render/mass-heatmap.js";
import { itemAt, nearestNode, nodesAlong } from "./picking.js";

/**
 * @typedef {import("../canvas/camera.js").Point} Point
 * @typedef {import("./target.js").InputTarget} InputTarget
 *
 * @typedef {object} Gesture The handlers for the events that follow a press.
 * @property {(from: Point, to: Point) => void} [drag] If this is absent, dragging pans.
 * @property {(at: Point, dragged: boolean) => void} [release]
 */

/**
 * Begin to use the selected tool at a point.
 * @param {InputTarget} stage
 * @param {Point} at
 * @returns {Gesture}
 */
export function startGesture(stage, at) {
  stage.paintIfOutdated();
  const { tool, placement, actions } = stage;
  if (!placement || tool === "pan") return {};
  if (tool === "draw") return drawGesture(stage, at);
  if (!placement.x.length) return {};
  const { node } = nearestNode(placement, at.x, at.y);
  if (tool === "walk") return clickGesture(() => actions.submit({ tool, node }));
  if (tool === "ask")
    return clickGesture(() => actions.submit({ tool, ...itemToSelect(stage, at) }));
  if (tool === "edit") return editGesture(stage, at);

  const nodes = new Set([node]);
  actions.brushStroke = { tool, nodes };
  const radius = clamp(0.6 * placement.spacing, 12, 22);
  return {
    drag: (from, to) => {
      for (const each of nodesAlong(stage.placement ?? placement, from, to, radius))
        nodes.add(each);
    },
    release: () => actions.finishBrushStroke(),
  };
}

/**
 * @param {() => void} action
 * @returns {Gesture}
 */
const clickGesture = (action) => ({ release: (_, dragged) => !dragged && action() });

/**
 * The item that the Ask tool selects. Sources and sinks are larger targets than other nodes.
 * @param {InputTarget} stage
 * @param {Point} at
 */
function itemToSelect({ scene }, at) {
  if (!scene) return null;
  const { placement, data } = scene;
  const withMass = nearestNode(placement, at.x, at.y, (n) => data.source[n] + data.sink[n] > 0);
  const onMarker = withMass.distance < 11 && !usesMassHeatmap(scene);
  return onMarker ? { node: withMass.node } : itemAt(scene, at.x, at.y, 12);
}

/**
 * The Edit tool: a click opens the edit form, and a drag moves a node.
 * @param {InputTarget} stage
 * @param {Point} at
 * @returns {Gesture}
 */
function editGesture(stage, at) {
  const item = stage.scene && itemAt(stage.scene, at.x, at.y, 12);
  const node = item?.node;
  if (node === undefined) return clickGesture(() => stage.editForm.open(item, at));
  return {
    drag: (_, to) => (stage.preview = { node, to, moving: true }),
    release: (to, dragged) => {
      stage.preview = null;
      if (dragged) stage.actions.edit(["move_node", node, ...stage.camera.toGraph(to)]);
      else stage.editForm.open(item, at);
    },
  };
}

/**
 * The Draw tool: a click on empty space adds a node. A drag from a node adds an edge, and so do
 * clicks on two nodes.
 * @param {InputTarget} stage
 * @param {Point} at
 * @returns {Gesture}
 */
function drawGesture(stage, at) {
  /** @param {Point} point */
  const nodeAt = ({ x, y }) => {
    if (!stage.placement) return undefined;
    const { node, distance } = nearestNode(stage.placement, x, y);
    return distance < clamp(0.4 * stage.placement.spacing, 6, 22) ? node : undefined;
  };
  const [pressed, waiting] = [nodeAt(at), stage.preview?.node];
  return {
    ...(pressed !== undefined && {
      drag: (_, to) => (stage.preview = { node: pressed, to, moving: false }),
    }),
    release: (to, dragged) => {
      const [from, end] = [dragged ? pressed : waiting, nodeAt(to)];
      stage.preview = null;
      if (dragged && from === undefined) return;
      if (end === undefined) {
        const link = from === undefined ? [] : [["add_edge", from, null]];
        stage.actions.edit(["add_node", ...stage.camera.toGraph(to)], ...link);
      } else if (from === undefined) stage.preview = { node: end, to, moving: false };
      else if (from !== end) stage.actions.edit(["add_edge", from, end]);
    },
  };
}
