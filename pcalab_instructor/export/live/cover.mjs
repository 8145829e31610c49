// Covers the page of a notebook that this tab does not hold, so that nothing can be typed in it.
const TEXTS = {
  held: ["This notebook is open in another tab", "Only one tab at a time can work on it. If you continue here, everything that you typed there comes with you."],
  taken: ["This notebook has moved to another tab", "Only one tab at a time can work on it. You can close this tab, or bring the notebook back here."],
  changed: ["This notebook was changed in another tab", "This tab shows an older version. If you continue here, the newer version opens."],
  waiting: ["Fetching your work…", "If this message stays, the other tab has stopped in the middle of a save. Go to that tab, or close it."],
};

const cover = document.body.appendChild(document.createElement("dialog"));
cover.id = "pcalab-cover";
cover.setAttribute("aria-labelledby", "pcalab-cover-title");
cover.innerHTML = `
  <h2 id="pcalab-cover-title" tabindex="-1"></h2><p></p><p role="alert" hidden></p>
  <button id="pcalab-continue">Continue in this tab</button><button id="pcalab-keep" hidden>Download this tab's work</button>
  <a href="../tree/index.html">My files</a>`;
const part = (query) => cover.querySelector(query);
let isCovered = false;
// Escape closes a dialog.
cover.oncancel = (event) => event.preventDefault();
cover.onclose = () => isCovered && cover.showModal();

// Each button is shown only if it is given something to do.
export function showCover(kind, { note = "", onContinue, onDownload } = {}) {
  [part("h2").textContent, part("p").textContent] = TEXTS[kind];
  Object.assign(part("[role=alert]"), { textContent: note, hidden: !note });
  Object.assign(part("#pcalab-continue"), { onclick: onContinue, hidden: !onContinue });
  Object.assign(part("#pcalab-keep"), { onclick: onDownload, hidden: !onDownload });
  isCovered = true;
  if (!cover.open) cover.showModal();
  part("h2").focus(); // A learner who is still typing must not press a button by accident.
}

export function hideCover() {
  isCovered = false;
  cover.close();
}

export const hasCover = () => isCovered;
