"""Run the lessons and store their outputs, the same every time: python tools/refresh.py [NOTEBOOK...]"""

import json
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from pcalab.course import editions
from pcalab.still import keep_only_stills

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def refresh(path: Path) -> None:
    book = nbformat.read(path, as_version=4)
    NotebookClient(
        book,
        kernel_name="python3",
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    book.metadata = nbformat.from_dict({"kernelspec": KERNEL, "language_info": {"name": "python"}})
    keep_only_stills(book)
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
