/** What is done on the stage, sent until Python acknowledges it. Mass is drawn at once. */

/**
 * @typedef {{source: Float64Array, sink: Float64Array}} Amounts
 * @typedef {(string | number | null)[]} Edit As psipm_core has it, but with places as on the stage.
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
  /** The stroke that is being painted. @type {{tool: import("./payload.js").Brush, nodes: Set<number>} | null} */
  brushStroke = null;

  /** @param {Send | null} send */
  constructor(send) {
    this.send = send;
  }

  finishBrushStroke() {
    const { brushStroke } = this;
    this.brushStroke = null;
    if (brushStroke) this.submit({ tool: brushStroke.tool, nodes: [...brushStroke.nodes] });
  }

  /** @param {Edit[]} edits They make one step to undo. */
  edit(...edits) {
    this.submit({ tool: "edit", edits });
  }

  /** @param {Action} action */
  submit(action) {
    this.#pending.push({ ...action, number: ++this.#count, graphKey: this.#graphKey });
    this.send?.({ sender: this.#sender, strokes: [...this.#pending] });
  }

  /** @param {import("./payload.js").Payload} data */
  acknowledge({ lastStroke: [sender, number], graphKey }) {
    this.#graphKey = graphKey;
    const applied = sender === this.#sender ? number : 0;
    this.#pending = this.#pending.filter(
      (each) => each.number > applied && each.graphKey === graphKey,
    );
  }

  /**
   * The mass as it will be once Python has caught up. This mirrors `Mass.painted`.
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
