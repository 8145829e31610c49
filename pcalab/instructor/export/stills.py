"""A reader cannot move the controls, so a page shows each widget at the setting that its explanation discusses."""

import importlib
import re

import nbformat


def show_discussed_settings(book: nbformat.NotebookNode) -> None:
    """The notebooks themselves keep the opening setting, which gives no prediction away."""
    code = [cell for cell in book.cells if cell.cell_type == "code"]
    lesson = re.search(r"^from pcalab\.widgets import (\w+) as widgets", "\n".join(c.source for c in code), re.M)
    for cell in code:
        call = re.fullmatch(r"widgets\.(\w+)\(\)", cell.source.strip())
        if not (lesson and call):
            continue
        widget = getattr(importlib.import_module(f"pcalab.widgets.{lesson[1]}"), call[1])()
        if getattr(widget, "still", None) and hasattr(widget, "inputs"):
            for name, value in widget.still.items():
                control, trait = widget.inputs[name]
                setattr(control, trait, value)
            data, metadata = widget._repr_mimebundle_()
            cell.outputs = [nbformat.v4.new_output("display_data", data, metadata=metadata)]
