// What a learner has typed in a notebook, and how to take in what was typed in another copy of it.
const KEPT = "pcalab"; // as in pcalab.still

// A file may hold a text as a list of lines, which JupyterLite would show with commas between them.
export function withWholeTexts(notebook) {
  const whole = (text) => (Array.isArray(text) ? text.join("") : text);
  for (const cell of notebook.cells) {
    cell.source = whole(cell.source);
    for (const output of cell.outputs ?? []) {
      if (output.text) output.text = whole(output.text);
      // An earlier site stored such a list with those commas in it.
      if (/^.*(\n,.*)+\n?$/.test(output.text)) output.text = output.text.replaceAll("\n,", "\n");
      for (const kind of Object.keys(output.data ?? {})) if (!kind.endsWith("json")) output.data[kind] = whole(output.data[kind]);
    }
  }
  return notebook;
}

export const typedIn = ({ cells }) =>
  cells.map(({ id, cell_type, source, metadata }, position) => ({ id: id ?? position, cell_type, source, kept: metadata?.[KEPT] }));

// Running a notebook leaves this as it was. Typing in it does not.
export function fingerprint(notebook) {
  const written = typedIn(notebook).filter(({ source }) => source.trim());
  const text = JSON.stringify(written.map(({ source, kept }) => [source.trim(), kept]));
  return `${text.length}-${[...text].reduce((hash, character) => Math.imul(hash ^ character.codePointAt(0), 16777619) >>> 0, 2166136261)}`; // FNV-1a
}

const isAlike = (a, b) => JSON.stringify(a) === JSON.stringify(b);

// A three-way merge, cell by cell. Where both copies changed a cell, the notebook gets both.
export function takeIn(model, base, theirs) {
  let [mine, after] = [typedIn(model.toJSON()), -1];
  for (const cell of theirs) {
    const [before, position] = [base.find(({ id }) => id === cell.id), mine.findIndex(({ id }) => id === cell.id)];
    if (position >= 0) after = position;
    if (isAlike(before, cell)) continue;
    const hasChanged = (each, part) => !isAlike(each[part], before?.[part]);
    const clashes = (part) => hasChanged(cell, part) && hasChanged(mine[position], part) && !isAlike(mine[position][part], cell[part]);
    if (position < 0 || clashes("source") || clashes("kept")) {
      const id = position < 0 && typeof cell.id === "string" ? { id: cell.id } : {};
      model.sharedModel.insertCell(++after, { ...id, cell_type: cell.cell_type, source: cell.source, metadata: cell.kept ? { [KEPT]: cell.kept } : {} });
      mine = typedIn(model.toJSON());
      continue;
    }
    if (hasChanged(cell, "source") && mine[position].source !== cell.source) model.cells.get(position).sharedModel.setSource(cell.source);
    if (hasChanged(cell, "kept")) model.cells.get(position).setMetadata(KEPT, cell.kept);
  }
}
