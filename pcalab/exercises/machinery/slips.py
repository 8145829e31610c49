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

from pcalab.exercises.machinery.calls import Call, Case, call

Answer = Callable[..., Any]
WHOLE_NUMBERS = (
    "Your function works on decimals, but not on a table of whole numbers such as counts. `X.copy()` and "
    "`np.zeros_like(X)` then hold only whole numbers, and lose the decimals. Start from `np.zeros(X.shape)`."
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


def borrowed_names(answer: Answer) -> list[str]:
    """Return the numbers and tables that a learner's function takes from the notebook, not from its arguments."""
    function = inspect.unwrap(answer)
    if not isinstance(function, FunctionType):
        return []
    values = {name: function.__globals__.get(name) for name in global_names(function.__code__)}
    return [name for name, value in values.items() if isinstance(value, Number) or type(value).__name__ in TABLES]


def names_from_above(task: Task, answer: Answer, runs: list[Call]) -> str:
    names = [name for name in borrowed_names(answer) if name in LESSON_NAMES]
    if not names:
        return ""
    function = inspect.unwrap(answer)
    for run in runs:
        afresh = {name: call(LESSON_NAMES[name], run.case[:1]).returned for name in names}
        mended = FunctionType(
            function.__code__, function.__globals__ | afresh, None, function.__defaults__, function.__closure__
        )
        mended.__kwdefaults__ = function.__kwdefaults__
        if not task.is_right(call(mended, run.case, task.names)):
            return ""
    if len(names) == 1:
        return f"`{names[0]}` comes from a cell above, and fits only the table there. Work it out inside your function."
    return f"{listed(names)} come from a cell above, and fit only the table there. Work them out inside your function."


def note_on_borrowing(answer: Answer) -> str:
    names = borrowed_names(answer)
    return f"Your function takes {listed(names)} from a cell above, whatever it is given." if names else ""


SLIPS = (names_from_above, swapped_results, whole_numbers)
