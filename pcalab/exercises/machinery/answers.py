"""Tasks whose answer is a value: numbers worked by hand, or a choice among letters."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pcalab.exercises.machinery.verdict import UNTOUCHED, Verdict, as_numbers, describe_shape, is_blank, signed_like


@dataclass(frozen=True)
class Numbers:
    """A number, list or table. pitfalls maps a message to what that mistake gives."""

    solution: Any
    pitfalls: Mapping[str, Any] = field(default_factory=dict)
    within: float = 0.051  # Allows for rounding by hand.
    either_sign: bool = False

    def misses(self, got: np.ndarray, target: Any) -> np.ndarray:
        target = np.squeeze(np.asarray(target, dtype=float))
        if got.shape != target.shape:
            return np.array(True)
        return ~(abs((signed_like(got, target) if self.either_sign else got) - target) <= self.within)

    def judge(self, answer: Any) -> Verdict:
        if answer is None or is_blank(answer):
            return UNTOUCHED
        got, wanted = as_numbers(answer), describe_shape(np.shape(self.solution))
        if got is None:
            return Verdict("wrong", f"The answer should be {wanted}, without quotes or units.")
        got = np.squeeze(got)
        misses = self.misses(got, self.solution)
        if not misses.any():
            return Verdict("right", "Right.")
        for message, value in self.pitfalls.items():
            if not self.misses(got, value).any():
                return Verdict("wrong", message)
        if got.shape != np.shape(self.solution):
            return Verdict("wrong", f"The answer should be {wanted}, and yours is {describe_shape(got.shape)}.")
        if got.ndim == 0:
            return Verdict("wrong", "That is not the right number. Work through it again, rounding only at the end.")
        place = np.argwhere(misses)[0]
        where = f"number {place[0] + 1}" if got.ndim == 1 else f"row {place[0] + 1}, column {place[1] + 1}"
        detail = f"{misses.sum()} of the {got.size} are off. Start with {where}, where you have {got[*place]:g}."
        return Verdict("wrong", "Not all of these numbers are right.", detail)

    def worked(self) -> str:
        return str(np.round(self.solution, 3).tolist())


@dataclass(frozen=True)
class Choice:
    """One letter. pitfalls says what is wrong with each of the others."""

    solution: str
    pitfalls: Mapping[str, str]

    def judge(self, answer: Any) -> Verdict:
        if answer is None or is_blank(answer) or str(answer).strip() in ("", "..."):
            return UNTOUCHED
        letter = str(answer).strip(" ().").lower()
        if letter == self.solution:
            return Verdict("right", "Right.")
        letters = ", ".join(f'"{option}"' for option in sorted([self.solution, *self.pitfalls]))
        return Verdict("wrong", self.pitfalls.get(letter, f"Answer with one letter in quotes: {letters}."))

    def worked(self) -> str:
        return f'"{self.solution}"'
