import assert from "node:assert/strict";
import { makeStore, neighbours, snapped } from "../../pcalab/widgets/machinery/store.js";

const frameOf = (characters, more = {}) => ({ marks: "m".repeat(characters), ...more });
const keptIn = (store) => [1, 2, 3, 4].filter((value) => store.has([value]));

Deno.test("a frame is found by the values of its setting, and by no others", () => {
  const [store, frame] = [makeStore(), frameOf(1)];
  store.set([1, [[2, 3]]], frame);
  assert.equal(store.get([1, [[2, 3]]]), frame);
  for (const other of [["1", [[2, 3]]], [1, [[3, 2]]], [1, 2, 3]]) assert.equal(store.get(other), undefined);
});

Deno.test("a full store forgets the frame that was shown longest ago", () => {
  const store = makeStore(30);
  for (const value of [1, 2, 3]) store.set([value], frameOf(10));
  assert.deepEqual(keptIn(store), [1, 2, 3]);
  store.get([1]);
  store.has([2]);
  store.set([4], frameOf(10));
  assert.deepEqual(keptIn(store), [1, 3, 4]);
});

Deno.test("a frame that is larger than the store is kept, alone", () => {
  const store = makeStore(30);
  store.set([1], frameOf(10));
  store.set([2], frameOf(100));
  assert.deepEqual(keptIn(store), [2]);
});

Deno.test("a frame that arrives twice takes room once", () => {
  const store = makeStore(30);
  for (const value of [1, 2, 2, 2, 3]) store.set([value], frameOf(10));
  assert.deepEqual(keptIn(store), [1, 2, 3]);
});

Deno.test("a shared backdrop takes room once", () => {
  const [store, backdrop] = [makeStore(30), "b".repeat(20)];
  for (const value of [1, 2, 3]) store.set([value], frameOf(3, { backdrop, ownsBackdrop: value === 1 }));
  assert.deepEqual(keptIn(store), [1, 2, 3]);
  store.set([4], frameOf(3, { backdrop }));
  assert.deepEqual(keptIn(store), [2, 3, 4]);
});

Deno.test("the frames drawn ahead along two inputs do not push out the one on show", () => {
  const store = makeStore(1000);
  const room = store.room(frameOf(10));
  store.set(["shown"], frameOf(10));
  for (let i = 0; i < 2 * room; i++) store.set([i], frameOf(10));
  assert.ok(room > 10 && store.has(["shown"]));
});

Deno.test("only a rounding error is snapped to a slider's position", () => {
  const positions = [0.1, 0.2, 0.3];
  const values = [0.1 + 0.2, 0.25, 0.4, -5, "0.3", null];
  assert.deepEqual(values.map((value) => snapped(value, positions)), [0.3, 0.25, 0.4, -5, "0.3", null]);
  assert.equal(snapped(0.25, null), 0.25);
});

Deno.test("the nearest positions of one input are drawn first", () => {
  assert.deepEqual(neighbours(["a", 4], 1, [0, 3, 4, 6]), [["a", 4], ["a", 3], ["a", 6], ["a", 0]]);
});
