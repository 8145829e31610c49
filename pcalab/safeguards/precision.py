"""Squaring a table costs half its digits, so beside a huge variance a small one can be lost in rounding."""

import numpy as np

from pcalab import steps
from pcalab.result import PCAResult
from pcalab.safeguards.validation import EPSILON, Matrix, Vector, name_of

AGREEMENT = 1e-6  # How closely every method is to match the SVD.
# Of sixteen digits, that leaves six for the agreement and five for telling close eigenvalues apart.
WIDEST_SPAN = 1e5
FAINTEST = 1e-12  # Beside a spread this many times larger, even an SVD keeps only three or four digits.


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
