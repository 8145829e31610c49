// The notebooks that this browser stores. Each write keeps one rule: a version replaces only a version that it was
// made from, or a lesson in which nothing was typed. Any other version is stored beside it, under another name.
import { fingerprint, withWholeTexts } from "./cells.js";
import { isUntouched, withStamp } from "./editions.js";

// Several sites may share a host, and with it their locks and their localStorage.
export const keyFor = (path) => `pcalab ${new URL("..", import.meta.url).pathname} ${path}`;

// No other tab writes this notebook while the job runs. A site on plain http has no locks.
export const inTurn = (path, job) => (navigator.locks ? navigator.locks.request(keyFor(path), job) : job());

export function storageIn(contents) {
  const get = contents.get.bind(contents); // as it is now, before the page adds to it

  // Resolves to null if there is no such notebook.
  async function read(path) {
    const file = await get(path, { content: true, format: "json" }).catch(() => null);
    return file?.content?.cells ? withStamp(withWholeTexts(structuredClone(file.content)), path) : null;
  }

  // Is there any file of this name, in this browser or on the site?
  async function has(path) {
    // On a first visit JupyterLite is now adding its table of checkpoints, and a read in the middle of that never ends.
    await contents.listCheckpoints(path).catch(() => {});
    return get(path, { content: false }).then(() => true, () => false);
  }

  // Resolves to the notebook's fingerprint, or to null if no notebook of this name has any work in it.
  async function workIn(path) {
    const notebook = await read(path);
    return notebook && !isUntouched(notebook) ? fingerprint(notebook) : null;
  }

  // `madeFrom` lists the fingerprints of earlier versions. Returns whether it was stored. Call it inside `inTurn`.
  async function replace(path, notebook, madeFrom = []) {
    const work = await workIn(path);
    const losesNothing = !work || [...madeFrom, fingerprint(notebook)].includes(work);
    if (losesNothing) await contents.save(path, { type: "notebook", format: "json", content: notebook });
    return losesNothing;
  }

  // Returns the name that it was given, such as "01_centering (upload 1).ipynb".
  async function putBeside(path, notebook, word) {
    for (let number = 1;; number++) {
      const name = `${path.replace(/\.ipynb$/i, "")} (${word} ${number}).ipynb`;
      if (await inTurn(name, () => replace(name, notebook))) return name;
    }
  }

  return { read, has, workIn, replace, putBeside };
}
