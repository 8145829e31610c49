"""Two-way weighted summation: one axis at a time, with no covariance matrix and no eigen-solver."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.linalg import norm
from numpy.typing import ArrayLike

from pcalab.result import Axes, ConvergenceWarning
from pcalab.safeguards import precision
from pcalab.safeguards.request import Rule, Stopping
from pcalab.safeguards.validation import EPSILON, Centered, Matrix, Vector, as_matrix, as_start, axis_count, divisor
from pcalab.steps import axis_signs

TOLERANCE = 1e-10
SETTLED = 2e-8  # With close eigenvalues, the error left is some fifty times the last step.


def one_round(Y: Centered, t: Vector, earlier: Matrix) -> tuple[Vector, Vector, float]:
    """Go once round the circle from the sample scores t. Return u, the new t, and s."""
    u = Y.T @ t  # Sum down each column: the variable scores.
    z = Y @ u  # Sum along each row: new sample scores.
    z = gram_schmidt(z, earlier)  # Keep the earlier axes out.
    s = length(z)  # Measure z...
    t = z / s if s > 0 else z  # ...and rescale it, unless it is all zeros.
    return u, t, s


def length(z: Vector) -> float:
    """The root of the sum of squares, as `np.linalg.norm` gives, in a form that cannot overflow."""
    return float(np.hypot.reduce(z))


def gram_schmidt(z: Vector, earlier: Matrix) -> Vector:
    """Remove from z its part along each column of earlier. Those have length 1 and are perpendicular."""
    for _ in range(2):  # The second pass removes what rounding left behind in the first.
        overlaps = earlier.T @ z
        z = z - earlier @ overlaps
    return z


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


def search(
    Y: Centered, size: float, start: ArrayLike | None, earlier: Matrix, ddof: int, stopping: Stopping
) -> Iterator[Round]:
    """Repeat the round until nothing changes. size is the length of all Y's cells together."""
    stopping.check()
    noise = 16 * EPSILON * size  # A weighted sum this small holds only rounding errors.
    t, s = starting_scores(start, earlier), 0.0
    for number in range(1, stopping.max_rounds + 1):
        old_t, old_s = t, s
        u, t, s = one_round(Y, old_t, earlier)

        if norm(u) <= noise or s <= noise**2:
            if start is not None:
                raise ValueError(
                    "This start collapses to zero, as equal scores do on any centered table. "
                    "Leave start out to get a random one."
                )
            yield Round(number, 0 * u, old_t, 0.0, 0.0, 0.0, 0.0, converged=True)  # No variance is left.
            return

        residual = float(norm(t - old_t))
        change = abs(s - old_s) / s
        movement = residual if stopping.rule == "residual" else change
        jitter = noise / np.sqrt(s)  # Rounding alone moves t this far.
        converged = bool(movement <= max(stopping.tolerance_or(TOLERANCE), jitter))
        yield Round(number, u, t, s, s / divisor(len(t), ddof), residual, change, converged)
        if converged:
            return


def starting_scores(start: ArrayLike | None, earlier: Matrix) -> Vector:
    """Return the given start, or a seeded random one, at length 1 and clear of the earlier axes."""
    n, axis = earlier.shape
    if start is None:
        start = np.random.default_rng([1, axis]).normal(size=n)
    t = gram_schmidt(as_start(start, n), earlier)
    if norm(t) < 1e-12:
        raise ValueError("start lies along the earlier axes. Leave it out to get a random start.")
    return t / norm(t)


def last_of(states: Iterator[Round]) -> Round:
    for state in states:
        last = state
    return last


def last_rounds(
    Y: Centered, size: float, k: int, start: ArrayLike | None, ddof: int, stopping: Stopping
) -> list[Round]:
    """Search for k axes in turn, each clear of those before it. A start serves only the first."""
    finals, earlier = [], np.empty((Y.shape[0], 0))
    for axis in range(k):
        last = last_of(search(Y, size, start if axis == 0 else None, earlier, ddof, stopping))
        finals.append(last)
        earlier = np.column_stack([earlier, last.t])
    return sorted(finals, key=lambda last: -last.s)


def final_scaling(Y: Centered, finals: list[Round]) -> tuple[Vector, Matrix]:
    """Return L, and U: each axis's variable scores at length 1."""
    U = np.empty((Y.shape[1], 0))
    for last in finals:
        u = gram_schmidt(Y.T @ last.t, U)
        if last.s == 0 or not u.any():
            u = starting_scores(None, U)  # An axis without variance may point anywhere that the others do not.
        U = np.column_stack([U, u / norm(u)])
    L = np.array([last.eigenvalue for last in finals])
    return L, U * axis_signs(U)


def caution_about(Y: Centered, size: float, finals: list[Round], start: ArrayLike | None, stopping: Stopping) -> str:
    """Say why these may not be the first axes, or return nothing if they are."""
    unsettled = [f"PC{j + 1}" for j, last in enumerate(finals) if not last.converged]
    if unsettled:
        return (
            f"TWWS did not converge on {', '.join(unsettled)} in {max(last.number for last in finals)} rounds; "
            "close eigenvalues make it slow. Raise max_rounds, or use method='svd'."
        )
    allowed = max(stopping.tolerance_or(TOLERANCE), SETTLED)
    for j, last in enumerate(finals):
        if (last.residual if stopping.rule == "residual" else last.change) > allowed:
            return (
                f"Rounding errors kept TWWS from settling on PC{j + 1}, as the eigenvalues span so wide a range. "
                "Use method='auto'. Look also for a stray cell, or a column in other units than the rest."
            )
    if start is not None and has_passed_over_an_axis(Y, size, finals, stopping):
        return (
            "TWWS passed over an axis with more variance than one that it found, because your start holds too "
            "little of that axis. Leave start out to get a random one."
        )
    return ""


def has_passed_over_an_axis(Y: Centered, size: float, finals: list[Round], stopping: Stopping) -> bool:
    """The trap of lesson 05. One more search, from a random start, finds any larger axis that was missed."""
    smallest = finals[-1].s * (1 + precision.AGREEMENT)
    if len(finals) == axis_count(None, Y.shape) or smallest == 0:
        return False
    found = np.column_stack([last.t for last in finals])
    most_in_start = 1.0  # How much of a larger axis the start could hold, given the stretches so far.
    for state in search(Y, size, None, found, 0, Stopping(max_rounds=max(100, stopping.max_rounds))):
        if state.s > smallest:
            return True
        most_in_start *= state.s / smallest
        if most_in_start < 1e-12:  # No random start holds that little.
            break
    return False


def one_by_one(Y: Centered, size: float, k: int, start: ArrayLike | None, ddof: int, stopping: Stopping) -> Axes:
    """The complete method."""
    finals = last_rounds(Y, size, k, start, ddof, stopping)
    L, U = final_scaling(Y, finals)
    return Axes(L, U, tuple(last.number for last in finals), caution_about(Y, size, finals, start, stopping))


def rounds(
    Y: ArrayLike,
    *,
    start: ArrayLike | None = None,
    earlier: ArrayLike | None = None,
    ddof: int = 1,
    rule: Rule = "residual",
    tolerance: float = TOLERANCE,
    max_rounds: int = 10_000,
) -> Iterator[Round]:
    """Yield every round of the search for one axis of the centered table Y.

    The columns of earlier are the final t of the axes found so far. If no variance is left, s is 0.
    """
    Y = as_matrix(Y)
    earlier = np.empty((len(Y), 0)) if earlier is None else np.reshape(earlier, (len(Y), -1))
    yield from search(Y, float(norm(Y)), start, earlier, ddof, Stopping(rule, tolerance, max_rounds))


def find_axes(
    Y: ArrayLike,
    n_components: int | None = None,
    *,
    start: ArrayLike | None = None,
    ddof: int = 1,
    rule: Rule = "residual",
    tolerance: float = TOLERANCE,
    max_rounds: int = 10_000,
) -> tuple[Vector, Matrix, list[Round]]:
    """Return L, U and each axis's last round, for the centered table Y."""
    Y = as_matrix(Y)
    k, size = axis_count(n_components, Y.shape), float(norm(Y))
    stopping = Stopping(rule, tolerance, max_rounds)
    finals = last_rounds(Y, size, k, start, ddof, stopping)
    if caution := caution_about(Y, size, finals, start, stopping):
        warnings.warn(caution, ConvergenceWarning, stacklevel=2)
    L, U = final_scaling(Y, finals)
    return L, U, finals
