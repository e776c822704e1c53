import assert from "node:assert/strict";
import { test } from "node:test";
import { storedSource } from "../../../psipm_ui/player/web/data/stored-runs.js";

const RUNS = [
  { name: "start", values: { method: "automatic", rho: 1, delta: 1 } },
  { name: "rho", values: { method: "automatic", rho: 2, delta: 1 } },
  { name: "delta", values: { method: "automatic", rho: 1, delta: 2 } },
  { name: "manual", values: { method: "manual", rho: 1, delta: 1 } },
  { name: "manual rho", values: { method: "manual", rho: 2, delta: 1 } },
];

test("the other sliders go back to their start, and the method stays", async () => {
  const shown = [];
  const source = storedSource(
    RUNS,
    async (name) => name,
    (_, name) => shown.push(name),
  );
  for (const values of [{ rho: 2 }, { delta: 2 }, { method: "manual" }, { rho: 2 }])
    await source.choose(values);
  assert.deepEqual(shown, ["rho", "delta", "manual", "manual rho"]);
});

test("a run that arrives after a later choice is dropped", async () => {
  const [shown, arrive] = [[], {}];
  const load = (name) => new Promise((resolve) => (arrive[name] = () => resolve(name)));
  const source = storedSource(RUNS, load, (_, name) => shown.push(name));
  const choices = [source.choose({ rho: 2 }), source.choose({ delta: 2 })];
  assert.equal(source.pending().delta, 2);
  arrive.delta();
  arrive.rho();
  await Promise.all(choices);
  assert.deepEqual([shown, source.pending()], [["delta"], {}]);
});
