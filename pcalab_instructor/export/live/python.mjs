// Gets Python going while the page loads, and tells how far it has got.
import { findPackages } from "./packages.mjs";

const PATIENCE = 90_000; // ms. Pyodide reports some failures only to the console, and then waits for ever.
const ready = new WeakSet();
let [hasFailed, waitingSince] = [false, performance.now()];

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

async function fetchAhead(cache) {
  const { pyodideUrl, packages } = await findPackages();
  const core = ["pyodide.asm.wasm", "python_stdlib.zip", "pyodide.asm.mjs"].map((name) => new URL(name, pyodideUrl).href);
  const late = /matplotlib-\d|pandas|pillow|contourpy|kiwisolver|pyparsing|dateutil|pytz/;
  const never = /fonttools|prompt_toolkit|wcwidth|micropip|piplite|calamine|chardet/;
  const urls = [...packages.values()].map(({ url }) => url).filter((url) => !never.test(url));
  for (const batch of [core, urls.filter((url) => !late.test(url)), urls.filter((url) => late.test(url))]) {
    const responses = await Promise.all(batch.map((url) => fetch(url, { cache })));
    if (!responses.every((response) => response.ok)) throw new Error("A file of Python is missing.");
    await Promise.all(responses.map((response) => response.blob()));
  }
}

export function startPython() {
  new BroadcastChannel("pcalab-python").onmessage = () => (hasFailed = true);
  startPythonEarly();
  fetchAhead("default").catch(() => (hasFailed = true));
}

// The cache may hold the very failure.
export const fetchAfresh = () => fetchAhead("no-cache").catch(() => {});

export function pythonState(sessionContext) {
  const kernel = sessionContext?.session?.kernel;
  if (["starting", "restarting", "autorestarting"].includes(kernel?.status)) ready.delete(kernel);
  if (kernel?.status === "idle") ready.add(kernel);
  if (kernel ? ready.has(kernel) : sessionContext?.isReady) {
    [hasFailed, waitingSince] = [false, performance.now()];
    return "ready";
  }
  return hasFailed ? "failed" : performance.now() - waitingSince > PATIENCE ? "slow" : "loading";
}
