"""Exercises that name the mistake. Each lesson has a module of them; `check` and `require` judge an answer."""

import importlib
import pkgutil
from collections.abc import Collection
from difflib import get_close_matches
from typing import Any

from pcalab.exercises.machinery import quotes
from pcalab.exercises.machinery.answers import Choice, Numbers
from pcalab.exercises.machinery.feedback import Exercise, Feedback, Task
from pcalab.exercises.machinery.functions import Function, Pitfall, example
from pcalab.exercises.machinery.own_work import watched

__all__ = ["Choice", "Exercise", "Feedback", "Function", "Mistake", "Numbers", "Pitfall", "check", "example", "require"]


def gather() -> dict[str, Exercise]:
    """Collect the EXERCISES of every module in this folder."""
    found: dict[str, Exercise] = {}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        exercises = getattr(importlib.import_module(module.name), "EXERCISES", {})
        if repeated := sorted(found.keys() & exercises.keys()):
            raise ValueError(f"{module.name} repeats the exercise name {repeated[0]!r}. Choose another.")
        found |= exercises
    return found


class Mistake(AssertionError):
    """A wrong answer in an assignment. The first line names the mistake and gives nothing away."""


def find(name: str) -> Exercise:
    if name not in EXERCISES:
        names = get_close_matches(str(name), EXERCISES) or sorted(EXERCISES)
        raise ValueError(f"There is no exercise called {name!r}. Use one of: {', '.join(names)}.")
    return EXERCISES[name]


def check(name: str | Exercise, answer: Any) -> Feedback:
    """Judge an answer to the named exercise, or to one of your own. A wrong answer raises nothing."""
    exercise = name if isinstance(name, Exercise) else find(name)
    return Feedback(exercise.task.judge(answer), exercise)


def require(task: Task, answer: Any, *, without: Collection[str] | None = None) -> None:
    """Raise Mistake unless the answer is right, as a graded test cell must.

    With without, a function may call neither pcalab nor the library functions named. "@" bars matrix products.
    """
    __tracebackhide__ = True  # IPython leaves this frame out of the traceback.
    shortcuts: list[str] = []
    if without is not None and callable(answer):
        answer = watched(answer, without, shortcuts)
    verdict = task.judge(answer)
    if shortcuts:
        raise Mistake(f"You used {shortcuts[0]}, but this task asks you to write that step yourself.")
    if verdict.status != "right":
        raise Mistake(str(verdict)) from verdict.error


EXERCISES = gather()  # Last, so that a lesson's module can import anything above.
quotes.watch_notebook()
