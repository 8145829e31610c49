// The glass box's switches. Returns a function that makes them show the current setting.
const LAST = 1e6; // Python brings a round back to the last that there is.

function addControls(parent, model, change, undo) {
  const bar = add(parent, "div", "pcalab-bar");
  const setting = () => model.get("setting");
  const showDivisor = addChoice(bar, "Divisor", [["n − 1", 1], ["n", 0]], (ddof) => change({ ddof }));
  const label = add(bar, "label");
  const scale = Object.assign(add(label, "input"), { type: "checkbox" });
  label.append(" Standardize");
  scale.onchange = () => change({ scale: scale.checked });
  const routes = [["Eigen", "eigen"], ["TWWS", "twws"]];
  const showRoute = addChoice(bar, "Route", routes, (route) => change({ route }));

  const stepper = add(bar, "span", "pcalab-choice");
  function place() {
    const { rounds } = shownBy(model);
    const axis = Math.min(setting().axis, rounds.length - 1);
    const round = Math.min(setting().round, rounds[axis]);
    return { axis, round, count: rounds[axis], isLastAxis: axis === rounds.length - 1 };
  }
  function step(by) {
    const { axis, round, count, isLastAxis } = place();
    if (!count) return;
    if (by < 0) change(round > 1 ? { axis, round: round - 1 } : axis ? { axis: axis - 1, round: LAST } : {});
    else if (round < count) change({ axis, round: by === LAST ? LAST : round + 1 });
    else if (!isLastAxis) change({ axis: axis + 1, round: by });
  }
  const back = addButton(stepper, "◂", () => step(-1), "Previous round");
  const counter = add(stepper, "span", "pcalab-counter");
  const forward = addButton(stepper, "▸", () => step(1), "Next round");
  const finish = addButton(stepper, "Finish", () => step(LAST), "Finish this axis");

  const ends = add(bar, "span", "pcalab-choice");
  const undoButton = addButton(ends, "Undo", undo);
  addButton(ends, "Reset", () => change(model.get("first")));

  return (canUndo) => {
    const { ddof, route, upto } = setting();
    const { axis, round, count, isLastAxis } = place();
    showDivisor(upto === "centering" ? undefined : ddof);
    showRoute(upto === "twws" ? route : undefined);
    label.hidden = upto === "centering";
    scale.checked = setting().scale;
    stepper.hidden = route !== "twws";
    const progress = count ? `PC${axis + 1}, round ${round} of ${count}` : "no rounds";
    if (counter.textContent !== progress) counter.textContent = progress;
    // Not `disabled`, which would drop the keyboard's focus.
    back.ariaDisabled = String(!count || (!axis && round === 1));
    forward.ariaDisabled = finish.ariaDisabled = String(!count || (isLastAxis && round === count));
    undoButton.ariaDisabled = String(!canUndo);
  };
}
