/** Build the legend under the graph, which explains the colours and symbols of the current view. */

import { formatNumber } from "../data/numbers.js";
import { interpolateColour } from "../dom/colours.js";
import { el } from "../dom/elements.js";
import { markedBottlenecks } from "../render/bottlenecks.js";
import { allowsTwoWayFlow, isDenseFlow, maxFlowWidth } from "../render/flow.js";
import { usesMassHeatmap } from "../render/mass-heatmap.js";
import { imbalanceScale } from "../render/mechanism.js";
import { POTENTIAL_HEATMAP_ALPHA } from "../render/potential-heatmap.js";
import { showsCostShading, showsMass, showsTightEdges } from "../render/views.js";

/**
 * @param {string} kind The swatch's CSS class, without "ps-".
 * @param {string} text
 */
function entry(kind, text, style = "") {
  return el("span", {}, el("i", { class: `ps-${kind}`, style }), text);
}

/** @param {import("../canvas/scene.js").Scene} scene */
export function legendEntries(scene) {
  const { data, view } = scene;
  const { run } = data;
  const sides = usesMassHeatmap(scene) ? ["net source", "net sink"] : ["source", "sink"];
  const entries = showsMass(scene) ? [entry("source", sides[0]), entry("sink", sides[1])] : [];
  if (data.mechanism && view === "weights") {
    const [low, high] = data.mechanism.shadeRange.map((weight) => formatNumber(weight));
    const { background, flow } = scene.theme;
    const shades = [0.25, 0.4, 0.55, 0.7, 0.85, 1].map((share) =>
      interpolateColour([background, flow], share),
    );
    entries.push(
      el(
        "span",
        {},
        `weight/μ ${low}`,
        entry("colour-bar", high, `background: linear-gradient(90deg, ${shades}); width: 70px`),
      ),
      entry("dropped-weight", "dropped"),
    );
  } else if (run && view === "imbalance") {
    entries.push(
      entry("source", "mass left over"),
      entry("sink", "mass missing"),
      el("span", {}, `largest marks: ${formatNumber(imbalanceScale(scene), 2)} or more`),
    );
  } else if (run && (view === "matrix" || view === "weights")) {
    entries.push(entry("kept", "kept"));
    if (data.directed.includes(0)) entries.push(entry("half-kept", "one arc of two kept"));
    entries.push(entry("dropped", "dropped"));
  } else if (run && (view === "potentials" || view === "proof")) {
    const [low, high] = run.potentialRange;
    const colours = `background: linear-gradient(90deg, ${data.potentialColours.join(", ")}); opacity: ${view === "proof" ? POTENTIAL_HEATMAP_ALPHA : 1}`;
    entries.push(
      el(
        "span",
        {},
        `potential ${formatNumber(low)}`,
        entry("colour-bar", formatNumber(high), colours),
      ),
    );
    if (view === "proof" || !isDenseFlow(scene)) entries.push(entry("flow-line", "flow"));
    if (view === "proof")
      entries.push(
        showsTightEdges(scene)
          ? entry("tight", "tight edge with no flow")
          : el("span", {}, "zoom in to see the tight edges"),
      );
  } else if (data.shift && view === "change") {
    entries.push(
      entry("increase", "more flow"),
      entry("decrease", `less flow (largest change: ${formatNumber(data.shift.scale)})`),
    );
  } else {
    if (run && !(run.obstacle && run.frames.length < 2)) {
      const width = maxFlowWidth(scene);
      entries.push(entry("flow", `flow ${formatNumber(run.flowScale)}`, `height: ${width}px`));
      const tenth = `height: ${Math.max(1, width / Math.sqrt(10))}px; opacity: ${isDenseFlow(scene) ? 0.5 : 1}`;
      entries.push(entry("flow", formatNumber(run.flowScale / 10), tenth));
      if (data.kind !== "planner" && allowsTwoWayFlow(data))
        entries.push(entry("two-way-flow", "two-way flow"));
      if (data.capacity.some(Number.isFinite)) entries.push(entry("saturated", "full"));
    }
    if (showsCostShading(scene)) entries.push(entry("high-cost", "high cost"));
  }
  if (data.closed.includes(1)) entries.push(entry("closed", "closed"));
  if (markedBottlenecks(scene).length) entries.push(entry("bottleneck", "bottleneck, by rank"));
  if (run?.obstacle) {
    entries.push(
      entry(
        "cut-or-cycle",
        run.obstacle.kind === "cut" ? "mass cannot get through" : "negative-cost cycle",
      ),
    );
  }
  if (run && data.kind !== "planner" && run.frames.length < run.sentences.length) {
    entries.push(
      el(
        "span",
        {},
        `${run.frames.length} of ${run.sentences.length} iterates are exact; the others are interpolated`,
      ),
    );
  }
  return entries;
}
