"""The bootstrap of lesson 08: how far the shares and the axes would move with another set of samples."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pcalab import steps
from pcalab.analysis import pca
from pcalab.interpret import divide, loadings
from pcalab.safeguards.validation import EPSILON, Matrix, Vector, as_matrix, check_count, check_fraction


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """Intervals: [0] holds the lower ends and [1] the upper."""

    shares: Matrix  # (2, k)
    eigenvectors: Matrix  # (2, p, k)
    loadings: Matrix  # (2, p, k)
    swapped: Vector  # (k,) the fraction of draws in which each axis turned up in another place


def bootstrap(
    X: Any,
    n_components: int | None = None,
    *,
    scale: bool = False,
    ddof: int = 1,
    draws: int = 500,
    level: float = 0.95,
    seed: int = 0,
) -> Bootstrap:
    """Repeat the PCA on rows drawn with replacement. The rows must be independent.

    Axes are compared by rank, so those that often swap places get the wide intervals that they deserve.
    """
    check_count("draws", draws, 2)
    check_fraction("level", level)
    result = pca(X, n_components, scale=scale, ddof=ddof)
    X, U, rng = as_matrix(X), result.eigenvectors, np.random.default_rng(seed)
    (n, p), k = X.shape, U.shape[1]
    if n < 3:
        raise ValueError("Two samples always give the same single axis, so there is nothing to resample. Add samples.")
    shares: list[Vector] = []
    vectors, drawn_loadings, swaps = [], [], []
    while len(shares) < draws:
        Y = steps.center(rng.choice(X, n))
        if not Y.any():
            continue  # One row, drawn every time.
        # A rare species can be absent from a draw. It then carries no weight.
        L, axes = steps.decompose_svd(divide(Y, steps.deviations(Y, ddof)) if scale else Y, ddof)
        signs = np.where(np.sum(axes[:, :k] * U, axis=0) < 0, -1, 1)
        shares.append(L[:k] / L.sum())
        vectors.append(axes[:, :k] * signs)
        drawn_loadings.append(vectors[-1] * np.sqrt(L[:k]))
        swaps.append(matching_axes(U, axes) != np.arange(k))

    reach = student_t(level, n - 1) * np.sqrt(n / (n - 1))
    share_ends = share_interval(result.explained, np.array(shares), reach)
    share_ends[0, could_be_noise(result.explained, n, p)] = 0
    longest = 1 if scale else np.inf  # A standardized variable's loading is a correlation.
    return Bootstrap(
        shares=share_ends,
        eigenvectors=interval(U, np.array(vectors), reach).clip(-1, 1),
        loadings=interval(loadings(result), np.array(drawn_loadings), reach).clip(-longest, longest),
        swapped=np.mean(swaps, axis=0),
    )


def interval(estimate: Matrix, drawn: Matrix, reach: float) -> Matrix:
    """Return the estimate, less and plus `reach` times the root mean square error of the draws."""
    half_width = reach * np.sqrt(np.mean((drawn - estimate) ** 2, axis=0))
    return np.array([estimate - half_width, estimate + half_width])


def share_interval(shares: Vector, drawn: Matrix, reach: float) -> Matrix:
    """A table's shares are biased against the population's as its draws' are against its own, so take that off."""
    z, z_drawn = logit(shares), logit(drawn)
    bias = z_drawn.mean(axis=0) - z
    ends = interval(z, z_drawn, reach) - bias
    return np.exp(-np.logaddexp(0, -ends))  # the inverse of the logit


def logit(shares: Matrix) -> Matrix:
    shares = shares.clip(EPSILON, 1 - EPSILON)
    return np.log(shares / (1 - shares))


def could_be_noise(shares: Vector, n: int, p: int) -> Any:
    """Whether each axis of a wide table lies under the Marchenko-Pastur edge.

    The noise of all p variables is crowded onto n - 1 axes there, which is a bias that resampling cannot see.
    """
    axes_left = n - 1 - np.arange(len(shares))
    variance_left = 1 - np.cumsum(shares) + shares
    edge = variance_left / axes_left * (1 + np.sqrt(axes_left / p)) ** 2
    return (shares < edge) & (p >= n)


def matching_axes(U: Matrix, candidates: Matrix) -> list[int]:
    """For each column of U, choose a different column of candidates, taking the closest pairs first."""
    likeness, order = np.abs(U.T @ candidates), [0] * U.shape[1]
    for _ in order:
        j, match = np.unravel_index(likeness.argmax(), likeness.shape)
        order[j] = int(match)
        likeness[j, :] = likeness[:, match] = -1
    return order


def student_t(level: float, degrees: int) -> float:
    """Return the t for which -t to t holds this much of Student's distribution."""
    # With t = sqrt(degrees) tan(angle), the density of the angle is proportional to cos(angle) ** (degrees - 1).
    angles = np.linspace(0, min(np.pi / 2, 10 / np.sqrt(degrees)), 10_001)
    middles = (angles[1:] + angles[:-1]) / 2
    area = np.cumsum([0, *np.cos(middles) ** (degrees - 1)])
    return float(np.sqrt(degrees) * np.tan(np.interp(level, area / area[-1], angles)))
