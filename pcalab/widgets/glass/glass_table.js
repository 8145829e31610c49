// The table that the learner types in. It is rebuilt only when its shape changes, so that typing is never disturbed.
function addEditor(parent, model, change, paste) {
  const holder = add(parent, "div");
  const sizes = add(parent, "div", "pcalab-sizes");
  const setting = () => model.get("setting");
  const limits = model.get("limits");
  const inputAt = (i, j) => holder.querySelector(`[data-id="X.${i}.${j}"]`);
  let shape;
  let isTyping = false; // A column typed in one go is one change, to mark and to undo.
  let last; // the cell that was last in use, whose row or column the buttons remove

  function addRow() {
    const { cells, names } = setting();
    if (cells.length === limits.samples[1]) return;
    change({ cells: [...cells, names.map(() => "")] });
    inputAt(cells.length, 0).focus();
  }
  function addColumn() {
    const { cells, names } = setting();
    if (names.length === limits.variables[1]) return;
    const name = limits.names.slice(names.length).concat(limits.names).find((each) => !names.includes(each));
    change({ cells: cells.map((row) => [...row, ""]), names: [...names, name] });
    inputAt(0, names.length).focus();
  }
  const doomed = () => last ?? [setting().cells.length - 1, setting().names.length - 1];
  const without = (list, place) => list.filter((_, i) => i !== place);
  function removeRow() {
    if (setting().cells.length > limits.samples[0]) change({ cells: without(setting().cells, doomed()[0]) });
  }
  function removeColumn() {
    const { cells, names } = setting();
    const j = doomed()[1];
    if (names.length > limits.variables[0]) change({ cells: cells.map((row) => without(row, j)), names: without(names, j) });
  }
  const [rows, columns] = ["Row", "Column"].map((text) => add(sizes, "span", "pcalab-choice", text));
  const buttons = [
    addButton(rows, "+", addRow, "Add a row"),
    addButton(rows, "−", removeRow),
    addButton(columns, "+", addColumn, "Add a column"),
    addButton(columns, "−", removeColumn),
  ];

  function showButtons() {
    const { cells, names } = setting();
    const [i, j] = doomed();
    buttons[1].ariaLabel = buttons[1].title = `Remove row ${i + 1}`;
    buttons[3].ariaLabel = buttons[3].title = `Remove the column ${names[j]}`;
    const [n, p] = [cells.length, names.length];
    const isAtLimit = [n === limits.samples[1], n === limits.samples[0], p === limits.variables[1], p === limits.variables[0]];
    buttons.forEach((button, place) => (button.ariaDisabled = String(isAtLimit[place])));
  }

  function fill(cell, id, i, j) {
    const input = addInput(cell, id, `Row ${i + 1} of ${setting().names[j]}`);
    input.addEventListener("pointerdown", () => (isTyping = false));
    input.onfocus = ({ relatedTarget }) => {
      isTyping &&= holder.contains(relatedTarget);
      last = [i, j];
      input.select();
      showButtons();
    };
    input.oninput = () => {
      const cells = setting().cells.map((row) => [...row]);
      cells[i][j] = input.value;
      change({ cells }, !isTyping);
      isTyping = true;
    };
    input.onpaste = (event) => {
      const text = event.clipboardData.getData("text/plain");
      const mayBeSeveralCells = /[\t;]|\n[^]|\S +\S|,.*,/.test(text);
      if (!mayBeSeveralCells) return;
      event.preventDefault();
      isTyping = false;
      paste({ text, row: i, column: j });
    };
  }

  function update() {
    const { cells, names } = setting();
    if (shape !== JSON.stringify([cells.length, names])) {
      const hadFocus = holder.contains(document.activeElement);
      [shape, last] = [JSON.stringify([cells.length, names]), undefined];
      const ids = cells.map((row, i) => row.map((_, j) => `X.${i}.${j}`));
      holder.replaceChildren();
      addTable(holder, { title: "X, the data", rows: cells.map((_, i) => `${i + 1}`), columns: names, ids }, fill);
      if (hadFocus) inputAt(0, 0).focus();
    }
    cells.forEach((row, i) =>
      row.forEach((text, j) => {
        if (inputAt(i, j).value !== text) inputAt(i, j).value = text;
      }),
    );
    showButtons();
  }
  return { update, sizes };
}
