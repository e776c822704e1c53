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

/**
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
    const mixed = values.slice(before * size, (before + 1) * size);
    for (let i = 0; i < size; i++) mixed[i] += share * (to[i] - mixed[i]);
    return mixed;
  };
  /** @type {Float32Array | undefined} */
  let potential;
  const nearest = share < 0.5 ? before : next;
  return {
    net: interpolate(data.net, edges),
    twoWayFlow: interpolate(data.twoWayFlow, edges),
    get potential() {
      potential ??= interpolate(data.potential, data.x.length);
      return potential;
    },
    state: data.state.subarray(nearest * edges, (nearest + 1) * edges),
    shades: data.shades?.subarray(frames[nearest] * edges, (frames[nearest] + 1) * edges),
    last: time === frames.at(-1),
  };
}
