/** The entry point in an exported HTML file: play the run that is embedded in the page. */

import { unpackAll } from "../data/payload.js";
import { RunPlayer } from "../players/run-player.js";

const binary = atob(document.getElementById("run")?.textContent ?? "");
const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
const player = new RunPlayer(document.body, Promise.resolve(Reflect.get(window, "Plotly")), null);
player.load(unpackAll(bytes));
