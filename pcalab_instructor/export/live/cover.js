// Covers the page of a file that this tab does not have, so that nothing can be typed in it.
import { makeDialog } from "./dialog.js";

const TEXTS = {
  held: {
    title: "This notebook is open in another tab",
    text: "Only one tab at a time can work on it. " +
      "If you continue here, everything that you typed there comes with you.",
  },
  taken: {
    title: "This notebook has moved to another tab",
    text: "Only one tab at a time can work on it. You can close this tab, or bring the notebook back here.",
  },
  changed: {
    title: "This notebook was changed in another tab",
    text: "This tab shows an older version. If you continue here, the newer version opens.",
  },
  waiting: {
    title: "Fetching your work…",
    text: "If this message stays, the other tab has stopped in the middle of a save. Go to that tab, or close it.",
  },
  missing: {
    title: "This file is not in this browser",
    text: "Your own files are saved only in the browser in which you worked on them, and a link does not carry them. " +
      "If the file is on another device, download it there, and upload it here. " +
      "If you have renamed it, you will find it in My files. " +
      "If it is a lesson, it may not have been published on this site.",
  },
};

const cover = makeDialog("pcalab-cover");
cover.element.insertAdjacentHTML("beforeend", '<a href="../tree/index.html">My files</a>');
let shownKind = null;
// Escape closes a dialog.
cover.element.oncancel = (event) => event.preventDefault();
cover.element.onclose = () => shownKind && cover.element.showModal();

export function showCover(kind, { note, onContinue, onDownload, onUpload } = {}) {
  shownKind = kind;
  const buttons = [["Continue in this tab", onContinue], ["Download this tab's work", onDownload], [
    "Upload",
    onUpload,
  ]];
  cover.show({ ...TEXTS[kind], note, buttons });
}

export function hideCover() {
  shownKind = null;
  cover.element.close();
}

export const coverKind = () => shownKind;
