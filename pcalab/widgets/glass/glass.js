// The glass box in a notebook, where its table can be edited.
const isSame = (a, b) => JSON.stringify({ ...a, edit: 0 }) === JSON.stringify({ ...b, edit: 0 });

function render({ model, el }) {
  const desk = add(el, "div", "pcalab-desk pcalab-glass");
  const history = [];

  function change(changes, isNewStep = true) {
    const before = model.get("setting");
    if (isSame({ ...before, ...changes }, before)) return false;
    if (isNewStep) history.push(before);
    send(model, { ...changes, edit: before.edit + Number(isNewStep) });
    return true;
  }
  function undo() {
    while (history.length && isSame(history.at(-1), model.get("setting"))) history.pop();
    if (history.length) send(model, { ...history.pop(), edit: model.get("setting").edit + 1 });
    showSetting();
  }
  function paste(message) {
    history.push(model.get("setting"));
    model.send(message);
  }
  const showControls = addControls(desk, model, change, undo);
  const board = addBoard(desk, () => shownBy(model), (axis, round) => change({ axis, round }), {
    invitation: "You can type or paste in X, and with two variables drag a point.",
    paste,
    movePoint: (sample, row, isFirstMove) => change({ cells: model.get("setting").cells.with(sample, row) }, isFirstMove),
  });
  const editor = addEditor(board.firstResults.parentNode, model, change, paste);
  editor.sizes.before(board.firstResults);

  function showSetting() {
    showControls(history.length > 0);
    editor.update();
  }
  model.on("change:setting", showSetting);
  model.on("change:shown", () => (showSetting(), board.showNumbers()));
  showSetting();
  board.showNumbers();
  if (!model.get("opens_at")) return;
  board.choose(model.get("opens_at"));
  setTimeout(() => desk.scrollIntoView({ block: "nearest" }), 100);
}

export default { render };
