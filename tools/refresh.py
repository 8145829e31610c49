"""Run the lessons and store their outputs, the same every time: python tools/refresh.py [NOTEBOOK...]"""

import json
import sys
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from pcalab.course import editions
from pcalab.still import KEPT, LIVE_WIDGET, keep_only_stills

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def stills_of(output: Any, widgets: dict[str, Any]) -> list[Any]:
    """Return what another library's widget shows, such as the picture inside ipywidgets' @interact."""
    if LIVE_WIDGET not in output.get("data", {}):
        return [output]
    shown, waiting = [], [output.data[LIVE_WIDGET]["model_id"]]
    for id in waiting:
        state = widgets.get(id, {})
        shown += [nbformat.from_dict(each) for each in state.get("outputs", [])]
        waiting += [child.removeprefix("IPY_MODEL_") for child in state.get("children", [])]
    return shown


def refresh(path: Path) -> None:
    book = nbformat.read(path, as_version=4)
    place = {"metadata": {"path": str(path.parent)}}
    client = NotebookClient(book, kernel_name="python3", record_timing=False, coalesce_streams=True, resources=place)
    client.execute()
    book.metadata = nbformat.from_dict({"kernelspec": KERNEL, "language_info": {"name": "python"}})
    keep_only_stills(book)
    for cell in book.cells:
        cell.metadata.pop(KEPT, None)
        if cell.cell_type == "code":
            cell.outputs = [still for output in cell.outputs for still in stills_of(output, client.widget_state)]
    nbformat.write(book, path)


if __name__ == "__main__":
    chosen = [Path(name) for name in sys.argv[1:]] or sorted(NOTEBOOKS.glob("*.ipynb"))
    for notebook in chosen:
        refresh(notebook)
        print(f"{notebook.name}: {notebook.stat().st_size // 1000} kB")
    lessons = {path.name: path.read_bytes() for path in NOTEBOOKS.glob("*.ipynb")}
    listed = json.loads(editions.LISTING.read_bytes()).keys() | {path.name for path in chosen}
    listing = editions.listing_of({name: content for name, content in lessons.items() if name in listed})
    editions.LISTING.write_text(listing, encoding="utf-8", newline="\n")
