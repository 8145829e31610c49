// The life of the notebook that this tab shows: it is held, opened and saved, and another tab may take it over.
import { fingerprint } from "./cells.js";
import { hideCover, showCover } from "./cover.js";
import { storeDrafts } from "./drafts.js";
import { isOlder, isUntouched, published } from "./editions.js";
import { download } from "./files.js";
import { holdIfFree, release, takeOver } from "./holding.js";
import { notebookWriter } from "./saving.js";
import { inTurn } from "./storage.js";

async function followNewestEdition(storage, path) {
  const [stored, newest] = [await storage.read(path), await published(path)];
  if (stored && newest && isUntouched(stored) && isOlder(stored, newest)) {
    await inTurn(path, () => storage.replace(path, newest));
  }
}

// `storeDraftsOf` stores a path's drafts, and tells the learner of any copy or failure.
export function heldNotebook(contents, storage, firstPath, storeDraftsOf) {
  let [context, writer, opened, holding] = [];
  let isLost = false;
  const path = () => context?.path ?? firstPath;
  const onTaken = () => lose("taken");

  // Python's variables belong to the version that this tab had, so the page starts afresh.
  async function bringBack() {
    await takeOver(path(), onTaken);
    location.reload();
  }

  async function lose(kind) {
    if (isLost) return;
    isLost = true;
    writer?.stop();
    release();
    showCover(kind);
    try {
      const copies = [...((await writer?.storeUndrafted()) ?? []), ...(await storeDrafts(storage, path()))];
      const note = copies.length ? `What you typed in this tab is kept in My files, as ${copies.join(" and ")}.` : "";
      showCover(kind, { note, onContinue: bringBack });
    } catch (error) {
      const note = `What you typed in this tab is NOT saved (${error.message || error.name}). Download it now.`;
      showCover(kind, { note, onContinue: bringBack, onDownload: context && (() => download(contents, context)) });
    }
  }

  async function holdAndCatchUp() {
    if (!(await storage.has(firstPath))) return;
    if (!(await holdIfFree(firstPath, onTaken))) {
      await new Promise((onContinue) => showCover("held", { onContinue }));
      showCover("waiting");
      await takeOver(firstPath, onTaken);
    }
    await inTurn(firstPath, () => {}); // The last holder may be in the middle of a save.
    await storeDraftsOf(firstPath);
    await followNewestEdition(storage, firstPath).catch(console.warn); // The older edition still opens.
    if (!isLost) hideCover();
  }

  // JupyterLab gets the notebook only once this tab holds it, so it never shows a version that is out of date.
  const get = contents.get.bind(contents);
  contents.get = async (wanted, options) => {
    if (wanted !== path() || !options?.content) return get(wanted, options);
    await (holding ??= holdAndCatchUp());
    const file = await get(wanted, options);
    if (file.format !== "json" || !file.content?.cells) return file;
    const notebook = await storage.read(wanted);
    opened ??= fingerprint(notebook);
    return { ...file, content: notebook };
  };
  addEventListener("pagehide", () => (writer?.stop(), release()));

  // Call this once JupyterLab has the notebook open.
  return function startWriting(openContext) {
    context = openContext;
    writer = notebookWriter(context, storage, opened, () => lose("changed"));
    if (isLost) writer.stop();
    context.pathChanged.connect(async () => (await holdIfFree(context.path, onTaken)) || lose("held"));
    return writer;
  };
}
