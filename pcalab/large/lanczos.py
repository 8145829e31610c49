"""The Lanczos method: keep every round of the two sums, and take the best mix of them."""

from collections.abc import Callable

import numpy as np
from numpy.linalg import norm

from pcalab.twws import gram_schmidt
from pcalab.validation import Matrix

SPARE = 3  # Vectors beyond the k wanted, which widen the gap that sets the pace.
ROUNDING = 1e-13  # Residuals below this fraction of the first eigenvalue are rounding errors.


def fresh_directions(block: Matrix, basis: Matrix, rng: np.random.Generator) -> Matrix:
    """Return directions of length 1 at right angles to each other and to the basis, that together cover block."""
    # The trace of noise supplies a direction where the block has nothing new, as in a table of low rank.
    block = block / norm(block, axis=0).clip(1e-150) + 1e-13 * rng.normal(size=block.shape)
    for _ in range(2):
        block = np.linalg.qr(gram_schmidt(block, basis))[0]
    return block


def leading_vectors(
    multiply: Callable[[Matrix], Matrix], size: int, k: int, tolerance: float, max_rounds: int, most_kept: int
) -> tuple[Matrix, int, bool]:
    """Return the first k eigenvectors of the matrix that multiply applies, the rounds, and whether they converged.

    It starts from a block of vectors, because a single one would skip a repeated eigenvalue without a sign.
    """
    rng, width = np.random.default_rng(1), min(size, k + SPARE)
    basis, images, block = np.empty((size, 0)), np.empty((size, 0)), rng.normal(size=(size, width))
    for number in range(1, max_rounds + 1):  # noqa: B007 (it is returned)
        block = fresh_directions(block[:, : size - basis.shape[1]], basis, rng)
        basis, images = np.hstack([basis, block]), np.hstack([images, multiply(block)])

        # The best mixes are the eigenvectors of the same problem, seen from within the basis.
        values, mixes = np.linalg.eigh(basis.T @ images)
        values, mixes = values[::-1], mixes[:, ::-1]
        V = basis @ mixes[:, :width]
        block = images @ mixes[:, :width] - V * values[:width]  # The residuals: what the basis still lacks.
        allowed = np.maximum(tolerance * values[:k], ROUNDING * values[0])
        converged = basis.shape[1] == size or bool(np.all(norm(block[:, :k], axis=0) <= allowed))
        if converged:
            break
        if basis.shape[1] >= max(most_kept, 4 * width):
            best = mixes[:, : basis.shape[1] // 2]  # Forgetting the worse half bounds the memory.
            basis, images = basis @ best, images @ best
    return V[:, :k], number, converged
