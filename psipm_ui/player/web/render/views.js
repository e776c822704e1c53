/** Draw a whole scene. This file chooses the layers of each view, and their order. */

import { edgeLength } from "../canvas/camera.js";
import { addArrowhead, strokeEdges, strokeNumbered, styleScale } from "../canvas/edges.js";
import { clamp } from "../data/numbers.js";
import { ALL_KEPT, SOME_KEPT, TIGHT } from "../data/payload.js";
import { interpolateColour } from "../dom/colours.js";
import { drawBottlenecks } from "./bottlenecks.js";
import { drawChange, drawFlow, drawTwoWayFlow, isDenseFlow, relativeWidth } from "./flow.js";
import { drawLabels } from "./labels.js";
import { isMassConcentrated, usesMassHeatmap } from "./mass-heatmap.js";
import { drawImbalance, drawWeights } from "./mechanism.js";
import { drawMovingMass } from "./moving-mass.js";
import { drawCutOrCycle, drawMass, drawNodes, drawShadedNodes } from "./nodes.js";
import { drawClosures, drawSelection } from "./overlays.js";
import { drawPotentialHeatmap } from "./potential-heatmap.js";

/**
 * @typedef {import("../canvas/scene.js").Scene} Scene
 */

const SHADES = 32;

/**
 * Whether edges with a high cost are shaded.
 * @param {Scene} scene
 */
export const showsCostShading = (scene) =>
  scene.data.relief.length > 0 && !usesMassHeatmap(scene) && scene.view !== "imbalance";

/**
 * Whether sources and sinks are drawn. Their heat map would hide the colours of the other views,
 * and their markers would look like an imbalance.
 * @param {Scene} scene
 */
export const showsMass = (scene) =>
  !scene.frame || scene.view === "flow" || (!usesMassHeatmap(scene) && scene.view !== "imbalance");

/**
 * Whether tight edges are drawn. If the nodes are very close, they would hide the potentials.
 * @param {Scene} scene
 */
export const showsTightEdges = (scene) => scene.placement.spacing > 7;

/**
 * What the background depends on, besides the graph, its placement and the theme.
 * @param {Scene} scene
 */
export const backgroundKey = (scene) => `${scene.view} ${!!scene.frame} ${showsCostShading(scene)}`;

/**
 * Draw the layers that stay the same while a run plays: the edges, their costs and the nodes.
 * @param {Scene} scene
 */
export function drawBackground(scene) {
  const { data, theme, placement, context } = scene;
  context.fillStyle = theme.background;
  context.fillRect(0, 0, placement.width, placement.height);
  if (scene.frame && !["flow", "change", "imbalance"].includes(scene.view)) return;
  // Long edges overlap and can fill the whole picture, so they are then drawn thinner.
  const coverage = placement.totalLength / (placement.width * placement.height);
  const width = clamp(placement.spacing / 18, 1, 2) * clamp(0.25 / coverage, 0.3, 1);
  const shaded = showsCostShading(scene);
  if (shaded) {
    const costBands = styleScale(8, (share) => ({
      colour: interpolateColour([theme.background, theme.highCost], 0.36 * share),
      width: placement.relativeEdgeLength > 1.6 ? 2 : clamp(0.75 * placement.spacing, 2, 22),
    }));
    strokeEdges(scene, costBands, (edge) => data.relief[edge] >> 5 || -1);
  }
  const plain = styleScale(8, (share) => ({
    colour: interpolateColour([theme.edge, theme.highCost], share),
    width,
  }));
  strokeEdges(scene, plain, (edge) => (shaded ? data.relief[edge] >> 5 : 0));
  drawOneWayArrows(scene);
  drawNodes(scene, theme.edge);
}

/**
 * Draw the layers that change while a run plays.
 * @param {Scene} scene
 */
export function drawForeground(scene) {
  const { data, frame, view, theme } = scene;
  const faint = interpolateColour([theme.background, theme.edge], 0.6);
  // The mass heat map goes under the flow, unless dense flow would hide its few small regions.
  const massBelow = usesMassHeatmap(scene) && !(isDenseFlow(scene) && isMassConcentrated(scene));
  if (massBelow && showsMass(scene)) drawMass(scene);
  if (frame?.shades && view === "weights") drawWeights(scene, frame.shades, frame.state);
  else if (frame && (view === "matrix" || view === "weights")) drawMatrix(scene, frame.state);
  else if (frame && view === "imbalance") {
    drawFlow(scene, interpolateColour([theme.background, theme.flow], 0.5), 0.7);
    drawImbalance(scene, frame.net);
  } else if (frame && view === "potentials") drawPotentials(scene, frame.potential);
  else if (frame && view === "proof") drawOptimality(scene, frame);
  else if (frame && view === "change") {
    drawFlow(scene, faint, 0.6);
    drawChange(scene);
  } else if (data.run?.obstacle && frame?.last) {
    // The last iterate is not a solution. It is faint so that the cut or the cycle stands out.
    if (data.kind !== "planner") drawFlow(scene, faint, 0.6);
  } else {
    drawTwoWayFlow(scene);
    if (data.lit) drawFlow(scene, faint);
    drawFlow(scene, scene.routeProgress ? theme.twoWayFlow : theme.flow, 1, data.lit);
    if (data.litOpposite) drawFlow(scene, theme.amber, 0.45, data.litOpposite);
  }
  drawCutOrCycle(scene);
  drawClosures(scene);
  drawSelection(scene, data.selection);
  if (!massBelow && showsMass(scene)) drawMass(scene);
  drawBottlenecks(scene);
  if (scene.routeProgress) drawMovingMass(scene);
  drawLabels(scene);
}

/**
 * The "Why optimal" view: the potentials as a heat map, the tight edges and the flow.
 * @param {Scene} scene
 * @param {import("../data/frame.js").Frame} frame
 */
function drawOptimality(scene, { state, net, potential }) {
  drawPotentialHeatmap(scene, potential, scene.data.run?.potentialRange ?? [0, 1]);
  if (showsTightEdges(scene)) {
    const slack = {
      colour: scene.theme.background,
      width: clamp(scene.placement.spacing / 30, 0.7, 3),
    };
    strokeEdges(scene, [slack], () => 0);
    const [colour, width] = [scene.theme.text, clamp(scene.placement.spacing / 30, 1.7, 2.5)];
    const styles = [
      { colour, width, dash: [2 * width, 2 * width] },
      { colour, width: 0.8 }, // a tight edge with flow, however small
    ];
    strokeEdges(scene, styles, (e) =>
      state[e] & TIGHT ? +(relativeWidth(scene, net[e]) > 1e-5) : -1,
    );
  }
  drawFlow(scene, scene.theme.text, 0.65);
  if (scene.placement.spacing > 40) drawNodes(scene, scene.theme.text);
}

/** @param {Scene} scene */
function drawOneWayArrows(scene) {
  const { context, data, placement } = scene;
  if (placement.visible.length > 3000) return;
  context.fillStyle = scene.theme.edge;
  for (const edge of placement.visible) {
    if (!data.directed[edge] || edgeLength(placement, edge) < 16) continue;
    // Two opposite one-way edges that overlap are shown as one two-way edge.
    if (!placement.parallelOffset && data.twins[edge] >= 0) continue;
    context.beginPath();
    addArrowhead(scene, edge, clamp(placement.spacing / 12, 2.5, 5));
    context.fill();
  }
}

/**
 * The "Newton matrix" view: which edges sparsification kept, and which it dropped.
 * @param {Scene} scene
 * @param {Uint8Array} state
 */
function drawMatrix(scene, state) {
  const { theme, placement } = scene;
  const width = clamp(placement.spacing / 10 / placement.relativeEdgeLength, 1, 4.5);
  const styles = [
    { colour: interpolateColour([theme.background, theme.flow], 0.55), width: 0.6 * width },
    { colour: theme.flow, width },
    {
      colour: theme.amber,
      width: 0.65 * width,
      dash: placement.spacing > 10 ? [width, width] : undefined,
    },
  ];
  strokeEdges(scene, styles, (edge) =>
    state[edge] & ALL_KEPT ? 1 : state[edge] & SOME_KEPT ? 0 : 2,
  );
  drawNodes(scene, theme.muted);
}

/** @param {number} shade */
const nearestShade = (shade) =>
  shade > SHADES - 1 ? SHADES - 1 : shade > 0 ? (shade + 0.5) | 0 : 0;

/**
 * The "Potentials" view: nodes and edges coloured by potential, with the flow on top.
 * @param {Scene} scene
 * @param {Float32Array} potential
 */
function drawPotentials(scene, potential) {
  const { data, placement } = scene;
  const [low, high] = data.run?.potentialRange ?? [0, 1];
  const width = clamp(placement.spacing / 16, 1, 3);
  const styles = styleScale(SHADES, (share) => ({
    colour: interpolateColour(data.potentialColours, share),
    width,
  }));
  const [{ tails, heads }, scale] = [data, (SHADES - 1) / (high - low)];
  const [numbers, shades] = [new Uint8Array(tails.length), new Uint8Array(potential.length)];
  for (let edge = 0; edge < numbers.length; edge++) {
    const middle = (potential[tails[edge]] + potential[heads[edge]]) / 2;
    numbers[edge] = 1 + nearestShade((middle - low) * scale);
  }
  for (let node = 0; node < shades.length; node++)
    shades[node] = nearestShade((potential[node] - low) * scale);
  strokeNumbered(scene, styles, numbers);
  const palette = styles.map(({ colour }) => colour);
  drawShadedNodes(scene, palette, shades);
  if (isDenseFlow(scene)) return; // dense flow would hide the colours
  drawFlow(scene, scene.theme.background, 0.85);
  drawFlow(scene, scene.theme.text, 0.45);
}
