"""Run the lessons and store their outputs, the same every time: python tools/refresh.py [NOTEBOOK...]"""

import json
import sys
from pathlib import Path

import nbformat

from pcalab.course import editions
from pcalab.instructor.kernel import run_notebook
from pcalab.still import KEPT

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def refresh(path: Path) -> None:
    book = nbformat.read(path, as_version=4)
    run_notebook(book, {"cwd": str(path.parent)})
    book.metadata = nbformat.from_dict({"kernelspec": KERNEL, "language_info": {"name": "python"}})
    for cell in book.cells:
        cell.metadata.pop(KEPT, None)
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
