/** The views of the stage, layer by layer. */

import { lengthOf } from "../canvas/camera.js";
import { arrowhead, ramp, strokeEdges } from "../canvas/edges.js";
import { clamp } from "../data/numbers.js";
import { ALL_KEPT, SOME_KEPT, TIGHT } from "../data/payload.js";
import { along } from "../dom/colours.js";
import { VIRIDIS } from "../dom/theme.js";
import { drawChange, drawFlow, drawHaze, isSheet, strength } from "./flow.js";
import { drawLabels } from "./labels.js";
import { isCarpet, isPatchy } from "./mass-heatmap.js";
import { drawParcels } from "./moving-mass.js";
import { drawMass, drawNodes, drawObstacle } from "./nodes.js";
import { drawClosures, drawSelection } from "./overlays.js";
import { drawField } from "./potential-heatmap.js";

/**
 * @typedef {import("../canvas/scene.js").Scene} Scene
 */

const SHADES = 32;

/** @param {Scene} scene */
export const showsRelief = (scene) => scene.data.relief.length > 0 && !isCarpet(scene);

/**
 * A tint of mass would spoil the colours of the other views.
 * @param {Scene} scene
 */
export const showsMass = (scene) => !isCarpet(scene) || !scene.frame || scene.view === "flow";

/**
 * Closer together, the tight edges would black out the potentials.
 * @param {Scene} scene
 */
export const showsTight = (scene) => scene.place.spacing > 7;

/**
 * What lies under the run, and stays the same while it plays.
 * @param {Scene} scene
 */
export function drawGround(scene) {
  const { data, theme, place, context } = scene;
  context.fillStyle = theme.paper;
  context.fillRect(0, 0, place.width, place.height);
  if (scene.frame && scene.view !== "flow" && scene.view !== "change") return;
  // Where edges are many times longer than the gaps between nodes, they pile up into a blot.
  const crowding = place.ink / (place.width * place.height);
  const width = clamp(place.spacing / 18, 1, 2) * clamp(0.25 / crowding, 0.3, 1);
  const relief = showsRelief(scene);
  if (relief) {
    const hills = ramp(8, (share) => ({
      colour: along([theme.paper, theme.relief], 0.36 * share),
      width: place.tangle > 1.6 ? 2 : clamp(0.75 * place.spacing, 2, 22),
    }));
    strokeEdges(scene, hills, (edge) => data.relief[edge] >> 5 || -1);
  }
  const plain = ramp(8, (share) => ({ colour: along([theme.edge, theme.relief], share), width }));
  strokeEdges(scene, plain, (edge) => (relief ? data.relief[edge] >> 5 : 0));
  drawOneWaySigns(scene);
  drawNodes(scene, theme.edge);
}

/** @param {Scene} scene */
export function drawRun(scene) {
  const { data, frame, view, theme } = scene;
  const faint = along([theme.paper, theme.edge], 0.6);
  // A tint goes under the flow, unless a sheet of that would hide its few patches.
  const massBelow = isCarpet(scene) && !(isSheet(scene) && isPatchy(scene));
  if (massBelow && showsMass(scene)) drawMass(scene);
  if (frame && view === "matrix") drawMatrix(scene, frame.state);
  else if (frame && view === "potentials") drawPotentials(scene, frame.potential);
  else if (frame && view === "proof") drawProof(scene, frame);
  else if (frame && view === "change") {
    drawFlow(scene, faint, 0.6);
    drawChange(scene);
  } else if (data.run?.obstacle && frame?.last) {
    // The last iterate is no answer, and must not draw the eye from the reason for that.
    if (data.kind !== "planner") drawFlow(scene, faint, 0.6);
  } else {
    drawHaze(scene);
    if (data.lit) drawFlow(scene, faint);
    drawFlow(scene, scene.journey ? theme.haze : theme.flow, 1, data.lit);
  }
  drawObstacle(scene);
  drawClosures(scene);
  drawSelection(scene, data.selection);
  if (!massBelow && showsMass(scene)) drawMass(scene);
  if (scene.journey) drawParcels(scene);
  drawLabels(scene);
}

/**
 * @param {Scene} scene
 * @param {import("../data/frame.js").Frame} frame
 */
function drawProof(scene, { state, net, potential }) {
  drawField(scene, potential, scene.data.run?.potentialRange ?? [0, 1]);
  if (showsTight(scene)) {
    const slack = { colour: scene.theme.paper, width: clamp(scene.place.spacing / 30, 0.7, 3) };
    strokeEdges(scene, [slack], () => 0);
    const [colour, width] = [scene.theme.ink, clamp(scene.place.spacing / 30, 1.7, 2.5)];
    const styles = [
      { colour, width, dash: [2 * width, 2 * width] },
      { colour, width: 0.8 }, // however little it carries, it is needed
    ];
    strokeEdges(scene, styles, (e) => (state[e] & TIGHT ? +(strength(scene, net[e]) > 1e-5) : -1));
  }
  drawFlow(scene, scene.theme.ink, 0.65);
  if (scene.place.spacing > 40) drawNodes(scene, scene.theme.ink);
}

/** @param {Scene} scene */
function drawOneWaySigns(scene) {
  const { context, data, place } = scene;
  if (place.visible.length > 3000) return;
  context.fillStyle = scene.theme.edge;
  for (const edge of place.visible) {
    if (!data.directed[edge] || lengthOf(place, edge) < 16) continue;
    if (!place.lane && data.twins[edge] >= 0) continue; // together they are a two-way street
    context.beginPath();
    arrowhead(scene, edge, clamp(place.spacing / 12, 2.5, 5));
    context.fill();
  }
}

/**
 * @param {Scene} scene
 * @param {Uint8Array} state
 */
function drawMatrix(scene, state) {
  const { theme, place } = scene;
  const width = clamp(place.spacing / 10 / place.tangle, 1, 4.5);
  const styles = [
    { colour: along([theme.paper, theme.flow], 0.55), width: 0.6 * width },
    { colour: theme.flow, width },
    {
      colour: theme.amber,
      width: 0.65 * width,
      dash: place.spacing > 10 ? [width, width] : undefined,
    },
  ];
  strokeEdges(scene, styles, (edge) =>
    state[edge] & ALL_KEPT ? 1 : state[edge] & SOME_KEPT ? 0 : 2,
  );
  drawNodes(scene, theme.muted);
}

/**
 * @param {Scene} scene
 * @param {Float32Array} potential
 */
function drawPotentials(scene, potential) {
  const { context, data, place } = scene;
  const [low, high] = data.run?.potentialRange ?? [0, 1];
  /** @param {number} value */
  const shade = (value) => Math.round(clamp((value - low) / (high - low), 0, 1) * (SHADES - 1));
  const width = clamp(place.spacing / 16, 1, 3);
  const styles = ramp(SHADES, (share) => ({ colour: along(VIRIDIS, share), width }));
  strokeEdges(scene, styles, (edge) =>
    shade((potential[data.tails[edge]] + potential[data.heads[edge]]) / 2),
  );

  const radius = clamp(0.36 * place.spacing, 1.2, 22);
  potential.forEach((value, node) => {
    context.fillStyle = styles[shade(value)].colour;
    if (radius < 3) {
      context.fillRect(place.x[node] - radius, place.y[node] - radius, 2 * radius, 2 * radius);
      return;
    }
    context.beginPath();
    context.arc(place.x[node], place.y[node], radius, 0, 2 * Math.PI);
    context.fill();
  });
  if (isSheet(scene)) return; // it would hide the colours
  drawFlow(scene, scene.theme.paper, 0.85);
  drawFlow(scene, scene.theme.ink, 0.45);
}
