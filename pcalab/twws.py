"""Two-way weighted summation, as in lesson 05: one axis at a time, with no covariance matrix and no eigen-solver.

Y is the centered table, t the sample scores, u the variable scores, and earlier holds the t of the axes found so far.
When to stop, and when to doubt the result, is decided in `accuracy/convergence.py`.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator

import numpy as np
from numpy.linalg import norm
from numpy.typing import ArrayLike

from pcalab.accuracy.convergence import TOLERANCE, Referee, collapsed, missed_axis
from pcalab.result import Axes, ConvergenceWarning, Round
from pcalab.safeguards.request import Rule, Stopping
from pcalab.safeguards.validation import Centered, Matrix, Vector, as_matrix, as_start, axis_count, divisor
from pcalab.steps import axis_signs


def one_round(Y: Centered, t: Vector, earlier: Matrix) -> tuple[Vector, Vector, float]:
    """Do one round, starting from the sample scores t. Return u, the new t, and s."""
    u = Y.T @ t  # Sum down each column: the variable scores.
    z = Y @ u  # Sum along each row: new sample scores.
    z = gram_schmidt(z, earlier)  # Keep the earlier axes out.
    s = length(z)  # Measure z...
    t = z / s if s > 0 else z  # ...and rescale it, unless it is all zeros.
    return u, t, s


def search(Y: Centered, start: ArrayLike | None, earlier: Matrix, ddof: int, referee: Referee) -> Iterator[Round]:
    """Find one axis: repeat the round until the scores no longer change. `yield` hands out each round as it ends."""
    t, s = starting_scores(start, earlier), 0.0
    for number in range(1, referee.stopping.max_rounds + 1):
        old_t, old_s = t, s
        u, t, s = one_round(Y, old_t, earlier)
        if referee.is_zero(u, s):  # Zeros cannot be rescaled, so the search ends here.
            yield collapsed(number, u, old_t, start)
            return
        eigenvalue = s / divisor(len(t), ddof)
        residual = float(norm(t - old_t))  # How far have the scores moved?
        change = abs(s - old_s) / s  # And their length?
        converged = referee.has_converged(residual, change, s)
        yield Round(number, u, t, s, eigenvalue, residual, change, converged)
        if converged:
            return


def last_rounds(Y: Centered, k: int, start: ArrayLike | None, ddof: int, referee: Referee) -> list[Round]:
    """Find k axes in turn, each clear of those before it. Return each one's last round, the largest first."""
    finals, earlier = [], np.empty((Y.shape[0], 0))
    for _ in range(k):
        for state in search(Y, start, earlier, ddof, referee):
            last = state  # Only the last round is kept.
        finals.append(last)
        earlier = np.column_stack([earlier, last.t])
        start = None  # Your own start serves only the first axis.
    return sorted(finals, key=lambda last: -last.s)  # An unlucky start can find a smaller axis first.


def final_scaling(Y: Centered, finals: list[Round]) -> tuple[Vector, Matrix]:
    """Return L, and U: each axis's variable scores at length 1."""
    U = np.empty((Y.shape[1], 0))
    for last in finals:
        u = gram_schmidt(Y.T @ last.t, U)  # The u are perpendicular already, but for rounding errors.
        if last.s == 0 or not u.any():
            u = starting_scores(None, U)  # An axis without variance may point anywhere that the others do not.
        U = np.column_stack([U, u / norm(u)])
    L = np.array([last.eigenvalue for last in finals])
    return L, U * axis_signs(U)


def gram_schmidt(z: Vector, earlier: Matrix) -> Vector:
    """Remove from z its part along each column of earlier. Those have length 1 and are perpendicular."""
    for _ in range(2):  # The second pass removes what rounding left behind in the first.
        overlaps = earlier.T @ z
        z = z - earlier @ overlaps
    return z


def length(z: Vector) -> float:
    """The root of the sum of squares, as `np.linalg.norm` gives, in a form that cannot overflow."""
    return float(np.hypot.reduce(z))


def starting_scores(start: ArrayLike | None, earlier: Matrix) -> Vector:
    """Return the given start, or a seeded random one, at length 1 and clear of the earlier axes."""
    n, axis = earlier.shape
    if start is None:
        start = np.random.default_rng([1, axis]).normal(size=n)  # seeded, so that every run is alike
    t = gram_schmidt(as_start(start, n), earlier)
    if norm(t) < 1e-12:
        raise ValueError("start lies along the earlier axes. Leave it out to get a random start.")
    return t / norm(t)


# That is the whole method. The rest offers it to `pca` and to you.


def one_by_one(Y: Centered, k: int, start: ArrayLike | None, ddof: int, referee: Referee) -> Axes:
    """Return the first k axes, and any doubt about them."""
    finals = last_rounds(Y, k, start, ddof, referee)
    L, U = final_scaling(Y, finals)
    caution = referee.doubt_about(finals)
    if not caution and start is not None and k < axis_count(None, Y.shape):
        # Your own start may have missed an axis, which one more search from a random start would find.
        found = np.column_stack([last.t for last in finals])
        caution = missed_axis(finals[-1], search(Y, None, found, 0, referee.with_defaults()))
    return Axes(L, U, tuple(last.number for last in finals), caution, finals)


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
    yield from search(Y, start, earlier, ddof, Referee(Stopping(rule, tolerance, max_rounds), float(norm(Y))))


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
    k = axis_count(n_components, Y.shape)
    axes = one_by_one(Y, k, start, ddof, Referee(Stopping(rule, tolerance, max_rounds), float(norm(Y))))
    if axes.caution:
        warnings.warn(axes.caution, ConvergenceWarning, stacklevel=2)
    return axes.L, axes.U, list(axes.last_rounds)
