// A tab that closes or freezes cannot finish a save. So each change is also written at once to localStorage, as a
// draft, and whichever tab next uses the notebook stores that draft first.
import { fingerprint, KEPT } from "./cells.js";
import { STAMP } from "./editions.js";
import { inTurn, keyFor } from "./storage.js";

const THIS_TAB = String(Math.random()).slice(2);
let ownKey = "";

export function dropDraft() {
  if (ownKey) localStorage.removeItem(ownKey);
  ownKey = "";
}

// Returns whether there was room for it. Outputs are left out, since localStorage is small.
export function keepDraft(path, notebook, madeFrom) {
  const cells = notebook.cells.map((cell) => (cell.outputs ? { ...cell, outputs: [], execution_count: null } : cell));
  const key = `${keyFor(path)}\n${THIS_TAB}`;
  try {
    localStorage.setItem(key, JSON.stringify({ notebook: { ...notebook, cells }, madeFrom }));
  } catch {
    dropDraft();
    return false;
  }
  if (ownKey !== key) dropDraft(); // The notebook was renamed.
  ownKey = key;
  return true;
}

// A draft of format 3 has only what was typed in each cell: as it is now (cells), and as it was last saved (base).
function fromFormat3({ base, cells }, stored) {
  function wholeCell({ id, cell_type, source, kept }) {
    const before = stored?.cells.find((cell, position) => (cell.id ?? position) === id);
    const cell = { cell_type, source, metadata: { ...before?.metadata, [KEPT]: kept } };
    if (!kept) delete cell.metadata[KEPT];
    if (typeof id === "string") cell.id = id;
    if (cell_type === "code") return { ...cell, outputs: [], execution_count: null };
    return before?.attachments ? { ...cell, attachments: before.attachments } : cell;
  }
  const lastSaved = fingerprint({ cells: base.map(wholeCell) });
  const notebook = { nbformat: 4, nbformat_minor: 5, metadata: { ...stored?.metadata }, cells: cells.map(wholeCell) };
  if (stored && fingerprint(stored) !== lastSaved) delete notebook.metadata[STAMP]; // It may be another edition's.
  return { notebook, madeFrom: [lastSaved] };
}

// A changed cell gets no output: "Right" must not stand under an answer that was never checked.
function withOutputsOf(stored, notebook) {
  const cells = notebook.cells.map((cell) => {
    const before = stored?.cells.find(({ id }) => id === cell.id);
    const isUnchanged = before?.outputs && cell.outputs &&
      fingerprint({ cells: [before] }) === fingerprint({ cells: [cell] });
    return isUnchanged ? { ...cell, outputs: before.outputs, execution_count: before.execution_count } : cell;
  });
  return { ...notebook, cells };
}

// Returns the names of the copies that it made, for drafts that could not replace the notebook.
export async function storeDrafts(storage, path) {
  const copies = [];
  async function store(key) {
    const text = localStorage.getItem(key);
    if (!text) return; // Another tab has just stored it.
    const stored = await storage.read(path);
    const draft = key === keyFor(path) ? fromFormat3(JSON.parse(text), stored) : JSON.parse(text);
    const notebook = withOutputsOf(stored, draft.notebook);
    if (!(await storage.replace(path, notebook, draft.madeFrom))) {
      copies.push(await storage.putBeside(path, notebook, "rescued"));
    }
    if (localStorage.getItem(key) === text) localStorage.removeItem(key);
  }
  for (const key of Object.keys(localStorage)) {
    if (key.split("\n")[0] === keyFor(path)) await inTurn(path, () => store(key));
  }
  return copies;
}
