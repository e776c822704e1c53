/** Decoding the bytes that Python sends. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { nodeName, unpackAll } from "../../../psipm_ui/player/web/data/payload.js";

/** Encode in the layout that `payload.py` describes. */
function pack(header, arrays) {
  const [locations, blocks] = [{}, []];
  let arrayBytes = 0;
  for (const [name, array] of Object.entries(arrays)) {
    const type = array.constructor.name.replace("Array", "").toLowerCase();
    const block = Buffer.alloc(8 * Math.ceil(array.byteLength / 8));
    block.set(new Uint8Array(array.buffer));
    locations[name] = [type, arrayBytes, array.length];
    blocks.push(block);
    arrayBytes += block.length;
  }
  const json = Buffer.from(JSON.stringify({ ...header, arrays: locations, arrayBytes }));
  const start = Buffer.alloc(8 * Math.ceil((4 + json.length) / 8), " ");
  start.writeUInt32LE(start.length - 4);
  start.set(json, 4);
  return new Uint8Array(Buffer.concat([start, ...blocks]));
}

const ARRAYS = {
  lanes: Int8Array.of(-1, 0, 1),
  costs: Float64Array.of(0.1, -2, Infinity),
  closed: new Uint8Array(),
  x: Float32Array.of(0.25),
  directed: Uint8Array.of(255),
  twins: Int32Array.of(-1, 70_000),
};

test("the header and arrays of every type are decoded", () => {
  const [payload, ...others] = unpackAll(pack({ title: "Zürich → 東京", run: null }, ARRAYS));
  assert.deepEqual([payload.title, payload.run, others], ["Zürich → 東京", null, []]);
  for (const [name, array] of Object.entries(ARRAYS)) assert.deepEqual(payload[name], array);
});

test("the bytes may start at any offset in their buffer", () => {
  const shifted = Uint8Array.of(9, 9, 9, ...pack({}, ARRAYS), 9).subarray(3, -1);
  assert.deepEqual(unpackAll(shifted)[0].costs, ARRAYS.costs);
});

test("payloads that follow one another keep their own arrays", () => {
  const second = pack({ title: "second" }, { x: Float32Array.of(7, 8) });
  const payloads = unpackAll(Uint8Array.of(...pack({ title: "first" }, ARRAYS), ...second));
  assert.deepEqual(
    payloads.map(({ title, x }) => [title, ...x]),
    [
      ["first", 0.25],
      ["second", 7, 8],
    ],
  );
});

test("a truncated payload is an error", () => {
  assert.throws(() => unpackAll(pack({}, ARRAYS).subarray(0, -4)), RangeError);
});

test("a node without a name is named by its index", () => {
  assert.equal(nodeName({ names: ["A", "B"] }, 1), "B");
  assert.equal(nodeName({ names: null }, 1), "1");
});
