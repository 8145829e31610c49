"""The Lanczos method: keep every round of the two sums, and take the best mix of them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.linalg import norm

from pcalab.safeguards.validation import Matrix, Vector
from pcalab.twws import gram_schmidt

SPARE = 3  # Vectors beyond the k wanted, which widen the gap that sets the pace.
ROUNDING = 1e-13  # Residuals below this fraction of the first eigenvalue are rounding errors.


class Leading(NamedTuple):
    vectors: Matrix
    rounds: int
    converged: bool


def fresh_directions(block: Matrix, basis: Matrix, rng: np.random.Generator) -> Matrix:
    """Return directions of length 1 at right angles to each other and to the basis, that together cover block."""
    block = block[:, : len(basis) - basis.shape[1]]  # The space may have room for no more.
    # The trace of noise supplies a direction where the block has nothing new, as in a table of low rank.
    block = block / norm(block, axis=0).clip(1e-150) + 1e-13 * rng.normal(size=block.shape)
    for _ in range(2):
        block = np.linalg.qr(gram_schmidt(block, basis))[0]
    return block


def allowed_residuals(values: Vector, k: int, tolerance: float) -> Vector:
    """A vector's error is its residual over the gap to the later eigenvalues, so a narrow gap allows less."""
    wanted = values[:k]
    gaps = wanted - values[: k + SPARE][-1]
    return tolerance * np.clip(5 * gaps, wanted / 1000, wanted)


def leading_vectors(
    multiply: Callable[[Matrix], Matrix],
    size: int,
    k: int,
    tolerance: float,
    max_rounds: int,
    most_kept: int,
    start: Matrix | None = None,
) -> Leading:
    """Find the first k eigenvectors of the matrix that multiply applies.

    It starts from a block of vectors, because a single one would skip a repeated eigenvalue without a sign.
    """
    rng, width = np.random.default_rng(1), min(size, k + SPARE)
    basis, images = np.empty((size, 0)), np.empty((size, 0))
    block = rng.normal(size=(size, width)) if start is None else start
    for number in range(1, max_rounds + 1):
        block = fresh_directions(block, basis, rng)
        basis, images = np.hstack([basis, block]), np.hstack([images, multiply(block)])

        # The best mixes are the eigenvectors of the same problem, seen from within the basis.
        values, mixes = np.linalg.eigh(basis.T @ images)
        values, mixes = values[::-1], mixes[:, ::-1]
        V = basis @ mixes[:, :width]
        block = images @ mixes[:, :width] - V * values[:width]  # The residuals: what the basis still lacks.
        allowed = np.maximum(allowed_residuals(values, k, tolerance), ROUNDING * values[0])
        if basis.shape[1] == size or np.all(norm(block[:, :k], axis=0) <= allowed):
            return Leading(V[:, :k], number, converged=True)
        if basis.shape[1] >= max(most_kept, 4 * width):
            best = mixes[:, : basis.shape[1] // 2]  # Forgetting the worse half bounds the memory.
            basis, images = basis @ best, images @ best
    return Leading(V[:, :k], max_rounds, converged=False)
