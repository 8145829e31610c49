// The live site's own bar. It says whether Python is there and the work is saved, and it moves files in and out.
import { hasCover } from "./cover.mjs";
import { storeDrafts } from "./drafts.mjs";
import { isOlder, published } from "./editions.mjs";
import { download, uploadData, uploadNotebook } from "./files.mjs";
import { heldNotebook } from "./notebook.mjs";
import { fetchAfresh, pythonState, startPython } from "./python.mjs";
import { keepSaved } from "./saving.mjs";
import { inTurn, storageIn } from "./storage.mjs";

const KEPT = "Your work is saved in this browser only. Download it to keep it safe.";
const NOT_HELD = "This tab is not saving the notebook.";
const ABOUT_PYTHON = {
  loading: "Python is loading. Read on: any cell that you run will wait for it.",
  slow: "Python is taking very long to load. Wait, or check your connection.",
  failed: "Python could not be loaded. Check your connection.",
};
const isNotebookView = location.pathname.includes("/notebooks/");
const opened = new URLSearchParams(location.search).get("path");

const bar = document.body.insertBefore(document.createElement("header"), document.body.firstChild);
bar.id = "pcalab-bar";
bar.innerHTML = `
  <a id="reading" href="../../index.html">Reading pages</a><a href="../tree/index.html">My files</a>
  <span role="status"></span><button id="again" hidden>Try again</button>
  <button id="upload" hidden>Upload</button><input type="file" multiple hidden><button id="download" hidden>Download this file</button>
  <p id="drafts" role="alert" hidden></p>
  <p id="newer" hidden>There is a new edition of this lesson. Your work stays here. <button id="edition">Open the new edition</button></p>`;
const part = (query) => bar.querySelector(query);
new ResizeObserver(() => {
  document.documentElement.style.setProperty("--pcalab-bar", `${bar.offsetHeight}px`);
  dispatchEvent(new Event("resize"));
}).observe(bar);

let current; // the open document
let work; // the state of its saving
let writer; // if it is a notebook
let storage;
let news = ""; // about an upload

function showState() {
  const python = isNotebookView ? pythonState(current?.sessionContext) : "ready";
  const failure = work?.failure && `Your work is NOT saved (${work.failure}). Download it now.`;
  const problem = (hasCover() && NOT_HELD) || failure || news || ABOUT_PYTHON[python];
  const text = problem ?? (!work || work.isSaved() ? KEPT : "Saving…");
  if (part("[role=status]").textContent !== text) Object.assign(part("[role=status]"), { textContent: text, ariaLive: problem ? "polite" : "off" });
  bar.classList.toggle("pcalab-waiting", Boolean(problem));
  part("#again").hidden = !["slow", "failed"].includes(python);
}

function tell(text) {
  news = text;
  setTimeout(() => news === text && (news = ""), 8000);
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
  const say = (textContent) => Object.assign(part("#drafts"), { textContent, hidden: false });
  try {
    const copies = await storeDrafts(storage, path);
    if (copies.length) say(`There were two versions of ${path}, so both are kept. The other one is in My files, as ${copies.join(" and ")}.`);
  } catch (error) {
    say(`The last thing that you typed in ${path} could not be stored (${error.message || error.name}). Reload this page to try again.`);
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

async function upload(contents, files) {
  await saveNow();
  let notebook;
  for (const file of files) {
    if (/\.ipynb$/i.test(file.name)) notebook = await uploadNotebook(storage, file, storeDraftsOf);
    else if (await uploadData(contents, file)) tell(`${file.name} is now beside the lessons, where your code can read it.`);
  }
  if (!notebook) return;
  writer?.stop(); // The upload may have replaced this very lesson.
  location.assign(notebookAt(notebook));
}

function takeUploads(contents) {
  const take = (files) => upload(contents, [...files]).catch((error) => tell(error.message));
  Object.assign(part("#upload"), { hidden: false, onclick: () => part("input").click() });
  part("input").onchange = ({ target }) => take(target.files).finally(() => (target.value = ""));
  // JupyterLab's own upload would overwrite work. page.css hides its button, and this takes the files dropped on its list.
  function onDrop(event) {
    if (!event.dataTransfer.files.length || !event.target.closest(".jp-DirListing")) return;
    event.preventDefault();
    event.stopPropagation();
    take(event.dataTransfer.files);
  }
  addEventListener("drop", onDrop, { capture: true });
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
  takeUploads(contents);
  if (!opened) return;
  const startWriting = isNotebookView && heldNotebook(contents, storage, contents.normalize(opened), storeDraftsOf);
  followLessonsInThisTab(app.commands);
  while (!app.shell.currentWidget?.context?.isReady) await new Promise((resolve) => setTimeout(resolve, 30));
  current = app.shell.currentWidget;
  // After Rename, JupyterLab would show an address that only a Jupyter server has, so a reload would find no page.
  history.pushState = (state) => history.replaceState(state, "", `?path=${encodeURIComponent(current.context.path)}`);
  // Save As closes the file, and opens the copy in a new tab. This tab would be left empty.
  current.disposed.connect(() => location.assign("../tree/index.html"));
  if (startWriting && current.context.model.cells) writer = startWriting(current.context);
  work = keepSaved(current.context, writer, showState);
  part("#download").hidden = false;
  part("#download").onclick = () => saveNow().finally(() => download(contents, current.context));
  if (writer) offerNewEdition(current.context);
}

if (isNotebookView) {
  startPython();
  const page = encodeURIComponent(opened?.replace(/(\.new)*\.ipynb$/, ".html"));
  if (opened) published(opened).then((lesson) => lesson && (part("#reading").href = `../../${page}`));
}
part("#again").onclick = async () => {
  tell("Fetching Python again…");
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
  if (writer?.isOnlyInThisTab() || (work?.failure && !hasCover())) event.preventDefault();
  else if (isNotebookView) event.stopImmediatePropagation();
}
addEventListener("beforeunload", beforeLeaving, { capture: true });
// Back and Forward may bring back this page as it was, although its files have changed since.
addEventListener("pageshow", (event) => event.persisted && isNotebookView && location.reload());
setInterval(showState, 200);
showState();
// JupyterLite sets this before it opens any file.
Object.defineProperty(window, "jupyterapp", {
  configurable: true,
  set(value) {
    Object.defineProperty(window, "jupyterapp", { value });
    adopt(value);
  },
});
