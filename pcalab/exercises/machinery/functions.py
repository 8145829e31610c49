"""Tasks whose answer is a function. A mistake is recognised by computing what it would have returned."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pcalab.exercises.machinery import calls, slips
from pcalab.exercises.machinery.calls import Call, Case, call
from pcalab.exercises.machinery.own_work import Route, Watcher, profiled
from pcalab.exercises.machinery.verdict import (
    UNTOUCHED,
    Verdict,
    as_numbers,
    close,
    describe_shape,
    is_blank,
    is_rounded,
    signed_like,
)

Parts = tuple[np.ndarray, ...]  # the values returned by one call
Pair = tuple[np.ndarray, np.ndarray]  # a returned value, and the value that it is compared with
IN_PLACE = (
    "Your function changes its argument in place, so the original values are lost. Put your result into a new array."
)
ROUNDED = "Your function rounds its results, and that is their only fault. Return them without rounding."
FEWEST_ROUNDED = 3  # One or two wrong numbers can look like rounded ones by chance.
LEFTOVER_DOTS = "Your function still returns `...`. Replace the three dots after `return` with your result."
LEFTOVER_RAISE = "Your function, or one that it calls, still reaches `raise NotImplementedError()`. Delete that line."


@dataclass(frozen=True)
class Pitfall:
    """A known mistake: either the code that makes it, or a symptom(*returned, *arguments) that shows it.

    The message may use {n} and {p}, the shape of the first argument, and any argument by name.
    """

    message: str
    code: Callable[..., Any] | None = None
    symptom: Callable[..., Any] | None = None
    credit: float = 0  # the part of the marks that it still earns in an assignment


@dataclass(frozen=True)
class Function:
    """A function to write or mend. One case should be small, as the smallest that fails is shown."""

    solution: Callable[..., Any]
    cases: Sequence[Case]
    pitfalls: Sequence[Pitfall] = ()
    returns: Sequence[str] = ("result",)
    either_sign: Sequence[str] = ()  # which of the returned values may have their columns flipped
    tolerance: float = 1e-6
    accepts: Callable[..., Any] | None = None  # accepts(*returned, *arguments), where many answers are right
    edge_cases: Sequence[Case] = ()  # These must pass too, but mistakes behave unpredictably on them.
    planted_bug: Callable[..., Any] | None = None  # what the untouched code of "find the bug" returns
    objection: Callable[[Callable[..., Any]], str] | None = None  # what is wrong with the way to right results
    by_part: bool = False  # whether each returned value that is always right earns its part of the marks
    route: Route | None = None
    keeps_arguments: bool = True  # whether the function must leave its arguments unchanged

    @property
    def names(self) -> list[str]:
        return list(inspect.signature(self.solution).parameters)

    def parts(self, returned: Any) -> Parts | None:
        values = [returned] if len(self.returns) == 1 else returned
        if not isinstance(values, list | tuple) or len(values) != len(self.returns):
            return None
        arrays = [array for array in map(as_numbers, values) if array is not None]
        return tuple(arrays) if len(arrays) == len(values) else None

    def pairs(self, run: Call, code: Callable[..., Any]) -> list[Pair]:
        """Return each returned value beside what the code gives, or nothing if either is not made of numbers."""
        got, expected = self.parts(run.returned), self.parts(call(code, run.case).returned)
        if got is None or expected is None:
            return []
        found = []
        for name, mine, theirs in zip(self.returns, got, expected, strict=True):
            if theirs.ndim < 2 and mine.size == theirs.size and np.squeeze(mine).ndim < 2:
                mine = mine.reshape(theirs.shape)  # A vector may come as a row or a column.
            found.append((signed_like(mine, theirs) if name in self.either_sign else mine, theirs))
        return found

    def matches(self, run: Call, code: Callable[..., Any]) -> list[bool]:
        """Tell for each returned value whether it is what the code gives."""
        return [close(*pair, self.tolerance) for pair in self.pairs(run, code)] or [False] * len(self.returns)

    def shows(self, run: Call, test: Callable[..., Any]) -> bool:
        got = self.parts(run.returned)
        return got is not None and bool(call(test, (*got, *run.case)).returned)

    def is_right(self, run: Call) -> bool:
        return all(self.matches(run, self.solution)) or (self.accepts is not None and self.shows(run, self.accepts))

    def explains(self, pitfall: Pitfall, run: Call) -> bool:
        if pitfall.code is None:
            return self.is_right(run) or (pitfall.symptom is not None and self.shows(run, pitfall.symptom))
        if run.error:  # Confusing rows with columns crashes on most shapes, and gives itself away on a square table.
            return call(pitfall.code, run.case).error is not None
        return all(self.matches(run, pitfall.code))

    def judge(self, answer: Any) -> Verdict:
        if answer is None or is_blank(answer):
            return UNTOUCHED
        if not callable(answer):
            return Verdict("wrong", "Give `check` the function itself. Write only its name, with no brackets after it.")
        if self.route is None or answer is self.solution:
            return self.judge_results(answer, answer)
        watcher = Watcher(self.route)
        verdict = self.judge_results(answer, profiled(watcher, answer))
        if complaint := watcher.shortcut() or (watcher.detour() if verdict.status == "right" else ""):
            return Verdict("wrong", complaint, is_known=True)
        return verdict

    def judge_results(self, answer: Callable[..., Any], watched: Callable[..., Any]) -> Verdict:
        runs = [call(watched, case, self.names) for case in [*self.cases, *self.edge_cases]]
        to_do, gives_nothing = self.blanks(runs[0]), runs[0].returned is None and not runs[0].error
        if calls.is_stub(answer) and (len(to_do) == len(self.returns) or gives_nothing):
            return UNTOUCHED
        if len(to_do) == len(self.returns):
            return Verdict("unfinished", LEFTOVER_RAISE if runs[0].error else LEFTOVER_DOTS, error=runs[0].error)
        if self.keeps_arguments and any(run.changed_input for run in runs):
            return Verdict("wrong", IN_PLACE)
        if to_do:
            runs = [self.completed(run) for run in runs]

        failures = [run for run in runs if not self.is_right(run)]
        if failures and self.planted_bug and all(all(self.matches(run, self.planted_bug)) for run in runs):
            smallest = min(failures, key=lambda run: run.size)
            return Verdict("untouched", "Not attempted yet: the bug is still there.", self.example(smallest))
        if failures:
            verdict = (
                self.named_mistake(answer, runs) or self.wrong_signs(runs) or self.smallest_failure(answer, failures)
            )
            return replace(verdict, credit=max(verdict.credit, self.part_marks(runs, to_do)))
        if to_do:
            done = [name for name in self.returns if name not in to_do]
            headline = f"Your {slips.listed(done)} passes. Now {slips.listed(to_do)} is still to do."
            return Verdict("unfinished", headline, credit=self.part_marks(runs, to_do), is_known=True)
        if self.objection and (objection := self.objection(answer)):
            return Verdict("wrong", objection, is_known=True)
        return Verdict("right", f"Right, on all {len(runs)} test inputs.")

    def part_marks(self, runs: list[Call], to_do: list[str]) -> float:
        always_right = np.all([self.matches(run, self.solution) for run in runs], axis=0)
        earned = [name for name, is_right in zip(self.returns, always_right, strict=True) if is_right]
        return len(set(earned) - set(to_do)) / len(self.returns) if self.by_part else 0

    def blanks(self, run: Call) -> list[str]:
        """Return the results that are still a stub's ..."""
        if isinstance(run.returned, list | tuple) and len(run.returned) == len(self.returns) > 1:
            return [name for name, value in zip(self.returns, run.returned, strict=True) if is_blank(value)]
        is_stub = is_blank(run.returned) or isinstance(run.error, NotImplementedError)
        return list(self.returns) if is_stub else []

    def completed(self, run: Call) -> Call:
        """Put the solution's values in the blanks, so that the rest can be judged alone."""
        if len(self.blanks(run)) in (0, len(self.returns)):
            return run
        pairs = zip(run.returned, call(self.solution, run.case).returned, strict=True)
        return replace(run, returned=[right if is_blank(mine) else mine for mine, right in pairs])

    def named_mistake(self, answer: Callable[..., Any], runs: list[Call]) -> Verdict | None:
        """Name a mistake only if it explains what the answer did on every input."""
        for slip in slips.SLIPS:
            if message := slip(self, answer, runs):
                return Verdict("wrong", message, is_known=slip is not slips.swapped_results)
        if self.is_only_rounded(runs):
            return Verdict("wrong", ROUNDED)
        if slips.borrowed_tables(answer):  # Numbers from another table can imitate any pitfall.
            return None
        runs = runs[: len(self.cases)]
        wrong = next((run for run in runs if run.error is None and not self.is_right(run)), None)
        crash = next((calls.report(run.error, self.signature()) for run in runs if run.error), "")
        for pitfall in self.pitfalls:
            if wrong and all(self.explains(pitfall, run) for run in runs):
                headline = f"{pitfall.message.format(**self.facts(wrong.case))} {slips.note_on_borrowing(answer)}"
                return Verdict("wrong", headline.strip(), str(crash), credit=pitfall.credit, is_known=True)
        return None

    def is_only_rounded(self, runs: list[Call]) -> bool:
        """Whether each wrong result is the right one, rounded to the same number of decimals on every input."""
        by_run = [self.pairs(run, self.solution) for run in runs]
        if not all(by_run):
            return False
        changed = 0
        for pairs in zip(*by_run, strict=True):
            if all(close(got, right, self.tolerance) for got, right in pairs):
                continue
            if not any(all(is_rounded(got, right, decimals) for got, right in pairs) for decimals in range(10)):
                return False
            changed += sum(np.sum((got != 0) & ~np.isclose(got, right, rtol=1e-9, atol=0)) for got, right in pairs)
        return changed >= FEWEST_ROUNDED

    def wrong_signs(self, runs: list[Call]) -> Verdict | None:
        """Name the results that would be right, were their signs free."""
        lenient = replace(self, either_sign=self.returns)
        if not all(map(lenient.is_right, runs)):
            return None
        always_right = np.all([self.matches(run, self.solution) for run in runs], axis=0)
        names = [name for name, is_right in zip(self.returns, always_right, strict=True) if not is_right]
        headline = f"Your {slips.listed(names)} differs from the expected one only in the sign of whole columns."
        return Verdict("wrong", headline, self.example(next(run for run in runs if not self.is_right(run))))

    def smallest_failure(self, answer: Callable[..., Any], failures: list[Call]) -> Verdict:
        failure = min(failures, key=lambda run: run.size)
        if failure.error:
            crash = calls.report(failure.error, self.signature())
            headline, detail = crash.headline, f"{crash.detail}\n{self.inputs(failure.case)}"
        elif failure.returned is None:
            headline = "Your function returns nothing for this input. Make sure that it always reaches a `return`."
            detail = self.inputs(failure.case)
        elif self.parts(failure.returned) is None:
            wanted = " and ".join(self.returns) + ", in that order" if len(self.returns) > 1 else "only numbers"
            headline, detail = f"Your function should return {wanted}.", ""
        else:
            headline, detail = "Your function gives a wrong result on a test input.", self.example(failure)
        return Verdict("wrong", f"{headline} {slips.note_on_borrowing(answer)}".strip(), detail, failure.error)

    def facts(self, case: Case) -> dict[str, Any]:
        facts: dict[str, Any] = dict(zip(("n", "p"), np.shape(case[0]), strict=False))
        facts |= dict(zip(self.names, case, strict=False))
        if "n" in facts and "ddof" in facts:
            facts["divisor"] = facts["n"] - facts["ddof"]
        return facts

    def signature(self) -> str:
        return f"({', '.join(self.names)})"

    def inputs(self, case: Case) -> str:
        return "\n".join(printed(f"Given {name} =", value) for name, value in zip(self.names, case, strict=False))

    def example(self, run: Call) -> str:
        """Show the input, and each result that differs beside what it should be."""
        lines = [self.inputs(run.case)]
        expected, got = self.parts(call(self.solution, run.case).returned), self.parts(run.returned)
        results = zip(self.returns, self.matches(run, self.solution), expected or (), got or (), strict=False)
        for name, is_match, right, actual in results:
            if is_match:
                continue
            if name in self.either_sign:
                right = signed_like(right, actual)  # So that nobody hunts for a harmless difference of sign.
            digits = 8 if printed("", right) == printed("", actual) else 3
            lines += [printed(f"Expected {name}:", right, digits), printed(f"Actual {name}:", actual, digits)]
            if right.shape != actual.shape:
                lines.append(f"Yours is {describe_shape(actual.shape)}. It should be {describe_shape(right.shape)}.")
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
    """Return the task of turning these arguments into this result, within 0.5%. A tuple stands for several values.

    A list becomes an array of floats, so give labels or positions as an array.
    """

    def solution(*_: Any) -> Any:
        return gives

    names = [inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in arguments]
    solution.__signature__ = inspect.Signature(names)  # type: ignore[attr-defined]
    case = tuple(np.array(value, dtype=float) if isinstance(value, list) else value for value in arguments.values())
    returns = [f"value {j + 1}" for j in range(len(gives))] if isinstance(gives, tuple) else ["result"]
    return Function(solution, [case], returns=returns, tolerance=0.005, either_sign=[returns[j] for j in either_sign])


def printed(label: str, value: Any, digits: int = 3) -> str:
    text = np.array2string(np.asarray(value), precision=digits, suppress_small=True, threshold=60).removesuffix(".")
    return f"{label}\n{text}" if "\n" in text else f"{label} {text}"
