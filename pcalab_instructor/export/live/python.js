// Gets Python going while the page loads, and tells how far it has got.
import { findPackages } from "./packages.js";

const PATIENCE = 90_000; // ms. Pyodide reports some failures only to the console, and then waits for ever.
const ready = new WeakSet();
// A browser refuses these files of Pyodide unless the server gives them the right type.
const TYPES = [
  { ending: ".mjs", allowed: /javascript/i, wanted: "text/javascript" },
  { ending: ".wasm", allowed: /^application\/wasm/i, wanted: "application/wasm" },
];
const CORE = ["pyodide.asm.wasm", "python_stdlib.zip", "pyodide.asm.mjs", "pyodide.mjs"];
let failure = null; // its kind, and its facts
let waitingSince = performance.now();

// Python takes longer than JupyterLab does, so it starts now, and the first kernel is handed that worker.
function startPythonEarly() {
  // The kernel's files need the service worker. Only Chromium is known to let that take over a running worker.
  if (crossOriginIsolated || !(navigator.userAgentData || navigator.serviceWorker?.controller)) return;
  const Ordinary = Worker;
  const early = new Ordinary(new URL("early.js", import.meta.url), { type: "module" });
  window.Worker = function (url, options) {
    if (!String(url).includes("comlink.worker")) return new Ordinary(url, options);
    window.Worker = Ordinary;
    return early;
  };
}

function failureIn(url, response) {
  const file = url.split("/").at(-1);
  if (!response.ok) return { kind: "missing", file, status: response.status };
  const type = response.headers.get("Content-Type") ?? "";
  const rule = TYPES.find(({ ending }) => file.endsWith(ending));
  return rule && !rule.allowed.test(type) ? { kind: "mistyped", file, type, wanted: rule.wanted } : null;
}

// Resolves to the first failure that the server's answers show, if any.
async function fetchAhead(cache) {
  const { pyodideUrl, packages } = await findPackages();
  const core = CORE.map((name) => new URL(name, pyodideUrl).href);
  const late = /matplotlib-\d|pandas|pillow|contourpy|kiwisolver|pyparsing|dateutil|pytz/;
  const never = /fonttools|prompt_toolkit|wcwidth|micropip|piplite|calamine|chardet/;
  const urls = [...packages.values()].map(({ url }) => url).filter((url) => !never.test(url));
  for (const batch of [core, urls.filter((url) => !late.test(url)), urls.filter((url) => late.test(url))]) {
    const responses = await Promise.all(batch.map((url) => fetch(url, { cache })));
    const found = responses.map((response, i) => failureIn(batch[i], response)).find(Boolean);
    if (found) return found;
    await Promise.all(responses.map((response) => response.blob()));
  }
}

export async function startPython() {
  const noteFailure = () => void (failure ??= { kind: "failed" });
  // The worker of the page before this one fails too, when leaving that page breaks off its downloads.
  new BroadcastChannel("pcalab-python").onmessage = ({ data }) => {
    if (data.startedAt > performance.timeOrigin) noteFailure();
  };
  startPythonEarly();
  failure = (await fetchAhead("default").catch(noteFailure)) ?? failure;
}

// The cache may hold the very failure. It keeps a file's wrong type for as long as the file itself is unchanged.
export const fetchAfresh = () => fetchAhead(failure?.kind === "mistyped" ? "reload" : "no-cache").catch(() => {});

export function pythonState(sessionContext) {
  const kernel = sessionContext?.session?.kernel;
  if (["starting", "restarting", "autorestarting"].includes(kernel?.status)) ready.delete(kernel);
  if (kernel?.status === "idle") ready.add(kernel);
  if (kernel ? ready.has(kernel) : sessionContext?.isReady) {
    [failure, waitingSince] = [null, performance.now()];
    return { kind: "ready" };
  }
  return failure ?? { kind: performance.now() - waitingSince > PATIENCE ? "slow" : "loading" };
}
