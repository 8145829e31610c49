"""Run the lessons side by side, each in a kernel that records it."""

import os
import subprocess
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from pcalab.instructor.kernel import run_notebook
from pcalab.still import keep_only_stills

RECORDER = "%load_ext pcalab.instructor.export.recording.extension"
CELL_SECONDS = 600
MOST_KERNELS = 4


def recorded(
    stem: str, content: bytes, folder: Path, package: Path, report: Callable[[str], None]
) -> nbformat.NotebookNode:
    book, stored = (nbformat.reads(content.decode(), as_version=4) for _ in range(2))
    keep_only_stills(stored)
    book.cells.insert(0, nbformat.v4.new_code_cell(RECORDER))
    path = os.pathsep.join([str(package.parent), *filter(None, [os.environ.get("PYTHONPATH")])])
    environment = os.environ | {"PYTHONPATH": path, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    launch = {"cwd": str(folder), "env": environment, "stderr": subprocess.DEVNULL}
    try:
        run_notebook(book, launch, allow_errors=True, timeout=CELL_SECONDS)
    except (CellTimeoutError, DeadKernelError) as error:
        raise OSError(
            f"{stem}.ipynb crashed, or has a cell that runs for over ten minutes. Mend that first."
        ) from error
    del book.cells[0]
    for number, (cell, original) in enumerate(zip(book.cells, stored.cells, strict=True), start=1):
        if cell.cell_type != "code":
            continue
        if errors := [output for output in cell.outputs if output.output_type == "error"]:
            cause = f"{errors[0].ename}: {errors[0].evalue}"
            report(f"Cell {number} of {stem}.ipynb stopped ({cause}), so its page has that cell's stored output.")
            cell.outputs = original.outputs
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]  # It names local paths.
    return book


def record_all(
    contents: dict[str, bytes], folder: Path, package: Path, report: Callable[[str], None]
) -> dict[str, nbformat.NotebookNode]:
    """folder holds the files that the lessons name."""
    with ThreadPoolExecutor(min(MOST_KERNELS, os.cpu_count() or 1)) as pool:
        books = pool.map(lambda stem: recorded(stem, contents[stem], folder, package, report), contents)
        return dict(zip(contents, books, strict=True))
