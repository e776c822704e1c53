/** A source of runs for the sliders that has no server. `stored_runs.py` solves the runs. */

/**
 * @typedef {import("./sliders.js").Values} Values
 * @typedef {{values: Values, name: string}} StoredRun Its method and slider values, and the name
 *   of its payload.
 */

/**
 * @template Loaded
 * @param {StoredRun[]} runs The first holds the values that the sliders start from.
 * @param {(name: string) => Promise<Loaded>} load
 * @param {(run: StoredRun, loaded: Loaded | null) => void} show Gets null if loading failed.
 * @returns {import("./run-source.js").RunSource}
 */
export function storedSource(runs, load, show) {
  let wanted = runs[0];
  let waiting = false;
  return {
    async choose(values) {
      // Only one slider can be away from its start, so the others go back.
      const all = Object.entries({ ...runs[0].values, ...methodOf(wanted), ...values });
      const run = runs.find((each) => all.every(([name, value]) => each.values[name] === value));
      if (!run) return;
      [wanted, waiting] = [run, true];
      const loaded = await load(run.name).catch(() => null);
      if (run !== wanted) return; // a later choice has replaced this one
      waiting = false;
      show(run, loaded);
    },
    pending: () => (waiting ? wanted.values : {}),
    askForCurves() {}, // the curves are complete
    wantMechanism() {}, // a stored payload has its mechanism, or offers no view that needs it
  };
}

/** @param {StoredRun} run */
const methodOf = ({ values }) => ("method" in values ? { method: values.method } : {});
