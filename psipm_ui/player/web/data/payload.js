/** Unpack the bytes that payload.py makes. */

/**
 * @typedef {"mu" | "rho" | "delta" | "primal_residual" | "dual_residual" | "gap" | "arcs_kept"
 *   | "edges_kept" | "cg_steps" | "proximal_step"} CurveName
 * @typedef {Record<CurveName, number[]>} Curves One value for each iteration.
 *
 * @typedef {"source" | "sink" | "erase"} Brush
 * @typedef {Brush | "pan" | "ask" | "walk" | "edit" | "draw"} Tool
 * @typedef {"flow" | "matrix" | "potentials" | "proof" | "change"} View
 * @typedef {{node?: number, edge?: number}} GraphItem One of the two.
 *
 * @typedef {object} LessonFigureData A colour in it is written as "@" and its name in the theme.
 * @property {string} title
 * @property {object} layout
 * @property {object[]} backdrop Traces that every iteration shows.
 * @property {{traces: object[], caption: string}[]} frames One for each iteration, or one for all.
 *
 * @typedef {object} Run
 * @property {number} id Changes with each new result.
 * @property {number | null} cost
 * @property {string} figure The cost as the headline says it.
 * @property {string} effort
 * @property {string[]} sentences One for each iteration.
 * @property {Curves} curves
 * @property {{curves: Curves, change: string} | null} previous
 * @property {number[]} frames The iterations whose flows were sent.
 * @property {number} spread The share of the edges that carry a good part of the widest flow.
 * @property {number} flowScale The flow that is drawn widest.
 * @property {[number, number]} potentialRange
 * @property {{kind: "cut" | "cycle", nodes: number[], edges: number[]} | null} obstacle
 *
 * @typedef {object} Header
 * @property {"player" | "duet" | "planner"} kind
 * @property {string} lineage The same for a graph and all that edits make of it.
 * @property {string} graphKey The same while nodes and edges keep their numbers.
 * @property {boolean} canvas Whether the graph began as an empty stage.
 * @property {string} setting When it changes, the tool and the view go back to the first.
 * @property {Tool[]} tools
 * @property {View[]} views
 * @property {boolean} charts
 * @property {boolean} autoplay
 * @property {LessonFigureData | null} exhibit
 * @property {GraphItem | null} selection
 * @property {{words: string, scale: number} | null} shift Against the plan before.
 * @property {number} [litScale] The amount in `lit` that is drawn widest.
 * @property {string} title
 * @property {string[] | null} names Null when the nodes are named by their numbers.
 * @property {string} notice
 * @property {boolean} normalized
 * @property {[string, number]} lastStroke The sender and number of the last stroke applied.
 * @property {string} status A result's status, "solving", "waiting" or "manual".
 * @property {string} prompt What to do next, while waiting.
 * @property {Run | null} run
 *
 * @typedef {object} Arrays
 * @property {Float32Array} x From 0 to at most 1, until an edit puts a node outside.
 * @property {Float32Array} y
 * @property {Int32Array} tails
 * @property {Int32Array} heads
 * @property {Float64Array} costs
 * @property {Float64Array} lower Empty when there are no bounds.
 * @property {Float64Array} capacity Empty when there are no bounds.
 * @property {Uint8Array} directed
 * @property {Uint8Array} closed Empty when no edge has ever been.
 * @property {Int8Array} lanes Sideways offsets of parallel edges.
 * @property {Int32Array} twins The one-way edge that runs the other way, or -1. Empty if none has one.
 * @property {Uint8Array} relief The cost as a shade; empty when there is none to show.
 * @property {Float64Array} source The amounts as placed.
 * @property {Float64Array} sink
 * @property {Float32Array} net This and the rest hold frame after frame, and come with a run.
 * @property {Float32Array} haze
 * @property {Uint8Array} state
 * @property {Float32Array} potential
 * @property {Float32Array} [change] Per edge, with `shift`.
 * @property {Float32Array} [lit] Per edge, the part of the flow to pick out.
 * @property {Uint8Array} [litNodes] The sources and sinks that it comes from and goes to.
 * @property {Float32Array} [parcelAmounts]
 * @property {Int32Array} [parcelStarts] Where each parcel's nodes begin in the next two.
 * @property {Int32Array} [parcelNodes]
 * @property {Float32Array} [parcelShares] The share of the route that is behind it at each node.
 *
 * @typedef {Header & Arrays} Payload
 */

/** The bits of an edge's state. */
export const SOME_KEPT = 1;
export const ALL_KEPT = 2;
export const SATURATED = 4;
export const TIGHT = 8;

const TYPES = {
  float32: Float32Array,
  float64: Float64Array,
  int32: Int32Array,
  int8: Int8Array,
  uint8: Uint8Array,
};

/**
 * Payloads may follow one another.
 * @param {Uint8Array} bytes
 * @returns {Payload[]}
 */
export function unpackAll(bytes) {
  const { buffer } = bytes.slice(); // the original sits at an offset that typed views reject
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
 * @param {Payload} data
 * @param {number} node
 */
export const nodeName = ({ names }, node) => names?.[node] ?? `${node}`;
