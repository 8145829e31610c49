"""The bootstrap of lesson 08: how far the shares and the axes would move with another set of samples."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pcalab import steps
from pcalab.analysis import pca
from pcalab.interpret import divide, loadings
from pcalab.safeguards.validation import EPSILON, Matrix, Vector, as_matrix, check_count, check_fraction

WHOLE_RANGE = np.array([-1.0, 1.0]).reshape(2, 1, 1)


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

    Axes are compared by rank. The draws understate the error in two cases, and those weights get the whole range,
    -1 to 1: an axis that swaps places with another, and a variable that is constant in some of the draws.
    """
    check_count("draws", draws, 2)
    check_fraction("level", level)
    result = pca(X, n_components, scale=scale, ddof=ddof)
    X, U, rng = as_matrix(X), result.eigenvectors, np.random.default_rng(seed)
    (n, p), k = X.shape, U.shape[1]
    if n < 3:
        raise ValueError("Two samples always give the same single axis, so there is nothing to resample. Add samples.")
    drawn_shares: list[Vector] = []
    vectors, drawn_loadings, drawn_places, constant = [], [], [], []
    while len(drawn_shares) < draws:
        resample = rng.choice(X, n)
        is_constant = np.ptp(resample, axis=0) == 0
        if is_constant.all():
            continue  # One row, drawn every time.
        L, axes = all_axes(resample, scale, ddof)
        signs = np.where(np.sum(axes[:, :k] * U, axis=0) < 0, -1, 1)
        drawn_shares.append(L / L.sum())
        vectors.append(axes[:, :k] * signs)
        drawn_loadings.append(vectors[-1] * np.sqrt(L[:k]))
        drawn_places.append(matching_axes(U, axes))
        constant.append(is_constant)

    places, reach = np.array(drawn_places), student_t(level, n - 1) * np.sqrt(n / (n - 1))
    L, _ = all_axes(X, scale, ddof)
    share_ends = share_interval(L / L.sum(), np.array(drawn_shares), reach)
    share_ends[0, could_be_noise(L / L.sum(), n, p)] = 0

    swapped = np.mean(places != np.arange(k), axis=0)
    is_rare = np.mean(constant, axis=0) > 1 - level  # such as a species that was found in one or two samples
    is_unknown = is_rare[:, np.newaxis] | (swapped > 1 - level)
    # A standardized variable's loading is a correlation. Any other is at most the standard deviation along its axis.
    longest = np.ones(k) if scale else np.linalg.norm(drawn_loadings, axis=1).max(axis=0)
    weight_ends = interval(U, np.array(vectors), reach).clip(-1, 1)
    loading_ends = interval(loadings(result), np.array(drawn_loadings), reach)
    return Bootstrap(
        shares=joined_where_swapped(share_ends, places, level),
        eigenvectors=np.where(is_unknown, WHOLE_RANGE, weight_ends),
        loadings=np.where(is_unknown, WHOLE_RANGE * longest, loading_ends.clip(-1, 1) if scale else loading_ends),
        swapped=swapped,
    )


def all_axes(X: Matrix, scale: bool, ddof: int) -> tuple[Vector, Matrix]:
    Y = steps.center(X)
    if scale:
        Y = divide(Y, steps.deviations(Y, ddof))  # A rare species can be absent from a draw. It then has no weight.
    L, U = steps.decompose_svd(Y, ddof)
    return L[: len(X) - 1], U[:, : len(X) - 1]


def joined_where_swapped(ends: Matrix, places: Any, level: float) -> Matrix:
    """Stretch each axis's interval over those of the axes whose place it often takes, as their order is unknown."""
    joined = []
    for axis, its_places in enumerate(places.T):
        is_partner = np.bincount(its_places, minlength=ends.shape[1]) / len(its_places) > 1 - level
        is_partner[axis] = True
        joined.append([ends[0, is_partner].min(), ends[1, is_partner].max()])
    return np.transpose(joined)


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
