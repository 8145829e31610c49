"""Run the lessons side by side, each in its own copy of the course. A cell that fails stops the export."""

import copy
import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from pcalab_instructor.export import tags
from pcalab_instructor.kernel import run_notebook

RECORDER = [
    "--ext=pcalab_instructor.export.recording.extension",
    "--InteractiveShellApp.reraise_ipython_extension_failures=True",
]
# One thread and one order of sets, so that a second run gives the same outputs.
REPEATABLE = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
CELL_SECONDS = 600
MOST_KERNELS = 4
TOO_SLOW = (
    "ran for over ten minutes. Make it quicker, or tag it notebook-only. "
    "If it shows an Explorer, choose fewer settings with on_page."
)
Books = dict[str, NotebookNode]  # by the lesson's name, without .ipynb


@dataclass(frozen=True)
class Workplace:
    """A lesson runs in folder, which is root or lies in it. It takes pcalab from package."""

    root: Path
    folder: Path
    package: Path

    def copied_to(self, target: Path) -> "Workplace":
        """The assignments stay behind, so that no lesson can print their solutions by mistake."""

        def assignments(parent: str, _: list[str]) -> list[str]:
            return ["assignments"] if Path(parent) == self.folder else []

        def moved(path: Path) -> Path:
            return target / path.relative_to(self.root) if path.is_relative_to(self.root) else path

        shutil.copytree(self.root, target, symlinks=True, ignore=assignments)
        return Workplace(target, moved(self.folder), moved(self.package))


def run_in(place: Workplace, stem: str, book: NotebookNode, options: Sequence[str]) -> None:
    path = os.pathsep.join([str(place.package.parent), *filter(None, [os.environ.get("PYTHONPATH")])])
    environment = os.environ | REPEATABLE | {"PYTHONPATH": path}
    launch = {"cwd": str(place.folder), "env": environment, "stderr": subprocess.DEVNULL}
    started: list[int] = []
    try:
        run_notebook(
            book,
            launch,
            allow_errors=True,
            timeout=CELL_SECONDS,
            extra_arguments=list(options),
            on_cell_execute=lambda cell, **_: started.append(cell.metadata[tags.NUMBER]),
        )
    except (CellTimeoutError, RuntimeError) as error:
        if not started:
            raise OSError(f"Python did not start for {stem}.ipynb: {error}. Does the committed pcalab work?") from error
        crashed = "ended Python, perhaps for lack of memory. Correct it, or tag it notebook-only."
        what = crashed if isinstance(error, DeadKernelError) else TOO_SLOW
        raise OSError(f"Nothing was published, because cell {started[-1]} of {stem}.ipynb {what}") from error


def after_running(stem: str, lesson: NotebookNode, place: Workplace, options: Sequence[str]) -> NotebookNode:
    book = copy.deepcopy(lesson)
    code_cells = [cell for cell in book.cells if cell.cell_type == "code"]
    for cell in code_cells:
        cell.outputs = []  # A cell that is skipped would keep its stored output.
    if code_cells:
        with tempfile.TemporaryDirectory(prefix="pcalab-", ignore_cleanup_errors=True) as scratch:
            run_in(place.copied_to(Path(scratch, "course")), stem, book, options)
    for cell in (cell for cell in book.cells if cell.cell_type == "code"):
        # Warnings and tracebacks name paths on this computer, and quote code that may be tagged remove-input.
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        for output in (output for output in cell.outputs if output.output_type == "error"):
            output.traceback = [f"{output.ename}: {output.evalue}"]
    return book


def run_all(lessons: Books, place: Workplace, options: Sequence[str] = ()) -> Books:
    """Return the lessons with new outputs. The options are for the command that starts each kernel."""
    with ThreadPoolExecutor(min(MOST_KERNELS, os.cpu_count() or 1)) as pool:
        books = pool.map(lambda stem: after_running(stem, lessons[stem], place, options), lessons)
        return dict(zip(lessons, books, strict=True))


def record_all(lessons: Books, place: Workplace) -> Books:
    return run_all(lessons, place, RECORDER)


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
