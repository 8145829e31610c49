// The live edition's drafts, uploads and new names, on a stand-in for JupyterLite's files.
import assert from "node:assert/strict";
import { fingerprint, notebookIn } from "../../../pcalab_instructor/export/live/cells.js";
import { dropDraft, keepDraft, storeDrafts } from "../../../pcalab_instructor/export/live/drafts.js";
import { keepDraft as keepDraftInOtherTab } from "../../../pcalab_instructor/export/live/drafts.js?tab=2";
import { STAMP } from "../../../pcalab_instructor/export/live/editions.js";
import { uploadNotebook, whyNotRename } from "../../../pcalab_instructor/export/live/files.js";
import { keyFor, storageIn } from "../../../pcalab_instructor/export/live/storage.js";

// Deno would keep its localStorage on the disk.
Object.defineProperty(globalThis, "localStorage", { value: sessionStorage });

const LESSON = "lesson.ipynb";
const RESCUED = "lesson (rescued 1).ipynb";

function notebookOf(...sources) {
  const cells = sources.map((source, i) => {
    const outputs = [{ output_type: "stream", text: `ran ${source}` }];
    return { id: `cell${i}`, cell_type: "code", source, metadata: {}, outputs, execution_count: i + 1 };
  });
  return { nbformat: 4, nbformat_minor: 5, metadata: {}, cells };
}

// A browser that has stored this lesson, and nothing else.
function browserWith(lesson) {
  localStorage.clear();
  const files = { [LESSON]: lesson };
  const contents = {
    get: (path) => (files[path] ? Promise.resolve({ content: files[path] }) : Promise.reject(new Error("not found"))),
    save: (path, { content }) => Promise.resolve(files[path] = structuredClone(content)),
  };
  const texts = ([name, { cells }]) => [name, cells.map(({ source }) => source).join(" ")];
  const sources = () => Object.fromEntries(Object.entries(files).map(texts));
  return { files, contents, sources, storage: storageIn(contents) };
}

const saved = notebookOf("a", "b");
const madeFromSaved = [fingerprint(saved)];

Deno.test("a draft replaces the version that it was made from, and only unchanged cells keep their output", async () => {
  const { files, sources, storage } = browserWith(saved);
  assert.ok(keepDraft(LESSON, notebookOf("a", "typed"), madeFromSaved));
  assert.deepEqual(await storeDrafts(storage, LESSON), []);
  assert.deepEqual(sources(), { [LESSON]: "a typed" });
  assert.deepEqual(files[LESSON].cells.map(({ outputs }) => outputs), [saved.cells[0].outputs, []]);
  assert.equal(localStorage.length, 0);
});

Deno.test("a draft is put beside work that it has never seen", async () => {
  const { sources, storage } = browserWith(notebookOf("a", "elsewhere"));
  keepDraft(LESSON, notebookOf("a", "typed"), madeFromSaved);
  assert.deepEqual(await storeDrafts(storage, LESSON), [RESCUED]);
  assert.deepEqual(sources(), { [LESSON]: "a elsewhere", [RESCUED]: "a typed" });
});

Deno.test("work that a widget keeps counts as work", async () => {
  const withWidgetWork = structuredClone(saved);
  withWidgetWork.cells[0].metadata.pcalab = { grid: "-123" };
  const { files, storage } = browserWith(withWidgetWork);
  keepDraft(LESSON, notebookOf("a", "typed"), madeFromSaved);
  assert.deepEqual(await storeDrafts(storage, LESSON), [RESCUED]);
  assert.deepEqual(files[LESSON], withWidgetWork);
});

Deno.test("a draft replaces any edition in which nothing was typed", async () => {
  const edition = notebookOf("new", "edition");
  const { sources, storage } = browserWith({ ...edition, metadata: { [STAMP]: fingerprint(edition) } });
  keepDraft(LESSON, notebookOf("a", "typed"), madeFromSaved);
  await storeDrafts(storage, LESSON);
  assert.deepEqual(sources(), { [LESSON]: "a typed" });
});

Deno.test("the drafts of two tabs are both kept", async () => {
  const { sources, storage } = browserWith(saved);
  keepDraft(LESSON, notebookOf("first", "b"), madeFromSaved);
  keepDraftInOtherTab(LESSON, notebookOf("a", "second"), madeFromSaved);
  assert.deepEqual(await storeDrafts(storage, LESSON), [RESCUED]);
  assert.deepEqual(Object.values(sources()).sort(), ["a second", "first b"]);
});

Deno.test("a tab drops only its own draft, and a renamed notebook leaves none behind", async () => {
  const { sources, storage } = browserWith(saved);
  keepDraftInOtherTab(LESSON, notebookOf("a", "other"), madeFromSaved);
  keepDraft(LESSON, notebookOf("a", "mine"), madeFromSaved);
  keepDraft(`${LESSON}.ipynb`, notebookOf("a", "mine"), madeFromSaved);
  await storeDrafts(storage, LESSON);
  assert.deepEqual([sources(), localStorage.length], [{ [LESSON]: "a other" }, 1]);
  dropDraft();
  assert.equal(localStorage.length, 0);
});

Deno.test("a draft that does not fit says so, and leaves no older draft in its place", () => {
  browserWith(saved);
  keepDraft(LESSON, notebookOf("older"), madeFromSaved);
  assert.equal(keepDraft(LESSON, notebookOf("x".repeat(11e6)), madeFromSaved), false);
  assert.equal(localStorage.length, 0);
});

Deno.test("a draft stays if it could not be stored, or if it changed while it was being stored", async () => {
  const { contents, sources, storage } = browserWith(saved);
  const [first, second, save] = [notebookOf("a", "first"), notebookOf("a", "second"), contents.save];
  keepDraft(LESSON, first, madeFromSaved);
  contents.save = () => Promise.reject(new Error("disk full"));
  await assert.rejects(storeDrafts(storage, LESSON), /disk full/);
  contents.save = (...file) => {
    keepDraft(LESSON, second, [...madeFromSaved, fingerprint(first)]);
    return save(...file);
  };
  await storeDrafts(storage, LESSON);
  assert.deepEqual(sources(), { [LESSON]: "a first" });
  contents.save = save;
  await storeDrafts(storage, LESSON);
  assert.deepEqual(sources(), { [LESSON]: "a second" });
});

Deno.test("a draft of format 3 is taken in with the work of its widgets", async () => {
  const { files, sources, storage } = browserWith(saved);
  const base = saved.cells.map(({ id, cell_type, source }) => ({ id, cell_type, source }));
  const cells = base.with(1, { ...base[1], source: "typed", kept: { grid: "-123" } });
  localStorage.setItem(keyFor(LESSON), JSON.stringify({ base, cells }));
  await storeDrafts(storage, LESSON);
  assert.deepEqual(sources(), { [LESSON]: "a typed" });
  assert.deepEqual(files[LESSON].cells[1].metadata, { pcalab: { grid: "-123" } });
});

function upload(storage, notebook, choose) {
  const file = new File([JSON.stringify(notebook)], "lesson (2).ipynb");
  return uploadNotebook(storage, file, (path) => storeDrafts(storage, path), choose);
}

const AFTER_CHOICE = [
  ["uploaded", { [LESSON]: "a away", "lesson (before upload 1).ipynb": "a b" }],
  ["stored", { [LESSON]: "a b", "lesson (upload 1).ipynb": "a away" }],
  [null, { [LESSON]: "a b" }],
];
for (const [choice, expected] of AFTER_CHOICE) {
  Deno.test(`an upload, made twice, loses no work and makes no second copy: ${choice}`, async () => {
    const { sources, storage } = browserWith(saved);
    await upload(storage, notebookOf("a", "away"), () => choice);
    await upload(storage, notebookOf("a", "away"), () => choice);
    assert.deepEqual(sources(), expected);
  });
}

Deno.test("an upload of the same work asks nothing", async () => {
  assert.deepEqual(await upload(browserWith(saved).storage, saved, assert.fail), { path: LESSON });
});

Deno.test("what another tab typed while the question was open is in the copy that is kept", async () => {
  const { sources, storage } = browserWith(saved);
  await upload(storage, notebookOf("a", "away"), () => {
    keepDraftInOtherTab(LESSON, notebookOf("a", "meanwhile"), madeFromSaved);
    return "uploaded";
  });
  assert.deepEqual(sources(), { [LESSON]: "a away", "lesson (before upload 1).ipynb": "a meanwhile" });
});

Deno.test("a new name is refused if it would replace work, or if the notebook could not be opened again", async () => {
  const { files, storage } = browserWith(saved);
  assert.match(await whyNotRename(storage, "mine.ipynb", LESSON), /already a notebook/);
  assert.match(await whyNotRename(storage, LESSON, "50% done.ipynb"), /the sign %/);
  assert.match(await whyNotRename(storage, LESSON, "mine"), /Try mine.ipynb/);
  assert.equal(await whyNotRename(storage, LESSON, "Zoë #1.ipynb"), "");
  files[LESSON] = { ...saved, metadata: { [STAMP]: fingerprint(saved) } }; // Nothing was typed in it.
  assert.equal(await whyNotRename(storage, "mine.ipynb", LESSON), "");
  files["scores.csv"] = "1,2"; // Python's os.replace comes this way too.
  assert.equal(await whyNotRename(storage, ".partial", "scores.csv"), "");
});

Deno.test("a saved notebook drops a live widget only if it has a still", () => {
  const LIVE = "application/vnd.jupyter.widget-view+json";
  const data = { [LIVE]: { model_id: "1" }, "text/html": "<em>A still picture." };
  const outputs = [{ data, metadata: { [LIVE]: { has_still: true } } }, { data: { ...data }, metadata: {} }];
  const [ours, theirs] = notebookIn({ toJSON: () => ({ cells: [{ outputs }] }) }).cells[0].outputs;
  assert.deepEqual([ours, theirs], [{ data: { "text/html": data["text/html"] }, metadata: {} }, outputs[1]]);
});
