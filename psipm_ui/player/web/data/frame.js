/** Get the flows and potentials of a run at any time, interpolating between iterates. */

/**
 * @typedef {object} Frame One row of each of the payload's per-iterate arrays.
 * @property {Float32Array} net
 * @property {Float32Array} twoWayFlow The flow that runs in both directions.
 * @property {Uint8Array} state
 * @property {Float32Array} potential
 * @property {Uint8Array} [shades]
 * @property {boolean} last Whether this is the last iterate.
 */

/** @type {WeakMap<Float32Array, Float32Array>} For each per-iterate array, its interpolated row. */
const buffers = new WeakMap();

/**
 * A frame between two iterates shares its arrays with the next such frame of the same run.
 * @param {import("./payload.js").Payload} data
 * @param {number} time In iterations.
 * @returns {Frame | null}
 */
export function frameAt(data, time) {
  if (!data.run) return null;
  const { frames } = data.run;
  const next = Math.max(
    0,
    frames.findIndex((iteration) => iteration >= time),
  );
  const before = Math.max(0, next - 1);
  const share = next ? (time - frames[before]) / (frames[next] - frames[before]) : 1;
  const edges = data.tails.length;

  /**
   * A Newton step is a straight line, so linear interpolation follows the solver's path.
   * @param {Float32Array} values
   * @param {number} size
   */
  const interpolate = (values, size) => {
    const to = values.subarray(next * size, (next + 1) * size);
    if (share === 1) return to;
    const mixed = buffers.get(values) ?? new Float32Array(size);
    buffers.set(values, mixed);
    return mix(values.subarray(before * size, (before + 1) * size), to, share, mixed);
  };
  // Each array is interpolated only if the view asks for it.
  /** @type {Partial<Frame>} */
  const known = {};
  const nearest = share < 0.5 ? before : next;
  return {
    get net() {
      known.net ??= interpolate(data.net, edges);
      return known.net;
    },
    get twoWayFlow() {
      known.twoWayFlow ??= interpolate(data.twoWayFlow, edges);
      return known.twoWayFlow;
    },
    get potential() {
      known.potential ??= interpolate(data.potential, data.x.length);
      return known.potential;
    },
    state: data.state.subarray(nearest * edges, (nearest + 1) * edges),
    shades: data.shades?.subarray(frames[nearest] * edges, (frames[nearest] + 1) * edges),
    last: time === frames.at(-1),
  };
}

/**
 * @param {Float32Array} from
 * @param {Float32Array} to
 * @param {number} share
 * @param {Float32Array} mixed Receives the result.
 */
function mix(from, to, share, mixed) {
  for (let i = 0; i < mixed.length; i++) mixed[i] = from[i] + share * (to[i] - from[i]);
  return mixed;
}
