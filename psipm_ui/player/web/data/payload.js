/**
 * Decode a payload: the bytes in which Python sends a graph and a solver run to the browser. The
 * types below document every field. `payload.py` is the encoder.
 */

/**
 * @typedef {"mu" | "rho" | "delta" | "primal_residual" | "dual_residual" | "gap" | "arcs_kept"
 *   | "edges_kept" | "cg_steps" | "factor_nonzeros" | "proximal_step"} HistoryName
 * @typedef {"flow_shift" | "potential_shift" | "least_eigenvalue" | "greatest_eigenvalue"
 *   | "eigenvalue_bound"} MechanismName
 * @typedef {HistoryName | MechanismName} CurveName
 * @typedef {Record<HistoryName, number[]> & Partial<Record<MechanismName, number[]>>} Curves One
 *   value for each iteration.
 *
 * @typedef {"source" | "sink" | "erase"} Brush
 * @typedef {Brush | "pan" | "ask" | "walk" | "edit" | "draw"} Tool
 * @typedef {"flow" | "matrix" | "potentials" | "proof" | "change" | "weights" | "imbalance"} View
 * @typedef {"convergence" | "regularization" | "sparsification"} ChartGroup
 * @typedef {{node?: number, edge?: number}} GraphItem A node or an edge, by its index.
 *
 * @typedef {object} LessonFigureData A lesson's Plotly figure. "@flow" in it stands for the
 *   theme's colour `flow`, and so on for the other colours.
 * @property {string} title
 * @property {object} layout
 * @property {object[]} backdrop Traces that every iteration shows.
 * @property {{traces: object[], caption: string}[]} frames One for each iteration, or one for all.
 *
 * @typedef {object} Run One run of the solver.
 * @property {number} id Changes with each new result.
 * @property {number | null} cost
 * @property {string} figure The cost as text for the headline, such as "W₁ = 2.5".
 * @property {string} effort The iteration count, the time and the linear solver, as text.
 * @property {string[]} sentences A description of each iteration.
 * @property {Curves} curves
 * @property {{curves: Curves, change: string} | null} previous The run before this one, and
 *   the settings that differ.
 * @property {number[]} frames The iterations whose flows were sent. A large run skips some.
 * @property {number} spread The fraction of the edges whose flow is above `flowScale` / 30.
 * @property {number} flowScale The flow that is drawn widest.
 * @property {[number, number]} potentialRange The potentials at the ends of the colour scale.
 * @property {{kind: "cut" | "cycle", nodes: number[], edges: number[]} | null} obstacle The cut
 *   that makes the problem infeasible, or the negative cycle that makes it unbounded.
 *
 * @typedef {object} Mechanism How ρ, δ and Cₜ acted in the run, in the solver's units.
 * @property {{threshold: number[]} & Partial<Curves>} curves A large graph has no eigenvalues.
 * @property {number[]} bins The edges of the weight histogram's bins, as powers of ten.
 * @property {number[][]} kept For each iteration, the number of kept arcs in each bin.
 * @property {number[][]} dropped
 * @property {[number, number]} shadeRange The weights of the shades 0 and 255, as multiples of μ.
 *
 * @typedef {object} Header The fields that are sent as JSON.
 * @property {"player" | "duet" | "planner"} kind Selects RunPlayer, ComparePlayer or PlanPlayer.
 * @property {string} lineage Identifies the original graph. Edits do not change it.
 * @property {string} graphKey Changes whenever nodes or edges get new indices.
 * @property {boolean} canvas Whether the user began with an empty graph, to draw on it.
 * @property {string} setting When this changes, the first tool and view are selected again.
 * @property {Tool[]} tools
 * @property {View[]} views
 * @property {boolean} charts Whether to show the convergence charts.
 * @property {boolean} autoplay
 * @property {LessonFigureData | null} exhibit A figure to show in place of the charts.
 * @property {GraphItem | null} selection
 * @property {{words: string, scale: number} | null} shift The change from the previous plan: text
 *   about its cost, and the largest change of flow on an edge.
 * @property {number[]} [bottlenecks] The full edges to mark, with the largest saving first.
 * @property {number} [litScale] The amount in `lit` that is drawn widest.
 * @property {string[]} potentialColours The colour scale of the potentials, from low to high.
 * @property {string} title
 * @property {string[] | null} names Null when the nodes are named by their numbers.
 * @property {string[] | null} [edgeNames] The name of each edge, such as that of its street.
 * @property {string} notice A line of text under the headline.
 * @property {boolean} normalized Whether the sources and the sinks are each scaled to total 1.
 * @property {boolean} partial Whether the amounts of the larger side are only upper limits.
 * @property {[string, number]} lastStroke The sender and number of the last action applied.
 * @property {string} status A result's status, "solving", "waiting" or "manual".
 * @property {string} whyWaiting A few words to show in place of the status "waiting".
 * @property {string} prompt Tells the user what to do when there is nothing to solve yet.
 * @property {Run | null} run
 * @property {string} settingsText The method and the settings, for the caption of a saved picture.
 * @property {import("./sliders.js").Sliders | null} sliders
 * @property {Mechanism | null} mechanism Sent only when the player has asked for it.
 * @property {string} noMechanism The reason, if this run cannot have a `mechanism`.
 * @property {{watch: string, view: View, charts: ChartGroup} | null} demonstration What to watch,
 *   and what to select when `setting` changes.
 *
 * @typedef {object} Arrays The fields that are sent in binary, most with a value per node or edge.
 * @property {Float32Array} x Node coordinates, from 0 to 1 unless an edit moved a node outside.
 * @property {Float32Array} y
 * @property {Int32Array} tails
 * @property {Int32Array} heads
 * @property {Int32Array} [bendStarts] Where each edge begins in the next two arrays.
 * @property {Float32Array} [bendX] The points that the edges pass between their ends.
 * @property {Float32Array} [bendY]
 * @property {Float64Array} costs
 * @property {Float64Array} lower Empty when there are no bounds.
 * @property {Float64Array} capacity Empty when there are no bounds.
 * @property {Uint8Array} directed
 * @property {Uint8Array} closed 1 for a closed edge. Empty if no edge has ever been closed.
 * @property {Int8Array} lanes Sideways offsets of parallel edges, in units of `parallelOffset`.
 * @property {Int32Array} twins For a one-way edge, the one-way edge in the opposite direction, or
 *   -1. Empty if the graph has no such pair.
 * @property {Uint8Array} relief The cost as a shade from 0 to 255. Empty if costs are not shaded.
 * @property {Float64Array} source The mass at each node, before any scaling.
 * @property {Float64Array} sink
 * @property {Float32Array} net The net flow from tail to head. This array and the next three come
 *   only with a run. Each holds one row for each of `run.frames`, one after another.
 * @property {Float32Array} twoWayFlow The flow that runs in both directions, and so is not in `net`.
 * @property {Uint8Array} state For each edge, the bits that are declared below.
 * @property {Float32Array} potential
 * @property {Uint8Array} [shades] Each edge's weight, a row for each iteration. With `mechanism`.
 * @property {Float32Array} [change] The change of flow on each edge. It comes with `shift`.
 * @property {Float32Array} [lit] The highlighted part of each edge's flow.
 * @property {Float32Array} [litOpposite] The flow against `lit`, where routes made by hand use an
 *   edge in both directions.
 * @property {Uint8Array} [litNodes] 1 for the sources and sinks of the highlighted flow.
 * @property {Float32Array} [parcelAmounts] The mass on each route that is animated.
 * @property {Int32Array} [parcelStarts] Where each route begins in the next three arrays.
 * @property {Int32Array} [parcelEdges] The edge by which the route leaves each node, or -1.
 * @property {Int32Array} [parcelNodes] The nodes of the routes, in order.
 * @property {Float32Array} [parcelShares] The fraction of the route's cost up to each node.
 *
 * @typedef {Header & Arrays} Payload
 */

// The bits of an edge's `state`.
export const SOME_KEPT = 1; // at least one of its arcs is in the Newton matrix
export const ALL_KEPT = 2; // all of its arcs are in the Newton matrix
export const SATURATED = 4; // its flow has reached its capacity
export const TIGHT = 8; // its reduced cost is zero

const TYPES = {
  float32: Float32Array,
  float64: Float64Array,
  int32: Int32Array,
  int8: Int8Array,
  uint8: Uint8Array,
};

/**
 * Decode one payload, or several that follow one another. Each consists of the header's length in
 * four bytes, the header as JSON, and the arrays.
 * @param {Uint8Array} bytes
 * @returns {Payload[]}
 */
export function unpackAll(bytes) {
  const { buffer } = bytes.slice(); // a copy, because typed arrays need an aligned offset
  const payloads = [];
  for (let at = 0; at < buffer.byteLength; ) {
    const length = new DataView(buffer).getUint32(at, true);
    const payload = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, at + 4, length)));
    at += 4 + length;
    /** @type {Record<string, [keyof typeof TYPES, number, number]>} */
    const locations = payload.arrays;
    for (const [name, [type, offset, size]] of Object.entries(locations)) {
      payload[name] = new TYPES[type](buffer, at + offset, size);
    }
    at += payload.arrayBytes;
    payloads.push(payload);
  }
  return payloads;
}

/**
 * Whether two payloads have the same values in the named arrays.
 * @param {Payload} one
 * @param {Payload} other
 * @param {(keyof Arrays)[]} names
 */
export const sameArrays = (one, other, names) =>
  names.every((name) => {
    const [these, those] = [one[name] ?? [], other[name] ?? []];
    return these.length === those.length && these.every((value, i) => value === those[i]);
  });

/**
 * While only the settings differ and the new run is not ready, go on showing the earlier run.
 * @param {Payload} data
 * @param {Payload | null} before
 * @returns {Payload}
 */
export function withEarlierRun(data, before) {
  if (data.status !== "solving" || !data.sliders || !before?.run) return data;
  if (!sameArrays(data, before, ["tails", "heads", "costs", "closed", "source", "sink"]))
    return data;
  const { run, net, twoWayFlow, state, potential, mechanism, shades, settingsText } = before;
  return { ...data, run, net, twoWayFlow, state, potential, mechanism, shades, settingsText };
}

/**
 * A node's name, or its index if the nodes have no names.
 * @param {Payload} data
 * @param {number} node
 */
export const nodeName = ({ names }, node) => names?.[node] ?? `${node}`;
