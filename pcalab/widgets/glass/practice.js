// The practice grid. Python sets the problem and judges it; this keeps what was typed for each problem.
const SIGNS = { right: "✓", carried: "→", wrong: "✗", blank: "○" };
const SPOKEN = { right: "right", carried: "follows from an earlier mistake", wrong: "wrong" };

// Most answers stay right with another divisor, so they are kept by step and number, along with the divisor last used.
const answersIn = ({ step, number }) => `${step} ${number}`;
const problemIn = (setting) => `${answersIn(setting)} ${setting.ddof}`;

function render({ model, el }) {
  const desk = add(el, "div", "pcalab-desk pcalab-practice");
  const setting = () => model.get("setting");
  const shown = () => shownBy(model);
  let onBoard; // the problem whose grid is in the page

  function open(changes) {
    const { typed, is_checked, ddof } = setting();
    const next = { ...setting(), ...changes };
    if (answersIn(next) === answersIn(setting())) return;
    const { [answersIn(next)]: earlier, ...others } = setting().others;
    if (Object.keys(typed).length) others[answersIn(setting())] = { typed, is_checked, ddof };
    send(model, { ...changes, ...(earlier ?? { typed: {}, is_checked: false }), others, shows_working: false });
  }
  const steps = model.get("steps").map(([name, label]) => [label, name]);
  const showStep = addChoice(add(desk, "div", "pcalab-bar"), "Step", steps, (step) => open({ step }));
  const bar = add(desk, "div", "pcalab-bar");
  const number = add(add(bar, "label", "", "Problem "), "input", "pcalab-number");
  number.inputMode = "numeric";
  number.onchange = () => {
    const isValid = /^\d+$/.test(number.value.trim()) && number.value >= 1 && number.value <= model.get("last_number");
    if (isValid) return open({ number: Number(number.value) });
    number.value = setting().number;
    showRemarks([["blank", `Problems are numbered from 1 to ${model.get("last_number")}.`]]);
  };
  addButton(bar, "New problem", () => open({ number: 1 + Math.floor(Math.random() * model.get("last_number")) }));
  const showDivisor = addChoice(bar, "Divisor", [["n − 1", 1], ["n", 0]], (ddof) => send(model, { ddof, is_checked: false, shows_working: false }));

  const view = add(desk, "div", "pcalab-view");
  const task = add(view, "p");
  const board = add(view, "div", "pcalab-board");
  const actions = add(view, "div", "pcalab-bar");
  const check = () => (send(model, { is_checked: true }), show());
  addButton(actions, "Check", check);
  const working = addButton(actions, "", () => send(model, { shows_working: !setting().shows_working }));
  const legend = add(actions, "span", "", "✓ right   ✗ wrong   → follows from an earlier mistake");
  legend.style.whiteSpace = "pre";
  const verdicts = add(view, "div", "pcalab-verdicts");
  verdicts.role = "status";

  function showRemarks(remarks) {
    verdicts.replaceChildren();
    for (const [mark, text] of remarks) add(verdicts, "p", `pcalab-${mark}`, `${SIGNS[mark]} ${text}`);
  }

  function fill(table) {
    return (cell, id, i, j) => {
      if (id in shown().given) return Object.assign(cell, { textContent: shown().given[id], className: "pcalab-given" });
      const input = addInput(cell, id, `${table.title}: ${table.rows[i]}, ${table.columns[j]}`);
      input.onfocus = () => input.select();
      // A changed answer is not judged until it is checked again, so no verdict is ever about other numbers.
      input.oninput = () => {
        if (onBoard === problemIn(setting())) send(model, { typed: { ...setting().typed, [id]: input.value }, is_checked: false });
      };
    };
  }

  let judged = { typed: {}, marks: {} };
  function showMarks() {
    const isCurrent = JSON.stringify(shown().setting) === JSON.stringify(setting());
    if (isCurrent && setting().is_checked) judged = { typed: setting().typed, marks: shown().marks };
    let isBelowAChange = false;
    for (const stack of board.children) {
      const inputs = [...stack.querySelectorAll("input")];
      const hasChanged = ({ dataset: { id } }) => (judged.typed[id] ?? "") !== (setting().typed[id] ?? "");
      for (const input of inputs) {
        const mark = isBelowAChange || hasChanged(input) ? "blank" : (judged.marks[input.dataset.id] ?? "blank");
        input.parentNode.className = `pcalab-typed pcalab-${mark}`;
        if (mark === "blank") delete input.parentNode.dataset.sign;
        else input.parentNode.dataset.sign = SIGNS[mark];
        input.ariaDescription = SPOKEN[mark] ?? null;
      }
      isBelowAChange ||= inputs.some(hasChanged);
    }
    const wasChecked = Object.keys(judged.marks).length > 0;
    const waiting = wasChecked && !setting().is_checked ? [["blank", "Changed since the last check. Press Check again."]] : [];
    showRemarks(isCurrent && setting().is_checked ? shown().remarks : waiting);
    legend.hidden = !wasChecked;
  }

  function show() {
    showStep(setting().step);
    showDivisor(shown().has_divisor ? setting().ddof : undefined);
    if (document.activeElement !== number) number.value = setting().number;
    working.textContent = setting().shows_working ? "Hide the working" : "Show the working";
    if (problemIn(shown().setting) !== problemIn(setting())) return showRemarks([]);
    if (onBoard !== problemIn(setting())) {
      [onBoard, judged] = [problemIn(setting()), { typed: {}, marks: {} }];
      task.replaceChildren();
      add(task, "b", "", `Problem ${setting().number}. `);
      task.append(shown().task);
      board.replaceChildren();
      for (const table of shown().tables) {
        const stack = add(board, "div", "pcalab-stack");
        addTable(stack, table, fill(table));
        sizeStack(stack, 7);
      }
    }
    for (const input of board.querySelectorAll("input")) {
      const text = setting().typed[input.dataset.id] ?? "";
      if (input.value !== text) input.value = text;
    }
    showMarks();
  }

  // Enter goes down a column, then on to the next one. In the last cell, it checks.
  function advance(input) {
    const place = (each) => each.dataset.id.split(".").slice(1).reverse().join();
    const inOrder = (stack) => [...stack.querySelectorAll("input")].sort((a, b) => place(a).localeCompare(place(b)));
    const inputs = [...board.children].flatMap(inOrder);
    const next = inputs[inputs.indexOf(input) + 1];
    if (next) next.focus();
    else check();
  }
  board.addEventListener("keydown", (event) => {
    if (event.target.tagName !== "INPUT" || event.ctrlKey || event.metaKey) return;
    if (event.key in STEPS_BY_KEY) moveFocus(event, event.target.closest(".pcalab-stack"), STEPS_BY_KEY[event.key]);
    else if (event.key === "Enter" && !event.shiftKey) advance(event.target);
  });
  model.on("change:setting", show);
  model.on("change:shown", show);
  show();
}

export default { render };
