// To Jupyter a bare key is a command: an arrow leaves the cell, and "d d" deletes it.
// Inside a widget, only the keys for saving, running and leaving reach Jupyter.
function isForWidget(event) {
  const isEditing = event.target.matches("input, textarea") && /^[acvxyz]$/i.test(event.key);
  const isCommand = event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter");
  const isLeaving = event.key === "Escape" && !event.defaultPrevented;
  return isEditing || !(isCommand || isLeaving);
}

// `frame` is the widget's outermost element.
export function keepKeys(frame, signal) {
  // JupyterLab hears of a key after the widget does.
  function keep(event) {
    if (isForWidget(event)) event.stopPropagation();
    else if (event.key === "Escape") frame.closest(".jp-Cell")?.focus();
  }
  frame.addEventListener("keydown", keep, { signal });
  // Notebook 7 hears of it first, on the document. It ignores a key whose own target has this attribute.
  function mark(event) {
    if (frame.contains(event.target)) event.target.toggleAttribute("data-lm-suppress-shortcuts", isForWidget(event));
  }
  addEventListener("keydown", mark, { capture: true, signal });
}
