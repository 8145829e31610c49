// The live site's own bar. It says whether Python is there and the work is saved.
const KEPT = "Your work is saved in this browser only. Download it to keep it safe.";
const NOT_HELD = "This tab is not saving the notebook.";
const NEXT_NOTE = "pcalab note"; // in sessionStorage, for the next page of this tab

// By the kind of Python's state. `pythonState` gives the facts.
const ABOUT_PYTHON = {
  ready: () => "",
  loading: () => "Python is loading. Read on: any cell that you run will wait for it.",
  slow: () => "Python is taking very long to load. Wait, or check your connection.",
  failed: () => "Python could not be loaded. Check your connection.",
  missing: ({ file, status }) =>
    `Python could not be loaded, because the server did not send ${file} (error ${status}). ` +
    "If this happens again, tell your instructor.",
  mistyped: ({ file, type, wanted }) =>
    `Python could not be loaded, because the server sends ${file} as ${type || "no type"}. ` +
    `Tell your instructor that the server must send it as ${wanted}.`,
};

export const bar = document.body.insertBefore(document.createElement("header"), document.body.firstChild);
bar.id = "pcalab-bar";
bar.innerHTML = `
  <a id="reading" href="../../index.html">Reading pages</a><a href="../tree/index.html">My files</a>
  <span role="status"></span><button id="again" hidden>Try again</button>
  <button id="upload" hidden>Upload</button><input type="file" multiple hidden>
  <button id="download" hidden>Download this file</button>
  <p id="note" hidden><b role="alert"></b> <button>OK</button></p>
  <p id="newer" hidden>
    There is a new edition of this lesson. Your work stays here. <button id="edition">Open the new edition</button>
  </p>`;
export const part = (query) => bar.querySelector(query);
new ResizeObserver(() => {
  document.documentElement.style.setProperty("--pcalab-bar", `${bar.offsetHeight}px`);
  dispatchEvent(new Event("resize"));
}).observe(bar);

function problemIn({ cover, work, python }) {
  if (cover) return NOT_HELD;
  if (work?.failure) return `Your work is NOT saved (${work.failure}). Download it now.`;
  return ABOUT_PYTHON[python.kind](python);
}

// `cover` is the kind of the cover over the page, if any. `work` is the state of saving, once a file is open.
export function showState({ cover, work, python }) {
  const isEmpty = cover === "missing";
  const problem = isEmpty ? "" : problemIn({ cover, work, python });
  const text = isEmpty ? "" : problem || (!work || work.isSaved() ? KEPT : "Saving…");
  const status = part("[role=status]");
  if (status.textContent !== text) Object.assign(status, { textContent: text, ariaLive: problem ? "polite" : "off" });
  bar.classList.toggle("pcalab-waiting", Boolean(problem));
  part("#again").hidden = isEmpty || ["ready", "loading"].includes(python.kind);
}

// A note stays until the learner dismisses it, or until there is another.
export function showNote(text) {
  part("#note").hidden = !text;
  part("#note b").textContent = text;
}

export const showNoteOnNextPage = (text) => sessionStorage.setItem(NEXT_NOTE, text);

part("#note button").onclick = () => showNote("");
showNote(sessionStorage.getItem(NEXT_NOTE));
sessionStorage.removeItem(NEXT_NOTE);
