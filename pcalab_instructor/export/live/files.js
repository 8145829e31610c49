// Upload and download, byte for byte. An upload never loses work.
import { fingerprint, notebookIn, withWholeTexts } from "./cells.js";
import { inTurn } from "./storage.js";

export async function download(contents, context) {
  const notebook = context.model.cells && new Blob([JSON.stringify(notebookIn(context.model), null, 1)]);
  const href = notebook ? URL.createObjectURL(notebook) : await contents.getDownloadUrl(context.path);
  Object.assign(document.createElement("a"), { href, download: context.path.split("/").at(-1) }).click();
}

// Returns the name of the copy that it made.
async function replaceAndKeepEarlier(storage, path, notebook) {
  const earlier = await storage.read(path);
  const copy = await storage.putBeside(path, earlier, "before upload");
  const isStored = await storage.replace(path, notebook, [fingerprint(earlier)]);
  if (!isStored) throw new Error(`${path} has just been changed in another tab. Close that tab, and upload again.`);
  return copy;
}

// If this browser has other work under the same name, `choose` resolves to the copy that is to have that name:
// "uploaded", "stored", or null for no upload. This returns the notebook's path, with the choice and the other copy.
export async function uploadNotebook(storage, file, storeDraftsOf, choose) {
  const notebook = await file.text().then((text) => withWholeTexts(JSON.parse(text))).catch(() => null);
  if (!notebook?.metadata) throw new Error(`${file.name} is damaged, or is no notebook. Download it again.`);
  // A browser calls a second download "01_centering (1).ipynb".
  const path = file.name.replace(/( ?\(\d+\))?\.ipynb$/i, ".ipynb").replaceAll("%", "_");
  await storeDraftsOf(path);
  if (await inTurn(path, () => storage.replace(path, notebook))) return { path };

  const choice = await choose(path);
  if (!choice) return null;
  if (choice === "stored") return { path, choice, copy: await storage.putBeside(path, notebook, "upload") };
  await storeDraftsOf(path); // Another tab may have been used while the question was open.
  return { path, choice, copy: await inTurn(path, () => replaceAndKeepEarlier(storage, path, notebook)) };
}

// Returns whether it was stored.
export async function uploadData(contents, file) {
  const isThere = await contents.get(file.name, { content: false }).catch(() => null);
  if (isThere && !confirm(`Replace the ${file.name} that is here already?`)) return false;
  const reader = new FileReader();
  await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(file));
  await contents.save(file.name, { type: "file", format: "base64", content: reader.result.split(",").at(-1) });
  return true;
}
