// The picture beside the glass box. Python says where everything lies, and this fits it into the frame.
const PLOT = { left: 42, top: 6, width: 222, height: 186 };

function draw(parent, tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function frameAround({ points, ratio, labels }) {
  const ends = [0, 1].map((j) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[j]))));
  const [across, up] = ends.map(([low, high]) => high - low);
  const unit = 1.45 * Math.max(across / PLOT.width, up / ratio / PLOT.height) || 0.05;
  return { middle: ends.map(([low, high]) => (low + high) / 2), units: [unit, unit * ratio], ratio, labels };
}

function toPixels({ middle, units }, [x, y]) {
  return [PLOT.width / 2 + (x - middle[0]) / units[0], PLOT.height / 2 - (y - middle[1]) / units[1]];
}

// The frame stays still for as long as it suits the points.
function stillSuits(frame, cloud) {
  if (!frame || String(frame.labels) !== String(cloud.labels) || frame.ratio !== cloud.ratio) return false;
  const isInside = ([x, y]) => x > 11 && x < PLOT.width - 11 && y > 11 && y < PLOT.height - 11;
  const fills = frameAround(cloud).units[0] > frame.units[0] / 2.5;
  return fills && cloud.points.every((point) => isInside(toPixels(frame, point)));
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

const written = (value) => String(Number(value.toPrecision(7)));

function drawScales(svg, frame) {
  [PLOT.width, PLOT.height].forEach((size, j) => {
    const reach = (frame.units[j] * size) / 2;
    const step = roundStep(reach / (j || written(frame.middle[j] + reach).indexOf(".") < 4 ? 3 : 1.5));
    for (let count = Math.ceil((frame.middle[j] - reach) / step); count * step <= frame.middle[j] + reach; count++) {
      const at = toPixels(frame, [count * step, count * step])[j];
      const place = j ? { x: PLOT.left - 3, y: PLOT.top + at + 3 } : { x: PLOT.left + at, y: PLOT.top + PLOT.height + 12 };
      const text = written(count * step).replace("-", "−");
      draw(svg, "text", { ...place, class: "pcalab-tick", "text-anchor": j ? "end" : "middle" }, text);
    }
  });
  const [across, up] = frame.labels.map((label) => label.slice(0, 30));
  draw(svg, "text", { x: PLOT.left + PLOT.width / 2, y: PLOT.top + PLOT.height + 26 }, across);
  draw(svg, "text", { transform: `translate(10 ${PLOT.top + PLOT.height / 2}) rotate(-90)` }, up);
}

function drawAxes(plot, frame, { center, axes }) {
  const [x, y] = toPixels(frame, center);
  draw(plot, "path", { d: `M${x} 0V${PLOT.height}M0 ${y}H${PLOT.width}`, class: "pcalab-mean" });
  axes.slice(0, 2).forEach(([across, up], a) => {
    const [dx, dy] = [across / frame.units[0], -up / frame.units[1]];
    if (Math.hypot(dx, dy) * frame.units[0] < 1e-9) return;
    const reach = (from, step, size, gap) => (step ? ((step > 0 ? size - gap : gap) - from) / step : Infinity);
    const far = 400 / Math.hypot(dx, dy);
    const [labelX, labelY] = [x - (far * dy) / 28, y + (far * dx) / 28]; // beside the line, clear of the shadows on it
    const tip = Math.min(reach(labelX, dx, PLOT.width, 16), reach(labelY, dy, PLOT.height, 10));
    const ends = { x1: x - far * dx, y1: y - far * dy, x2: x + far * dx, y2: y + far * dy };
    draw(plot, "line", { ...ends, class: `pcalab-axis-${a + 1}` });
    draw(plot, "text", { x: labelX + tip * dx, y: labelY + tip * dy + 4, class: "pcalab-axis-name" }, `PC${a + 1}`);
  });
}

// Returns a function that draws a cloud, with one sample picked out and perhaps its shadow on an axis.
function addCloud(parent, movePoint) {
  const figure = add(parent, "figure", "pcalab-cloud");
  const svg = draw(figure, "svg", { viewBox: "0 0 270 222", role: "img" });
  const caption = add(figure, "figcaption");
  let frame, latest, held;

  function paint(cloud, sample, axis) {
    latest = [cloud, sample, axis];
    svg.replaceChildren();
    draw(svg, "rect", { x: PLOT.left, y: PLOT.top, width: PLOT.width, height: PLOT.height, class: "pcalab-frame" });
    caption.textContent = cloud?.caption ?? "";
    svg.ariaLabel = cloud ? `The samples as points: ${cloud.labels[1]} against ${cloud.labels[0]}.` : "No points yet.";
    if (!cloud) return;
    if (!held && !stillSuits(frame, cloud)) frame = frameAround(cloud);
    drawScales(svg, frame);
    const plot = draw(svg, "svg", { x: PLOT.left, y: PLOT.top, width: PLOT.width, height: PLOT.height });
    drawAxes(plot, frame, cloud);
    const shadow = cloud.shadows[axis]?.[sample];
    if (shadow) {
      const [center, foot, point] = [cloud.center, shadow, cloud.points[sample]].map((at) => toPixels(frame, at));
      draw(plot, "path", { d: `M${center}L${foot}`, class: "pcalab-score" });
      draw(plot, "path", { d: `M${foot}L${point}`, class: "pcalab-drop" });
    }
    cloud.points.forEach((point, i) => {
      const dot = draw(plot, "g", { transform: `translate(${toPixels(frame, point)})`, class: "pcalab-dot" });
      dot.classList.toggle("pcalab-picked", i === sample);
      if (cloud.can_drag && movePoint) dot.dataset.sample = i;
      draw(dot, "circle", { r: 8 });
      draw(dot, "text", { y: 3.5 }, i + 1);
    });
  }

  svg.onpointerdown = (event) => {
    const dot = event.target.closest("[data-sample]");
    if (!dot) return;
    event.preventDefault();
    held = { sample: Number(dot.dataset.sample), hasMoved: false };
    svg.setPointerCapture(event.pointerId);
  };
  svg.onpointermove = (event) => {
    if (!held) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const within = (value, size) => Math.min(size / 2 - 4, Math.max(4 - size / 2, value - size / 2));
    const offsets = [within(x - PLOT.left, PLOT.width), -within(y - PLOT.top, PLOT.height)];
    const cells = offsets.map((offset, j) => {
      const step = 10 ** Math.floor(Math.log10(25 * frame.units[j]));
      return written(step * Math.round((frame.middle[j] + offset * frame.units[j]) / step));
    });
    if (movePoint(held.sample, cells, !held.hasMoved)) held.hasMoved = true;
  };
  svg.onlostpointercapture = () => {
    held = undefined;
    paint(...latest);
  };
  return paint;
}
