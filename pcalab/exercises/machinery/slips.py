"""Slips that any function can hold. One is named only if undoing it makes the answer right on every input."""

import dis
import inspect
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from numbers import Number
from types import CodeType, FunctionType
from typing import Any, Protocol

import numpy as np

from pcalab.exercises.machinery.calls import LIBRARIES, Call, Case, call

Answer = Callable[..., Any]
WHOLE_NUMBERS = (
    "Your function works on decimals, but not on a table of whole numbers, such as counts. If `X` holds whole "
    "numbers, then `X.copy()` and `np.zeros_like(X)` can hold only whole numbers, so your decimals are lost. "
    "Start from `np.zeros(X.shape)`, which can hold decimals."
)
TABLES = ("ndarray", "DataFrame", "Series")
# What the lessons mean by these names, for a function's first argument.
LESSON_NAMES: dict[str, Callable[[Any], Any]] = {
    "n": len,
    "p": lambda table: np.shape(table)[1],
    "mean": lambda table: np.mean(table, axis=0),
}


class Task(Protocol):
    @property
    def returns(self) -> Sequence[str]: ...

    @property
    def names(self) -> list[str]: ...

    def is_right(self, run: Call) -> bool: ...


def listed(words: Sequence[str]) -> str:
    quoted = [f"`{word}`" for word in words]
    return " and ".join(filter(None, [", ".join(quoted[:-1]), quoted[-1]]))


def with_floats(case: Case) -> Case:
    return tuple(
        each.astype(float) if isinstance(each, np.ndarray) and each.dtype.kind in "iu" else each for each in case
    )


def whole_numbers(task: Task, answer: Answer, runs: list[Call]) -> str:
    failures = [run for run in runs if not task.is_right(run)]
    if any(all(a is b for a, b in zip(run.case, with_floats(run.case), strict=True)) for run in failures):
        return ""
    retries = [call(answer, with_floats(run.case), task.names) for run in failures]
    return WHOLE_NUMBERS if all(map(task.is_right, retries)) else ""


def swapped_results(task: Task, _: Answer, runs: list[Call]) -> str:
    count = len(task.returns)
    if count < 2 or not all(isinstance(run.returned, list | tuple) and len(run.returned) == count for run in runs):
        return ""
    for order in itertools.permutations(range(count)):
        if all(task.is_right(replace(run, returned=[run.returned[j] for j in order])) for run in runs):
            return f"Your results are right, but in the wrong order. Return {', then '.join(task.returns)}."
    return ""


def global_names(code: CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.Bytecode(code) if step.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from global_names(inner)


def borrowed(answer: Answer) -> dict[str, Any]:
    """Return what a learner's function, or another of theirs that it calls, takes from the notebook."""
    function = inspect.unwrap(answer)
    if not isinstance(function, FunctionType) or str(function.__module__).partition(".")[0] in LIBRARIES:
        return {}
    notebook, found = function.__globals__, {}
    waiting = list(global_names(function.__code__))
    while waiting:
        name = waiting.pop(0)
        if name not in found:
            found[name] = value = notebook.get(name)
            if isinstance(value, FunctionType) and value.__globals__ is notebook:
                waiting += global_names(value.__code__)
    return found


def borrowed_tables(answer: Answer) -> list[str]:
    return [name for name, value in borrowed(answer).items() if type(value).__name__ in TABLES]


def borrowed_names(answer: Answer) -> list[str]:
    numbers = [name for name, value in borrowed(answer).items() if isinstance(value, Number)]
    return numbers + borrowed_tables(answer)


def names_from_above(task: Task, answer: Answer, runs: list[Call]) -> str:
    """Try the function with n, p and mean worked out from its first argument, and with that for any other table."""
    tables = borrowed_tables(answer)
    names = [name for name in borrowed_names(answer) if name in LESSON_NAMES or name in tables]
    if not names:
        return ""
    function = inspect.unwrap(answer)
    for run in runs:
        afresh = {name: call(LESSON_NAMES.get(name, np.asarray), run.case[:1]).returned for name in names}
        mended = FunctionType(
            function.__code__, function.__globals__ | afresh, None, function.__defaults__, function.__closure__
        )
        mended.__kwdefaults__ = function.__kwdefaults__
        if not task.is_right(call(mended, run.case, task.names)):
            return ""
    return (
        f"{listed(names)} {'comes' if len(names) == 1 else 'come'} from a cell above. Your function is tested on other "
        f"tables, so it must compute everything from what it is given: {listed(task.names)}."
    )


def note_on_borrowing(answer: Answer) -> str:
    names = borrowed_names(answer)
    return f"Your function takes {listed(names)} from a cell above, and not from its arguments." if names else ""


SLIPS = (names_from_above, swapped_results, whole_numbers)
