// One tab holds a notebook, through a lock of the browser's. The browser frees that lock when the tab goes away.
// A site on plain http has no locks. There a tab learns that another has the notebook only when its save is refused.
import { keyFor } from "./storage.js";

let letGo = () => {};

export const release = () => letGo();

// Resolves to whether this tab now holds the notebook. `onLost` is called if another tab takes it over later.
function request(path, options, onLost) {
  if (!navigator.locks) return Promise.resolve(true);
  release();
  return new Promise((resolve) => {
    function keepUntilReleased(lock) {
      resolve(Boolean(lock));
      return lock && new Promise((done) => (letGo = done));
    }
    navigator.locks.request(`holder of ${keyFor(path)}`, options, keepUntilReleased).catch(onLost);
  });
}

export const holdIfFree = (path, onLost) => request(path, { ifAvailable: true }, onLost);

// This needs no answer from the other tab, which may be frozen.
export const takeOver = (path, onLost) => request(path, { steal: true }, onLost);
