// Keeps a widget's frames, shows the one for the controls' values, and asks the kernel for those that it lacks.
import { addHandles } from "./handles.js";
import { addPicture } from "./picture.js";
import { makeStore, neighbours, snapped } from "./store.js";

const MOST_BACKDROPS = 8;
const BATCH = 8;

async function open(model, el, signal) {
  const about = model.get("opening");
  const find = (id) => model.widget_manager.get_model(id);
  const inputs = await Promise.all((about.inputs ?? []).map(async ([id, trait]) => [await find(id), trait]));
  const players = await Promise.all((about.players ?? []).map(async ([id, start]) => [await find(id), start]));
  if (signal.aborted) return;
  const tidy = (values) => values.map((value, i) => snapped(value, about.positions[i]));
  const setting = () => tidy(inputs.map(([input, trait]) => input.get(trait)));

  let placeHandles = () => {};
  const picture = addPicture(el, about, () => placeHandles());
  if (about.field) placeHandles = addHandles(model, picture, about.field);
  const store = makeStore();
  const backdrops = new Map([[about.frame.backdrop, about.backdrop]]);
  let shown = { ...about.frame, backdrop: about.backdrop };
  let room = store.room(shown);
  let asked; // the one request that is on its way
  let isQuick = true;
  store.set(tidy(about.setting ?? []), shown);
  picture.show(shown);

  function inputAtHand() {
    const frame = el.closest(".pcalab-widget");
    const isThere = (state) => (_, i) => frame?.querySelector(`.pcalab-input-${i}${state}`);
    const pointedAt = inputs.findIndex(isThere(":hover"));
    const focused = inputs.findIndex(isThere(":focus-within"));
    return [...new Set([pointedAt, focused])].filter((i) => about.positions[i]);
  }

  function ask() {
    if (asked) return;
    const now = setting();
    const along = about.ahead && isQuick ? inputAtHand() : [];
    const ahead = along.flatMap((input) => neighbours(now, input, about.positions[input]).slice(0, room));
    const settings = store.has(now) ? ahead.filter((each) => !store.has(each)).slice(0, BATCH) : [now];
    if (!settings.length) return;
    asked = { id: Math.random(), edition: about.edition, settings, backdrops: [...backdrops.keys()] };
    model.send(asked);
  }

  function update(meanwhile = shown) {
    const frame = store.get(setting());
    if ((frame ?? meanwhile) !== shown) picture.show(shown = frame ?? meanwhile);
    if (picture.view.ariaBusy !== String(!frame)) {
      picture.view.ariaBusy = String(!frame);
      el.dispatchEvent(new Event("pcalab-waiting", { bubbles: true }));
    }
    ask();
  }

  function receive(reply) {
    if (reply.id !== asked?.id || !reply.frames.length) return;
    const fresh = new Set(Object.keys(reply.backdrops));
    for (const [id, backdrop] of Object.entries(reply.backdrops)) backdrops.set(id, backdrop);
    const frames = reply.frames.map((frame) => ({
      ...frame,
      backdrop: backdrops.get(frame.backdrop),
      ownsBackdrop: fresh.delete(frame.backdrop),
    }));
    frames.forEach((frame, i) => store.set(asked.settings[i], frame));
    room = Math.min(room, ...frames.map(store.room));
    for (const id of [...backdrops.keys()].slice(0, -MOST_BACKDROPS)) backdrops.delete(id);
    // A point that is still being dragged has moved on, but the picture should follow it.
    const isDragging = Boolean(picture.stage.querySelector(".pcalab-handle:active"));
    [asked, isQuick] = [undefined, reply.is_quick];
    update(isDragging ? frames[0] : shown);
  }

  // Reset stops Play here first. Left to Python, a tick still on its way would arrive after the reset and undo it.
  function stopPlayers({ target }) {
    if (!target.closest?.(".pcalab-reset") || !el.closest(".pcalab-widget")?.contains(target)) return;
    for (const [player, start] of players) (player.set({ playing: false, value: start }), player.save_changes());
  }

  const follow = () => (placeHandles(), update());
  const notice = ({ target }) => el.closest(".pcalab-widget")?.contains(target) && ask();
  for (const [input, trait] of inputs) input.on(`change:${trait}`, follow);
  model.on("msg:custom", receive);
  document.addEventListener("click", stopPlayers, { capture: true, signal });
  for (const type of ["pointerover", "focusin"]) document.addEventListener(type, notice, { signal });
  signal.addEventListener("abort", () => {
    for (const [input, trait] of inputs) input.off(`change:${trait}`, follow);
    model.off("msg:custom", receive);
    picture.remove();
  });
  update();
}

function render({ model, el }) {
  let life = new AbortController();
  function reopen() {
    life.abort();
    life = new AbortController();
    if (model.get("opening").frame) open(model, el, life.signal);
  }
  model.on("change:opening", reopen);
  reopen();
  return () => life.abort();
}

export default { render };
