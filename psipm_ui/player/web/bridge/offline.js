/** The entry point of an exported HTML file, and of a published site's example and demonstrations. */

import { unpackAll } from "../data/payload.js";
import { LOAD_FAILURE, loadStored, pageContents, storedPlotly } from "../data/stored.js";
import { storedSource } from "../data/stored-runs.js";
import { el } from "../dom/elements.js";
import { RunPlayer } from "../players/run-player.js";

const { runs, curves } = pageContents();
const main = document.querySelector("main") ?? document.body;
const failure = el("p", { role: "alert", class: "ps-page-failure", hidden: "" }, LOAD_FAILURE);
const load = async (/** @type {string} */ name) => unpackAll(await loadStored(name));

const source = storedSource(runs, load, ({ values }, payloads) => {
  failure.hidden = !!payloads;
  if (!payloads) return;
  player.load(payloads);
  player.showCurves({ state: "complete", points: curves[`${values.method}`] ?? {} });
});
main.append(failure);
const player = new RunPlayer(main, storedPlotly(), null, source);
source.choose({}, "");
