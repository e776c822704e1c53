/**
 * An invisible Streamlit component that receives the response curves and passes them to the player.
 * While they fill in, it fetches the new points from the file that `curve_file.py` writes.
 */

const POLL_INTERVAL = 300; // milliseconds

/**
 * @typedef {import("../data/sliders.js").ResponseCurves} ResponseCurves
 * @typedef {ResponseCurves & {run: number}} Update The curves around the run with that id.
 */

/** @type {Update | null} */
let latest = null;
/** @type {((curves: ResponseCurves) => void) | null} */
let listener = null;
let polling = new AbortController();

/**
 * Call `receive` with the curves, now if there are any and then whenever they change.
 * @param {(curves: ResponseCurves) => void} receive
 */
export function listenForCurves(receive) {
  listener = receive;
  if (latest) receive(latest);
}

/** @param {{data: {curves: Update, url: string}}} component */
export function update({ data: { curves, url } }) {
  polling.abort();
  const own = new AbortController();
  polling = own;
  show(curves);
  poll(new URL(url, document.baseURI), own.signal);
  return () => {
    own.abort();
    if (polling === own) latest = null;
  };
}

/** @param {Update} curves */
function show(curves) {
  latest = curves;
  listener?.(curves);
}

/**
 * @param {URL} url
 * @param {AbortSignal} signal
 */
async function poll(url, signal) {
  let known = "";
  while (latest?.state === "filling") {
    await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
    if (signal.aborted) return;
    try {
      const response = await fetch(url, { cache: "no-store" });
      const text = await response.text();
      if (signal.aborted || !response.ok) return;
      const curves = JSON.parse(text);
      if (text !== known && curves.run === latest?.run) show(curves);
      known = text;
    } catch {
      // The file was half written, or the connection was lost for a moment. Try again.
    }
  }
}
