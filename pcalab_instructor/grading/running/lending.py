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
        self.is_noting = self.is_hooked = False

    @contextlib.contextmanager
    def lending(self, order: Order) -> Iterator[None]:
        if order.scope.owner == "student":
            self.students_cells.add(order.index)
        if (order.keys or order.note_openings) and not self.is_hooked:  # A hook slows Python down, and stays for good.
            sys.addaudithook(self.on_event)
            self.is_hooked = True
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

    def on_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Python calls this before it opens any file. An error that is raised here stops the opening."""
        if event != "open" or not (self.keys or self.is_noting) or isinstance(arguments[0], int):
            return
        path, flags = Path(os.path.abspath(os.fsdecode(arguments[0]))), arguments[2]
        if not path.is_relative_to(self.folder):
            return
        name, frames = path.relative_to(self.folder).as_posix(), running_lines()
        if name in self.keys and any(cell in self.students_cells for cell, _ in frames):
            raise PermissionError(f"{name} is in the folder only for the tests, so an answer cannot open it.")
        opening = Opening(name, bool(flags & (os.O_TRUNC | os.O_EXCL)), frames)
        if self.is_noting and opening not in self.openings:
            self.openings.append(opening)
