// Marks are kept in this browser, an entry for each answer, and leave it as a file for `pcalab grade --marks`.
const $ = (id) => document.getElementById(id);
const about = JSON.parse($("marking").dataset.about);
const COMMENT_KEYS = "qwertyuio";
const piles = [...document.querySelectorAll(".pile")].map((el) => ({
  el,
  ticks: [...el.querySelectorAll(".item input")],
  isOptional: "optional" in el.dataset,
  answers: [...el.querySelectorAll("article")].map((article) => ({ article, ...JSON.parse(article.dataset.row) })),
}));
const everyAnswer = piles.flatMap((pile) => pile.answers);
let [pile, answer] = [];

const keyOf = (...parts) => JSON.stringify(["pcalab marks", about.folder, ...parts]);
const recall = (...parts) => JSON.parse(localStorage.getItem(keyOf(...parts)));
const keep = (value, ...parts) => localStorage.setItem(keyOf(...parts), JSON.stringify(value));

// An entry that marks.csv has taken in gives way to what marks.csv says now.
function entryOf({ student, question, marks }) {
  const entry = recall(student, question);
  const isTaken = entry && marks.length && about.taken[entry.id]?.[0] >= entry.edit;
  return isTaken ? null : entry;
}

function stateOf(each) {
  const entry = entryOf(each);
  if (entry) return entry;
  const mark = each.flag ? "" : (each.marks[0] ?? each.unless_marked);
  const earlier = recall(each.student, each.question);
  return { mark, comment: each.comment, ticks: earlier?.mark === mark ? earlier.ticks : [], what: each.what };
}

function isValid(mark, { lowest, highest }) {
  const [, number, percent] = mark.replace(",", ".").replace("−", "-").match(/^([-+]?(?:\d+\.?\d*|\.\d+)) ?(%?)$/) ?? [];
  const points = percent ? (number * Math.max(highest, -lowest)) / 100 : Number(number);
  return points >= lowest && points <= highest;
}

const isMarked = (each) => isValid(stateOf(each).mark, each) && stateOf(each).what === each.what;

function change(changes) {
  const { student, question, what, marks, comment } = answer;
  const fresh = { id: String(Math.random()).slice(2), seen_marks: marks, seen_comment: comment };
  const state = stateOf(answer);
  try {
    keep({ ...fresh, ...state, ...changes, student, question, what, edit: (state.edit ?? 0) + 1, isSaved: false }, student, question);
  } catch {
    return void ($("fault").textContent = "This browser will not keep marks. Use another, or type them into marks.csv.");
  }
  showState();
}

function tick(ticks) {
  const sum = ticks.reduce((total, i) => total + Number(pile.ticks[i].value), 0);
  change({ ticks, mark: String(Math.min(answer.highest, Number(sum.toFixed(4)))) });
}

function nudge(by) {
  const mark = (Number(stateOf(answer).mark.replace(",", ".")) || 0) + by;
  change({ mark: String(Math.max(answer.lowest, Math.min(answer.highest, mark))) });
}

// In the order of their first use, so that a comment keeps its key.
function knownComments() {
  const used = pile.answers.filter((each) => each !== answer).flatMap((each) => stateOf(each).comment.split("\n"));
  const known = (recall("comments", "", answer.question) ?? []).filter((text) => used.includes(text) || stateOf(answer).comment.includes(text));
  return [...new Set([...known, ...used.filter((text) => text.trim())])];
}

function toggleComment(text) {
  const lines = stateOf(answer).comment.split("\n").filter(Boolean);
  change({ comment: (lines.includes(text) ? lines.filter((line) => line !== text) : [...lines, text]).join("\n") });
}

function showComments() {
  const comments = knownComments();
  keep(comments, "comments", "", answer.question);
  $("comments").replaceChildren();
  comments.forEach((text, i) => {
    const button = Object.assign(document.createElement("button"), { title: text, onclick: () => (toggleComment(text), rest()) });
    if (COMMENT_KEYS[i]) button.append(Object.assign(document.createElement("kbd"), { textContent: COMMENT_KEYS[i].toUpperCase() }));
    button.append(text);
    $("comments").append(button);
  });
}

function showState() {
  const { mark, comment, ticks, what } = stateOf(answer);
  for (const [id, value] of Object.entries({ mark, comment })) if ($(id).value.trim() !== value.trim()) $(id).value = value;
  pile.ticks.forEach((box, i) => (box.checked = ticks.includes(i)));
  $("range").textContent = answer.lowest ? `from ${answer.lowest} to ${answer.highest}` : `of ${answer.highest}`;
  const fault = mark && !isValid(mark, answer) ? `Give a number from ${answer.lowest} to ${answer.highest}.` : "";
  $("fault").textContent = what === answer.what ? fault : "The answer has changed since you marked it. Mark it again.";
  const [here, all] = [pile.answers, piles.filter((each) => !each.isOptional).flatMap((each) => each.answers)];
  const done = (answers) => answers.filter(isMarked).length;
  Object.assign(document.querySelector("progress"), { max: here.length, value: done(here) });
  $("progress").textContent = `${done(here)} of ${here.length} marked here, ${done(all)} of ${all.length} in all`;
  const unsaved = everyAnswer.map(entryOf).filter((entry) => entry && !entry.isSaved).length;
  $("unsaved").textContent = unsaved ? `${unsaved} kept in this browser, but in no file yet` : "";
}

const rest = () => answer.article.focus({ preventScroll: true });

function open(next) {
  [answer, pile] = [next, piles.find((each) => each.answers.includes(next))];
  piles.forEach((each) => (each.el.hidden = each !== pile));
  everyAnswer.forEach((each) => (each.article.hidden = each !== answer));
  pile.el.querySelector(".place").append($("form"));
  $("question").selectedIndex = piles.indexOf(pile);
  const digits = pile.ticks.length ? "1 to 9 tick an item into the mark, 0 clears it" : "Type the mark";
  $("keys").textContent = `${digits}, A gives the most, + and − move it by a half. N shows names, S saves, [ and ] change the question.`;
  showState();
  scrollTo(0, 0);
  rest();
  keep([piles.indexOf(pile), pile.answers.indexOf(answer)], "place");
  showComments();
}

const openPile = (i) => piles[i] && open(piles[i].answers.find((each) => !isMarked(each)) ?? piles[i].answers[0]);
const step = (by) => open(everyAnswer[everyAnswer.indexOf(answer) + by] ?? answer);

// Each marker may have questions of their own, so this stays in the pile until the pile is done.
function goOn() {
  if (stateOf(answer).mark && !isValid(stateOf(answer).mark, answer)) return $("mark").focus();
  const from = pile.answers.indexOf(answer) + 1;
  const later = piles.slice(piles.indexOf(pile) + 1).filter((each) => !each.isOptional).flatMap((each) => each.answers);
  const next = [...pile.answers.slice(from), ...pile.answers.slice(0, from), ...later].find((each) => !isMarked(each));
  if (next) open(next);
  else $("save").focus();
}

function save() {
  const entries = everyAnswer.map(entryOf).filter(Boolean);
  const marks = entries.map(({ ticks, isSaved, ...entry }) => entry);
  const file = new Blob([JSON.stringify({ format: 1, assignment: about.assignment, marks }, null, 1)]);
  const stamp = new Date().toISOString().slice(0, 19).replace(/\D/g, "");
  const name = `${about.assignment}-marks-${stamp}.json`;
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name }).click();
  for (const entry of entries) keep({ ...entry, isSaved: true }, entry.student, entry.question);
  showState();
  $("unsaved").textContent = `Run pcalab grade again, with --marks ${name}`;
}

function showNames(isWanted) {
  $("names").checked = isWanted;
  document.body.classList.toggle("anonymous", !isWanted);
}

function commandFor(key) {
  const { ticks } = stateOf(answer);
  const item = Number(key) - 1;
  if (key === "0") return () => tick([]);
  if (/^\d$/.test(key)) return pile.ticks[item] && (() => tick(ticks.includes(item) ? ticks.filter((i) => i !== item) : [...ticks, item]));
  if (key.length === 1 && COMMENT_KEYS.includes(key)) return () => $("comments").children[COMMENT_KEYS.indexOf(key)]?.click();
  return {
    a: () => change({ ticks: [...pile.ticks.keys()], mark: String(answer.highest) }),
    "+": () => nudge(0.5),
    "=": () => nudge(0.5),
    "-": () => nudge(-0.5),
    m: () => $("mark").focus(),
    c: () => $("comment").focus(),
    n: () => showNames(!$("names").checked),
    s: save,
    arrowleft: () => step(-1),
    arrowright: () => step(1),
    "[": () => openPile(piles.indexOf(pile) - 1),
    "]": () => openPile(piles.indexOf(pile) + 1),
  }[key];
}

function onKey(event) {
  if (event.metaKey || (event.ctrlKey && !event.altKey) || event.isComposing || event.target.matches("select")) return;
  const startsANumber = /^\d$/.test(event.key) || (event.key === "-" && answer.lowest < 0);
  if (startsANumber && !pile.ticks.length && !event.target.matches("#mark, #comment")) $("mark").focus();
  const isTyping = document.activeElement === $("comment") || (document.activeElement === $("mark") && !/^([a-z[\]]|ArrowRight)$/i.test(event.key));
  const isEnter = event.key === "Enter" && !event.shiftKey && !event.target.matches("button, summary");
  const command = isEnter ? goOn : event.key === "Escape" ? rest : !isTyping && commandFor(event.key.toLowerCase());
  if (!command) return;
  event.preventDefault();
  if (!(event.repeat && isEnter)) command();
}

if (piles.length) {
  document.querySelector("header").hidden = $("form").hidden = false;
  document.addEventListener("keydown", onKey);
  for (const box of piles.flatMap((each) => each.ticks)) box.onchange = () => tick([...pile.ticks.keys()].filter((i) => pile.ticks[i].checked));
  $("mark").oninput = () => change({ mark: $("mark").value.trim() });
  $("mark").onfocus = () => $("mark").select();
  $("comment").oninput = () => change({ comment: $("comment").value.trim() });
  $("question").onchange = () => openPile($("question").selectedIndex);
  $("names").onchange = () => showNames($("names").checked);
  [$("save").onclick, $("next").onclick, $("back").onclick, $("on").onclick] = [save, goOn, () => step(-1), () => step(1)];
  addEventListener("storage", showState); // from another tab
  showNames(false);
  const [i, j] = recall("place") ?? [];
  if (piles[i]?.answers[j]) open(piles[i].answers[j]);
  else openPile(0);
}
