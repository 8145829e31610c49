import assert from "node:assert/strict";
import { Changes } from "../../../pcalab_instructor/grading/reporting/templates/changes.js";
import { Doubt } from "../../../pcalab_instructor/grading/reporting/templates/doubt.js";
import * as scale from "../../../pcalab_instructor/grading/reporting/templates/scale.js";
import { Shelf } from "../../../pcalab_instructor/grading/reporting/templates/storage.js";

const RUBRIC = [{ id: "a", points: 1 }, { id: "b", points: 3 }];
const ROW = { question: "why", what: "now", lowest: 0, highest: 4, rubric: RUBRIC, automatic: "" };
const rowOf = (more = {}) => ({ ...ROW, student: "ann", mark: [], comment: [], ...more });
const given = (text, more = {}) => [{ text, what: "now", ticks: [], ...more }];
const textOf = (marks) => marks.map((mark) => mark.text).join();

function newStorage() {
  const items = new Map();
  return {
    get length() {
      return items.size;
    },
    key: (i) => [...items.keys()][i],
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
  };
}

function pageOf(rows, { storage = newStorage(), folder = "f", taken = {}, aliases = [] } = {}) {
  return new Changes({ assignment: "quiz", folder, taken, aliases }, rows, new Shelf(() => storage, folder));
}

Deno.test("a mark is in range only if it is a number, or a percentage, between the limits", () => {
  for (const text of ["0", "4", "2,5", ".5", "100%", "50 %"]) assert.ok(scale.isInRange(text, ROW), text);
  for (const text of ["", "4.01", "-1", "101%", "2 axes", "1e0"]) assert.ok(!scale.isInRange(text, ROW), text);
  assert.ok(scale.isInRange("−10%", { lowest: -20, highest: 0 }));
});

Deno.test("nudging stops at zero and at the maximum", () => {
  assert.equal(textOf(scale.nudged(ROW, [], -0.5)), "0");
  assert.equal(textOf(scale.nudged(ROW, given("3.8"), 0.5)), "4");
  assert.equal(textOf(scale.nudged(ROW, given("50%"), 0.5)), "2.5");
});

Deno.test("a tick adds its points, and taking it back leaves what was there", () => {
  const ticked = scale.toggled(ROW, given("0.5"), "b");
  assert.deepEqual(ticked, given("3.5", { ticks: ["b"] }));
  assert.deepEqual(scale.toggled(ROW, ticked, "b"), given("0.5"));
  assert.deepEqual(scale.toggled(ROW, scale.toggled(ROW, [], "a"), "a"), []);
});

Deno.test("full marks tick every item only if the items fit the maximum", () => {
  assert.deepEqual(scale.fullMarks(ROW), given("4", { ticks: ["a", "b"] }));
  assert.deepEqual(scale.fullMarks({ ...ROW, highest: 3 }), given("3"));
});

Deno.test("marks that disagree, or that were given to an earlier answer, count as none", () => {
  for (const marks of [[...given("1"), ...given("2")], given("1", { what: "earlier" })]) {
    assert.equal(scale.currentMark(ROW, marks).text, "");
    assert.ok(scale.faultOf(ROW, marks));
  }
  assert.equal(scale.faultOf(ROW, given("1")), "");
});

Deno.test("a change outlives a reload, and is not shown to another class", () => {
  const [row, storage] = [rowOf(), newStorage()];
  pageOf([row], { storage }).set(row, "mark", given("2"));
  assert.equal(textOf(pageOf([row], { storage }).marksOf(row)), "2");
  assert.deepEqual(pageOf([row], { storage, folder: "other" }).marksOf(row), []);
});

Deno.test("a saved change says what it replaces, and waits until the sheet has taken it in", () => {
  const [row, storage] = [rowOf({ mark: given("1") }), newStorage()];
  const page = pageOf([row], { storage });
  page.set(row, "mark", given("2"));
  assert.equal(page.countUnsaved(), 1);
  const [change] = page.save().changes;
  assert.deepEqual([change.seen, change.new, page.countUnsaved()], [given("1"), given("2"), 0]);
  assert.equal(page.save().changes.length, 1);

  const later = rowOf({ mark: given("3") });
  const afterGrading = pageOf([later], { storage, taken: { [change.id]: change.edit } });
  assert.deepEqual([textOf(afterGrading.marksOf(later)), afterGrading.save().changes], ["3", []]);
});

Deno.test("one undo takes back a whole piece of typing, and leaves the mark alone", () => {
  const row = rowOf();
  const page = pageOf([row]);
  page.set(row, "mark", given("2"));
  page.set(row, "comment", [{ text: "V" }]);
  page.set(row, "comment", [{ text: "Vague" }], true);
  page.undo();
  assert.deepEqual([textOf(page.marksOf(row)), page.commentOf(row)], ["2", ""]);
  page.undo();
  assert.deepEqual([page.canUndo(), page.save().changes], [false, []]);
});

Deno.test("where the browser refuses to store, changes are kept for the file", () => {
  const row = rowOf();
  const shelf = new Shelf(() => assert.fail("denied"), "f");
  const page = new Changes({ folder: "f", taken: {}, aliases: [] }, [row], shelf);
  page.set(row, "mark", given("2"));
  assert.deepEqual([shelf.isBlocked, textOf(page.save().changes[0].new)], [true, "2"]);
});

Deno.test("the keys before a comment have one reading for each place where the comment may begin", () => {
  const row = rowOf({ highest: 20 });
  const page = pageOf([row]);
  const doubt = new Doubt(page);
  for (const text of ["1", "12"]) {
    doubt.noteMarkKey(row, text.at(-1));
    page.set(row, "mark", given(text));
  }
  doubt.noteCommentStart(0);
  const readings = doubt.readings(row, " axes");
  const shown = readings.map(({ marks, comment }) => [textOf(marks), comment]);
  assert.deepEqual(shown, [["", "12 axes"], ["1", "2 axes"], ["12", "axes"]]);
  assert.deepEqual([doubt.likeliest(" axes"), doubt.likeliest("Vague")], [0, 2]);

  doubt.settle(row, readings[0]);
  assert.deepEqual(page.save().changes.map((change) => [change.field, textOf(change.new)]), [["comment", "12 axes"]]);
  assert.ok(!doubt.isRaised);
});
