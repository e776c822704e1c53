/** What the marks on the stage mean. */

import { short } from "../data/numbers.js";
import { el } from "../dom/elements.js";
import { VIRIDIS } from "../dom/theme.js";
import { fullWidth, isSheet } from "../render/flow.js";
import { isCarpet } from "../render/mass-heatmap.js";
import { FIELD_ALPHA } from "../render/potential-heatmap.js";
import { showsMass, showsRelief, showsTight } from "../render/views.js";

/**
 * @param {string} kind
 * @param {string} text
 */
function entry(kind, text, style = "") {
  return el("span", {}, el("i", { class: `ps-${kind}`, style }), text);
}

/** @param {import("../canvas/scene.js").Scene} scene */
export function legendOf(scene) {
  const { data, view } = scene;
  const { run } = data;
  const sides = isCarpet(scene) ? ["more source", "more sink"] : ["source", "sink"];
  const entries = showsMass(scene) ? [entry("source", sides[0]), entry("sink", sides[1])] : [];
  if (run && view === "matrix") {
    entries.push(entry("kept", "kept"));
    if (data.directed.includes(0)) entries.push(entry("half-kept", "one arc of two kept"));
    entries.push(entry("dropped", "dropped"));
  } else if (run && (view === "potentials" || view === "proof")) {
    const [low, high] = run.potentialRange;
    const colours = `background: linear-gradient(90deg, ${VIRIDIS.join(", ")}); opacity: ${view === "proof" ? FIELD_ALPHA : 1}`;
    entries.push(el("span", {}, `potential ${short(low)}`, entry("ramp", short(high), colours)));
    if (view === "proof" || !isSheet(scene)) entries.push(entry("trace", "flow"));
    if (view === "proof")
      entries.push(
        showsTight(scene)
          ? entry("tight", "tight, but not needed")
          : el("span", {}, "zoom in for the tight edges"),
      );
  } else if (data.shift && view === "change") {
    entries.push(entry("rose", "rose"), entry("fell", `fell, by up to ${short(data.shift.scale)}`));
  } else {
    if (run && !(run.obstacle && run.frames.length < 2)) {
      const width = fullWidth(scene);
      entries.push(entry("flow", `flow ${short(run.flowScale)}`, `height: ${width}px`));
      const tenth = `height: ${Math.max(1, width / Math.sqrt(10))}px; opacity: ${isSheet(scene) ? 0.5 : 1}`;
      entries.push(entry("flow", short(run.flowScale / 10), tenth));
      if (data.kind !== "planner" && (data.directed.includes(0) || data.twins.length))
        entries.push(entry("haze", "cancels out"));
      if (data.capacity.some(Number.isFinite)) entries.push(entry("saturated", "saturated"));
    }
    if (showsRelief(scene)) entries.push(entry("relief", "dear edges"));
  }
  if (data.closed.includes(1)) entries.push(entry("closed", "closed"));
  if (run?.obstacle) {
    entries.push(
      entry("obstacle", run.obstacle.kind === "cut" ? "mass is stuck" : "negative cycle"),
    );
  }
  if (run && data.kind !== "planner" && run.frames.length < run.sentences.length) {
    entries.push(
      el(
        "span",
        {},
        `${run.frames.length} of ${run.sentences.length} iterates drawn; the rest are blended`,
      ),
    );
  }
  return entries;
}
