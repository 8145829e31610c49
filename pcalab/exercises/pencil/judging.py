"""Judge each typed cell of a problem: right, wrong, or only carrying an earlier slip forward."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pcalab.exercises.machinery.answers import EXACT, TWO_DECIMALS
from pcalab.exercises.pencil.parts import PARTS, Known, Part
from pcalab.exercises.pencil.problems import Problem
from pcalab.exercises.pencil.working.numbers import NOISE, grid_of
from pcalab.exercises.pencil.working.typed import number_in
from pcalab.safeguards.validation import Matrix, and_more

Mark = Literal["right", "carried", "wrong", "blank"]
Flags = NDArray[np.bool_]


@dataclass
class Judgement:
    marks: dict[str, Mark] = field(default_factory=dict)  # by cell, such as "Y.0.1"
    remarks: list[tuple[Mark, str]] = field(default_factory=list)

    def count(self, mark: Mark, key: str = "") -> int:
        return sum(each == mark for cell, each in self.marks.items() if cell.startswith(key))

    @property
    def headline(self) -> tuple[Mark, str]:
        right, blank, cells = self.count("right"), self.count("blank"), len(self.marks)
        if right == cells:
            return "right", "Right, in every cell."
        if blank == cells:
            return "blank", "Not attempted yet. Type your answers into the empty cells."
        if right + blank == cells:
            return "blank", f"Right so far, with {blank} of the {cells} cells still to fill."
        return "wrong", f"Not yet: {right} of the {cells} cells {'is' if right == 1 else 'are'} right."


def judge(problem: Problem, typed: Mapping[str, str]) -> Judgement:
    """An axis may point either way, so take the reading that suits the learner's own."""
    with np.errstate(all="ignore"):  # A slip can put a negative number under a root.
        readings = [judge_against(problem.solved(sign), problem, typed) for sign in (1, -1)]
    return max(readings, key=lambda reading: (reading.count("right", "axis."), reading.count("right")))


def judge_against(truth: Known, problem: Problem, typed: Mapping[str, str]) -> Judgement:
    judgement, own, spoiled = Judgement(), dict(truth), set[str]()
    for key, part in PARTS.items():
        has_slip_above = not spoiled.isdisjoint(part.needs)
        follows = part.rule(own) if has_slip_above else truth[key]
        if key not in problem.asked:
            continue
        texts = np.array(
            [[typed.get(f"{key}.{i}.{j}", "") for j in range(len(part.columns))] for i in range(len(part.rows))]
        )
        got = np.array([[value_of(text) for text in row] for row in texts.tolist()])
        is_filled = np.char.strip(texts) != ""
        if key == "axis" and has_slip_above and np.nansum(got * follows) < 0:
            follows = -follows

        targets = [truth[key], *(from_rounded_figures(key, truth) if part.is_rounded and not has_slip_above else [])]
        is_right = np.any([abs(got - each) <= (TWO_DECIMALS if part.is_rounded else EXACT) for each in targets], axis=0)
        is_carried = ~is_right & is_near(got, follows) & (abs(follows - truth[key]) > EXACT)
        is_wrong = is_filled & ~is_right & ~is_carried
        marks = np.select([is_right, is_carried, is_wrong], ["right", "carried", "wrong"], "blank")
        judgement.marks |= {
            f"{key}.{i}.{j}": mark for i, row in enumerate(marks.tolist()) for j, mark in enumerate(row)
        }
        if is_wrong.any():
            judgement.remarks.append(("wrong", f"{part.title}: {complaint(part, own, got, is_wrong, truth[key])}"))
        elif is_carried.any():
            advice = "Your method is right here, but it uses a wrong number from an earlier table. Correct that first."
            judgement.remarks.append(("carried", f"{part.title}: {advice}"))

        own[key] = np.where(is_right, truth[key], np.where(np.isnan(got), follows, got))
        if not np.allclose(own[key], truth[key], rtol=0, atol=EXACT):
            spoiled.add(key)
    return judgement


def value_of(text: str) -> float:
    """No answer here reaches a thousand, so a comma is a decimal comma."""
    value = number_in(text, may_be_thousands=False)
    return np.nan if value is None else value


def as_shown(values: Matrix) -> Matrix:
    return np.array([[float(number.shown(0).value) for number in row] for row in grid_of("", values, NOISE)])


def from_rounded_figures(key: str, truth: Known) -> list[Matrix]:
    """Return what the working shows, and what follows from an s that was rounded as there or as asked."""
    lengths = [truth["s"], truth["s"].round(2), as_shown(truth["s"])]
    results = lengths if key == "s" else [truth["z"] / s for s in lengths]
    return [*results, *map(as_shown, results)]


def is_near(got: Matrix, target: Matrix) -> Flags:
    """A slip spoils the whole numbers, so whatever follows from one is allowed rounding."""
    is_rounded = (got == np.round(got, 1)) & (abs(target) >= 1) & (abs(got - target) <= 0.0501)
    return (abs(got - target) <= TWO_DECIMALS) | is_rounded


def complaint(part: Part, own: Known, got: Matrix, is_wrong: Flags, truth: Matrix) -> str:
    is_number = ~np.isnan(got)
    if not is_number[is_wrong].all():
        return f"{place_of(part, is_wrong & ~is_number)} is not a number. Write it like 12, −3 or 0.8."
    for _, message, result in part.mistakes(own):
        explained, unexplained = np.sum(is_near(got, result) & is_wrong), np.sum(~is_near(got, result) & is_number)
        # One number can agree with a mistake by chance, so a mistake must account for nearly all that was typed.
        if explained >= 2 * unexplained + (1 if is_number.all() else 2):
            return message
    if np.all(((abs(got + truth) <= TWO_DECIMALS) & (got != 0))[is_wrong]):
        return f"{place_of(part, is_wrong)} has the wrong sign{and_more(is_wrong.sum() - 1)}."
    if part.is_rounded and np.all(((abs(got - truth) <= 0.0501) & (got * truth >= 0))[is_wrong]):
        return "Nearly right. Round only at the end, to two decimals."
    return f"{place_of(part, is_wrong)} is wrong{and_more(is_wrong.sum() - 1)}."


def place_of(part: Part, flags: Flags) -> str:
    i, j = np.argwhere(flags)[0]
    row = f"row {part.rows[i]}" if len(part.rows) > 1 else ""
    column = f"column {part.columns[j]}" if len(part.columns) > 1 else ""
    return f"The cell in {', '.join(filter(None, [row, column]))}" if row or column else "Your answer"
