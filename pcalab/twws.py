"""Two-way weighted summation: one axis at a time, with no covariance matrix and no eigen-solver."""

import warnings
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.linalg import norm
from numpy.typing import ArrayLike

from pcalab.steps import axis_signs
from pcalab.validation import EPSILON, Matrix, Vector, as_matrix, axis_count, check_count, divisor

RULES = ("residual", "eigenvalue")


class ConvergenceWarning(UserWarning):
    """An iteration ran out of rounds before it met its stopping rule."""


@dataclass(frozen=True, eq=False)
class Round:
    """The state after one round."""

    number: int
    u: Vector  # variable scores, Y't
    t: Vector  # new sample scores, of length 1
    s: float  # their length before rescaling
    eigenvalue: float  # s / (n - ddof)
    residual: float  # how far t moved
    change: float  # how far s moved, as a fraction of itself
    converged: bool


def gram_schmidt(z: Vector, earlier: Matrix) -> Vector:
    """Remove from z its part along each column of earlier. Those have length 1 and are perpendicular."""
    for _ in range(2):  # The second pass removes what rounding left behind in the first.
        z = z - earlier @ (earlier.T @ z)
    return z


def with_length(Y: Any) -> tuple[Any, float]:
    """Return the table and the length of all its cells together. A large table stands in for itself, unread."""
    if hasattr(type(Y), "both_sums"):
        return Y, Y.length
    Y = as_matrix(Y)
    return Y, float(norm(Y))


def check_stopping(rule: str, tolerance: float, max_rounds: int) -> None:
    if rule not in RULES:
        raise ValueError(f"rule must be 'residual' or 'eigenvalue', not {rule!r}.")
    if not 0 <= tolerance < 1:
        raise ValueError(f"tolerance must be at least 0 and below 1, such as 1e-10, not {tolerance!r}.")
    check_count("max_rounds", max_rounds, 1)


def starting_scores(start: ArrayLike | None, earlier: Matrix) -> Vector:
    """Return the given start, or a seeded random one, at length 1 and clear of the earlier axes."""
    n, axis = earlier.shape
    t = np.asarray(np.random.default_rng([1, axis]).normal(size=n) if start is None else start, dtype=float)
    if t.shape != (n,) or not np.isfinite(t).all() or not t.any():
        raise ValueError(f"start must be {n} finite scores, one per sample, and not all zero.")
    t = gram_schmidt(t / np.abs(t).max(), earlier)
    if norm(t) < 1e-12:
        raise ValueError("start lies along the earlier axes. Leave it out to get a random start.")
    return t / norm(t)


def rounds(
    Y: Any,
    *,
    start: ArrayLike | None = None,
    earlier: ArrayLike | None = None,
    ddof: int = 1,
    rule: str = "residual",
    tolerance: float = 1e-10,
    max_rounds: int = 10_000,
) -> Iterator[Round]:
    """Yield every round of the search for one axis of the centered table Y.

    The columns of earlier are the final t of the axes found so far. If no variance is left, s is 0.
    """
    check_stopping(rule, tolerance, max_rounds)
    Y, length = with_length(Y)
    earlier = np.empty((len(Y), 0)) if earlier is None else np.reshape(earlier, (len(Y), -1))
    noise = 16 * EPSILON * length  # The size of rounding errors in a weighted sum of this table.
    t, s = starting_scores(start, earlier), 0.0

    for number in range(1, max_rounds + 1):
        u = Y.T @ t
        z = gram_schmidt(Y @ u, earlier)
        old_t, old_s, s = t, s, float(np.hypot.reduce(z))
        if norm(u) <= noise or s <= noise**2:
            if start is not None:
                raise ValueError(
                    "This start collapses to zero, as equal scores do on any centered table. "
                    "Leave start out to get a random one."
                )
            yield Round(number, 0 * u, t, 0.0, 0.0, 0.0, 0.0, converged=True)
            return
        t = z / s
        residual, change = float(norm(t - old_t)), abs(s - old_s) / s
        movement = residual if rule == "residual" else change
        converged = bool(movement <= max(tolerance, noise / np.sqrt(s)))
        yield Round(number, u, t, s, s / divisor(len(Y), ddof), residual, change, converged)
        if converged:
            return


def find_axes(
    Y: Any,
    n_components: int | None = None,
    *,
    start: ArrayLike | None = None,
    ddof: int = 1,
    rule: str = "residual",
    tolerance: float = 1e-10,
    max_rounds: int = 10_000,
) -> tuple[Vector, Matrix, list[Round]]:
    """Return L, U and each axis's last round. A start serves the first axis; later ones start at random."""
    Y = with_length(Y)[0]
    T, U, finals = np.empty((len(Y), 0)), np.empty((Y.shape[1], 0)), []
    for axis in range(axis_count(n_components, Y.shape)):
        search = rounds(
            Y,
            start=None if axis else start,
            earlier=T if axis else None,
            ddof=ddof,
            rule=rule,
            tolerance=tolerance,
            max_rounds=max_rounds,
        )
        last = deque(search, maxlen=1).pop()  # Runs every round, and keeps only the last.
        u = gram_schmidt(Y.T @ last.t, U)
        # An axis without variance may point anywhere that the others do not.
        u = u / norm(u) if last.s > 0 and u.any() else starting_scores(None, U)
        T, U = np.column_stack([T, last.t]), np.column_stack([U, u])
        finals.append(last)

    order = np.argsort([-last.s for last in finals], kind="stable")
    finals, U = [finals[j] for j in order], U[:, order]
    unsettled = [f"PC{j + 1}" for j, last in enumerate(finals) if not last.converged]
    if unsettled:
        warnings.warn(
            f"TWWS did not converge on {', '.join(unsettled)} in {max_rounds} rounds; close eigenvalues "
            "make it slow. Raise max_rounds, or use method='svd'.",
            ConvergenceWarning,
            stacklevel=2,
        )
    return np.array([last.eigenvalue for last in finals]), U * axis_signs(U), finals


def effort(finals: list[Round]) -> dict[str, Any]:
    return {"rounds": tuple(last.number for last in finals), "converged": all(last.converged for last in finals)}
