// The glass box's tables and sums. Every number comes with its sum, so choosing one needs no Python.
const INVITATION = "Click any number to see where it came from, or reach it with Tab and the arrow keys and press Enter.";
const MOST_CRUMBS = 8;

// An address such as "s.0.0@1.4" is a number of another round: here s, in round 4 of the axis at position 1.
const idOf = (address) => address?.split("@")[0];

// showRound turns to another round. With editing, the learner's own table stands in place of X.
function addBoard(desk, shown, showRound, editing) {
  let trail = []; // the addresses walked through; the last is the chosen one
  const symbols = new Map(); // by address
  const chosen = () => idOf(trail.at(-1));
  const view = add(desk, "div", "pcalab-view");
  const paintCloud = addCloud(view, editing?.movePoint);
  const board = add(view, "div", "pcalab-board");
  const firstStack = add(board, "div", "pcalab-stack");
  const firstResults = add(firstStack, "div");
  const footer = add(view, "div", "pcalab-sum");
  const legend = add(footer, "div", "pcalab-legend");
  add(legend, "span", "pcalab-chosen", "chosen");
  add(legend, "span", "pcalab-source", "its sources");
  add(legend, "span", "pcalab-changed", "just changed");
  const remarks = add(footer, "div", "pcalab-remarks");
  const panel = add(footer, "div");
  remarks.role = "status";
  panel.ariaLive = "polite";
  const find = (id) => board.querySelector(`[data-id="${id}"]`);

  let layout;
  const results = new Map(); // each cell of the results, with its id

  function buildTables() {
    const [first, ...others] = shown().stacks;
    const keep = (cell, id) => id && results.set(cell, id);
    results.clear();
    firstResults.replaceChildren();
    first.slice(editing ? 1 : 0).forEach((table) => addTable(firstResults, table, keep));
    while (firstStack.nextSibling) firstStack.nextSibling.remove();
    for (const tables of others) {
      if (tables[0].ids[0][0].startsWith("t.")) add(board, "br"); // A round stays put as it gains columns.
      const stack = add(board, "div", "pcalab-stack");
      tables.forEach((table) => addTable(stack, table, keep));
    }
  }

  function fill(id, cell) {
    const text = shown().entries[id]?.text ?? "·";
    if (cell.textContent !== text) cell.textContent = text;
    if (id in shown().entries) return (cell.dataset.id = id);
    ["data-id", "tabindex", "class", "aria-description"].forEach((name) => cell.removeAttribute(name));
  }

  function showNumbers() {
    const focused = results.has(document.activeElement);
    const wasWalking = panel.contains(document.activeElement);
    if (layout !== JSON.stringify(shown().stacks)) buildTables();
    layout = JSON.stringify(shown().stacks);
    results.forEach(fill);
    for (const stack of board.children) sizeStack(stack, 6);
    for (const cell of board.querySelectorAll("[data-id]")) {
      const hasChanged = shown().changed.includes(cell.dataset.id);
      cell.closest("td").classList.toggle("pcalab-changed", hasChanged);
      cell.ariaDescription = hasChanged ? "just changed" : null;
      if (cell.tagName === "INPUT") cell.ariaInvalid = String(shown().slips.includes(cell.dataset.id));
    }
    if (remarks.textContent !== shown().remarks.join("")) {
      remarks.replaceChildren();
      shown().remarks.forEach((text) => add(remarks, "p", "", text));
      for (const [reading, message] of shown().offers ?? []) addButton(remarks, reading, () => editing.paste(message));
    }
    showChosen();
    if (focused) (find(chosen()) ?? find("X.0.0")).focus({ preventScroll: true });
    if (wasWalking) focusSum();
  }

  const focusSum = () => (panel.querySelector(".pcalab-lines button") ?? panel.querySelector("[aria-current]"))?.focus({ preventScroll: true });

  function walk(newTrail) {
    trail = newTrail.map((address) => (address.includes("@") ? address : `${address}@${shown().place}`));
    const place = trail.at(-1).split("@")[1];
    if (place !== shown().place) showRound(...place.split(".").map(Number));
    showChosen();
    focusSum();
  }

  function showSum(entry) {
    const heading = add(panel, "div", "pcalab-about");
    const crumbs = add(heading, "span", "pcalab-trail");
    symbols.set(trail.at(-1), entry.symbol);
    trail.forEach((address, place) => {
      if (place < trail.length - MOST_CRUMBS) return;
      if (crumbs.firstChild) crumbs.append(" ← ");
      const crumb = addButton(crumbs, symbols.get(address) ?? entry.symbol, () => walk(trail.slice(0, place + 1)));
      if (place === trail.length - 1) crumb.ariaCurrent = "true";
    });
    heading.append(" ", entry.about);
    const lines = add(panel, "div", "pcalab-lines");
    if (!entry.lines.length) add(lines, "div", "", `${entry.symbol} = ${entry.text}`);
    for (const tokens of entry.lines) {
      const line = add(lines, "div");
      for (const token of tokens) {
        if (typeof token === "string") line.append(token);
        else addButton(line, token[0], () => walk([...trail, token[1]])).dataset.leadsTo = token[1];
      }
    }
  }

  function showChosen() {
    const id = chosen();
    const entry = shown().entries[id];
    for (const cell of board.querySelectorAll("[data-id]")) {
      const isChosen = cell.dataset.id === id;
      cell.closest("td").classList.toggle("pcalab-chosen", isChosen);
      cell.closest("td").classList.toggle("pcalab-source", !isChosen && Boolean(entry?.sources.includes(cell.dataset.id)));
    }
    // Tab stops once in each stack of results.
    for (const stack of board.children) {
      const cells = [...stack.querySelectorAll("td[data-id]")];
      const stop = cells.find((cell) => cell.dataset.id === id) ?? cells[0];
      cells.forEach((cell) => (cell.tabIndex = cell === stop ? 0 : -1));
    }
    panel.replaceChildren();
    if (entry) showSum(entry);
    else add(panel, "div", "pcalab-about", `${INVITATION} ${editing?.invitation ?? ""}`);
    const [key, i, j] = entry ? id.split(".") : [];
    const isOfSample = ["X", "Y", "Z", "F", "t", "z", "rest", "new", "found"].includes(key);
    paintCloud(shown().cloud, isOfSample ? Number(i) : undefined, key === "F" ? Number(j) : undefined);
  }

  board.addEventListener("focusin", ({ target }) => {
    if (!target.dataset.id || target.dataset.id === chosen()) return;
    trail = [`${target.dataset.id}@${shown().place}`];
    showChosen();
  });
  board.addEventListener("keydown", (event) => {
    if (!event.target.dataset.id || event.ctrlKey || event.metaKey) return;
    const stack = event.target.closest(".pcalab-stack");
    const isEnter = event.key === "Enter" && !event.shiftKey;
    if (event.key in STEPS_BY_KEY) moveFocus(event, stack, STEPS_BY_KEY[event.key]);
    else if (isEnter && event.target.tagName === "INPUT") moveFocus(event, event.target.closest("table"), STEPS_BY_KEY.ArrowDown);
    else if (isEnter) (event.preventDefault(), walk(trail));
  });
  panel.addEventListener("keydown", (event) => {
    const buttons = [...panel.querySelectorAll("button")];
    const across = STEPS_BY_KEY[event.key]?.reduce((a, b) => a + b);
    if (across) buttons[buttons.indexOf(event.target) + across]?.focus();
    else if (event.key === "Backspace" && trail.length > 1) walk(trail.slice(0, -1));
    else if (event.key === "Escape") find(chosen())?.focus();
    else return;
    event.preventDefault();
  });
  for (const [type, isOn] of [["pointerover", true], ["pointerout", false], ["focusin", true], ["focusout", false]]) {
    panel.addEventListener(type, ({ target }) => find(target.dataset.leadsTo)?.closest("td").classList.toggle("pcalab-pointed", isOn));
  }
  panel.addEventListener("click", () => board.querySelectorAll(".pcalab-pointed").forEach((cell) => cell.classList.remove("pcalab-pointed")), true);


  return { showNumbers, firstResults, choose: (id) => ((trail = [`${id}@${shown().place}`]), showChosen()) };
}
