/**
 * Define what each tool (Source, Edit, Draw and the others) does on a press, a drag and a release.
 * The pointer and the keyboard both use these definitions.
 */

import { uniqueName } from "../data/action-queue.js";
import { movedMass } from "../data/mass.js";
import { clamp } from "../data/numbers.js";
import { usesMassHeatmap } from "../render/mass-heatmap.js";
import { markerRadii } from "../render/nodes.js";
import { showsMass } from "../render/views.js";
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

  const marker = stage.scene && movableMassAt(stage.scene, tool, at);
  if (marker !== null) return moveGesture(stage, tool, marker, node);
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
 * The node whose source or sink marker is at a point, if the tool can move it. Otherwise null.
 * @param {import("../canvas/scene.js").Scene} scene
 * @param {import("../data/payload.js").Tool} tool
 * @param {Point} at
 */
export function movableMassAt(scene, tool, at) {
  if ((tool !== "source" && tool !== "sink") || usesMassHeatmap(scene) || !showsMass(scene))
    return null;
  const [discs, squares] = markerRadii(scene);
  const hasMass = (/** @type {number} */ node) => discs[node] + squares[node] > 0;
  const { node, distance } = nearestNode(scene.placement, at.x, at.y, hasMass);
  return distance <= Math.max(discs[node], squares[node], 5) + 3 ? node : null;
}

/**
 * A press on a source or a sink: a drag moves its mass from node to node, and a click paints.
 * @param {InputTarget} stage
 * @param {import("../data/payload.js").Brush} tool
 * @param {number} origin The node of the marker.
 * @param {number} nearest The node that is nearest to the press.
 * @returns {Gesture}
 */
function moveGesture(stage, tool, origin, nearest) {
  const [drag, mass] = [uniqueName(), stage.scene && stage.actions.predictMass(stage.scene.data)];
  let target = origin;
  return {
    drag: (_, to) => {
      if (!stage.placement || !mass) return;
      const { node } = nearestNode(stage.placement, to.x, to.y);
      if (node === target) return;
      target = node;
      const action = { tool: "move", ends: [origin, target], drag };
      stage.actions.drag(action, movedMass(mass, origin, target));
    },
    release: (_, dragged) => {
      if (!dragged) stage.actions.submit({ tool, nodes: [nearest] });
      stage.redraw();
    },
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
