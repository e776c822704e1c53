import assert from "node:assert/strict";
import { test } from "node:test";
import { Progress } from "../../../psipm_ui/player/web/lessons/progress.js";

function storageWith(text) {
  return { getItem: () => text, setItem: (_, value) => (text = value) };
}

test("two tabs keep each other's finished steps", () => {
  const storage = storageWith(null);
  const [one, other] = [new Progress(() => storage), new Progress(() => storage)];
  one.add("prices", 1);
  other.add("prices", 2);
  const later = new Progress(() => storage);
  assert.deepEqual(
    [1, 2, 3].map((step) => later.has("prices", step)),
    [true, true, false],
  );
});

test("progress lasts for the page if the storage is blocked or damaged", () => {
  const blocked = () => {
    throw new Error("blocked");
  };
  for (const storage of [blocked, () => storageWith("{"), () => storageWith("7")]) {
    const progress = new Progress(storage);
    progress.add("prices", 1);
    assert.ok(progress.has("prices", 1));
  }
});
