// Joins an exhibit's controls to its recorded frames.
const NOT_LOADED = "This setting could not be loaded. Check your connection, and move a control.";
const PLAY_SECONDS = 8;
const loaded = new Promise((resolve) => addEventListener("load", resolve));

// Returns a function that shows a frame.
function addView(el, { kind, about }, choose) {
  if (kind !== "glass") return addPicture(el, about).show;
  let shown;
  const desk = add(el, "div", "pcalab-desk pcalab-glass");
  const board = addBoard(desk, () => shown, (axis, round) => choose({ axis, round: round - 1 }));
  return (frame) => {
    const hasChanged = (id) => shown?.entries[id] && shown.entries[id].text !== frame.entries[id].text;
    shown = { ...frame, changed: frame.place === shown?.place ? Object.keys(frame.entries).filter(hasChanged) : [] };
    board.showNumbers();
  };
}

function showControl(el, { texts }, position, isIdle) {
  for (const input of el.querySelectorAll("input, select, button")) {
    input.disabled = isIdle;
    if (input.type === "button") input.ariaPressed = String(Number(input.value) === position);
    else if (input.type === "checkbox") input.checked = Boolean(position);
    else input.value = position;
    if (input.type === "range") input.ariaValueText = el.querySelector(".readout").textContent = texts[position];
  }
  el.classList.toggle("idle", isIdle);
  el.title = isIdle ? "With the other controls as they are, this changes nothing." : "";
}

// Returns a function that loads the frames.
function addPlayer(el) {
  const exhibit = JSON.parse(el.querySelector("script").textContent);
  const { controls, index } = exhibit;
  const [elements, reset, play] = [el.querySelectorAll("[data-control]"), el.querySelector(".reset"), el.querySelector(".play")];
  const reels = reelsAt(exhibit.reels, (address) => loadScript(ROOT + address));
  const start = controls.map((control) => control.start);
  const placeOf = (setting) => index[setting.reduce((sum, position, i) => sum * controls[i].texts.length + position, 0)];
  const trouble = Object.assign(el.appendChild(document.createElement("p")), { className: "trouble", role: "alert" });
  let [setting, show, timer] = [start];

  async function draw() {
    const wanted = setting;
    el.ariaBusy = "true";
    const frame = await reels.frame(placeOf(wanted)).catch(() => null);
    if (wanted !== setting) return;
    el.ariaBusy = String(!frame);
    trouble.textContent = frame || !controls.length ? "" : NOT_LOADED;
    if (!frame) return;
    show ??= addView(el.querySelector(".moving"), exhibit, choose);
    show(frame);
    el.classList.add("loaded");
  }

  function showControls() {
    controls.forEach((control, i) => {
      const frames = new Set(control.texts.map((_, position) => String(placeOf(setting.with(i, position)))));
      showControl(elements[i], control, setting[i], frames.size === 1 && control.texts.length > 1);
    });
    if (reset) reset.disabled = String(setting) === String(start);
  }

  // Takes positions by the controls' names.
  function choose(changes) {
    setting = controls.map(({ name, texts }, i) => Math.min(changes[name] ?? setting[i], texts.length - 1));
    showControls();
    draw();
  }

  function pause() {
    timer = clearInterval(timer);
    if (play) Object.assign(play, { textContent: "▶", ariaLabel: "Play" });
  }

  function run() {
    const i = controls.findIndex(({ name }) => name === play.value);
    const last = controls[i].texts.length - 1;
    if (setting[i] === last) choose({ [play.value]: 0 });
    const step = () => (choose({ [play.value]: setting[i] + 1 }), setting[i] === last && pause());
    timer = setInterval(step, (1000 * PLAY_SECONDS) / Math.max(last, PLAY_SECONDS));
    Object.assign(play, { textContent: "❚❚", ariaLabel: "Pause" });
  }

  const positionOf = (input) => Number(input.type === "checkbox" ? input.checked : input.value);
  controls.forEach(({ name }, i) => {
    elements[i].oninput = ({ target }) => (pause(), choose({ [name]: positionOf(target) }));
    elements[i].onclick = (event) => void (event.target.type === "button" && elements[i].oninput(event));
  });
  if (play) play.onclick = () => (timer ? pause() : run());
  if (reset) reset.onclick = () => (pause(), choose(Object.fromEntries(controls.map(({ name, start }) => [name, start]))));
  showControls();
  return () => draw().then(() => loaded).then(reels.loadAll).catch(() => {}); // A reel that fails is asked for again when it is needed.
}
