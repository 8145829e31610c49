"""Inside a worker: lend a cell the files that students do not get, and note which files a source opens."""

import base64
import contextlib
import importlib
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FrameType
from typing import Any

from pcalab_instructor.grading.running.messages import Opening, Order

# Audit events by which code can come upon a file.
LOOKING = {"open", "os.listdir", "os.scandir", "glob.glob", "os.system", "os.fork", "os.forkpty", "subprocess.Popen"}


class Loan:
    """Files that lie in the folder only for a while. One of the student's with the same name is put back after."""

    def __init__(self, folder: Path, files: dict[str, str]) -> None:
        self.files = {folder / name: base64.b64decode(content) for name, content in files.items()}
        self.displaced: dict[Path, bytes | None] = {}
        self.new_folders: list[Path] = []

    def put(self) -> None:
        for path, content in self.files.items():
            with contextlib.suppress(OSError):  # The student may have made a folder of that name.
                self.new_folders += [parent for parent in reversed(path.parents) if not parent.exists()]
                path.parent.mkdir(parents=True, exist_ok=True)
                self.displaced[path] = path.read_bytes() if path.exists() else None
                path.write_bytes(content)
            importlib.invalidate_caches()

    def take(self) -> None:
        while self.displaced:
            path, own = self.displaced.popitem()
            with contextlib.suppress(OSError):
                if own is None:
                    path.unlink()
                else:
                    path.write_bytes(own)
        while self.new_folders:
            with contextlib.suppress(OSError):
                self.new_folders.pop().rmdir()


class Lender:
    def __init__(self) -> None:
        self.folder = Path.cwd()
        self.students_cells: set[str] = set()
        self.keys = Loan(self.folder, {})
        self.openings: list[Opening] = []
        self.is_noting = self.is_hooked = False

    @contextlib.contextmanager
    def lending(self, order: Order) -> Iterator[None]:
        if order.scope.owner == "student":
            self.students_cells.add(f"<cell {order.index}>")
        if (order.keys or order.note_openings) and not self.is_hooked:
            sys.addaudithook(self.on_event)
            self.is_hooked = True
        inputs, keys = Loan(self.folder, order.inputs), Loan(self.folder, order.keys)
        sys.dont_write_bytecode = bool(order.inputs or order.keys)  # A lent module must leave no copy.
        inputs.put()
        keys.put()
        self.keys, self.openings, self.is_noting = keys, [], order.note_openings
        try:
            yield
        finally:
            self.keys, self.is_noting = Loan(self.folder, {}), False
            keys.take()
            inputs.take()

    def on_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and self.is_noting:
            self.note(*arguments)
        if event in LOOKING and self.keys.files:
            self.hide_keys_from_the_student()

    def note(self, path: Any, _: Any, flags: int) -> None:
        if isinstance(path, int) or not (place := Path(os.path.abspath(os.fsdecode(path)))).is_relative_to(self.folder):
            return
        stack = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_stack(sys._getframe())]
        frames = [(int(name[6:-1]), line) for name, line in reversed(stack) if name.startswith("<cell ")]
        opening = Opening(place.relative_to(self.folder).as_posix(), bool(flags & (os.O_TRUNC | os.O_EXCL)), frames)
        if opening not in self.openings:
            self.openings.append(opening)

    def hide_keys_from_the_student(self) -> None:
        """A test calls the student's function, which may list the folder. The keys are gone until it returns."""
        frames = [frame for frame, _ in traceback.walk_stack(sys._getframe())]
        own = [frame for frame in frames if frame.f_code.co_filename in self.students_cells]
        if not own:
            return
        keys, self.keys = self.keys, Loan(self.folder, {})
        keys.take()

        def bring_back() -> None:
            keys.put()
            self.keys = keys

        on_return(own[-1], bring_back)


def on_return(frame: FrameType, action: Callable[[], None]) -> None:
    """Any tracer that is at work, such as the one that stops an endless answer, carries on."""
    tracer, frames_tracer = sys.gettrace(), frame.f_trace

    def trace(frame: FrameType, event: str, value: Any) -> Any:
        if frames_tracer:
            frames_tracer(frame, event, value)
        if event == "return":
            frame.f_trace = frames_tracer
            sys.settrace(tracer)
            action()
        return None

    frame.f_trace = trace
    sys.settrace(tracer or (lambda *_: None))
