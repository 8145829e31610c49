// Upload and download, byte for byte. An upload never replaces work.
import { fingerprint, withWholeTexts } from "./cells.mjs";
import { asFile, isUntouched } from "./editions.mjs";
import { withOnlyStills } from "./saving.mjs";

export async function download(contents, context) {
  const notebook = context.model.cells && new Blob([JSON.stringify(withOnlyStills(structuredClone(context.model.toJSON())), null, 1)]);
  const href = notebook ? URL.createObjectURL(notebook) : await contents.getDownloadUrl(context.path);
  Object.assign(document.createElement("a"), { href, download: context.path.split("/").at(-1) }).click();
}

const stored = (contents, path) => contents.get(path, { content: true, format: "json" }).catch(() => null);

// Returns the name under which it is stored.
export async function uploadNotebook(contents, file, beforeWriting) {
  const notebook = await file.text().then((text) => withWholeTexts(JSON.parse(text))).catch(() => null);
  if (!notebook?.metadata) throw new Error(`${file.name} is damaged, or is no notebook. Download it again.`);
  // A browser calls a second download "01_centering (1).ipynb".
  const stem = file.name.replace(/( ?\(\d+\))?\.ipynb$/i, "").replaceAll("%", "_");
  for (let copy = 0; ; copy++) {
    const path = copy ? `${stem} (upload ${copy}).ipynb` : `${stem}.ipynb`;
    const there = (await stored(contents, path))?.content;
    if (there && !isUntouched(there) && fingerprint(there) !== fingerprint(notebook)) continue;
    beforeWriting(path);
    await contents.save(path, asFile(notebook));
    return path;
  }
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
