// Where does the comment begin? In "2 axes are enough", the 2 may be a mark or the first word. Only the marker knows, so the page asks.
let markKeys = []; // the keys that were just typed for the mark, each with the marks and the comment before it
let commentStart = null; // the place in the comment where the typing went on after those keys

const isInDoubt = () => commentStart !== null;
const areSame = (some, others) => JSON.stringify(some) === JSON.stringify(others);

function isMarkKey(key, target) {
  if (key === "/" || target === $("comments")) return markKeys.length > 0 && /^[\d/]$/.test(key); // as in "2/3 of it"
  return /^[\d*+#-]$/.test(key) || (target === $("mark") && /^[.,%]$/.test(key));
}

function noteMarkKey(key) {
  if (!markKeys.length) typingIn = null; // These keys get a step of their own to undo.
  markKeys.push({ key, marks: marksOf(row), comment: commentOf(row) });
}

function noteCommentStart(place) {
  if (markKeys.length) commentStart = place;
}

function forgetMarkKeys() {
  if (!isInDoubt()) markKeys = [];
}

// Return the mark and the comment that result if the first `count` keys are for the mark, and the others are words.
function reading(count) {
  const box = $("comment").value;
  const words = markKeys.slice(count).map((each) => each.key).join("") + box.slice(commentStart);
  const before = markKeys[count] ?? { marks: marksOf(row), comment: box.slice(0, commentStart).trim() };
  return { marks: before.marks, comment: `${before.comment} ${words.trim()}`.trim() };
}

// A mark is often followed at once by a letter, and the first word of a comment by a space.
function suggestedCount() {
  const startsWithLetter = /^\p{L}/u.test($("comment").value.slice(commentStart));
  return startsWithLetter ? markKeys.length : 0;
}

function settle({ marks, comment }) {
  const first = markKeys[0].marks;
  markKeys = [];
  commentStart = null;
  $("doubt").close();
  if (!areSame(marks, marksOf(row))) {
    // Undoing leaves no change behind that could later overrule another marker.
    while (!areSame(first, marksOf(row))) {
      if (!changes.undo([row])) break;
    }
    if (!areSame(marks, first)) changes.set(row, "mark", marks);
  }
  if (comment !== commentOf(row)) changes.set(row, "comment", comment ? [{ text: comment }] : []);
  rest();
  show();
}

function askWhatWasMeant(then) {
  if ($("doubt").open) return;
  const buttons = [...markKeys.keys(), markKeys.length].map((count) => {
    const meant = reading(count);
    const mark = currentMark(row, meant.marks).text;
    const button = document.createElement("button");
    button.textContent = `${mark ? `The mark is ${mark}` : "There is no mark"}, and the comment is “${meant.comment}”.`;
    button.onclick = () => {
      settle(meant);
      then();
    };
    return button;
  });
  $("readings").replaceChildren(...buttons);
  $("doubt").showModal();
  buttons[suggestedCount()].focus();
}
