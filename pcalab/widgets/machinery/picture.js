// Shows a frame: its picture, its numbers and any error. It knows nothing of Python or of Jupyter.
import { add } from "./elements.js";
import { keepLabelsWhole, USUAL_LETTERS } from "./labels.js";

const PIXELS_PER_POINT = 100 / 72;
const LEAST_SCALE = 0.82; // Below this, panels are stacked, and then the letters are enlarged.
const PICTURE_STYLE = `
  :host { display: flex; flex-wrap: wrap; justify-content: center; }
  div { position: relative; max-width: 100%; }
  svg { display: block; width: 100%; border-radius: 4px; background: #fff; }
  :host(.pcalab-may-invert) svg { filter: var(--pcalab-dark, none); }
  svg * { stroke-linejoin: round; stroke-linecap: butt; }
  text { font-size-adjust: var(--letters, none); white-space: pre; user-select: none; }`;

// A page may set --point, to enlarge the picture.
const lengthOf = (points) => `calc(${points} * var(--point, ${PIXELS_PER_POINT}px))`;

export function addPicture(el, about, afterLayout = () => {}) {
  const view = add(el, "div", "pcalab-view");
  const error = add(view, "div", "pcalab-error");
  const stage = add(view, "div", "pcalab-stage");
  const picture = add(stage, "div", "pcalab-picture");
  const numbers = add(view, "div", "pcalab-numbers");
  error.role = "alert";
  numbers.ariaLive = "polite";
  Object.assign(picture, { role: "img", ariaLabel: about.alt });
  // The ids in an SVG must not meet those of another widget, which may be hidden.
  const root = picture.attachShadow({ mode: "open" });
  let panes = [];
  let current;
  let size; // the picture's width and height, and where it may be cut

  function layOut(edges) {
    root.replaceChildren();
    add(root, "style").textContent = PICTURE_STYLE;
    panes = edges.slice(1).map((right, i) => {
      const [left, box] = [edges[i], add(root, "div")];
      box.style.width = lengthOf(right - left);
      box.innerHTML = `<svg viewBox="${left} 0 ${right - left} ${size.height}"><g class="backdrop"></g><g class="marks"></g></svg>`;
      return { left, right, box, backdrop: null };
    });
  }

  function draw() {
    for (const pane of current && !current.error ? panes : []) {
      const [backdrop, marks] = pane.box.firstChild.children;
      if (pane.backdrop !== current.backdrop) backdrop.innerHTML = pane.backdrop = current.backdrop;
      marks.innerHTML = current.marks;
      if (pane.letters) keepLabelsWhole(pane.box.firstChild, pane.letters);
    }
  }

  function fit() {
    const room = stage.clientWidth / PIXELS_PER_POINT;
    if (!room) return;
    const edges = [0, ...(room < LEAST_SCALE * size.width ? size.cuts : []), size.width];
    if (edges.length !== panes.length + 1) layOut(edges);
    let hasChanged = false;
    for (const pane of panes) {
      const growth = Math.min(1.3, (LEAST_SCALE * (pane.right - pane.left)) / room);
      pane.box.style.setProperty("--letters", growth > 1 ? USUAL_LETTERS * growth : "");
      const letters = Number(getComputedStyle(pane.box).getPropertyValue("--letters")); // A page may set it too.
      if (letters !== pane.letters) Object.assign(pane, { letters, backdrop: null });
      hasChanged ||= pane.backdrop === null;
    }
    if (hasChanged) draw();
    afterLayout();
  }

  function resize(wanted) {
    size = wanted;
    stage.style.width = lengthOf(size.width);
    layOut([0, size.width]);
  }

  function show(frame) {
    current = frame;
    if (frame.size && JSON.stringify(frame.size) !== JSON.stringify(size)) (resize(frame.size), fit());
    draw();
    picture.classList.toggle("pcalab-may-invert", frame.may_invert);
    numbers.replaceChildren();
    for (const [label, value] of frame.numbers) {
      const card = add(numbers, "div");
      add(card, "div", "pcalab-label").textContent = label;
      add(card, "div", "pcalab-value").textContent = value;
    }
    numbers.hidden = !frame.numbers.length;
    error.textContent = frame.error;
    view.classList.toggle("pcalab-failed", Boolean(frame.error));
  }

  // Returns the part of the screen that shows the point x of the picture: its corner, and its pixels to a point.
  function screenAt(x) {
    const { left, right, box } = panes.find((pane) => x < pane.right);
    const shown = box.getBoundingClientRect();
    const scale = shown.width / (right - left);
    return { left: shown.left - left * scale, top: shown.top, scale };
  }

  resize(about);
  const watcher = new ResizeObserver(() => requestAnimationFrame(fit));
  watcher.observe(stage);
  return { view, stage, show, screenAt, remove: () => (watcher.disconnect(), view.remove()) };
}
