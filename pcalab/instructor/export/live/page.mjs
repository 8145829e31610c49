// The live site's own bar. It says whether Python is there and the work is saved, and it moves files in and out.
import { asFile, isOlder, openNewestEditions, published } from "./editions.mjs";
import { download, uploadData, uploadNotebook } from "./files.mjs";
import { fetchAfresh, pythonState, startPython } from "./python.mjs";
import { keepSaved } from "./saving.mjs";

const KEPT = "Your work is saved in this browser only. Download it to keep it safe.";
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
  <p hidden>There is a new edition of this lesson. Your work stays here. <button id="edition">Open the new edition</button></p>`;
const part = (query) => bar.querySelector(query);
new ResizeObserver(() => {
  document.documentElement.style.setProperty("--pcalab-bar", `${bar.offsetHeight}px`);
  dispatchEvent(new Event("resize"));
}).observe(bar);

let current; // the open document
let work; // the state of its saving
let news = ""; // about an upload

function showState() {
  const python = isNotebookView ? pythonState(current?.sessionContext) : "ready";
  const failure = work?.failure && `Your work is NOT saved (${work.failure}). Download it now.`;
  const problem = failure || news || ABOUT_PYTHON[python];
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
  if (current?.context.model.dirty || (work && !work.isSaved())) await current.context.save();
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

async function upload(contents, files) {
  await saveNow();
  let notebook;
  for (const file of files) {
    if (/\.ipynb$/i.test(file.name)) notebook = await uploadNotebook(contents, file, (path) => path === current?.context.path && work.stop());
    else if (await uploadData(contents, file)) tell(`${file.name} is now beside the lessons, where your code can read it.`);
  }
  if (!notebook) return;
  if (current) current.context.model.dirty = false;
  location.assign(notebookAt(notebook));
}

async function offerNewEdition(contents, { path, model }) {
  const newest = await published(path);
  if (!newest || !isOlder(model.toJSON(), newest)) return;
  part("p").hidden = false;
  part("#edition").onclick = async () => {
    const name = path.replace(/\.ipynb$/, ".new.ipynb");
    await contents.get(name, { content: false }).catch(() => contents.save(name, asFile(newest)));
    leaveFor(notebookAt(name));
  };
}

async function adopt(app) {
  const { contents } = app.serviceManager;
  const readStored = openNewestEditions(contents);
  Object.assign(part("#upload"), { hidden: false, onclick: () => part("input").click() });
  part("input").onchange = ({ target }) => upload(contents, [...target.files]).catch((error) => tell(error.message)).finally(() => (target.value = ""));
  if (!opened) return;
  followLessonsInThisTab(app.commands);
  while (!app.shell.currentWidget?.context?.isReady) await new Promise((resolve) => setTimeout(resolve, 30));
  current = app.shell.currentWidget;
  work = keepSaved(current.context, contents, readStored, showState);
  part("#download").hidden = false;
  part("#download").onclick = () => saveNow().finally(() => download(contents, current.context));
  if (current.context.model.cells) offerNewEdition(contents, current.context);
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
// A notebook leaves a draft of what it has yet to save, so there is no need to ask before leaving.
addEventListener("beforeunload", (event) => isNotebookView && !work?.failure && event.stopImmediatePropagation(), { capture: true });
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
