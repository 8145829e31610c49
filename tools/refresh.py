"""Run the lessons and store their outputs, the same every time: python tools/refresh.py [NOTEBOOK...]"""

import sys
from pathlib import Path

import nbformat

from pcalab.still import KEPT
from pcalab_instructor.kernel import run_notebook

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
