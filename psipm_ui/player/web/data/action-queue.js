/**
 * Send the user's actions (placing mass, editing, selecting, moving a slider) to Python. Each action
 * is sent again until a payload acknowledges it, so that no quick click is lost.
 */

/**
 * @typedef {import("./mass.js").Amounts} Amounts
 * @typedef {(string | number | null)[]} Edit As in psipm_core, but in the payload's coordinates.
 *
 * @typedef {object} Action `actions.py` says which fields each tool needs.
 * @property {string} tool
 * @property {Iterable<number>} [nodes]
 * @property {Edit[]} [edits]
 * @property {number} [node]
 * @property {number} [edge]
 * @property {number[]} [ends] The nodes from and to which mass is moved.
 * @property {import("./sliders.js").Values} [values]
 * @property {string} [drag] Undo treats the actions of one drag as one step.
 * @property {string} [what]
 *
 * @typedef {Action & {number: number, graphKey: string}} NumberedAction
 * @typedef {(message: {sender: string, strokes: NumberedAction[]}) => void} Send
 */

// A new request cancels the solve of the one before. So during a drag, wait this many milliseconds
// for a reply before sending again. Otherwise nothing would be shown until the pointer stops.
const REPLY_WAIT = 300;

/** A name that no other drag or sender has. */
export const uniqueName = () => Math.random().toString(36).slice(2);

export class ActionQueue {
  #sender = uniqueName();
  #count = 0;
  #sent = 0;
  #applied = 0;
  #graphKey = "";
  /** @type {{action: NumberedAction, mass?: Amounts}[]} */
  #pending = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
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
    this.#add(action);
    this.#sendPending();
  }

  /**
   * Submit the latest position of a drag, in place of the earlier ones.
   * @param {Action & {drag: string}} action
   * @param {Amounts} [mass] The mass after this action, if it changes the mass.
   */
  drag(action, mass) {
    this.#pending = this.#pending.filter((each) => each.action.drag !== action.drag);
    this.#add(action, mass);
    if (this.#applied >= this.#sent) this.#sendPending();
    else this.#timer ??= setTimeout(() => this.#sendPending(), REPLY_WAIT);
  }

  /**
   * Whether a payload answers an earlier action than one that was already answered.
   * @param {import("./payload.js").Payload} data
   */
  isStale({ lastStroke: [sender, number] }) {
    return sender === this.#sender && number < this.#applied;
  }

  /**
   * Forget the actions that Python has applied, and those whose indices are no longer valid.
   * @param {import("./payload.js").Payload} data
   */
  acknowledge({ lastStroke: [sender, number], graphKey }) {
    this.#graphKey = graphKey;
    this.#applied = sender === this.#sender ? number : 0;
    this.#pending = this.#pending.filter(
      ({ action }) => action.number > this.#applied && action.graphKey === graphKey,
    );
    if (this.#timer && this.#applied >= this.#sent) this.#sendPending();
  }

  /**
   * The settings that Python has not yet applied.
   * @returns {import("./sliders.js").Values}
   */
  predictSettings() {
    return Object.assign({}, ...this.#pending.map(({ action }) => action.values));
  }

  /**
   * The mass as it will be after Python has applied every action, so that it can be drawn at once.
   * A brush stroke follows the same rule as `Mass.painted` in Python.
   * @param {Amounts} known
   * @returns {Amounts}
   */
  predictMass(known) {
    let { source, sink } = known;
    const stroke = this.brushStroke ? [{ action: this.brushStroke, mass: undefined }] : [];
    for (const { action, mass } of [...this.#pending, ...stroke]) {
      if (mass) ({ source, sink } = mass);
      if (!action.nodes) continue;
      [source, sink] = [source.slice(), sink.slice()];
      for (const node of action.nodes) {
        source[node] = action.tool === "source" ? source[node] + 1 : 0;
        sink[node] = action.tool === "sink" ? sink[node] + 1 : 0;
      }
    }
    return { source, sink };
  }

  /**
   * @param {Action} action
   * @param {Amounts} [mass]
   */
  #add(action, mass) {
    const numbered = { ...action, number: ++this.#count, graphKey: this.#graphKey };
    this.#pending.push({ action: numbered, mass });
  }

  #sendPending() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#pending.length) return;
    this.#sent = this.#count;
    this.send?.({ sender: this.#sender, strokes: this.#pending.map(({ action }) => action) });
  }
}
