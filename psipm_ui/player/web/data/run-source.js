/**
 * Where the sliders get their runs from. A source answers later, through the player: with a payload
 * for `load`, and with curves for `showCurves`. In the app, the source is the server. A page without
 * a server can implement the same interface with runs that were solved beforehand.
 */

/**
 * @typedef {import("./sliders.js").Values} Values
 *
 * @typedef {object} RunSource
 * @property {(values: Values, drag: string) => void} choose Ask for the run with these settings
 *   changed. All calls of one drag have the same `drag`, and each replaces the one before it.
 * @property {() => Values} pending The chosen settings whose run has not yet arrived.
 * @property {() => void} askForCurves Ask for response curves whose state is "waiting".
 * @property {(wanted: boolean) => void} wantMechanism Say whether payloads need their `mechanism`.
 */

/**
 * @param {import("./action-queue.js").ActionQueue} actions
 * @returns {RunSource}
 */
export const serverSource = (actions) => ({
  choose: (values, drag) => actions.drag({ tool: "settings", values, drag }),
  pending: () => actions.predictSettings(),
  askForCurves: () => actions.submit({ tool: "request", what: "curves" }),
  wantMechanism: (wanted) =>
    actions.submit({ tool: "request", what: wanted ? "mechanism" : "no mechanism" }),
});
