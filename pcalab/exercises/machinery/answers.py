"""Tasks whose answer is a value: numbers worked by hand, or a choice among letters."""

import re
import sys
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pcalab.exercises.machinery.verdict import UNTOUCHED, Verdict, as_numbers, describe_shape, is_blank, signed_like

EXACT = 1e-6  # A `within` for answers that need no rounding.
TWO_DECIMALS = 0.005001


def is_rounding_of(got: np.ndarray, target: np.ndarray) -> bool:
    """Whether got is the target rounded to some number of decimals, and has not lost its size that way."""
    is_near = np.allclose(got, target, rtol=0.05, atol=0)
    return is_near and any(np.allclose(got, target.round(decimals), rtol=1e-9, atol=0) for decimals in range(7))


def wrong_signs(misses: np.ndarray) -> str:
    if misses.ndim == 0:
        return "That is the right size, but it has the wrong sign."
    if misses.all():
        return "The sizes are right, but every number has the wrong sign."
    place = np.argwhere(misses)[0] + 1
    first = f"number {place[0]}" if misses.ndim == 1 else f"the number in row {place[0]}, column {place[1]}"
    if misses.sum() == 1:
        return f"The sizes are right, but {first} has the wrong sign."
    return f"The sizes are right, but {misses.sum()} numbers have the wrong sign. The first of them is {first}."


@dataclass(frozen=True)
class Numbers:
    """A number, list or table. pitfalls maps a message to what that mistake gives, or to a test that shows it."""

    solution: Any
    pitfalls: Mapping[str, Any] = field(default_factory=dict)
    within: float = 0.051  # Allows for rounding by hand.
    either_sign: bool = False
    credit: Mapping[str, float] = field(default_factory=dict)  # part marks, by a pitfall's message

    def beside(self, got: np.ndarray, target: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return both as arrays that can be compared, if their shapes agree."""
        target = np.squeeze(np.asarray(target, dtype=float))
        return signed_like(got, target) if self.either_sign else got, target

    def misses(self, got: np.ndarray, target: Any) -> np.ndarray:
        got, target = self.beside(got, target)
        return ~(abs(got - target) <= self.within) if got.shape == target.shape else np.array(True)

    def is_made_by(self, got: np.ndarray, pitfall: Any) -> bool:
        if callable(pitfall):
            return got.shape == np.squeeze(self.solution).shape and bool(pitfall(got))
        got, target = self.beside(got, pitfall)
        return got.shape == target.shape and (not self.misses(got, target).any() or is_rounding_of(got, target))

    def judge(self, answer: Any) -> Verdict:
        if answer is None or is_blank(answer):
            return UNTOUCHED
        got, shape = as_numbers(answer), np.squeeze(self.solution).shape
        if got is None:
            return Verdict("wrong", f"The answer should be {describe_shape(shape)}, without quotes or units.")
        got = np.squeeze(got)
        misses = self.misses(got, self.solution)
        if not misses.any():
            return Verdict("right", "Right.")
        with np.errstate(all="ignore"):
            for message, pitfall in self.pitfalls.items():
                if self.is_made_by(got, pitfall):
                    # A marker may well accept a fraction for a percentage, or the reverse.
                    is_a_matter_of_units = any(not self.misses(got * by, self.solution).any() for by in (100, 0.01))
                    is_known = message in self.credit or not is_a_matter_of_units
                    return Verdict("wrong", message, credit=self.credit.get(message, 0), is_known=is_known)
        if got.shape != shape:
            headline = f"The answer should be {describe_shape(shape)}, and yours is {describe_shape(got.shape)}."
            return Verdict("wrong", headline)
        if (
            np.all(np.abs(self.solution) <= 1)
            and np.all(abs(got) > 1)
            and not self.misses(got / 100, self.solution).any()
        ):
            return Verdict("wrong", "That is right as a percentage, but the question asks for a fraction.")
        if np.all(abs(abs(got) - abs(np.squeeze(self.solution))) <= self.within):
            return Verdict("wrong", wrong_signs(misses))
        if got.ndim == 0:
            return Verdict("wrong", "That is not the right number. Work through it again, one step at a time.")
        if got.ndim == 1 and not self.misses(got[::-1], self.solution).any():
            return Verdict("wrong", "These are the right numbers, but in the opposite order.")
        place = np.argwhere(misses)[0]
        where = f"number {place[0] + 1}" if got.ndim == 1 else f"row {place[0] + 1}, column {place[1] + 1}"
        count = f"{misses.sum()} of the {got.size} {'is' if misses.sum() == 1 else 'are'} wrong."
        detail = f"{count} Start with {where}, where you have {got[*place]:g}."
        if np.allclose(*self.beside(got, self.solution), rtol=0, atol=3 * self.within):
            return Verdict("wrong", "Nearly right. Check the numbers that you used, and round only at the end.", detail)
        return Verdict("wrong", "Not all of these numbers are right.", detail)

    def worked(self) -> str:
        return str(np.round(self.solution, 3).tolist())


def missing_quotes(letter: str) -> str:
    return f'Without quotes, Python takes a letter for the name of a variable. Write it as `"{letter}"`.'


@dataclass(frozen=True)
class Choice:
    """One letter. pitfalls says what is wrong with each of the others."""

    solution: str
    pitfalls: Mapping[str, str]

    def judge(self, answer: Any) -> Verdict:
        letter = str(answer).strip(" ().").lower()
        is_option = letter == self.solution or letter in self.pitfalls
        sys.audit("pcalab.choice", letter if is_option else "")  # The grader listens, to record the letter.
        if answer is None or is_blank(answer) or str(answer).strip() in ("", "..."):
            return UNTOUCHED
        if letter == self.solution:
            return Verdict("right", "Right.")
        if letter in self.pitfalls:
            return Verdict("wrong", self.pitfalls[letter], is_known=True)
        letters = ", ".join(f'"{option}"' for option in sorted([self.solution, *self.pitfalls]))
        reason = "" if isinstance(answer, str) else " Without quotes, Python takes a letter for the name of a variable."
        return Verdict("wrong", f"Answer with one letter in quotes: {letters}.{reason}")

    def worked(self) -> str:
        return f'"{self.solution}"'


# Unicode does not take these apart into a letter and an accent.
AS_TYPED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "ħ": "h", "æ": "ae", "œ": "oe", "þ": "th"})


def plain(word: Any) -> str:
    """Without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(word)).casefold().translate(AS_TYPED)))


@dataclass(frozen=True)
class Word:
    """A name, such as a species'. pitfalls says what is wrong with some others, and among lists all that there are."""

    solution: str
    pitfalls: Mapping[str, str] = field(default_factory=dict)
    among: Collection[str] = ()
    synonyms: Mapping[str, str] = field(default_factory=dict)  # for each other spelling, the name that it stands for

    def name_in(self, answer: str) -> str:
        """Return the name that is meant. An opening "the" is dropped, unless it is part of a name."""
        names = {plain(name): plain(name) for name in (self.solution, *self.pitfalls, *self.among)}
        names |= {plain(other): plain(name) for other, name in self.synonyms.items()}
        word = plain(answer)
        if word not in names:
            word = plain(re.sub(r"^\W*the\s", "", answer, flags=re.IGNORECASE))
        return names.get(word, word)

    def judge(self, answer: Any) -> Verdict:
        if answer is None or is_blank(answer) or not plain(answer):
            return UNTOUCHED
        word = self.name_in(str(answer))
        if word == plain(self.solution):
            return Verdict("right", "Right.")
        replies = dict.fromkeys(self.among, "That is not the right name. Look again.") | dict(self.pitfalls)
        if reply := {plain(name): text for name, text in replies.items()}.get(word):
            return Verdict("wrong", reply, is_known=True)
        return Verdict("wrong", "That is not right. Give one name, and spell it as the figure or the table does.")

    def worked(self) -> str:
        return f'"{self.solution}"'
