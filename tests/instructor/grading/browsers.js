// Runs the marking page's logic without a browser. Each line of input is a request, and each line of output a reply.
const fs = require("fs");
const readline = require("readline");
const vm = require("vm");

const scripts = process.argv.slice(2).map((path) => fs.readFileSync(path, "utf8")).join("\n");
const logic = vm.runInNewContext(`${scripts}; ({ Shelf, Changes, currentMark, toggled, nudged, fullMarks, markOf })`, {
  crypto: require("crypto").webcrypto,
});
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
    const shelf = new logic.Shelf(() => storageOf(browser), value.about.folder);
    return void pages.set(browser, new logic.Changes(value.about, value.rows, shelf));
  }
  const changes = pages.get(browser);
  if (action === "save") return changes.save();
  if (action === "undo") return void changes.undo();
  const row = changes.rows.find((each) => each.student === student && each.question === question);
  const marks = changes.valueOf(row, "mark");
  if (action === "mark") changes.set(row, "mark", value === null ? [] : logic.markOf(row, value, []));
  if (action === "tick") changes.set(row, "mark", logic.toggled(row, marks, row.rubric[value - 1].id));
  if (action === "nudge") changes.set(row, "mark", logic.nudged(row, marks, value));
  if (action === "most") changes.set(row, "mark", logic.fullMarks(row));
  if (action === "comment") changes.set(row, "comment", value ? [{ text: value }] : []);
  const { text, ticks } = logic.currentMark(row, changes.valueOf(row, "mark"));
  const positions = row.rubric.flatMap((item, i) => (ticks.includes(item.id) ? [i + 1] : []));
  return { mark: text, ticks: positions, comment: changes.valueOf(row, "comment")[0]?.text ?? "" };
}

readline.createInterface({ input: process.stdin }).on("line", (line) => console.log(JSON.stringify(answer(JSON.parse(line)) ?? null)));
