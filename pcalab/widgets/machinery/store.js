// The frames that the browser keeps for one widget. When they take too much memory, the least recently shown go first.
const MOST_CHARACTERS = 12e6;

// Frames may share a backdrop, which then counts only for the frame that brought it.
const sizeOf = (frame) => frame.marks.length + (frame.ownsBackdrop ? frame.backdrop.length : 0);

export function makeStore(mostCharacters = MOST_CHARACTERS) {
  const frames = new Map(); // by setting, in the order of their last use
  let characters = 0;

  function forget(key) {
    if (!frames.has(key)) return;
    characters -= sizeOf(frames.get(key));
    frames.delete(key);
  }

  function set(setting, frame) {
    const key = JSON.stringify(setting);
    forget(key);
    frames.set(key, frame);
    characters += sizeOf(frame);
    for (const oldest of frames.keys()) {
      if (characters <= mostCharacters || oldest === key) break;
      forget(oldest);
    }
  }

  function get(setting) {
    const frame = frames.get(JSON.stringify(setting));
    if (frame) set(setting, frame);
    return frame;
  }

  return {
    set,
    get,
    has: (setting) => frames.has(JSON.stringify(setting)),
    // How many such frames may be drawn ahead without pushing each other out.
    room: (frame) => Math.floor(mostCharacters / 3 / (sizeOf(frame) + 1)),
  };
}

// A slider's 0.30000000000000004 is its position 0.3.
export function snapped(value, positions) {
  if (typeof value !== "number" || !(positions?.length > 1)) return value;
  const step = positions[1] - positions[0];
  const nearest = positions[Math.round((value - positions[0]) / step)];
  return Math.abs(nearest - value) < 1e-6 * step ? nearest : value;
}

// The same setting with one input at each of its positions, nearest first.
export function neighbours(setting, input, positions) {
  const distance = (position) => Math.abs(position - setting[input]);
  return positions.toSorted((a, b) => distance(a) - distance(b)).map((position) => setting.with(input, position));
}
