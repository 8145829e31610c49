// The shell round every widget. It dims what is not current and says why, and keeps the keys from Jupyter.
import { add } from "./elements.js";
import { keepKeys } from "./keys.js";
import { cellOf, keepWork, stillsOf } from "./notebook.js";

const WORKING = "Working…";
const PATIENCE = 200; // ms. Dimming for a quicker redraw would only flicker, and slow it down.
const PAUSE = 1000; // ms after the last change, when its still is made
const LOST = "These controls are no longer connected to Python. Run this cell again, after the cells above it.";
const NOT_STARTED = "This widget did not start in time, perhaps because the computer was busy. Run this cell again.";
const NO_NOTEBOOK = "What you type or choose here is not saved with the notebook. " +
  "You will lose it when you run this cell again, or close the notebook. " +
  "To keep it, open the notebook in JupyterLab or in Jupyter Notebook 7.";
const NO_CELL = "What you type or choose here is not saved, because no cell of this notebook made this widget. " +
  "Run its code again, in a cell of the notebook, before you type.";

// Shift+Enter scrolls to the next cell before the picture has its height, which can push the controls out of sight.
function revealControls(frame) {
  const next = frame.closest(".jp-Cell")?.nextElementSibling;
  const notebook = frame.closest(".jp-WindowedPanel-outer");
  if (!notebook || !next?.classList.contains("jp-mod-active")) return;
  const hidden = notebook.getBoundingClientRect().top + 8 - frame.getBoundingClientRect().top;
  if (hidden > 0) notebook.scrollTop -= hidden;
}

// ipywidgets leaves its sliders and play buttons without names for a screen reader.
function nameControls(frame) {
  for (const handle of frame.querySelectorAll(".noUi-handle:not([aria-label])")) {
    handle.ariaLabel = handle.closest(".widget-slider").querySelector(".widget-label").textContent;
  }
  for (const [place, button] of frame.querySelectorAll(".widget-play button").entries()) {
    button.ariaLabel ??= ["Play or pause", "Stop", "Repeat"][place % 3];
  }
}

const isAlike = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const valuesOf = (traits) => traits.map(([source, trait]) => source.get(trait));
const findAll = (model, references) =>
  Promise.all(references.map(async ([id, trait]) => [await model.widget_manager.get_model(id), trait]));

async function isConnected(model) {
  const shell = await model.widget_manager.get_model(model.get("about").shell);
  return () => !model.get("retired") && shell.comm_live && !shell.comm?.jsServicesComm?.isDisposed;
}

// anywidget gives a script two seconds to start. After that the script still draws, but every message to it fails.
// An empty message shows whether that has happened to any part of a widget.
async function hasStarted(part) {
  const isHeard = () => part._handle_comm_msg({ content: { data: {} } }).then(() => true, () => false);
  const parts = await Promise.all((part.get("children") ?? []).map(hasStarted));
  return parts.every(Boolean) && (!part.get("_esm") || isHeard());
}

// This runs once for a widget, whether or not it is in view.
async function recordChanges(model, view) {
  const [about, context] = [model.get("about"), model.widget_manager.context];
  const [inputs, keeps] = await Promise.all([findAll(model, about.inputs), findAll(model, Object.values(about.keeps))]);
  const isLive = await isConnected(model);
  let timer, awaited, finish;
  let isWanted = false; // Something has changed since the last request for a still.
  let isAsked = false; // That request has not been answered yet.
  let mayAskAgain = false;

  function askAfter(delay) {
    clearTimeout(timer);
    timer = setTimeout(ask, delay);
  }
  // At most one request is with the kernel, and none is sent while the learner waits for a picture.
  function ask() {
    timer = clearTimeout(timer);
    if (!isWanted || isAsked || !isLive()) return;
    if (view.isWaiting) return askAfter(PATIENCE);
    [isWanted, isAsked] = [false, true];
    model.send("still");
  }
  const still = {
    catchUp() {
      ask();
      return isLive() && awaited;
    },
  };
  function noteChange() {
    if (!context || !isLive()) return;
    stillsOf(context).set(about.shell, still);
    context.model.dirty = true;
    awaited ??= new Promise((resolve) => (finish = resolve));
    isWanted = mayAskAgain = true;
    askAfter(PAUSE);
  }
  model.on("msg:custom", ({ setting, ...output }) => {
    still.output = output;
    context.model.dirty = true;
    isAsked = false;
    // ipywidgets holds a change back until the one before it is done, so Python may have heard of it only now.
    if (!isWanted && mayAskAgain && !isAlike(setting, valuesOf(inputs))) [isWanted, mayAskAgain] = [true, false];
    if (!isWanted) {
      finish?.();
      awaited = undefined;
    } else if (!timer) {
      askAfter(PATIENCE);
    }
  });
  for (const [source, trait] of [...inputs, ...keeps]) source.on(`change:${trait}`, noteChange);
  model.on("change:busy", noteChange);

  const work = () => Object.fromEntries(Object.keys(about.keeps).map((name, i) => [name, valuesOf(keeps)[i]]));
  // The change goes to the kernel first, so that the two work side by side.
  const keep = () => setTimeout(() => model.get("retired") || keepWork(context, about, work()));
  for (const [source, trait] of keeps) source.on(`change:${trait}`, keep);
}

// Returns an empty text if typed work is kept, or if the widget has none to keep.
function whyNotKept(model) {
  const [about, context] = [model.get("about"), model.widget_manager.context];
  if (!Object.keys(about.keeps).length || cellOf(context, about)) return "";
  return context?.model?.cells ? NO_CELL : NO_NOTEBOOK;
}

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

async function render({ model, el }, view) {
  const notice = add(el, "div", "pcalab-notice");
  const warning = add(el, "div", "pcalab-unkept", whyNotKept(model));
  notice.role = warning.role = "status";
  const life = new AbortController();
  const [inputs, isLive] = await Promise.all([findAll(model, model.get("about").inputs), isConnected(model)]);
  const frame = () => el.closest(".pcalab-widget");
  const shell = await model.widget_manager.get_model(model.get("about").shell);
  let waitingSince = 0;
  let isStarted = true;
  let adopted; // the frame, once it is in the page

  function update() {
    const isLost = !isLive() || !isStarted;
    const isAhead = model.get("drawn_for") && !isAlike(valuesOf(inputs), model.get("drawn_for"));
    const isWaiting = model.get("busy") || isAhead || Boolean(frame()?.querySelector("[aria-busy=true]"));
    view.isWaiting = isWaiting;
    if (isWaiting && !waitingSince) setTimeout(update, PATIENCE + 10);
    waitingSince = isWaiting ? waitingSince || performance.now() : 0;
    const isBehind = isWaiting && performance.now() - waitingSince > PATIENCE &&
      !frame()?.querySelector(".pcalab-handle:active");
    const text = !isStarted ? NOT_STARTED : isLost ? LOST : isBehind ? WORKING : "";
    setText(notice, text);
    setText(warning, isLost ? "" : whyNotKept(model));
    frame()?.classList.toggle("pcalab-lost", isLost);
    frame()?.classList.toggle("pcalab-behind", isBehind && !isLost);
    frame()?.querySelectorAll(".pcalab-controls, .pcalab-stage, .pcalab-desk").forEach((part) => (part.inert = isLost));
  }

  function adopt() {
    if (!frame()) return;
    nameControls(frame());
    if (adopted === frame()) return;
    adopted = frame();
    adopted.tabIndex = -1; // A click anywhere in the widget leaves the focus in it.
    adopted.addEventListener("pcalab-waiting", update, { signal: life.signal });
    keepKeys(adopted, life.signal);
  }

  model.on("change:drawn_for change:busy change:retired", update);
  for (const [input, trait] of inputs) input.on(`change:${trait}`, update);
  // A kernel that is shut down announces nothing, and nor does a script that is late.
  const watch = setInterval(() => {
    hasStarted(shell).then((answer) => (isStarted = answer));
    adopt();
    update();
  }, 400);
  const starts = [0, 50, 150].map((delay) => setTimeout(adopt, delay));
  const reveals = [150, 450].map((delay) => setTimeout(() => frame() && revealControls(frame()), delay));

  return () => {
    view.isWaiting = false;
    life.abort();
    clearInterval(watch);
    [...starts, ...reveals].forEach(clearTimeout);
    for (const [input, trait] of inputs) input.off(`change:${trait}`, update);
  };
}

export default function () {
  const view = { isWaiting: false };
  return { initialize: ({ model }) => void recordChanges(model, view), render: (parts) => render(parts, view) };
}
