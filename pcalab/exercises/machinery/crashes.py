"""Say plainly where a learner's function stopped."""

import dis
import inspect
import linecache
import traceback
from types import FrameType
from typing import Any

from pcalab.exercises.machinery.verdict import Verdict

LIBRARIES = {"pcalab", "numpy", "pandas", "scipy", "sklearn", "statistics"}


def package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def is_empty(function: Any) -> bool:
    """Whether the body is only `...` or `pass`."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    return code is not None and all(step.opname == "RESUME" or step.argval is None for step in dis.Bytecode(code))


def report(error: BaseException, signature: str) -> Verdict:
    steps = [step for step in traceback.walk_tb(error.__traceback__) if package_of(step[0]) not in LIBRARIES]
    kind = type(error).__name__
    if not steps:
        return Verdict("wrong", f"Your function could not be called as f{signature}.", f"{kind}: {error}")
    frame, number = steps[-1]
    line = linecache.getline(frame.f_code.co_filename, number).strip()
    where = f"Line {number}, in {frame.f_code.co_name}" + (f":  {line}" if line else "")
    return Verdict("wrong", f"Your function crashed with {kind}.", f"{where}\n{kind}: {error}")
