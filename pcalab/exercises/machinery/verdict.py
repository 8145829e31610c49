"""What judging an answer yields, and the comparisons that judges share."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

Status = Literal["right", "wrong", "unfinished", "untouched"]


@dataclass(frozen=True)
class Verdict:
    status: Status
    headline: str  # One line, which never holds the expected answer.
    detail: str = ""
    error: BaseException | None = None  # if the answer crashed
    credit: float = 0  # the part of the marks that a wrong answer still earns
    is_known: bool = False  # whether a known mistake explains it. In an assignment, a person looks at the others.

    def __str__(self) -> str:
        return f"{self.headline}\n{self.detail}".strip()


UNTOUCHED = Verdict("untouched", "Not attempted yet. Replace the `...` with your answer, and run the cell again.")


def is_blank(answer: Any) -> bool:
    """Whether a stub's ... is still in the answer."""
    return answer is ... or (isinstance(answer, list | tuple) and any(map(is_blank, answer)))


def as_numbers(answer: Any) -> np.ndarray | None:
    """Return the answer as floats, or None if it is not an array of real numbers."""
    try:
        values = np.real_if_close(np.asarray(answer))
        return None if answer is None or values.dtype.kind in "cUS" else values.astype(float)
    except (TypeError, ValueError, OverflowError):
        return None


def close(got: np.ndarray, expected: np.ndarray, tolerance: float = 1e-6) -> bool:
    """Whether the shapes agree, and the values do to a fraction of the largest."""
    expected = np.asarray(expected)
    return got.shape == expected.shape and bool(np.all(abs(got - expected) <= tolerance * (abs(expected).max() or 1)))


def is_rounded(got: np.ndarray, expected: np.ndarray, decimals: int) -> bool:
    """Whether got is expected, rounded to these decimals. A value that lies halfway may go either way."""
    if got.shape != expected.shape or not np.isfinite(got).all():
        return False
    with np.errstate(all="ignore"):  # Rounding a huge answer overflows.
        has_no_more_decimals = np.allclose(got, got.round(decimals), rtol=1e-12, atol=0)
    return has_no_more_decimals and bool(np.all(abs(got - expected) <= 0.501 * 10.0**-decimals))


def signed_like(got: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """Flip a vector, or each column of a matrix, to point the same way as its counterpart."""
    if got.shape != expected.shape or got.ndim == 0:
        return got
    with np.errstate(all="ignore"):  # An answer may hold infinities.
        return got * np.where(np.sum(got * expected, axis=0) < 0, -1, 1)


def describe_shape(shape: tuple[int, ...]) -> str:
    if len(shape) < 2:
        return f"a list of {shape[0]} numbers" if shape else "a single number"
    return f"a {' × '.join(map(str, shape))} table"
