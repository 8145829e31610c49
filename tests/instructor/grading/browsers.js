// Runs the marking page's logic without a browser. Each line of input is a request, and each line of output a reply.
import { createInterface } from "node:readline";
import process from "node:process";
import { Changes } from "../../../pcalab_instructor/grading/reporting/templates/changes.js";
import * as scale from "../../../pcalab_instructor/grading/reporting/templates/scale.js";
import { Shelf } from "../../../pcalab_instructor/grading/reporting/templates/storage.js";

const [storages, pages] = [new Map(), new Map()];

function storageOf(browser) {
  if (!storages.has(browser)) storages.set(browser, new Map());
  const items = storages.get(browser);
  return {
    length: items.size,
    key: (i) => [...items.keys()][i],
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
  };
}

function answer({ browser, action, student, question, value }) {
  if (action === "store") return void storages.set(browser, new Map(Object.entries(value)));
  if (action === "load") {
    const shelf = new Shelf(() => storageOf(browser), value.about.folder);
    return void pages.set(browser, new Changes(value.about, value.rows, shelf));
  }
  const changes = pages.get(browser);
  if (action === "save") return changes.save();
  if (action === "undo") return void changes.undo();
  const row = changes.rows.find((each) => each.student === student && each.question === question);
  const marks = changes.marksOf(row);
  if (action === "mark") changes.set(row, "mark", value === null ? [] : scale.markOf(row, value, []));
  if (action === "tick") changes.set(row, "mark", scale.toggled(row, marks, row.rubric[value - 1].id));
  if (action === "nudge") changes.set(row, "mark", scale.nudged(row, marks, value));
  if (action === "most") changes.set(row, "mark", scale.fullMarks(row));
  if (action === "comment") changes.set(row, "comment", value ? [{ text: value }] : []);
  const { text, ticks } = scale.currentMark(row, changes.marksOf(row));
  const positions = row.rubric.flatMap((item, i) => (ticks.includes(item.id) ? [i + 1] : []));
  return { mark: text, ticks: positions, comment: changes.commentOf(row) };
}

createInterface({ input: process.stdin }).on(
  "line",
  (line) => console.log(JSON.stringify(answer(JSON.parse(line)) ?? null)),
);
