// Takes an answer on a reading page. Python has worked out every reply, so this only looks the answer up.
const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const COMMA_OF_EITHER_KIND = /^[+-]?[1-9]\d{0,2},\d{3}$/; // 1,250 may be 1250 or 1.25.

// Returns { value } or { slip }. A decimal comma and a fraction such as 2/3 are understood.
export function readNumber(typed) {
  const parts = typed.replace(/[−–]/g, "-").split("/").map((part) => part.trim().replace(/^([+-])\s+/, "$1"));
  if (!typed.trim()) return { slip: "Fill in every box." };
  const unclear = parts.find((part) => COMMA_OF_EITHER_KIND.test(part));
  if (unclear) {
    return {
      slip: `${unclear} can be read in two ways. Write ${unclear.replace(",", "")} or ${unclear.replace(",", ".")}.`,
    };
  }
  const [above, below = 1] = parts.map((part) => Number(part.replace(",", ".")));
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part)) || !Number.isFinite(above / below)) {
    return { slip: `“${typed.trim()}” is not a number. Write it without units or spaces, as in -1.5 or 2/3.` };
  }
  return { value: above / below };
}

// Returns the position of the reply. The first of the known answers that fits gives it.
export function replyToNumbers(form, values) {
  const fits = (known) => known.values.every((value, i) => Math.abs(values[i] - value) <= known.within);
  return form.known.find(fits)?.reply ?? form.otherwise;
}

// Without case, accents, spaces or punctuation, as the lesson's own check compares names.
function plainWord(word, letters) {
  const lower = word.normalize("NFKD").toLowerCase();
  return [...lower].map((letter) => letters[letter] ?? letter).join("").replace(/[^\p{L}\p{N}]/gu, "");
}

export function replyToWord(form, typed) {
  const known = new Map(form.known);
  const withoutThe = typed.replace(/^[^\p{L}\p{N}_]*the\s/iu, "");
  return known.get(plainWord(typed, form.letters)) ?? known.get(plainWord(withoutThe, form.letters)) ?? form.otherwise;
}

// Returns { reply } or { slip }, for the text of each box.
export function judgeTyped(form, texts) {
  if (form.kind === "word") return texts[0].trim() ? { reply: replyToWord(form, texts[0]) } : { slip: "Type a name." };
  const numbers = texts.map(readNumber);
  return numbers.find((each) => each.slip) ?? { reply: replyToNumbers(form, numbers.map((each) => each.value)) };
}

export function startQuestion(question) {
  const form = JSON.parse(question.querySelector("script").textContent);
  const status = question.querySelector("[role=status]");
  const trouble = question.querySelector(".trouble");
  const buttons = [...question.querySelectorAll("[data-reply]")];
  for (const button of buttons) {
    button.onclick = () => {
      buttons.forEach((each) => each.setAttribute("aria-pressed", each === button));
      status.innerHTML = form.replies[button.dataset.reply];
    };
  }
  const boxes = [...question.querySelectorAll("input")];
  const opening = status.innerHTML;
  // A reply is about the answer that was checked, so it goes when that answer is changed.
  let isReplyShown = false;
  question.oninput = () => {
    if (isReplyShown) status.innerHTML = opening;
    isReplyShown = false;
  };
  question.onsubmit = (event) => {
    event.preventDefault();
    const { reply, slip } = judgeTyped(form, boxes.map((box) => box.value));
    trouble.textContent = slip ?? "";
    if (slip) return;
    status.innerHTML = form.replies[reply];
    isReplyShown = true;
  };
}
