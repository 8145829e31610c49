"""Stop an answer that would run for ever. It is traced, as a browser has neither interrupt nor signals."""

import dis
import io
import linecache
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any, TextIO

from pcalab.exercises.machinery.calls import LIBRARIES, call, package_of
from pcalab.exercises.machinery.verdict import Verdict

SECONDS = 5.0  # for one test input. The solutions take milliseconds.
MOST_PRINTED = 20_000
KERNELS = {"IPython", "ipykernel", "pyodide_kernel", "zmq"}
NOT_THE_LEARNERS = {*LIBRARIES, *KERNELS, *sys.stdlib_module_names} - {"__main__"}


class Overdue(BaseException):
    """Not an Exception, so that a learner's `except Exception` lets it through.

    A bare `except:` does catch it, and Python switches a tracer off once it has raised. The loop could then run for
    ever. Python deletes a caught exception at the end of the `except` block, so that is when tracing starts again.
    """

    def __init__(self, if_caught: Callable[[], None]) -> None:
        self.if_caught = if_caught

    def __del__(self) -> None:
        self.if_caught()


class Muffled(io.TextIOBase):
    """Passes on what is printed, but not a flood of it."""

    def __init__(self, screen: TextIO) -> None:
        self.screen, self.room = screen, MOST_PRINTED

    def write(self, text: str) -> int:
        if self.room > 0:
            self.room -= len(text)
            self.screen.write(text if self.room > 0 else "\n(The rest of what your function prints is left out.)\n")
        return len(text)


@lru_cache(maxsize=256)
def jumps_on_the_spot(code: CodeType) -> bool:
    """`while True: pass` never comes to a new line, so there each instruction is watched."""
    return any(step.opname == "JUMP_BACKWARD" and step.argval == step.offset for step in dis.Bytecode(code))


def within_time(judge: Callable[[], Verdict]) -> Verdict:
    """Return the judge's verdict. Each line of the learner's code first checks the clock."""
    deadline = time.monotonic() + SECONDS
    is_judging = True
    stopped_at = ""

    def trace_again(frame: FrameType) -> None:
        if is_judging:
            frame.f_trace = on_line
            sys.settrace(on_call)

    def on_line(frame: FrameType, *_: Any) -> Any:
        nonlocal stopped_at
        if time.monotonic() > deadline:
            line = linecache.getline(frame.f_code.co_filename, frame.f_lineno or 0).strip()
            stopped_at = f"It was at line {frame.f_lineno}, in {frame.f_code.co_name}:  {line}".rstrip(": ")
            raise Overdue(lambda: trace_again(frame))
        return on_line

    def on_call(frame: FrameType, *_: Any) -> Any:
        nonlocal deadline
        if frame.f_code is call.__code__:  # The next test input begins.
            if stopped_at:  # On the last input, the function caught Overdue and returned.
                raise Overdue(lambda: None)
            deadline = time.monotonic() + SECONDS
        if package_of(frame) in NOT_THE_LEARNERS:
            return None
        frame.f_trace_opcodes = jumps_on_the_spot(frame.f_code)
        return on_line

    previous = sys.gettrace()
    try:
        with redirect_stdout(Muffled(sys.stdout)):
            sys.settrace(on_call)
            return judge()
    except Overdue:
        headline = f"Your function was still running after {SECONDS:g} seconds, so it was stopped. "
        return Verdict("wrong", headline + "Look for a loop that never ends.", stopped_at)
    finally:
        is_judging = False
        sys.settrace(previous)
