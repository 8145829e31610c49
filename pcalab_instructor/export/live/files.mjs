// Upload and download, byte for byte. An upload never replaces work.
import { notebookIn, withWholeTexts } from "./cells.mjs";
import { inTurn } from "./storage.mjs";

export async function download(contents, context) {
  const notebook = context.model.cells && new Blob([JSON.stringify(notebookIn(context.model), null, 1)]);
  const href = notebook ? URL.createObjectURL(notebook) : await contents.getDownloadUrl(context.path);
  Object.assign(document.createElement("a"), { href, download: context.path.split("/").at(-1) }).click();
}

// Returns the name under which it is stored.
export async function uploadNotebook(storage, file, storeDraftsOf) {
  const notebook = await file.text().then((text) => withWholeTexts(JSON.parse(text))).catch(() => null);
  if (!notebook?.metadata) throw new Error(`${file.name} is damaged, or is no notebook. Download it again.`);
  // A browser calls a second download "01_centering (1).ipynb".
  const path = file.name.replace(/( ?\(\d+\))?\.ipynb$/i, ".ipynb").replaceAll("%", "_");
  await storeDraftsOf(path);
  const isStored = await inTurn(path, () => storage.replace(path, notebook));
  return isStored ? path : storage.putBeside(path, notebook, "upload");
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
