// What a widget leaves in its notebook: typed work in the cell's metadata, and the still of what is on the screen.
// Outside JupyterLab and Notebook 7 there is no notebook to reach, and these do nothing.
const LIVE_WIDGET = "application/vnd.jupyter.widget-view+json";
const KEPT = "pcalab";
const STILLS = Symbol.for("pcalab.stills");
const LONGEST_WAIT = 3000; // ms for a still, before a save goes ahead with the last one

export const cellOf = (context, about) => [...(context?.model?.cells ?? [])].find(({ id }) => id === about.cell);

export function keepWork(context, about, values) {
  const cell = cellOf(context, about);
  cell?.setMetadata(KEPT, { ...cell.getMetadata(KEPT), [about.work]: values });
}

// Replacing an output would rebuild the live widget under the learner's hand, so a still goes in only as it is saved.
export function stillsOf(context) {
  if (!context) return new Map();
  if (context[STILLS]) return context[STILLS];
  const stills = (context[STILLS] = new Map()); // by the widget's id: its latest output, and any that is awaited
  const withStill = (output) => {
    const still = stills.get(output.data?.[LIVE_WIDGET]?.model_id)?.output;
    return still ? { ...output, ...still } : output;
  };
  const toJSON = context.model.toJSON.bind(context.model);
  context.model.toJSON = () => {
    const notebook = toJSON();
    return {
      ...notebook,
      cells: notebook.cells.map((cell) => (cell.outputs ? { ...cell, outputs: cell.outputs.map(withStill) } : cell)),
    };
  };
  const save = context.save.bind(context);
  context.save = async () => {
    const patience = new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT));
    await Promise.race([Promise.all([...stills.values()].map((still) => still.catchUp())), patience]);
    return save();
  };
  return stills;
}
