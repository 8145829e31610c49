// What a notebook holds, and how to tell one version of it from another.
export const KEPT = "pcalab"; // as in pcalab.still
const LIVE_WIDGET = "application/vnd.jupyter.widget-view+json";

// A file may hold a text as a list of lines, which JupyterLite would show with commas between them.
export function withWholeTexts(notebook) {
  const whole = (text) => (Array.isArray(text) ? text.join("") : text);
  for (const cell of notebook.cells) {
    cell.source = whole(cell.source);
    for (const output of cell.outputs ?? []) {
      if (output.text) output.text = whole(output.text);
      // An earlier site stored such a list with those commas in it.
      if (/^.*(\n,.*)+\n?$/.test(output.text)) output.text = output.text.replaceAll("\n,", "\n");
      for (const kind of Object.keys(output.data ?? {})) {
        if (!kind.endsWith("json")) output.data[kind] = whole(output.data[kind]);
      }
    }
  }
  return notebook;
}

// As `pcalab.still` does on a server: a saved live widget would reopen as "Loading widget...".
export function notebookIn(model) {
  const notebook = structuredClone(model.toJSON());
  for (const output of notebook.cells.flatMap((cell) => cell.outputs ?? [])) {
    if (!output.metadata?.[LIVE_WIDGET]?.has_still) continue;
    delete output.data[LIVE_WIDGET];
    delete output.metadata[LIVE_WIDGET];
  }
  return notebook;
}

// Running a notebook leaves this as it was. Typing in it does not.
// Stored notebooks carry it, so the formula must never change.
export function fingerprint({ cells }) {
  const written = cells.filter(({ source }) => source.trim());
  const text = JSON.stringify(written.map(({ source, metadata }) => [source.trim(), metadata?.[KEPT]]));
  let hash = 2166136261; // FNV-1a
  for (const character of text) hash = Math.imul(hash ^ character.codePointAt(0), 16777619) >>> 0;
  return `${text.length}-${hash}`;
}
