/**
 * Send the user's actions on the graph (painting mass, editing, selecting) to Python. Each action
 * is sent again until a payload acknowledges it, so that no quick click is lost.
 */

/**
 * @typedef {{source: Float64Array, sink: Float64Array}} Amounts
 * @typedef {(string | number | null)[]} Edit As in psipm_core, but in the payload's coordinates.
 * @typedef {{tool: string, nodes?: Iterable<number>, edits?: Edit[], node?: number, edge?: number}} Action
 * @typedef {Action & {number: number, graphKey: string}} NumberedAction
 * @typedef {(message: {sender: string, strokes: NumberedAction[]}) => void} Send
 */

export class ActionQueue {
  #sender = Math.random().toString(36).slice(2);
  #count = 0;
  #graphKey = "";
  /** @type {NumberedAction[]} */
  #pending = [];
  /**
   * The brush stroke that the user is still painting.
   * @type {{tool: import("./payload.js").Brush, nodes: Set<number>} | null}
   */
  brushStroke = null;

  /** @param {Send | null} send */
  constructor(send) {
    this.send = send;
  }

  /** Send the brush stroke that is in progress, if there is one. */
  finishBrushStroke() {
    const { brushStroke } = this;
    this.brushStroke = null;
    if (brushStroke) this.submit({ tool: brushStroke.tool, nodes: [...brushStroke.nodes] });
  }

  /** @param {Edit[]} edits Undo treats them as one step. */
  edit(...edits) {
    this.submit({ tool: "edit", edits });
  }

  /** @param {Action} action */
  submit(action) {
    this.#pending.push({ ...action, number: ++this.#count, graphKey: this.#graphKey });
    this.send?.({ sender: this.#sender, strokes: [...this.#pending] });
  }

  /**
   * Forget the actions that Python has applied, and those whose indices are no longer valid.
   * @param {import("./payload.js").Payload} data
   */
  acknowledge({ lastStroke: [sender, number], graphKey }) {
    this.#graphKey = graphKey;
    const applied = sender === this.#sender ? number : 0;
    this.#pending = this.#pending.filter(
      (each) => each.number > applied && each.graphKey === graphKey,
    );
  }

  /**
   * The mass as it will be after Python has applied every brush stroke, so that a stroke can be
   * drawn at once. This follows the same rule as `Mass.painted` in Python.
   * @param {Amounts} known
   * @returns {Amounts}
   */
  predictMass(known) {
    const strokes = [...this.#pending, ...(this.brushStroke ? [this.brushStroke] : [])].filter(
      (s) => s.nodes,
    );
    if (!strokes.length) return { source: known.source, sink: known.sink };
    const [source, sink] = [known.source.slice(), known.sink.slice()];
    for (const { tool, nodes = [] } of strokes) {
      for (const node of nodes) {
        source[node] = tool === "source" ? source[node] + 1 : 0;
        sink[node] = tool === "sink" ? sink[node] + 1 : 0;
      }
    }
    return { source, sink };
  }
}
