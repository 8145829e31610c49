// Points that are dragged, or moved by arrow keys. A handle follows the pointer at once, and the picture catches up.
import { add } from "./elements.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

// Returns a function that puts each handle on its point.
export function addHandles(model, picture, { left, top, width, height, x, y, step }) {
  const onGrid = (value) => Number((Math.round(value / step) * step).toPrecision(12));
  const clamp = (value, [low, high]) => onGrid(Math.min(high - step, Math.max(low + step, value)));

  add(picture.view, "div", "pcalab-label pcalab-advice", "Drag a point, or Tab to it and use the arrow keys.");
  const handles = model.get("points").map((_, i) => {
    const handle = add(picture.stage, "button", "pcalab-handle");
    handle.textContent = i + 1;
    const move = (px, py) => {
      model.set("points", model.get("points").with(i, [clamp(px, x), clamp(py, y)]));
      model.save_changes();
    };
    handle.onpointerdown = (event) => handle.setPointerCapture(event.pointerId);
    handle.onpointermove = (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const screen = picture.screenAt(left);
      const across = ((event.clientX - screen.left) / screen.scale - left) / width;
      const down = ((event.clientY - screen.top) / screen.scale - top) / height;
      move(x[0] + across * (x[1] - x[0]), y[1] - down * (y[1] - y[0]));
    };
    handle.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const [px, py] = model.get("points")[i];
      move(px + step * ARROWS[event.key][0], py + step * ARROWS[event.key][1]);
    };
    return handle;
  });

  return () => {
    const [screen, stage] = [picture.screenAt(left), picture.stage.getBoundingClientRect()];
    model.get("points").forEach(([px, py], i) => {
      handles[i].style.left = `${screen.left - stage.left + screen.scale * (left + (width * (px - x[0])) / (x[1] - x[0]))}px`;
      handles[i].style.top = `${screen.top - stage.top + screen.scale * (top + (height * (y[1] - py)) / (y[1] - y[0]))}px`;
      handles[i].ariaLabel = `Point ${i + 1} at ${px}, ${py}. Drag it or use the arrow keys.`;
    });
  };
}
