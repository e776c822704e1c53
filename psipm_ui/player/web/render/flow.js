/** The flow on the edges: its width, its direction, and the haze that cancels. */

import { lengthOf } from "../canvas/camera.js";
import { arrowhead, ramp, strokeEdges } from "../canvas/edges.js";
import { clamp } from "../data/numbers.js";
import { SATURATED } from "../data/payload.js";
import { along } from "../dom/colours.js";

/** @typedef {import("../canvas/scene.js").Scene} Scene */

const LEVELS = 28;
const FAINTEST = 0.03; // the least strength that is drawn: a thousandth of the widest flow

/**
 * Whether flow fills an area so finely that wide lines would merge. Its shade must then tell more.
 * @param {Scene} scene
 */
export const isSheet = ({ data, place }) =>
  (data.run?.spread ?? 0) > 0.2 && place.spacing < 12 && place.tangle < 2;

/**
 * The width of the widest flow.
 * @param {Scene} scene
 */
export function fullWidth(scene) {
  const { spacing, tangle } = scene.place;
  if (isSheet(scene)) return Math.max(1.5, 0.6 * spacing);
  return clamp(0.38 * spacing, 7, 15) / Math.min(2.5, tangle ** 0.6);
}

/**
 * A flow's width as a share of the full width. The square root keeps small flows in sight.
 * @param {Scene} scene
 * @param {number} flow
 */
export function strength(scene, flow) {
  return Math.min(1, Math.sqrt(Math.abs(flow) / widestFlow(scene)));
}

/** @param {Scene} scene */
const widestFlow = ({ data }) => data.run?.flowScale ?? data.litScale ?? 1;

/**
 * @param {Scene} scene
 * @param {Float32Array} flows
 * @returns {(edge: number) => number}
 */
function levelOf(scene, flows) {
  const scale = 1 / widestFlow(scene);
  return (edge) => {
    const share = Math.sqrt(Math.abs(flows[edge]) * scale);
    return share < FAINTEST ? -1 : share >= 1 ? LEVELS - 1 : (share * (LEVELS - 1) + 0.5) | 0;
  };
}

/** @param {Scene} scene */
export function drawHaze(scene) {
  if (!scene.frame) return;
  const widest = Math.min(2.4 * fullWidth(scene), 0.8 * scene.place.spacing);
  const styles = ramp(LEVELS, (share) => ({
    colour: scene.theme.haze,
    width: Math.max(2, widest * share ** 0.7),
    alpha: Math.min(0.34, 0.04 + 1.3 * share),
    soft: true,
  }));
  strokeEdges(scene, styles, levelOf(scene, scene.frame.haze));
}

/**
 * @param {Scene} scene
 * @param {string} colour
 * @param {number} thinning The share of the usual width to use.
 * @param {Float32Array | undefined} net
 */
export function drawFlow(scene, colour, thinning = 1, net = scene.frame?.net) {
  const { frame, theme } = scene;
  if (!net) return;
  const widest = thinning * fullWidth(scene);
  const [level, sheet] = [levelOf(scene, net), isSheet(scene)];
  const casings = ramp(LEVELS, (share) => ({ colour: theme.alert, width: widest * share + 6 }));
  if (frame && scene.data.capacity.length) {
    strokeEdges(scene, casings, (edge) => (frame.state[edge] & SATURATED ? level(edge) : -1));
  }
  const styles = ramp(LEVELS, (share) => ({
    colour: along([theme.paper, colour], Math.min(1, sheet ? 0.2 + share : 0.45 + 2.8 * share)),
    width: Math.max(widest * share, sheet ? 1 : 0),
  }));
  strokeEdges(scene, styles, level);

  scene.context.fillStyle = sheet ? theme.ink : colour;
  for (const edge of arrowed(scene, net)) {
    const size = Math.max(3.2, 0.62 * widest * strength(scene, net[edge]) + 2.4);
    scene.context.beginPath();
    arrowhead(scene, edge, Math.sign(net[edge]) * size);
    scene.context.fill();
  }
}

/**
 * Where the flow rose and fell.
 * @param {Scene} scene
 */
export function drawChange(scene) {
  const { change, shift } = scene.data;
  if (!change || !shift) return;
  // A slight change, such as tied routes sharing a little differently, must look slight.
  const scale = Math.max(shift.scale, (scene.data.run?.flowScale ?? 0) / 2);
  for (const sign of [-1, 1]) {
    const colour = sign > 0 ? scene.theme.flow : scene.theme.amber;
    const styles = ramp(LEVELS, (share) => ({ colour, width: fullWidth(scene) * share }));
    strokeEdges(scene, styles, (edge) => {
      const share = Math.sqrt(Math.max(0, sign * change[edge]) / scale);
      return share < FAINTEST ? -1 : Math.max(1, Math.round(Math.min(1, share) * (LEVELS - 1)));
    });
  }
}

/**
 * The edges that get an arrowhead: the strongest in each patch of the stage.
 * @param {Scene} scene
 * @param {Float32Array} net
 */
function arrowed(scene, net) {
  const { lines, visible, width, height } = scene.place;
  const patch = visible.length > 300 ? 46 : 14;
  const columns = Math.ceil(width / patch);
  const strongest = new Int32Array(columns * Math.ceil(height / patch)).fill(-1);
  const most = new Float32Array(strongest.length).fill(0.12 ** 2 * widestFlow(scene));
  const stride = 1 + 2 * (visible.length >> 15); // of very many edges, a sample will do
  for (let i = 0; i < visible.length; i += stride) {
    const edge = visible[i];
    const x = (lines[4 * edge] + lines[4 * edge + 2]) / 2,
      y = (lines[4 * edge + 1] + lines[4 * edge + 3]) / 2;
    if (x < 0 || x >= width || y < 0 || y >= height) continue;
    const cell = ((y / patch) | 0) * columns + ((x / patch) | 0);
    if (Math.abs(net[edge]) <= most[cell] || lengthOf(scene.place, edge) < 0.5) continue;
    most[cell] = Math.abs(net[edge]);
    strongest[cell] = edge;
  }
  return strongest.filter((edge) => edge >= 0);
}
