"""An SVD in strips, for eigenvalues that span more than the cross-products can hold."""

from typing import Any

import numpy as np
from numpy.linalg import norm

from pcalab.large.centered import CenteredTable
from pcalab.large.lanczos import SPARE, Leading, allowed_residuals, fresh_directions
from pcalab.large.sweeps import Sums
from pcalab.safeguards.validation import EPSILON, Matrix, Vector
from pcalab.twws import gram_schmidt

PATIENCE = 3  # Rounds without progress, after which only rounding errors are left.


def triangle(rows: Matrix) -> Matrix:
    """QR turns any number of rows into a small triangle with the same singular values and directions."""
    return np.asarray(np.linalg.qr(rows, mode="r"))


def merge_triangles(upper: Matrix, lower: Matrix) -> Matrix:
    return triangle(np.vstack([upper, lower]))


def best_mixes(Y: CenteredTable, basis: Matrix) -> tuple[Vector, Matrix]:
    """Return the singular values of Y / length within the basis, and their directions."""
    strips, weights = Y.strips, basis / Y.length

    def work(cells: Any, part: slice) -> Sums:
        return Sums(pooled=triangle(strips.upright(cells, part) @ weights))

    _, s, Vt = np.linalg.svd(Y.pooled(work, merge_triangles))
    return s, basis @ Vt.T


def both_sums(Y: CenteredTable, V: Matrix) -> Matrix:
    """Like Y.both_sums over the squared length, but with the means taken off before any sum."""
    strips, length = Y.strips, Y.length

    def work(cells: Any, part: slice) -> Sums:
        strip = strips.upright(cells, part)
        return Sums(pooled=strip.T @ (strip @ V / length) / length)

    return Y.pooled(work)


def all_at_once(Y: CenteredTable, k: int) -> Matrix:
    """Return the first k singular vectors on the table's short side, from one pass."""
    return best_mixes(Y, np.eye(min(Y.shape)))[1][:, :k]


def in_rounds(Y: CenteredTable, guess: Matrix, tolerance: float, max_rounds: int) -> Leading:
    """Improve a guess at those vectors as Lanczos would, but choose the best mixes by SVD. A round takes two passes."""
    size, k = guess.shape
    rng, width = np.random.default_rng(1), min(size, k + SPARE)
    basis, block = guess, rng.normal(size=(size, width))
    least_excess, last_progress = np.inf, 0
    for number in range(1, max_rounds + 1):
        s, V = best_mixes(Y, np.hstack([basis, fresh_directions(block, basis, rng)]))
        if V.shape[1] == size:
            return Leading(V[:, :k], number, converged=True)
        # The largest rounding errors lie along the leading axes, so reorthogonalization against V removes them.
        block = gram_schmidt(both_sums(Y, V[:, :width]), V)
        residuals = norm(block[:, :k], axis=0)

        allowed = allowed_residuals(s**2, k, tolerance) + EPSILON**2
        excess = np.max(residuals / allowed)
        if excess < least_excess:
            least_excess, last_progress = excess, number
        rounding = 16 * EPSILON * (s[:k] + EPSILON)
        has_stalled = number - last_progress >= PATIENCE and np.all(residuals <= allowed + rounding)
        if excess <= 1 or has_stalled:
            return Leading(V[:, :k], number, converged=True)
        basis = V[:, : 3 * width] if V.shape[1] >= 7 * width else V  # A restart bounds the memory.
    return Leading(V[:, :k], max_rounds, converged=False)
