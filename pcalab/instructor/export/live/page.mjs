// The live site's own bar: it says when Python is loading and where work is kept, and it saves notebooks with stills.
import { findPackages } from "./packages.mjs";

const LIVE_WIDGET = "application/vnd.jupyter.widget-view+json";
const KEPT = "Your work is saved in this browser only. Download it to keep it safe.";
const LOADING = "Python is loading. Read on: any cell that you run will wait for it.";
const FAILED = "Python could not be loaded. Check your connection, and reload this page.";

const bar = document.body.appendChild(document.createElement("header"));
bar.id = "pcalab-bar";
bar.innerHTML = `<a href="../../index.html">Reading pages</a><span role="status"></span><button hidden>Download this file</button>`;
const [, message, download] = bar.children;
let hasFailed = false;
new BroadcastChannel("pcalab-python").onmessage = () => (hasFailed = true);

function say(text) {
  if (message.textContent !== text) message.textContent = text;
  bar.classList.toggle("pcalab-waiting", text !== KEPT);
}

// Python takes longer than JupyterLab does, so it starts now, and the first kernel is handed that worker.
function startPythonEarly() {
  // The kernel's files need the service worker. Only Chromium is known to let that take over a running worker.
  if (crossOriginIsolated || !(navigator.userAgentData || navigator.serviceWorker?.controller)) return;
  const Ordinary = Worker;
  const early = new Ordinary(new URL("early.mjs", import.meta.url), { type: "module" });
  window.Worker = function (url, options) {
    if (!String(url).includes("comlink.worker")) return new Ordinary(url, options);
    window.Worker = Ordinary;
    return early;
  };
}

async function fetchAhead() {
  const { pyodideUrl, packages } = await findPackages();
  const core = ["pyodide.asm.wasm", "python_stdlib.zip", "pyodide.asm.mjs"].map((name) => new URL(name, pyodideUrl).href);
  const late = /matplotlib-\d|pandas|pillow|contourpy|kiwisolver|pyparsing|dateutil|pytz/;
  const never = /fonttools|prompt_toolkit|wcwidth|micropip|piplite|calamine|chardet/;
  const urls = [...packages.values()].map(({ url }) => url).filter((url) => !never.test(url));
  for (const batch of [core, urls.filter((url) => !late.test(url)), urls.filter((url) => late.test(url))]) {
    await Promise.all(batch.map(async (url) => (await fetch(url)).blob()));
  }
}

// As `pcalab.still` does on a server: a saved live widget would reopen as "Loading widget...".
function saveOnlyStills(contents) {
  const save = contents.save.bind(contents);
  contents.save = (path, model) => {
    for (const output of model?.content?.cells?.flatMap((cell) => cell.outputs ?? []) ?? []) {
      if (String(output.data?.["text/html"]).includes("<em>A still picture.")) delete output.data[LIVE_WIDGET];
    }
    return save(path, model);
  };
}

// A save that overlaps another takes it for a change from outside, and offers to revert the learner's work.
function saveInTurn(app) {
  const seen = new WeakSet();
  function queueSaves() {
    const context = app.shell.currentWidget?.context;
    if (!context || seen.has(context)) return;
    seen.add(context);
    const save = context.save.bind(context);
    let latest = Promise.resolve();
    context.save = () => (latest = latest.then(save, save));
  }
  app.shell.currentChanged.connect(queueSaves);
  queueSaves();
}

// JupyterLab's own autosave waits ten times as long as a save takes, which on a slow device is too long.
function saveOften(app) {
  const paused = new WeakSet(); // while it saves, and for good if a save is refused, which JupyterLab then reports
  setInterval(() => {
    const context = app.shell.currentWidget?.context;
    if (!context?.model.dirty || paused.has(context)) return;
    paused.add(context);
    context.save().then(() => paused.delete(context), () => {});
  }, 2000);
}

async function watch(app) {
  saveOnlyStills(app.serviceManager.contents);
  saveInTurn(app);
  await app.restored;
  saveOften(app);
  const ready = new WeakSet();
  download.onclick = async () => {
    await app.shell.currentWidget.context.save();
    await app.commands.execute("docmanager:download");
  };
  setInterval(() => {
    const { context, sessionContext } = app.shell.currentWidget ?? {};
    const kernel = sessionContext?.session?.kernel;
    if (["starting", "restarting", "autorestarting"].includes(kernel?.status)) ready.delete(kernel);
    if (kernel?.status === "idle") ready.add(kernel);
    const isLoading = Boolean(sessionContext) && (kernel ? !ready.has(kernel) : !sessionContext.isReady);
    say(!isLoading ? KEPT : hasFailed ? FAILED : LOADING);
    download.hidden = !context;
  }, 200);
}

say(LOADING);
startPythonEarly();
fetchAhead().catch(() => {}); // The kernel asks again, and reports a failure.
const waiting = setInterval(() => {
  if (!window.jupyterapp) return;
  clearInterval(waiting);
  watch(window.jupyterapp);
}, 50);
