"""Tasks whose answer is a function. A mistake is recognised by computing what it would have returned."""

import ast
import copy
import inspect
import textwrap
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pcalab.exercises.machinery import crashes
from pcalab.exercises.machinery.verdict import (
    UNTOUCHED,
    Verdict,
    as_numbers,
    close,
    describe_shape,
    is_blank,
    signed_like,
)

Case = tuple[Any, ...]  # the arguments of one call
Parts = tuple[np.ndarray, ...]  # the values returned by one call


@dataclass(frozen=True)
class Pitfall:
    """A known mistake: either the code that makes it, or a symptom(*returned, *arguments) that shows it.

    The message may use {n} and {p}, the shape of the first argument, and any argument by name.
    """

    message: str
    code: Callable[..., Any] | None = None
    symptom: Callable[..., Any] | None = None


@dataclass(frozen=True)
class Call:
    """One run of an answer."""

    case: Case
    returned: Any = None
    error: BaseException | None = None
    changed_input: bool = False


def call(function: Callable[..., Any], case: Case) -> Call:
    arguments = copy.deepcopy(case)
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            returned = function(*arguments)
    except (Exception, SystemExit) as error:
        return Call(case, error=error)
    return Call(case, returned, changed_input=not all(map(np.array_equal, arguments, case)))


@dataclass(frozen=True)
class Function:
    """A function to write or mend. The first case should be small, as it is shown when an answer fails."""

    solution: Callable[..., Any]
    cases: Sequence[Case]
    pitfalls: Sequence[Pitfall] = ()
    returns: Sequence[str] = ("result",)
    either_sign: Sequence[str] = ()  # which of the returned values may have their columns flipped
    tolerance: float = 1e-6
    accepts: Callable[..., Any] | None = None  # accepts(*returned, *arguments), where many answers are right
    edge_cases: Sequence[Case] = ()  # These must pass too, but mistakes behave unpredictably on them.
    planted_bug: Callable[..., Any] | None = None  # what the untouched code of "find the bug" returns

    def parts(self, returned: Any) -> Parts | None:
        values = [returned] if len(self.returns) == 1 else returned
        if not isinstance(values, list | tuple) or len(values) != len(self.returns):
            return None
        arrays = [array for array in map(as_numbers, values) if array is not None]
        return tuple(arrays) if len(arrays) == len(values) else None

    def agrees(self, run: Call, code: Callable[..., Any]) -> bool:
        got, expected = self.parts(run.returned), self.parts(call(code, run.case).returned)
        if got is None or expected is None:
            return False
        for name, mine, theirs in zip(self.returns, got, expected, strict=True):
            if theirs.ndim < 2 and mine.size == theirs.size and np.squeeze(mine).ndim < 2:
                mine = mine.reshape(theirs.shape)  # A vector may come as a row or a column.
            if not close(signed_like(mine, theirs) if name in self.either_sign else mine, theirs, self.tolerance):
                return False
        return True

    def shows(self, run: Call, test: Callable[..., Any]) -> bool:
        got = self.parts(run.returned)
        return got is not None and bool(call(test, (*got, *run.case)).returned)

    def is_right(self, run: Call) -> bool:
        return self.agrees(run, self.solution) or (self.accepts is not None and self.shows(run, self.accepts))

    def explains(self, pitfall: Pitfall, run: Call) -> bool:
        if pitfall.symptom:
            return self.is_right(run) or self.shows(run, pitfall.symptom)
        return pitfall.code is not None and self.agrees(run, pitfall.code)

    def judge(self, answer: Any) -> Verdict:
        if answer is None or is_blank(answer):
            return UNTOUCHED
        if not callable(answer):
            return Verdict("wrong", "Pass the function itself: its name alone, with no brackets after it.")
        runs = [call(answer, case) for case in [*self.cases, *self.edge_cases]]
        first = runs[0]
        if is_blank(first.returned) or isinstance(first.error, NotImplementedError) or crashes.is_empty(answer):
            return UNTOUCHED
        if any(run.changed_input for run in runs):
            return Verdict(
                "wrong", "Your function changes its argument in place. Work on a new array, or on a `.copy()`."
            )
        failures = [run for run in runs if not self.is_right(run)]
        if not failures:
            return Verdict("right", f"Right, on all {len(runs)} test inputs.")
        if self.planted_bug and all(self.agrees(run, self.planted_bug) for run in runs):
            return Verdict("untouched", "Not attempted yet: the bug is still there.", self.example(failures[0]))
        return self.diagnose(runs[: len(self.cases)], failures[0])

    def diagnose(self, runs: list[Call], failure: Call) -> Verdict:
        crash = crashes.report(failure.error, self.signature()) if failure.error else None
        # A mistake that crashes on most shapes still gives itself away on a square table.
        finished = [run for run in runs if run.error is None]
        wrong = next((run for run in finished if not self.is_right(run)), None)
        for pitfall in self.pitfalls:
            if wrong and all(self.explains(pitfall, run) for run in finished):
                return Verdict("wrong", pitfall.message.format(**self.facts(wrong.case)), str(crash or ""))
        if crash:
            return Verdict("wrong", crash.headline, f"{crash.detail}\n{self.inputs(failure.case)}", failure.error)
        if failure.returned is None:
            headline = "Your function returns nothing for this input. Every path through it needs a `return`."
            return Verdict("wrong", headline, self.inputs(failure.case))
        if self.parts(failure.returned) is None:
            wanted = " and ".join(self.returns) + ", in that order" if len(self.returns) > 1 else "only numbers"
            return Verdict("wrong", f"Your function should return {wanted}.")
        return Verdict("wrong", "Your function gives a wrong result on a test input.", self.example(failure))

    def named(self, case: Case) -> dict[str, Any]:
        return dict(zip(inspect.signature(self.solution).parameters, case, strict=False))

    def facts(self, case: Case) -> dict[str, Any]:
        facts = dict(zip("np", np.shape(case[0]), strict=False)) | self.named(case)
        return facts | ({"divisor": facts["n"] - facts["ddof"]} if {"n", "ddof"} <= facts.keys() else {})

    def signature(self) -> str:
        return f"({', '.join(inspect.signature(self.solution).parameters)})"

    def inputs(self, case: Case) -> str:
        return "\n".join(printed(f"Given {name} =", value) for name, value in self.named(case).items())

    def example(self, run: Call) -> str:
        lines = [self.inputs(run.case)]
        expected, got = self.parts(self.solution(*copy.deepcopy(run.case))), self.parts(run.returned)
        for name, right, actual in zip(self.returns, expected or (), got or (), strict=False):
            if name in self.either_sign:
                right = signed_like(right, actual)  # So that nobody hunts for a harmless difference of sign.
            lines += [printed(f"Expected {name}:", right), printed(f"Actual {name}:", actual)]
            if right.shape != actual.shape:
                lines.append(f"That is {describe_shape(actual.shape)} in place of {describe_shape(right.shape)}.")
        return "\n".join(lines)

    def worked(self) -> str:
        """The solution's source, without the type annotations that the lessons do not teach."""
        source = textwrap.dedent(inspect.getsource(self.solution))
        definition = ast.parse(source).body[0]
        if not isinstance(definition, ast.FunctionDef):
            return source
        body = source.splitlines()[definition.body[0].lineno - 1 :]
        return "\n".join([f"def {definition.name}{self.signature()}:", *body])


def example(*, gives: Any, either_sign: Sequence[int] = (), **arguments: Any) -> Function:
    """Return the task of turning these arguments into this result, within 0.5%. A tuple stands for several values."""

    def solution(*_: Any) -> Any:
        return gives

    names = [inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in arguments]
    solution.__signature__ = inspect.Signature(names)  # type: ignore[attr-defined]
    case = tuple(np.array(value, dtype=float) if isinstance(value, list) else value for value in arguments.values())
    returns = [f"value {j + 1}" for j in range(len(gives))] if isinstance(gives, tuple) else ["result"]
    return Function(solution, [case], returns=returns, tolerance=0.005, either_sign=[returns[j] for j in either_sign])


def printed(label: str, value: Any) -> str:
    text = np.array2string(np.asarray(value), precision=3, suppress_small=True, threshold=60).removesuffix(".")
    return f"{label}\n{text}" if "\n" in text else f"{label} {text}"
