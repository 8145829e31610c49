// A lesson in which nothing was typed follows the published one. A lesson with work in it is never replaced.
import { fingerprint, withWholeTexts } from "./cells.js";

export const STAMP = "pcalab_edition"; // in a notebook's metadata: its fingerprint as it was published
const fetched = new Map();

export const isUntouched = (notebook) => notebook.metadata[STAMP] === fingerprint(notebook);

// Resolves to null for a notebook that the site does not have, and without a connection.
export function published(path) {
  async function fetchIt() {
    const name = path.replace(/(\.new)+\.ipynb$/, ".ipynb");
    const response = await fetch(new URL(`../files/${encodeURIComponent(name)}`, import.meta.url), {
      cache: "no-cache",
    });
    const notebook = withWholeTexts(await response.json());
    notebook.metadata[STAMP] = fingerprint(notebook);
    return notebook;
  }
  if (!fetched.has(path)) fetched.set(path, fetchIt().catch(() => null));
  return fetched.get(path);
}

export function isOlder(notebook, newest) {
  if (notebook.metadata[STAMP]) return notebook.metadata[STAMP] !== newest.metadata[STAMP];
  // A copy from an installed course, or from an earlier site, has no stamp. Its prose tells.
  const prose = ({ cells }) => cells.filter((cell) => cell.cell_type === "markdown").map((cell) => cell.source);
  return prose(newest).some((text) => !prose(notebook).includes(text));
}

// The site's own file has no stamp until it is first stored.
export async function withStamp(notebook, path) {
  const newest = await published(path);
  if (newest && fingerprint(notebook) === fingerprint(newest)) notebook.metadata[STAMP] = fingerprint(newest);
  return notebook;
}
