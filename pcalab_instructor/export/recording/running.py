"""Run the lessons side by side, each in a kernel that records it. A cell that fails stops the export."""

import copy
import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from pcalab_instructor.export import tags
from pcalab_instructor.kernel import run_notebook

RECORDER = [
    "--ext=pcalab_instructor.export.recording.extension",
    "--InteractiveShellApp.reraise_ipython_extension_failures=True",
]
CELL_SECONDS = 600
MOST_KERNELS = 4
Books = dict[str, NotebookNode]  # by the lesson's name, without .ipynb


def after_running(stem: str, lesson: NotebookNode, folder: Path, package: Path, options: Sequence[str]) -> NotebookNode:
    book = copy.deepcopy(lesson)
    for cell in (cell for cell in book.cells if cell.cell_type == "code"):
        cell.outputs = []  # A cell that is skipped would keep its stored output.
    path = os.pathsep.join([str(package.parent), *filter(None, [os.environ.get("PYTHONPATH")])])
    environment = os.environ | {"PYTHONPATH": path, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    launch = {"cwd": str(folder), "env": environment, "stderr": subprocess.DEVNULL}
    try:
        run_notebook(book, launch, allow_errors=True, timeout=CELL_SECONDS, extra_arguments=list(options))
    except (CellTimeoutError, DeadKernelError) as error:
        raise OSError(
            f"{stem}.ipynb crashed, or has a cell that runs for over ten minutes. Mend that first."
        ) from error
    for cell in (cell for cell in book.cells if cell.cell_type == "code"):
        # Warnings and tracebacks name paths on this computer, and quote code that may be tagged remove-input.
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        for output in (output for output in cell.outputs if output.output_type == "error"):
            output.traceback = [f"{output.ename}: {output.evalue}"]
    return book


def run_all(lessons: Books, folder: Path, package: Path, options: Sequence[str] = ()) -> Books:
    """Return the lessons with new outputs. They run in folder, with pcalab taken from package.

    The options are for the command that starts each kernel.
    """
    with ThreadPoolExecutor(min(MOST_KERNELS, os.cpu_count() or 1)) as pool:
        books = pool.map(lambda stem: after_running(stem, lessons[stem], folder, package, options), lessons)
        return dict(zip(lessons, books, strict=True))


def record_all(lessons: Books, folder: Path, package: Path) -> Books:
    return run_all(lessons, folder, package, RECORDER)


def stop_at_failures(books: Books, remedy: str) -> None:
    """Name the first cell that failed in each lesson, since the later failures often follow from it."""
    lines = []
    for stem, book in books.items():
        failures = [
            f"Cell {cell.metadata[tags.NUMBER]} of {stem}.ipynb stopped with {output.ename}: {output.evalue}"
            for cell in book.cells
            for output in cell.get("outputs", [])
            if output.output_type == "error" and tags.RAISES not in tags.tags_of(cell) and not tags.is_removed(cell)
        ]
        lines += failures[:1]
    if lines:
        raise OSError("\n  ".join(["Nothing was published, because a cell failed.", *lines]) + f"\n{remedy}")
