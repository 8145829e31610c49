"""What differs on Windows, tried with mocks, and a TMPDIR whose path is too long for a socket."""

# ruff: noqa: E402

import os
import tempfile
from pathlib import Path

import nbformat
import pytest
from instructor.grading.examples import require_nbgrader
from instructor.grading.marking_desk import Desk

require_nbgrader()

from pcalab.cli import main
from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.running import process
from pcalab_instructor.grading.running.isolation import choose_sandbox
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.kernel import run_notebook

WORKER_AS_ON_WINDOWS = """
import os, sys, types
from pcalab_instructor.grading.running import worker
from ipykernel import kernelbase

worker.sys = types.SimpleNamespace(**vars(sys) | {"platform": "win32"})
kernelbase.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
worker.main(sys.argv[1], int(sys.argv[2]))
"""


@pytest.mark.full
def test_on_windows_an_endless_loop_is_interrupted_and_its_cell_keeps_what_it_had_set(
    assignment, tmp_path, monkeypatch
):
    (tmp_path / "worker.py").write_text(WORKER_AS_ON_WINDOWS)
    monkeypatch.setattr(process, "WORKER", tmp_path / "worker.py")
    cells = [Cell("code", code, None) for code in ("answer = 42\nwhile True: pass", "print(answer)")]
    loop, after = Runner(assignment, Limits(cell_seconds=2)).run(cells)
    assert (loop.stop, loop.error.type, after.text) == ("time limit", "KeyboardInterrupt", "42\n")


@pytest.mark.full
def test_kernels_start_under_a_long_tmpdir(assignment, tmp_path, monkeypatch):
    (long := tmp_path / ("é" * 60)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(long))
    runner = Runner(assignment, Limits(), choose_sandbox([], True)[0])
    [outcome] = runner.run([Cell("code", "import os; print(os.getcwd())", None)])
    assert outcome.text.startswith(str(long.resolve()))
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("print(6 * 7)")])
    run_notebook(book, {})
    assert book.cells[0].outputs[0].text == "42\n"


def held_open(function, place):
    """Fail as Windows does while Excel has marks.csv open. place says which argument is the path."""

    def call(*paths):
        if Path(paths[place]).name == "marks.csv":
            raise PermissionError(13, "The process cannot access the file because it is being used by another process")
        return function(*paths)

    return call


def test_a_sheet_that_is_open_in_excel_is_to_be_closed_and_nothing_is_lost(tmp_path, monkeypatch, capsys):
    desk = Desk(tmp_path, None, {"ann": "Ann's reason"})
    desk.edit_sheet("ann", mark="3")
    desk.hand_in("bo", "Bo's reason")
    with monkeypatch.context() as patch, pytest.raises(OSError, match=r"marks\.csv\. If .* has it open, close it"):
        patch.setattr(os, "replace", held_open(os.replace, 1))
        desk.grade()
    with monkeypatch.context() as patch:
        patch.setattr(Path, "read_bytes", held_open(Path.read_bytes, 0))
        assert main(["grade", str(desk.assignment.path), str(tmp_path / "class"), "--out", str(desk.out)]) == 1
    assert "has it open, close it" in capsys.readouterr().err
    assert desk.grade() == {"ann": ("graded", 3), "bo": ("needs marking", 0)}
