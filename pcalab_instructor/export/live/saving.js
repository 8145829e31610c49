// Saves the open file as it is typed, and knows whether it is saved.
import { fingerprint, notebookIn } from "./cells.js";
import { dropDraft, keepDraft } from "./drafts.js";
import { inTurn } from "./storage.js";

const PAUSE = 500; // ms from a change to its save
const RETRY = 3000;

// Takes over a notebook's saving from JupyterLab. `opened` is the fingerprint of the version that was read.
// `onRefused` is called if the stored notebook has work that this tab has never seen.
export function notebookWriter(context, storage, opened, onRefused) {
  const { model } = context;
  let versions = [opened]; // the fingerprint of the last save, and one for each change since
  let [isDrafted, isStopped] = [false, false];
  let lastWrite = Promise.resolve();
  const hasTyping = () => versions.length > 1;

  function draft() {
    if (hasTyping()) isDrafted = keepDraft(context.path, model.toJSON(), versions);
    else dropDraft();
  }

  function noteChange() {
    const now = fingerprint(model.toJSON());
    if (isStopped || now === versions.at(-1)) return;
    versions.push(now);
    draft();
  }

  async function write() {
    if (isStopped) return;
    noteChange();
    const [notebook, madeFrom] = [notebookIn(model), [...versions]];
    model.dirty = false;
    try {
      if (!(await storage.replace(context.path, notebook, madeFrom))) return void onRefused();
    } catch (error) {
      model.dirty = true;
      throw error;
    }
    versions = versions.slice(madeFrom.length - 1);
    draft();
    navigator.storage?.persist(); // Otherwise the browser may evict the work when its disk fills.
  }

  context.save = () => (lastWrite = lastWrite.catch(() => {}).then(() => inTurn(context.path, write)));
  model.contentChanged.connect(noteChange);
  noteChange();
  return {
    hasTyping,
    isStopped: () => isStopped,
    stop: () => (isStopped = true),
    // This is so if the draft does not fit, as with a large upload in the workbench.
    isOnlyInThisTab: () => hasTyping() && !isDrafted,
    // Stores what has no draft. Returns the names of the copies that it made.
    async storeUndrafted() {
      await lastWrite.catch(() => {});
      if (!hasTyping() || isDrafted) return [];
      const notebook = notebookIn(model);
      const isStored = await inTurn(context.path, () => storage.replace(context.path, notebook, versions));
      const copies = isStored ? [] : [await storage.putBeside(context.path, notebook, "rescued")];
      versions = versions.slice(-1);
      return copies;
    },
  };
}

// A file that is no notebook has no writer, and JupyterLab's own save stores it.
export function keepSaved(context, writer, onChange) {
  const save = context.save.bind(context);
  let [timer, underWay] = [undefined, 0];
  const needsSaving = () => !writer?.isStopped() && (context.model.dirty || writer?.hasTyping());
  const work = { failure: "", isSaved: () => !needsSaving() && !underWay };

  context.save = async () => {
    underWay++;
    try {
      await save();
      work.failure = "";
    } catch (error) {
      work.failure = error.message || error.name;
      throw error;
    } finally {
      underWay--;
      saveSoon();
    }
  };
  function saveSoon() {
    onChange();
    if (!needsSaving() || timer) return;
    timer = setTimeout(async () => {
      await context.save().catch(() => {}); // The bar reports it.
      timer = undefined;
      saveSoon();
    }, work.failure ? RETRY : PAUSE);
  }
  context.model.stateChanged.connect(saveSoon);
  queueMicrotask(saveSoon);
  return work;
}
