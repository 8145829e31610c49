"""Squaring a table costs half its digits, so beside a huge variance a small one can be lost in rounding."""

import numpy as np

from pcalab import steps
from pcalab.validation import EPSILON, Matrix, Vector

AGREEMENT = 1e-6  # How closely every method is to match the SVD.
# Of sixteen digits, that leaves six for the agreement and five for telling close eigenvalues apart.
WIDEST_SPAN = 1e5


def is_thin(L: Vector) -> np.ndarray:
    """Tell which eigenvalues are too small for the cross-products that also hold the first."""
    return L < L[0] / WIDEST_SPAN


def sharpen_thin_axes(Y: Matrix, L: Vector, U: Matrix, ddof: int) -> tuple[Vector, Matrix]:
    """Repeat the eigenanalysis among the thin axes alone, where no large variance drowns them."""
    L, U = L.copy(), U.copy()
    first = int(np.sum(~is_thin(L)))
    while first < len(L):
        L[first:], mixes = steps.decompose(steps.covariance(Y @ U[:, first:], ddof))
        U[:, first:] = U[:, first:] @ mixes
        if L[first] < EPSILON**2 * L[0]:
            break
        first += int(np.sum(~is_thin(L[first:])))
    order = np.argsort(-L, kind="stable")
    return L[order], (U * steps.axis_signs(U))[:, order]
