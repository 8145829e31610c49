"""What an assignment's test cell calls. It raises on a wrong answer, with any part marks attached."""

import os
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from pcalab.exercises.machinery.answers import Numbers
from pcalab.exercises.machinery.feedback import Task
from pcalab.exercises.machinery.functions import Function
from pcalab.exercises.machinery.own_work import READY_MADE, Route
from pcalab.exercises.machinery.verdict import Verdict


class Mistake(AssertionError):
    """A wrong answer in an assignment. The first line names the mistake and gives nothing away.

    credit is the fraction of the test's points that `pcalab grade` awards all the same. Unless is_known, the marker
    has the last word. is_blank says that the test found the stub in place of an answer.
    """

    def __init__(self, *arguments: Any, credit: float = 0, is_known: bool = True, is_blank: bool = False) -> None:
        super().__init__(*arguments)
        self.credit, self.is_known, self.is_blank = credit, is_known, is_blank


class LooseTask(Exception):
    """A task accepts one of its own named mistakes."""


def wrong_answers(task: Task) -> Iterator[tuple[str, Any]]:
    if isinstance(task, Numbers):
        yield from ((message, value) for message, value in task.pitfalls.items() if not callable(value))
    if isinstance(task, Function):
        yield from ((pitfall.message, pitfall.code) for pitfall in task.pitfalls if pitfall.code)


def judged(task: Task, answer: Any) -> Verdict:
    if os.environ.get("PCALAB_REHEARSAL"):  # Set only while the grader tries a source's own solutions.
        for message, wrong in wrong_answers(task):
            if task.judge(wrong).status == "right":
                remedy = "Lower `within`" if isinstance(task, Numbers) else "Add a case, or lower `tolerance`"
                raise LooseTask(f"The named mistake {message!r} passes as right. {remedy}.")
    return task.judge(answer)


def require(task: Task, answer: Any, *, without: Collection[str] | None = None) -> None:
    """Raise Mistake unless the answer is right, as a graded test cell must.

    With without, a function may call neither pcalab nor the library functions named. "@" bars matrix products.
    """
    __tracebackhide__ = True  # IPython leaves this frame out of the traceback.
    if without is not None and isinstance(task, Function):
        task = replace(task, route=Route([*READY_MADE, *without]))
    verdict = judged(task, answer)
    if verdict.status == "untouched" and not verdict.detail:
        raise Mistake("Not attempted.", is_known=False, is_blank=True)
    if verdict.status != "right":
        raise Mistake(str(verdict), credit=verdict.credit, is_known=verdict.is_known) from verdict.error


def require_each(parts: Mapping[str, tuple[Task, Callable[[], Any]]]) -> None:
    """Like require, for values that each earn an equal part. A function fetches each, as it may never have been set."""
    __tracebackhide__ = True
    complaints, earned, known = {}, 0.0, []
    for name, (task, fetch) in parts.items():
        try:
            require(task, fetch())
            earned += 1
        except Mistake as mistake:
            complaints[name] = str(mistake).partition("\n")[0]
            earned += mistake.credit
            known += [name] if mistake.is_known else []
        except NameError:
            complaints[name] = "It was never set."
        except (TypeError, ValueError, AttributeError, LookupError):
            complaints[name] = "It is not of the kind that the question asks for."
    if complaints:
        headline = " ".join(f"{name}: {text}" for name, text in complaints.items())
        raise Mistake(headline, credit=earned / len(parts), is_known=len(known) == len(complaints))
