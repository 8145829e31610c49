// The page's first module. It takes charge of JupyterLite's files, and connects the bar to them.
import { bar, part, showNote, showNoteOnNextPage, showState } from "./bar.js";
import { coverKind, showCover } from "./cover.js";
import { storeDrafts } from "./drafts.js";
import { isOlder, published } from "./editions.js";
import { download, whyNotRename } from "./files.js";
import { heldNotebook } from "./notebook.js";
import { fetchAfresh, pythonState, startPython } from "./python.js";
import { keepSaved } from "./saving.js";
import { inTurn, storageIn } from "./storage.js";
import { onFilesDropped, uploadAll } from "./uploads.js";

const isNotebookView = location.pathname.includes("/notebooks/");
const opened = new URLSearchParams(location.search).get("path");

let current; // the open document
let work; // the state of its saving
let writer; // if it is a notebook
let storage;

function updateBar() {
  const python = isNotebookView ? pythonState(current?.sessionContext) : { kind: "ready" };
  showState({ cover: coverKind(), work, python });
}

async function saveNow() {
  if (work && !work.isSaved()) await current.context.save();
}

// One lesson to a tab keeps one Python to a tab.
const leaveFor = (address) => saveNow().then(() => location.assign(address));
const notebookAt = (path) => `../notebooks/index.html?path=${encodeURIComponent(path)}`;

function followLessonsInThisTab(commands) {
  const execute = commands.execute.bind(commands);
  commands.execute = (id, options) => {
    const isLesson = id.endsWith(":handle-local-link") && options?.path?.endsWith(".ipynb");
    return isLesson ? leaveFor(notebookAt(options.path)) : execute(id, options);
  };
}

async function storeDraftsOf(path) {
  try {
    const copies = (await storeDrafts(storage, path)).join(" and ");
    if (!copies) return;
    showNote(`There were two versions of ${path}, so both are kept. The other one is in My files, as ${copies}.`);
  } catch (error) {
    const reason = error.message || error.name;
    showNote(
      `The last thing that you typed in ${path} could not be stored (${reason}). Reload this page to try again.`,
    );
  }
}

// Whatever is done with a file, such as Download in My files, is done with the last thing that was typed in it.
function storeDraftsBeforeUse(contents) {
  const get = contents.get.bind(contents);
  contents.get = async (path, options) => {
    if (options?.content) await storeDraftsOf(path);
    return get(path, options);
  };
  for (const method of ["getDownloadUrl", "copy", "rename", "delete"]) {
    const use = contents[method].bind(contents);
    contents[method] = (path, ...more) => storeDraftsOf(path).then(() => use(path, ...more));
  }
}

function checkNewNames(contents) {
  const rename = contents.rename.bind(contents);
  contents.rename = async (path, newPath) => {
    await storeDraftsOf(newPath);
    const reason = await whyNotRename(storage, path, newPath);
    if (reason) throw new Error(reason); // JupyterLab shows it.
    return rename(path, newPath);
  };
}

async function upload(contents, files) {
  try {
    await saveNow();
  } catch {
    return showNote("Nothing was uploaded, because the file that is open could not be saved.");
  }
  const { paths, message } = await uploadAll(contents, storage, files, storeDraftsOf);
  const notebook = paths.findLast((path) => path.endsWith(".ipynb"));
  if (!notebook && !paths.includes(opened)) {
    if (coverKind() === "missing" && message) showMissing(message);
    return showNote(message);
  }
  showNoteOnNextPage(message);
  writer?.stop(); // The upload may have replaced this very lesson.
  if (notebook) location.assign(notebookAt(notebook));
  else location.reload();
}

const chooseFiles = () => part("input").click();
const showMissing = (note) => showCover("missing", { note, onUpload: chooseFiles });

function takeUploads(contents) {
  Object.assign(part("#upload"), { hidden: false, onclick: chooseFiles });
  part("input").onchange = ({ target }) => upload(contents, [...target.files]).finally(() => (target.value = ""));
  onFilesDropped((files) => upload(contents, files));
}

async function offerNewEdition({ path, model }) {
  const newest = await published(path);
  if (!newest || !isOlder(model.toJSON(), newest)) return;
  part("#newer").hidden = false;
  part("#edition").onclick = async () => {
    const name = path.replace(/\.ipynb$/, ".new.ipynb");
    await inTurn(name, () => storage.replace(name, newest));
    leaveFor(notebookAt(name));
  };
}

async function adopt(app) {
  const { contents } = app.serviceManager;
  storage = storageIn(contents);
  storeDraftsBeforeUse(contents);
  checkNewNames(contents);
  takeUploads(contents);
  if (!opened) return;
  const startWriting = isNotebookView && heldNotebook(contents, storage, contents.normalize(opened), storeDraftsOf);
  followLessonsInThisTab(app.commands);
  if (!(await storage.has(opened))) return showMissing(`The link asks for ${opened}.`);
  while (!app.shell.currentWidget?.context?.isReady) await new Promise((resolve) => setTimeout(resolve, 30));
  current = app.shell.currentWidget;
  // After Rename, JupyterLab would show an address that only a Jupyter server has, so a reload would find no page.
  history.pushState = (state) => history.replaceState(state, "", `?path=${encodeURIComponent(current.context.path)}`);
  // Save As closes the file, and opens the copy in a new tab. This tab would be left empty.
  current.disposed.connect(() => location.assign("../tree/index.html"));
  if (startWriting && current.context.model.cells) writer = startWriting(current.context);
  work = keepSaved(current.context, writer, updateBar);
  part("#download").hidden = false;
  part("#download").onclick = () => saveNow().finally(() => download(contents, current.context));
  if (writer) offerNewEdition(current.context);
}

if (isNotebookView && !opened) location.replace("../tree/index.html");
if (isNotebookView && opened) {
  startPython();
  const page = encodeURIComponent(opened.replace(/(\.new)*\.ipynb$/, ".html"));
  published(opened).then((lesson) => lesson && (part("#reading").href = `../../${page}`));
}
part("#again").onclick = async () => {
  showNote("Fetching Python again…");
  await fetchAfresh();
  await saveNow();
  location.reload();
};
bar.onclick = (event) => {
  if (!event.target.href || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  leaveFor(event.target.href);
};
// A notebook has a draft of what it has yet to save, so there is seldom a need to ask before leaving.
function beforeLeaving(event) {
  if (writer?.isOnlyInThisTab() || (work?.failure && !coverKind())) event.preventDefault();
  else if (isNotebookView) event.stopImmediatePropagation();
}
addEventListener("beforeunload", beforeLeaving, { capture: true });
// Back and Forward may bring back this page as it was, although its files have changed since.
addEventListener("pageshow", (event) => event.persisted && isNotebookView && location.reload());
setInterval(updateBar, 200);
updateBar();
// JupyterLite sets this before it opens any file.
Object.defineProperty(window, "jupyterapp", {
  configurable: true,
  set(value) {
    Object.defineProperty(window, "jupyterapp", { value });
    adopt(value);
  },
});
