"""Work out the replies to an exercise whose answer is a letter, some numbers or a name, for a page to look up."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from pcalab.exercises import Choice, Exercise, Feedback, Numbers, Word
from pcalab.exercises.machinery.answers import AS_TYPED, is_rounding_of, plain
from pcalab.exercises.machinery.verdict import Verdict

MOST_BOXES = 16
MOST_SIGNS = 6  # Up to this many numbers, every choice of their signs gets its reply.
CASE_FOLDS = {"ß": "ss", "ς": "σ"}  # Python's casefold does this, and a browser's toLowerCase does not.
Answer = tuple[np.ndarray, float]  # its numbers, and how far a typed number may be from each
Form = dict[str, Any]  # as answers.js reads it


class Replies:
    """The replies of one exercise, as HTML. Each is kept once, and is known by its position."""

    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.texts: list[str] = []

    def position_of(self, verdict: Verdict) -> int:
        # The detail quotes the answer that was judged, which is not quite the one that the reader typed.
        text = str(Feedback(replace(verdict, detail=""), self.exercise)._repr_html_())
        if text not in self.texts:
            self.texts.append(text)
        return self.texts.index(text)


def choice_form(task: Choice, replies: Replies) -> Form:
    letters = sorted([task.solution, *task.pitfalls])
    return {"kind": "letter", "known": [(letter, replies.position_of(task.judge(letter))) for letter in letters]}


def word_form(task: Word, replies: Replies) -> Form:
    names = [task.solution, *task.pitfalls, *task.among, *task.synonyms]
    return {
        "kind": "word",
        "letters": {chr(code): letters for code, letters in AS_TYPED.items()} | CASE_FOLDS,
        "known": [(plain(name), replies.position_of(task.judge(name))) for name in names],
        "otherwise": replies.position_of(task.judge("x".join(names) + "x")),  # This is longer than any of the names.
    }


def with_signs(values: np.ndarray, shape: tuple[int, ...]) -> list[np.ndarray]:
    """Return the values times each array of this shape that holds only 1 and -1."""
    return [values * np.reshape(signs, shape) for signs in product((1, -1), repeat=int(np.prod(shape)))]


def equivalents(task: Numbers, values: np.ndarray) -> list[np.ndarray]:
    """With either_sign, a vector may be flipped, and so may each column of a table."""
    return with_signs(values, values.shape[1:]) if task.either_sign and values.ndim else [values]


def named_mistakes(task: Numbers, solution: np.ndarray) -> Iterator[Answer]:
    if solution.size <= 2 and any(map(callable, task.pitfalls.values())):
        # A page cannot run a pitfall that is a function, so it is tried here on answers in small whole numbers.
        for numbers in filter(any, product(range(-9, 10), repeat=solution.size)):
            if task.judge(answer := np.reshape(numbers, solution.shape)).is_known:
                yield answer, 0
    for pitfall in (each for each in task.pitfalls.values() if not callable(each)):
        values = np.squeeze(np.asarray(pitfall, dtype=float))
        for each in equivalents(task, values) if values.shape == solution.shape else []:
            yield each, task.within
            roundings = (each.round(decimals) for decimals in range(7))
            yield from ((rounded, 1e-9 * abs(rounded).min()) for rounded in roundings if is_rounding_of(rounded, each))


def common_mistakes(task: Numbers, solution: np.ndarray) -> Iterator[Answer]:
    """Yield the percentage, the wrong signs and the opposite order, in the order in which judge looks for them."""
    if np.all(abs(solution) <= 1):
        within = min(100 * task.within, 100 * abs(solution).min() - 1)  # A number up to 1 is taken for a fraction.
        yield from ((100 * each, within) for each in equivalents(task, solution))
    signs = solution.shape if solution.size <= MOST_SIGNS else solution.shape[1:]
    yield from ((each, task.within) for each in with_signs(solution, signs))
    if solution.ndim == 1:
        yield from ((each[::-1], task.within) for each in equivalents(task, solution))


def judged_wrong(task: Numbers, answers: Iterator[Answer]) -> list[tuple[np.ndarray, float, Verdict]]:
    judged = [(values, within, task.judge(values)) for values, within in answers if np.isfinite(values).all()]
    return [(values, within, verdict) for values, within, verdict in judged if verdict.status == "wrong"]


def numbers_form(task: Numbers, replies: Replies) -> Form | None:
    solution = np.squeeze(np.asarray(task.solution, dtype=float))
    if solution.ndim > 2 or solution.size > MOST_BOXES or not np.isfinite(solution).all():
        return None
    right = equivalents(task, solution)
    known = [(values, task.within, task.judge(values)) for values in right]
    known += judged_wrong(task, named_mistakes(task, solution))
    tests = {message: pitfall for message, pitfall in task.pitfalls.items() if callable(pitfall)}
    known += judged_wrong(replace(task, pitfalls=tests), common_mistakes(task, solution))
    general = replace(task, pitfalls={})
    if solution.ndim and (near := general.judge(solution + 2 * task.within)).status == "wrong":
        known += [(values, 3 * task.within, near) for values in right]
    far_off = np.full(solution.shape, 1000 * (abs(solution).max() + task.within + 1))
    return {
        "kind": "numbers",
        "shape": np.atleast_2d(solution).shape,
        "known": [
            {"values": np.ravel(values).tolist(), "within": float(within), "reply": replies.position_of(verdict)}
            for values, within, verdict in known
        ],
        "otherwise": replies.position_of(general.judge(far_off)),
    }


def form_for(exercise: Exercise) -> Form | None:
    """Return None if only Python can judge the answer."""
    task, replies, form = exercise.task, Replies(exercise), None
    if isinstance(task, Choice):
        form = choice_form(task, replies)
    elif isinstance(task, Word):
        form = word_form(task, replies)
    elif isinstance(task, Numbers):
        form = numbers_form(task, replies)
    return form and form | {"replies": replies.texts}
