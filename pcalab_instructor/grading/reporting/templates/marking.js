// The page: it shows one answer at a time, and turns keys and clicks into changes.
import { Changes } from "./changes.js";
import { Doubt } from "./doubt.js";
import { currentMark, faultOf, fullMarks, isInRange, markOf, nudged, toggled } from "./scale.js";
import { Shelf } from "./storage.js";

const $ = (id) => document.getElementById(id);
const about = JSON.parse($("marking").dataset.about);
const piles = [...document.querySelectorAll(".pile")].map((element) => ({
  element,
  boxes: [...element.querySelectorAll(".item input")],
  isOptional: "optional" in element.dataset,
  rows: [...element.querySelectorAll("article")].map((article) => ({ article, ...JSON.parse(article.dataset.row) })),
}));
const rows = piles.flatMap((each) => each.rows);
let shelf, changes, doubt;
let pile, row; // those that are shown
let typingIn = null; // the field in which the marker has typed since it got the focus

const marksOf = (each) => changes.marksOf(each);
const commentOf = (each) => changes.commentOf(each);
const isMarked = (each) => isInRange(currentMark(each, marksOf(each)).text, each);
const requiredRows = (some) => some.filter((each) => !each.isOptional).flatMap((each) => each.rows);
const rest = () => row.article.focus({ preventScroll: true });

// Changing

function change(field, value) {
  changes.set(row, field, value);
  rest();
  show();
}

function onTyping(field) {
  const text = $(field).value.trim();
  const given = field === "mark" ? { text, what: row.what, ticks: currentMark(row, marksOf(row)).ticks } : { text };
  changes.set(row, field, text ? [given] : [], typingIn === field);
  typingIn = field;
  show();
}

function toggleComment(text) {
  const lines = commentOf(row) ? commentOf(row).split("\n") : [];
  const next = lines.includes(text) ? lines.filter((line) => line !== text) : [...lines, text];
  change("comment", next.length ? [{ text: next.join("\n") }] : []);
}

function undo() {
  const undone = changes.undo();
  if (!undone) return;
  open(undone.row);
  const texts = undone.value.map((given) => `“${given.text}”`).join(" and ");
  $("unsaved").textContent = texts ? `Undone: the ${undone.field} ${texts}.` : `The ${undone.field} is back.`;
}

function save() {
  const file = new Blob([JSON.stringify(changes.save(), null, 1)]);
  const stamp = new Date().toISOString().slice(0, 19).replace(/\D/g, "");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = `${about.assignment}-marks-${stamp}.json`;
  link.click();
  $("unsaved").textContent = `Run pcalab grade again, with --marks ${link.download}`;
}

// Showing

function show() {
  $("blocked").hidden = !shelf.isBlocked;
  $("undo").disabled = !changes.canUndo();
  const unsaved = changes.countUnsaved();
  $("unsaved").textContent = unsaved ? `Changes that you have not yet saved as a file: ${unsaved}` : "";
  if (!row) return;

  const { text, ticks } = currentMark(row, marksOf(row));
  if (typingIn !== "mark") $("mark").value = text;
  if (typingIn !== "comment") $("comment").value = commentOf(row);
  for (const box of pile.boxes) box.checked = ticks.includes(box.value);
  $("range").textContent = row.lowest ? `from ${row.lowest} to ${row.highest}` : `of ${row.highest}`;
  const news = ["mark", "comment"].flatMap((field) =>
    changes.unseen(row, field).map((given) => `Meanwhile, marks.csv has got the ${field} “${given.text}”.`)
  );
  if (doubt.isRaised) {
    news.push("The keys that you typed before this comment were read as a mark. Press Enter to check that.");
  }
  $("fault").textContent = [faultOf(row, marksOf(row)), ...news].join(" ").trim();

  const here = pile.rows.filter(isMarked).length;
  const required = requiredRows(piles);
  document.querySelector("progress").max = pile.rows.length;
  document.querySelector("progress").value = here;
  const inAll = required.filter(isMarked).length;
  $("progress").textContent = `${here} of ${pile.rows.length} marked here, ${inAll} of ${required.length} in all`;
}

// The comments stay in the order of their first use, so that each keeps its number.
function showUsedComments() {
  const key = ["comments", "", row.question];
  const used = pile.rows.flatMap((each) => commentOf(each).split("\n")).filter((text) => text.trim());
  const known = (shelf.read(key) ?? []).filter((text) => used.includes(text));
  const comments = [...new Set([...known, ...used])];
  shelf.write(key, comments);
  $("comments").replaceChildren();
  comments.forEach((text, i) => {
    const button = document.createElement("button");
    if (i < 9) button.appendChild(document.createElement("kbd")).textContent = `/ ${i + 1}`;
    button.append(text);
    button.title = text;
    button.onclick = () => toggleComment(text);
    $("comments").append(button);
  });
}

// Moving about

function open(next) {
  row = next;
  pile = piles.find((each) => each.rows.includes(row));
  for (const each of piles) each.element.hidden = each !== pile;
  for (const each of rows) each.article.hidden = each !== row;
  rest();
  typingIn = null;
  doubt.forgetMarkKeys();
  pile.element.querySelector(".place").append($("form"));
  $("question").selectedIndex = piles.indexOf(pile);
  $("digits").textContent = pile.boxes.length ? "1 to 9 tick an item, and 0 gives zero." : "A digit starts the mark.";
  shelf.write(["place"], [piles.indexOf(pile), pile.rows.indexOf(row)]);
  showUsedComments();
  show();
  scrollTo(0, 0);
}

function openPile(index) {
  if (piles[index]) open(piles[index].rows.find((each) => !isMarked(each)) ?? piles[index].rows[0]);
}

const step = (by) => open(rows[rows.indexOf(row) + by] ?? row);

// Each marker may have questions of their own, so this stays in the pile until the pile is done.
function goOn() {
  if ($("mark").value && !isMarked(row)) {
    $("mark").focus();
    return $("mark").select(); // The next key replaces the mark that was refused.
  }
  const from = pile.rows.indexOf(row) + 1;
  const later = requiredRows(piles.slice(piles.indexOf(pile) + 1));
  const next = [...pile.rows.slice(from), ...pile.rows.slice(0, from), ...later].find((each) => !isMarked(each));
  if (next) open(next);
  else $("save").focus();
}

// Asking whether the first keys were a mark

function settle(reading) {
  doubt.settle(row, reading);
  $("doubt").close();
  rest();
  show();
}

function askWhatWasMeant(then) {
  if ($("doubt").open) return;
  const buttons = doubt.readings(row, $("comment").value).map((reading) => {
    const mark = currentMark(row, reading.marks).text;
    const aboutTheMark = mark ? `The mark is ${mark}` : "There is no mark";
    const button = document.createElement("button");
    button.textContent = `${aboutTheMark}, and the comment is “${reading.comment}”.`;
    button.onclick = () => {
      settle(reading);
      then();
    };
    return button;
  });
  $("readings").replaceChildren(...buttons);
  $("doubt").showModal();
  buttons[doubt.likeliest($("comment").value)].focus();
}

// The marker leaves the page without choosing.
function settleUnasked() {
  const typed = $("comment").value;
  if (doubt.isRaised) settle(doubt.readings(row, typed)[doubt.likeliest(typed)]);
}

// Keys. No letter is a command, so a word that is typed anywhere goes into the comment.

const COMMANDS = {
  "*": () => change("mark", fullMarks(row)),
  "+": () => change("mark", nudged(row, marksOf(row), 0.5)),
  "-": () => change("mark", nudged(row, marksOf(row), -0.5)),
  Delete: () => change("mark", []),
  "#": () => $("mark").focus(),
  "/": () => $("comments").focus(),
  ArrowLeft: () => step(-1),
  ArrowRight: () => step(1),
};

function onDigit(digit) {
  if (document.activeElement === $("comments")) $("comments").children[digit - 1]?.click();
  else if (digit === 0) change("mark", markOf(row, 0, []));
  else pile.boxes[digit - 1]?.click();
}

// The browser then puts the character that was pressed into the comment.
function startComment(key) {
  const box = $("comment");
  box.focus();
  if (box.value && key !== " ") box.value += " ";
  box.setSelectionRange(box.value.length, box.value.length);
  doubt.noteCommentStart(box.value.length);
}

function isMarkKey(key, target) {
  const isAfterSlash = key === "/" || target === $("comments"); // as in "2/3 of it"
  if (isAfterSlash) return doubt.markKeys.length > 0 && /^[\d/]$/.test(key);
  return /^[\d*+#-]$/.test(key) || (target === $("mark") && /^[.,%]$/.test(key));
}

function noteMarkKey(key) {
  if (!doubt.markKeys.length) typingIn = null; // These keys get a step of their own to undo.
  doubt.noteMarkKey(row, key);
}

// Return what the key does, or nothing if the browser is to deal with it.
function commandFor({ key, target, ctrlKey, metaKey, altKey, shiftKey, repeat }) {
  if (metaKey || (ctrlKey && !altKey)) return shiftKey ? undefined : { s: save, z: undo }[key.toLowerCase()];
  if (!row || (altKey && key.startsWith("Arrow"))) return undefined;
  if (key === "Escape") return rest;
  if (key === "Enter" && !shiftKey && !target.matches("button, summary, select")) return repeat ? () => {} : goOn;
  if (target === $("comment")) return undefined;
  if (key === "Tab" && !shiftKey && (target === row.article || target === $("mark"))) return startComment;
  if (isMarkKey(key, target)) noteMarkKey(key);
  if (target === $("mark") && /^([\d.,%]|Delete|ArrowLeft)$/.test(key)) return undefined;
  if (shiftKey && key === "ArrowLeft") return () => openPile(piles.indexOf(pile) - 1);
  if (shiftKey && key === "ArrowRight") return () => openPile(piles.indexOf(pile) + 1);
  if (key === " " && target.matches("button, summary, select, [type=checkbox]")) return undefined;

  const isDigit = /^\d$/.test(key);
  if (isDigit && (pile.boxes.length || target === $("comments"))) return () => onDigit(Number(key));
  if (isDigit || (key === "-" && row.lowest < 0)) $("mark").focus();
  else if (key in COMMANDS) return COMMANDS[key];
  else if ([...key].length === 1 || key === "Dead" || key === "Process") startComment(key);
  return undefined;
}

// Starting

function listen() {
  document.addEventListener("keydown", (event) => {
    if (event.isComposing || $("doubt").open) return;
    if (/^(Tab|Enter|Escape|Delete|Backspace|Arrow.*)$/.test(event.key)) doubt.forgetMarkKeys();
    const command = commandFor(event);
    if (!command) return;
    event.preventDefault();
    if (doubt.isRaised) askWhatWasMeant(command === undo ? rest : command);
    else command();
  });
  document.addEventListener("pointerdown", () => doubt.forgetMarkKeys());
  $("comment").addEventListener("blur", () => doubt.isRaised && askWhatWasMeant(rest));
  $("doubt").onclose = () => doubt.isRaised && $("comment").focus();
  for (const field of ["mark", "comment"]) {
    $(field).oninput = () => onTyping(field);
    $(field).onblur = () => (typingIn = null);
  }
  for (const box of piles.flatMap((each) => each.boxes)) {
    box.onchange = () => change("mark", toggled(row, marksOf(row), box.value));
  }
  $("mark").onfocus = () => $("mark").select();
  $("question").onchange = () => openPile($("question").selectedIndex);
  $("most").onclick = COMMANDS["*"];
  $("clear").onclick = COMMANDS.Delete;
  $("back").onclick = COMMANDS.ArrowLeft;
  $("on").onclick = COMMANDS.ArrowRight;
  $("next").onclick = goOn;
  $("undo").onclick = undo;
  $("save").onclick = save;
  addEventListener("pagehide", settleUnasked);
  addEventListener("storage", show); // from another tab
  addEventListener("beforeunload", (event) => {
    if (doubt.isRaised || (shelf.isBlocked && changes.countUnsaved())) event.preventDefault();
  });
}

function start() {
  shelf = new Shelf(() => localStorage, about.folder);
  changes = new Changes(about, rows, shelf);
  doubt = new Doubt(changes);
  listen();
  document.querySelector("header").hidden = false;
  $("form").hidden = !rows.length;
  const [pileIndex, rowIndex] = shelf.read(["place"]) ?? [];
  if (piles[pileIndex]?.rows[rowIndex]) open(piles[pileIndex].rows[rowIndex]);
  else if (rows.length) openPile(0);
  else show();
}

// Chromium sometimes gives a file that is still being opened an empty storage, and keeps nothing that is written to it.
// So the storage is not touched until the browser has answered one request from this page.
Promise.resolve(navigator.locks?.query()).then(start, start);
