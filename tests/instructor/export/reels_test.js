import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { reelsAt } from "../../../pcalab_instructor/export/reading/assets/reels.js";

const packed = (backdrops, frames) => gzipSync(JSON.stringify({ backdrops, frames })).toString("base64");
const LONG = "λ₁ = −3 ".repeat(50_000); // It is unpacked in several pieces, which may end inside a character.
const REELS = {
  first: packed(["axes", "grid"], [{ marks: "a", backdrop: 1 }, { marks: LONG, backdrop: 0 }]),
  second: packed([null], [{ marks: "c", backdrop: 0 }]),
};

// The network fails as many times as it is told to, and notes every request.
function store(failures = 0) {
  const requests = [];
  const load = (address) => {
    requests.push(address);
    return requests.length <= failures ? Promise.reject(new Error("offline")) : Promise.resolve(REELS[address]);
  };
  return [reelsAt(["first", "second"], load), requests];
}

Deno.test("a frame comes whole, with its own backdrop", async () => {
  const [reels] = store();
  assert.deepEqual(await reels.frame([0, 0]), { marks: "a", backdrop: "grid" });
  assert.deepEqual(await reels.frame([0, 1]), { marks: LONG, backdrop: "axes" });
  assert.deepEqual(await reels.frame([1, 0]), { marks: "c", backdrop: null });
});

Deno.test("a reel is loaded only when it is needed, and only once", async () => {
  const [reels, requests] = store();
  await Promise.all([reels.frame([1, 0]), reels.frame([1, 0])]);
  assert.deepEqual(requests, ["second"]);
  await reels.loadAll();
  await reels.frame([0, 0]);
  assert.deepEqual(requests, ["second", "first"]);
});

Deno.test("a reel that failed to load is asked for again", async () => {
  const [reels] = store(2);
  await assert.rejects(reels.loadAll(), /offline/);
  await assert.rejects(reels.frame([0, 0]), /offline/);
  assert.equal((await reels.frame([0, 0])).marks, "a");
});
