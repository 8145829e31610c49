// Shows the kernel's picture with its numbers, and lets points in it be dragged or moved by arrow keys.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function add(parent, tag, className) {
  const element = document.createElement(tag);
  element.className = className;
  return parent.appendChild(element);
}

function addHandles(model, stage) {
  const { left, top, width, height, x, y } = model.get("field");
  const clamp = (value, [low, high]) => Math.min(high - 1, Math.max(low + 1, Math.round(value)));

  model.get("points").forEach((_, i) => {
    const handle = add(stage, "button", "pcalab-handle");
    const place = () => {
      const [px, py] = model.get("points")[i];
      handle.style.left = `${100 * (left + (width * (px - x[0])) / (x[1] - x[0]))}%`;
      handle.style.top = `${100 * (top + (height * (y[1] - py)) / (y[1] - y[0]))}%`;
      handle.ariaLabel = `Point ${i + 1} at ${px}, ${py}. Drag it or use the arrow keys.`;
    };
    const move = (px, py) => {
      const moved = [clamp(px, x), clamp(py, y)];
      model.set("points", model.get("points").map((point, j) => (j === i ? moved : point)));
      model.save_changes();
    };
    handle.onpointerdown = (event) => handle.setPointerCapture(event.pointerId);
    handle.onpointermove = (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const box = stage.getBoundingClientRect();
      const across = ((event.clientX - box.left) / box.width - left) / width;
      const down = ((event.clientY - box.top) / box.height - top) / height;
      move(x[0] + across * (x[1] - x[0]), y[1] - down * (y[1] - y[0]));
    };
    handle.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      event.stopPropagation();
      const [px, py] = model.get("points")[i];
      move(px + ARROWS[event.key][0], py + ARROWS[event.key][1]);
    };
    model.on("change:points", place);
    place();
  });
}

function render({ model, el }) {
  const view = add(el, "div", "pcalab-view");
  const error = add(view, "div", "pcalab-error");
  const stage = add(view, "div", "pcalab-stage");
  const image = add(stage, "img", "pcalab-picture");
  const numbers = add(view, "div", "pcalab-numbers");
  error.role = "alert";
  numbers.ariaLive = "polite";
  image.alt = model.get("alt");
  image.draggable = false;
  stage.style.width = `${model.get("width")}px`;

  const painters = {
    jpeg() {
      const previous = image.src;
      image.src = URL.createObjectURL(new Blob([model.get("jpeg")], { type: "image/jpeg" }));
      URL.revokeObjectURL(previous);
    },
    numbers() {
      numbers.replaceChildren();
      for (const [label, value] of model.get("numbers")) {
        const card = add(numbers, "div", "");
        add(card, "div", "pcalab-label").textContent = label;
        add(card, "div", "pcalab-value").textContent = value;
      }
    },
    error() {
      error.textContent = model.get("error");
      view.classList.toggle("pcalab-failed", Boolean(model.get("error")));
    },
  };
  for (const [name, paint] of Object.entries(painters)) {
    model.on(`change:${name}`, paint);
    paint();
  }
  addHandles(model, stage);
}

export default { render };
