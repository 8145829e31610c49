"""Inside a worker: lend a cell the files that students do not get, and note which files a source opens."""

import base64
import contextlib
import importlib
import os
import sys
import traceback
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from pcalab_instructor.grading.running.messages import Opening, Order


@contextlib.contextmanager
def lent(path: Path, content: bytes) -> Iterator[None]:
    """Put a file into the folder for a while. A file of the student's with the same name is put back afterwards."""
    new_folders = [folder for folder in path.parents if not folder.exists()]
    students_own = None
    with contextlib.suppress(OSError):  # The student may have made a folder of that name.
        path.parent.mkdir(parents=True, exist_ok=True)
        students_own = path.read_bytes() if path.exists() else None
        path.write_bytes(content)
    importlib.invalidate_caches()
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            if students_own is None:
                path.unlink()
            else:
                path.write_bytes(students_own)
            for folder in new_folders:
                folder.rmdir()


def running_lines() -> list[tuple[int, int]]:
    """Return the cell and the line of each notebook frame on the stack, outermost first."""
    stack = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_stack(sys._getframe())]
    return [(int(name[6:-1]), line) for name, line in reversed(stack) if name.startswith("<cell ")]


class Lender:
    def __init__(self) -> None:
        self.folder = Path.cwd()
        self.students_cells: set[int] = set()
        self.keys: Collection[str] = ()
        self.openings: list[Opening] = []
        self.is_noting = False

    @contextlib.contextmanager
    def lending(self, order: Order) -> Iterator[None]:
        if order.scope.owner == "student":
            self.students_cells.add(order.index)
        files = order.inputs | order.keys
        sys.dont_write_bytecode = bool(files)  # A lent module must leave no copy.
        with contextlib.ExitStack() as loans:
            for name, content in files.items():
                loans.enter_context(lent(self.folder / name, base64.b64decode(content)))
            self.keys, self.openings, self.is_noting = order.keys, [], order.note_openings
            try:
                yield
            finally:
                self.keys, self.is_noting = (), False

    def before_opening(self, file: Any, flags: int) -> None:
        if not (self.keys or self.is_noting) or isinstance(file, int):
            return
        path = Path(os.path.abspath(os.fsdecode(file)))
        if not path.is_relative_to(self.folder):
            return
        name = path.relative_to(self.folder).as_posix()
        if name in self.keys and self.is_student_at_work():
            raise PermissionError(f"{name} is in the folder only for the tests, so an answer cannot open it.")
        opening = Opening(name, bool(flags & (os.O_TRUNC | os.O_EXCL)), running_lines())
        if self.is_noting and opening not in self.openings:
            self.openings.append(opening)

    def before_starting_a_program(self) -> None:
        """Python does not see what another program opens, as in `!cat *.csv`."""
        if self.keys and self.is_student_at_work():
            raise PermissionError("The folder holds files for the tests now, so an answer cannot start a program.")

    def is_student_at_work(self) -> bool:
        return any(cell in self.students_cells for cell, _ in running_lines())
