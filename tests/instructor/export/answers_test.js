import assert from "node:assert/strict";
import { judgeTyped, readNumber } from "../../../pcalab_instructor/export/reading/assets/answers.js";

Deno.test("a number is read as people type it on a phone", () => {
  const numbers = {
    " 2 ": 2,
    "−1.5": -1.5,
    "- 3": -3,
    "2,5": 2.5,
    "0,125": 0.125,
    ".5": 0.5,
    "3 / 4": 0.75,
    "1e3": 1000,
  };
  for (const [typed, value] of Object.entries(numbers)) assert.deepEqual(readNumber(typed), { value });
});

Deno.test("anything else is a slip, and gets no verdict", () => {
  for (const typed of ["", " ", "5%", "1 2", "1/0", "1/", "1/2/3", "0x10", "Infinity", "1,2,3", "two"]) {
    assert.ok(readNumber(typed).slip, typed);
  }
  assert.match(readNumber("1,250").slip, /1250 or 1\.250/);
  const form = { kind: "numbers", known: [{ values: [1, 0], within: 0.1, reply: 0 }], otherwise: 1 };
  assert.deepEqual(judgeTyped(form, ["1", "0"]), { reply: 0 });
  assert.deepEqual(judgeTyped(form, ["1", ""]), { slip: "Fill in every box." });
});
