/** Read what was stored with a page that has no server. `standalone.py` stores it. */

/** The page's list of what is stored. */
export const pageContents = () =>
  JSON.parse(document.getElementById("contents")?.textContent ?? "");

/**
 * The data under a name. It is in the page itself, or else in a script in the folder `runs`.
 * @param {string} name
 */
export async function loadStored(name) {
  const binary = atob(document.getElementById(name)?.textContent ?? (await loadScript(name)));
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * A page on the disk cannot fetch a file, but it can run a script that holds the data.
 * @param {string} name
 * @returns {Promise<string>}
 */
function loadScript(name) {
  const script = Object.assign(document.createElement("script"), { src: `runs/${name}.js` });
  return new Promise((resolve, reject) => {
    script.addEventListener("load", () => resolve(Reflect.get(script, "stored")));
    script.addEventListener("error", reject);
    document.head.append(script);
  }).finally(() => script.remove());
}

export const LOAD_FAILURE =
  "A run could not be loaded. Check your connection, and reload the page. If the site is in a ZIP file, unpack all of it first.";

/** @returns {Promise<any>} The page's own copy of plotly.js, which may still be loading. */
export function storedPlotly() {
  return new Promise((resolve, reject) => {
    const script = document.getElementById("plotly");
    const finish = () => resolve(Reflect.get(window, "Plotly"));
    if (Reflect.has(window, "Plotly")) finish();
    script?.addEventListener("load", finish);
    script?.addEventListener("error", reject);
  });
}
