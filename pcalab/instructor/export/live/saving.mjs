// Saves a notebook as it is typed. A save first takes in what another tab has stored, so it never has to ask which to keep.
import { takeIn, typedIn } from "./cells.mjs";
import { asFile } from "./editions.mjs";

const LIVE_WIDGET = "application/vnd.jupyter.widget-view+json";
const PAUSE = 500; // ms from a change to its save
const RETRY = 3000;

// As `pcalab.still` does on a server: a saved live widget would reopen as "Loading widget...".
export function withOnlyStills(notebook) {
  for (const output of notebook.cells.flatMap((cell) => cell.outputs ?? [])) {
    if (String(output.data?.["text/html"]).includes("<em>A still picture.")) delete output.data[LIVE_WIDGET];
  }
  return notebook;
}

// Takes over a notebook's saving. Returns the function that stops it.
function mergeOnSaving(context, contents, readStored) {
  const { model } = context;
  const key = () => `pcalab ${new URL("..", import.meta.url).pathname} ${context.path}`;
  const others = new BroadcastChannel("pcalab-saves");
  let [base, isStopped] = [typedIn(model.toJSON()), false];

  async function catchUp() {
    const stored = await readStored(context.path).then(typedIn, () => base); // It may have been deleted.
    const wasDirty = model.dirty;
    takeIn(model, base, stored);
    [base, model.dirty] = [stored, wasDirty];
  }

  async function write() {
    await catchUp();
    const notebook = withOnlyStills(structuredClone(model.toJSON()));
    model.dirty = false;
    await contents.save(context.path, asFile(notebook)).catch((error) => ((model.dirty = true), Promise.reject(error)));
    base = typedIn(notebook);
    localStorage.removeItem(key());
    others.postMessage(key());
    navigator.storage.persist(); // Otherwise the browser may evict the work when its disk fills.
  }

  const inTurn = async (job) => navigator.locks.request(key(), () => isStopped || job());
  context.save = () => inTurn(write);
  others.onmessage = ({ data }) => data === key() && inTurn(catchUp);
  // A page that is closing cannot wait for a save, so it leaves a draft for the next visit.
  addEventListener("pagehide", () => {
    const draft = { base, cells: typedIn(model.toJSON()) };
    if (!isStopped && JSON.stringify(draft.base) !== JSON.stringify(draft.cells)) localStorage.setItem(key(), JSON.stringify(draft));
  });
  const draft = JSON.parse(localStorage.getItem(key()));
  if (draft) takeIn(model, draft.base, draft.cells);
  return () => (isStopped = true);
}

export function keepSaved(context, contents, readStored, onChange) {
  const stop = context.model.cells ? mergeOnSaving(context, contents, readStored) : () => {};
  const save = context.save.bind(context);
  let [timer, underWay] = [undefined, 0];
  const work = { failure: "", isSaved: () => !context.model.dirty && !underWay, stop };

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
    if (!context.model.dirty || timer) return;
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
