// Small pieces of page that the glass box and the practice grid are both built from.
const STEPS_BY_KEY = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

// Returns a function that shows which value is the current one.
function addChoice(parent, label, options, choose) {
  const group = add(parent, "span", "pcalab-choice");
  group.role = "group";
  group.ariaLabel = label;
  add(group, "span", "", label);
  const buttons = options.map(([text, value]) => [addButton(group, text, () => choose(value)), value]);
  return (current) => {
    group.hidden = current === undefined;
    buttons.forEach(([button, value]) => (button.ariaPressed = String(value === current)));
  };
}

function addHeading(row, name, scope) {
  if (name) Object.assign(add(row, "th", "", name), { scope, title: name });
  else add(row, "td");
}

// Calls fill with each cell's element and id.
function addTable(parent, { title, rows, columns, ids }, fill) {
  const table = add(parent, "table", "pcalab-table");
  if (title) add(table, "caption", "", title);
  else table.ariaLabel = rows[0] || columns.join(" ").trim();
  if (columns.some(Boolean)) {
    const heads = add(add(table, "thead"), "tr");
    add(heads, "td");
    columns.forEach((name) => addHeading(heads, name, "col"));
  }
  const body = add(table, "tbody");
  rows.forEach((name, i) => {
    const row = add(body, "tr");
    addHeading(row, name, "row");
    ids[i].forEach((id, j) => fill(add(row, "td"), id, i, j));
  });
  return table;
}

// Gives all the tables of a stack the same columns, wide enough for what is in them.
function sizeStack(stack, leastDigits) {
  const longest = (query) => Math.max(0, ...[...stack.querySelectorAll(query)].map((each) => (each.value ?? each.textContent).length));
  stack.style.setProperty("--digits", Math.min(14, Math.max(leastDigits, longest("[data-id]"))));
  stack.style.setProperty("--labels", `${Math.min(62, 8 + 8 * longest("tbody th"))}px`);
}

function addInput(cell, id, label) {
  const input = add(cell, "input");
  Object.assign(input, { ariaLabel: label, autocomplete: "off", spellcheck: false, maxLength: 40 });
  input.dataset.id = id;
  cell.classList.add("pcalab-typed");
  return input;
}

// Arrow keys move about a stack of tables as in a spreadsheet. Within typed text, left and right move the caret.
function moveFocus(event, stack, [down, across]) {
  const here = event.target;
  const caretCanMove = across < 0 ? here.selectionStart > 0 : here.selectionEnd < here.value?.length;
  if (across && here.tagName === "INPUT" && (caretCanMove || event.shiftKey)) return false;
  const rows = [...stack.querySelectorAll("tbody tr")]
    .map((row) => [...row.querySelectorAll("[data-id]")])
    .filter((row) => row.length);
  const i = rows.findIndex((row) => row.includes(here));
  const j = rows[i].indexOf(here) + across;
  const target = down ? (rows[i + down]?.[j] ?? rows[i + down]?.at(-1)) : rows[i][j];
  event.preventDefault();
  target?.focus();
  target?.select?.();
  return Boolean(target);
}

function send(model, changes) {
  model.set("setting", { ...model.get("setting"), ...changes });
  model.save_changes();
}

let parsed = {};
function shownBy(model) {
  if (parsed.text !== model.get("shown")) parsed = { text: model.get("shown"), value: JSON.parse(model.get("shown")) };
  return parsed.value;
}
