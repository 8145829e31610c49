"""Reading a result: the coordinates of a biplot, and how many axes to keep."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pcalab import steps
from pcalab.analysis import pca
from pcalab.result import PCAResult
from pcalab.safeguards.validation import EPSILON, Matrix, Vector, check_count, check_fraction, in_fitted_order


def loadings(result: PCAResult) -> Matrix:
    """Return U L^1/2: each eigenvector stretched to the standard deviation along it."""
    return result.eigenvectors * np.sqrt(result.eigenvalues)


def correlations(result: PCAResult) -> Matrix:
    """Return each variable's correlation with each axis's scores. A constant variable gets 0."""
    return divide(loadings(result).T, result.deviation / result.units).T


def contributions(result: PCAResult) -> tuple[Matrix, Matrix]:
    """Return the percentage of each axis that each sample makes, and that each variable makes."""
    squares = biplot_scores(result, 2)[0] ** 2
    return 100 * divide(squares, squares.sum(axis=0)), 100 * result.eigenvectors**2


def cos2(result: PCAResult, X: Any = None) -> tuple[Matrix, Matrix]:
    """Return how much of each sample, and of each variable, an axis shows: the squared cosine of their angle.

    If the result lacks some axes, pass the table that was analysed, from which the samples' whole distances come.
    """
    if X is not None:
        table = in_fitted_order(X, result.variables, len(result.mean))
        rounding_of_the_means = 4 * EPSILON * np.sum(np.abs(result.mean / result.units))
        slack = 1e-6 * np.abs(result.scores).max() + rounding_of_the_means
        if len(table) != len(result.scores) or np.abs(result.project(table) - result.scores).max() > slack:
            raise ValueError("X is not the table that gave this result. Pass the very table, after any transformation.")
        whole = np.sum((steps.center(table) / result.units) ** 2, axis=1)
    elif result.explained.sum() > 1 - 1e-9:
        whole = np.sum(result.scores**2, axis=1)
    else:
        raise ValueError("This result lacks some axes. Pass the table too, as cos2(result, X).")
    whole[whole < (100 * EPSILON) ** 2 * whole.max()] = 0  # A sample at the mean has no angle.
    return divide(result.scores.T**2, whole).T, correlations(result) ** 2


def biplot_scores(result: PCAResult, scaling: int = 1) -> tuple[Matrix, Matrix]:
    """Return coordinates for the samples and the variables. Scaling 1 keeps distances, and scaling 2 angles."""
    if scaling not in (1, 2):
        raise ValueError(f"scaling must be 1 (distances among samples) or 2 (angles among variables), not {scaling!r}.")
    if scaling == 1:
        return result.scores.copy(), result.eigenvectors.copy()
    spread = np.sqrt(result.eigenvalues)
    spread[spread < 100 * EPSILON * spread[0]] = 0  # Such an axis holds only rounding errors.
    return divide(result.scores, spread), loadings(result)


def divide(table: Matrix, by: Vector) -> Matrix:
    """Divide each column by its own number, or leave zeros where that is zero."""
    return np.divide(table, by, out=np.zeros_like(table), where=by > 0)


def broken_stick(m: int) -> Vector:
    """Return the expected shares, largest first, of a stick broken at random into m pieces."""
    check_count("m", m, 1)
    return np.cumsum(1 / np.arange(m, 0, -1))[::-1] / m


def leading_run(values: Vector, thresholds: Vector | float) -> int:
    """Count the values above their thresholds, stopping at the first that is not."""
    return int(np.cumprod(values > thresholds + 1e-12 * values[0]).sum())


@dataclass(frozen=True, eq=False)
class ParallelAnalysis:
    k: int  # how many leading axes beat their thresholds
    eigenvalues: Vector
    thresholds: Vector


def parallel_analysis(
    X: Any, *, scale: bool = False, ddof: int = 1, draws: int = 200, level: float = 0.95, seed: int = 0
) -> ParallelAnalysis:
    """Compare each eigenvalue with what shuffled tables reach. Shuffling each column removes all correlation."""
    check_count("draws", draws, 2)
    check_fraction("level", level)
    result, rng = pca(X, scale=scale, ddof=ddof), np.random.default_rng(seed)
    Y, L = steps.center(X) / result.units, result.eigenvalues
    shuffled = [np.linalg.svd(rng.permuted(Y, axis=0), compute_uv=False)[: len(L)] for _ in range(draws)]
    thresholds = np.quantile(np.square(shuffled) / (len(Y) - ddof), level, axis=0)
    return ParallelAnalysis(leading_run(L, thresholds), L, thresholds)
