"""Run an answer on one input, keep what happened, and say plainly where it stopped."""

import copy
import dis
import inspect
import linecache
import traceback
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import FrameType
from typing import Any

import numpy as np

from pcalab.exercises.machinery.verdict import Verdict

Case = tuple[Any, ...]  # the arguments of one call


@dataclass(frozen=True, eq=False)
class Call:
    case: Case
    returned: Any = None
    error: BaseException | None = None
    changed_input: bool = False

    @property
    def size(self) -> int:
        return sum(np.size(argument) for argument in self.case)


def keyword_only(function: Callable[..., Any]) -> set[str]:
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):  # Compiled functions may not say.
        return set()
    return {name for name, parameter in parameters.items() if parameter.kind is parameter.KEYWORD_ONLY}


def call(function: Callable[..., Any], case: Case, names: Sequence[str] = ()) -> Call:
    """Call the function on a copy of the case. names are the task's own names for the arguments."""
    arguments = copy.deepcopy(case)
    by_keyword = keyword_only(function) if names else set()
    keywords = {name: value for name, value in zip(names, arguments, strict=False) if name in by_keyword}
    in_order = [value for j, value in enumerate(arguments) if j >= len(names) or names[j] not in keywords]
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            returned = function(*in_order, **keywords)
    except (Exception, SystemExit) as error:
        return Call(case, error=error)
    return Call(case, returned, changed_input=not all(map(np.array_equal, arguments, case)))


LIBRARIES = {"pcalab", "numpy", "pandas", "scipy", "sklearn", "statistics"}


def package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def is_stub(function: Any) -> bool:
    """Whether the body computes nothing: it has only `...`, `pass` or `raise NotImplementedError()`."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    if code is None or set(code.co_names) - {"NotImplementedError"}:
        return False
    steps = list(dis.Bytecode(code))
    return not any(
        step.opname.startswith("BINARY") or step.argval in code.co_varnames[: code.co_argcount] for step in steps
    )


def report(error: BaseException, signature: str) -> Verdict:
    steps = [step for step in traceback.walk_tb(error.__traceback__) if package_of(step[0]) not in LIBRARIES]
    kind = type(error).__name__
    if not steps:
        return Verdict("wrong", f"Your function could not be called as f{signature}.", f"{kind}: {error}")
    frame, number = steps[-1]
    line = linecache.getline(frame.f_code.co_filename, number).strip()
    where = f"Line {number}, in {frame.f_code.co_name}" + (f":  {line}" if line else "")
    return Verdict("wrong", f"Your function crashed with {kind}.", f"{where}\n{kind}: {error}")
