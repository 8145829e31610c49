"""An exercise, and how its verdict, hints and solution appear in a notebook."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup, escape

from pcalab.exercises.machinery.answers import Choice, Numbers, Word, missing_quotes
from pcalab.exercises.machinery.functions import Function
from pcalab.exercises.machinery.verdict import Status, Verdict

Task = Numbers | Choice | Word | Function
SIGNS = {
    "right": ("✓", "#009E73"),
    "wrong": ("✗", "#D55E00"),
    "unfinished": ("◐", "#0072B2"),
    "untouched": ("○", "#999999"),
}


@dataclass(frozen=True)
class Exercise:
    task: Task
    hints: Sequence[str] = ()
    reasoning: str = ""


@dataclass(frozen=True, repr=False, eq=False)
class Feedback:
    verdict: Verdict
    exercise: Exercise

    @property
    def passed(self) -> bool:
        return self.verdict.status == "right"

    @property
    def message(self) -> str:
        return str(self.verdict)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        UNSHOWN.discard(self)
        return self.message

    def _repr_html_(self) -> str:
        UNSHOWN.discard(self)
        sign = SIGNS[self.verdict.status][0]
        folded = fold("Worked solution", block(self.exercise.task.worked()) + prose(self.exercise.reasoning))
        # Each hint holds the next, so that the solution comes last.
        for number, hint in reversed(list(enumerate(() if self.passed else self.exercise.hints, start=1))):
            folded = fold(f"Hint {number}", prose(hint) + folded)
        body = prose(f"{sign} {self.verdict.headline}") + block(self.verdict.detail) + folded
        return framed(self.verdict.status, body)


UNSHOWN: set[Feedback] = set()  # the latest verdict, until the notebook has shown it


def notebook() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()


def show_waiting_verdict(*_: Any) -> None:
    if UNSHOWN:
        from IPython.display import display

        display(UNSHOWN.pop())


def announced(feedback: Feedback) -> Feedback:
    """A cell shows only its last line. Any other verdict is shown at the next check, or as the cell ends."""
    if notebook():
        UNSHOWN.add(feedback)
    elif not hasattr(sys, "ps1"):  # Python's own prompt shows every value.
        print(feedback)
    return feedback


def framed(status: Status, body: Markup) -> Markup:
    return Markup('<div style="border-left: 4px solid {}; padding: 2px 12px">{}</div>').format(SIGNS[status][1], body)


def prose(text: str) -> Markup:
    with_code = Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))
    return Markup('<p style="margin: 4px 0">{}</p>').format(with_code)


def block(text: str) -> Markup:
    return Markup('<pre style="margin: 6px 0">{}</pre>').format(text) if text else Markup()


def fold(title: str, inside: Markup) -> Markup:
    return Markup('<details><summary style="cursor: pointer"><b>{}</b></summary>{}</details>').format(title, inside)


def after_cell(result: Any) -> None:
    error, code = result.error_in_exec, result.info.raw_cell or ""
    if not isinstance(error, NameError) or "check(" not in code:
        return
    assignments = ["".join(line.partition("#")[0].split()) for line in code.splitlines()]
    if len(error.name or "") == 1 and f"letter={error.name}" in assignments:
        from IPython.display import display

        advice = missing_quotes(str(error.name).lower())
        display({"text/html": framed("wrong", prose(f"✗ {advice}")), "text/plain": advice}, raw=True)


def watch_notebook() -> None:
    if shell := notebook():
        shell.events.register("post_run_cell", show_waiting_verdict)
        shell.events.register("post_run_cell", after_cell)
