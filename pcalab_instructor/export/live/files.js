// Upload and download, byte for byte. Neither an upload nor a new name ever loses work.
import { fingerprint, notebookIn, withWholeTexts } from "./cells.js";
import { inTurn } from "./storage.js";

// JupyterLite decodes a name as if it were an address, so it cannot read a file whose name has a percent sign.
const storable = (name) => name.replaceAll("%", "_");

// Resolves to an empty text if the file may have that name. JupyterLite itself would replace a file without asking.
export async function whyNotRename(storage, path, newPath) {
  if (storable(newPath) !== newPath) return "A name cannot contain the sign %. Choose another name.";
  if (path.endsWith(".ipynb") && !newPath.endsWith(".ipynb")) {
    return `The name of a notebook must end in .ipynb. Try ${newPath}.ipynb.`;
  }
  if (await storage.workIn(newPath)) {
    return `There is already a notebook called ${newPath}, with work in it. ` +
      "Choose another name, or first rename that notebook in My files.";
  }
  return "";
}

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
  const path = storable(file.name.replace(/( ?\(\d+\))?\.ipynb$/i, ".ipynb"));
  await storeDraftsOf(path);
  if (await inTurn(path, () => storage.replace(path, notebook))) return { path };

  const choice = await choose(path);
  if (!choice) return null;
  if (choice === "stored") return { path, choice, copy: await storage.putBeside(path, notebook, "upload") };
  await storeDraftsOf(path); // Another tab may have been used while the question was open.
  return { path, choice, copy: await inTurn(path, () => replaceAndKeepEarlier(storage, path, notebook)) };
}

// Returns the file's path, or null if it was not stored.
export async function uploadData(contents, file) {
  const path = storable(file.name);
  const isThere = await contents.get(path, { content: false }).catch(() => null);
  if (isThere && !confirm(`Replace the ${path} that is here already?`)) return null;
  const reader = new FileReader();
  await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(file));
  await contents.save(path, { type: "file", format: "base64", content: reader.result.split(",").at(-1) });
  return path;
}
