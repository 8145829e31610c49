// Dims a widget's picture and numbers whenever they are not those of its controls, and says why.
const WORKING = "Working…";
const PATIENCE = 250; // ms. Dimming for a quicker redraw would only flicker, and slow it down.
const LOST = "These controls are no longer connected to Python. Run this cell again, after the cells above it.";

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

// JupyterLab would take a menu's keys for commands: an arrow leaves the cell, and "d d" deletes it.
function keepKeysInMenus(event) {
  const isCommand = event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter");
  if (event.target.tagName === "SELECT" && !isCommand) event.stopPropagation();
}

async function render({ model, el }) {
  const notice = el.appendChild(document.createElement("div"));
  notice.className = "pcalab-notice";
  notice.role = "status";
  const find = (id) => model.widget_manager.get_model(id);
  const self = await find(model.get("own_id"));
  const inputs = await Promise.all(model.get("inputs").map(async ([id, trait]) => [await find(id), trait]));
  const frame = () => el.closest(".pcalab-widget");
  let waitingSince = 0;

  function update() {
    const values = inputs.map(([input, trait]) => input.get(trait));
    const isLost = model.get("retired") || !self.comm_live || Boolean(self.comm?.jsServicesComm?.isDisposed);
    const isWaiting = model.get("busy") || JSON.stringify(values) !== JSON.stringify(model.get("drawn_for"));
    if (isWaiting && !waitingSince) setTimeout(update, PATIENCE + 10);
    waitingSince = isWaiting ? waitingSince || performance.now() : 0;
    const isBehind = isWaiting && performance.now() - waitingSince > PATIENCE;
    const text = isLost ? LOST : isBehind ? WORKING : "";
    if (notice.textContent !== text) notice.textContent = text;
    frame()?.addEventListener("keydown", keepKeysInMenus);
    frame()?.classList.toggle("pcalab-lost", isLost);
    frame()?.classList.toggle("pcalab-behind", isBehind && !isLost);
    frame()?.querySelectorAll(".pcalab-controls, .pcalab-stage, .pcalab-desk").forEach((part) => (part.inert = isLost));
  }
  model.on("change:drawn_for change:busy change:retired", update);
  for (const [input, trait] of inputs) input.on(`change:${trait}`, update);
  // Reset stops Play here first. Left to Python, a tick still on its way would arrive after the reset and undo it.
  const players = await Promise.all(model.get("players").map(async ([id, start]) => [await find(id), start]));
  function stopPlayers(event) {
    if (!event.target.closest?.(".pcalab-reset") || !frame()?.contains(event.target)) return;
    for (const [player, start] of players) {
      player.set({ playing: false, value: start });
      player.save_changes();
    }
  }
  document.addEventListener("click", stopPlayers, true);
  const watch = setInterval(() => (update(), frame() && nameControls(frame())), 400); // A kernel that is shut down announces nothing.
  const reveals = [150, 450].map((delay) => setTimeout(() => frame() && revealControls(frame()), delay));

  return () => {
    document.removeEventListener("click", stopPlayers, true);
    clearInterval(watch);
    reveals.forEach(clearTimeout);
    for (const [input, trait] of inputs) input.off(`change:${trait}`, update);
  };
}

export default { render };
