"""Exercises that name the mistake. Each lesson has a module of them; `check` and `require` judge an answer."""

import importlib
import pkgutil
from difflib import get_close_matches
from typing import Any

from pcalab.exercises.machinery import feedback
from pcalab.exercises.machinery.answers import Choice, Numbers, Word
from pcalab.exercises.machinery.endless import within_time
from pcalab.exercises.machinery.feedback import Exercise, Feedback
from pcalab.exercises.machinery.functions import Function, Pitfall, example
from pcalab.exercises.machinery.grading import Mistake, judged, require, require_each
from pcalab.exercises.machinery.own_work import Route
from pcalab.exercises.own_data import own_rows
from pcalab.exercises.own_data.community import own_community
from pcalab.exercises.own_data.spectra import own_spectra

__all__ = [
    "Choice",
    "Exercise",
    "Feedback",
    "Function",
    "Mistake",
    "Numbers",
    "Pitfall",
    "Route",
    "Word",
    "check",
    "example",
    "own_community",
    "own_rows",
    "own_spectra",
    "require",
    "require_each",
]


def gather() -> dict[str, Exercise]:
    """Collect the EXERCISES of every module in this folder."""
    found: dict[str, Exercise] = {}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        exercises = getattr(importlib.import_module(module.name), "EXERCISES", {})
        if repeated := sorted(found.keys() & exercises.keys()):
            raise ValueError(f"{module.name} repeats the exercise name {repeated[0]!r}. Choose another.")
        found |= exercises
    return found


def find(name: str) -> Exercise:
    if name not in EXERCISES:
        names = get_close_matches(str(name), EXERCISES) or sorted(EXERCISES)
        raise ValueError(f"There is no exercise called {name!r}. Use one of: {', '.join(names)}.")
    return EXERCISES[name]


def check(name: str | Exercise, answer: Any) -> Feedback:
    """Judge an answer to the named exercise, or to one of your own. A wrong answer raises nothing."""
    exercise = name if isinstance(name, Exercise) else find(name)
    feedback.show_waiting_verdict()
    return feedback.announced(Feedback(within_time(lambda: judged(exercise.task, answer)), exercise))


EXERCISES = gather()  # Last, so that a lesson's module can import anything above.
feedback.watch_notebook()
