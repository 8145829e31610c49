"""Squaring a table costs half its digits, so beside a huge variance a small one can be lost in rounding."""

import numpy as np

from pcalab import steps
from pcalab.result import Axes, PCAResult
from pcalab.safeguards.validation import EPSILON, Matrix, Vector, name_of

AGREEMENT = 1e-6  # How closely every method is to match the SVD.
# The largest ratio of first to last eigenvalue that C is trusted with. It costs 5 of float64's 16 digits; AGREEMENT
# needs 6, and the other 5 allow for eigenvectors whose eigenvalues differ by one part in 1e5.
WIDEST_SPAN = 1e5
FAINTEST = 1e-12  # Below this ratio of two standard deviations, even an SVD keeps only three or four digits.


def is_thin(L: Vector) -> np.ndarray:
    """Tell which eigenvalues are too small for the cross-products that also hold the first."""
    return L < L[0] / WIDEST_SPAN


def with_thin_axes_sharpened(Y: Matrix, k: int, ddof: int) -> Axes:
    """Repeat the eigenanalysis among the thin axes alone, where no large variance drowns them."""
    L, U = (array.copy() for array in steps.decompose(steps.covariance(Y, ddof)))
    first = int(np.sum(~is_thin(L)))
    while first < len(L):
        L[first:], mixes = steps.decompose(steps.covariance(Y @ U[:, first:], ddof))
        U[:, first:] = U[:, first:] @ mixes
        if L[first] < EPSILON**2 * L[0]:
            break
        first += int(np.sum(~is_thin(L[first:])))
    order = np.argsort(-L, kind="stable")
    return Axes(L[order][:k], (U * steps.axis_signs(U))[:, order][:, :k])


def drowned_axes(result: PCAResult) -> str:
    """Name the axes that no method can give, because one column dwarfs others that do vary. Else return nothing."""
    spread = result.deviation / result.units
    varies = result.deviation > EPSILON * abs(result.mean)
    is_faint = np.sqrt(result.eigenvalues) < FAINTEST * spread.max()
    if not is_faint.any() or not np.any(varies & (spread < FAINTEST * spread.max())):
        return ""
    return (
        f"The axes from PC{is_faint.argmax() + 1} on are lost in rounding: the spread of "
        f"{name_of('column', int(spread.argmax()), result.variables)} is over 1e12 times that of another. "
        "Look there for a stray cell or a code for missing values, such as 1e20. If all is well, standardize."
    )
