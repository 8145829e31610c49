"""Right, or it says so: tables whose columns, rows or cells differ by up to 1e9, against the SVD."""

import itertools
import warnings

import numpy as np
import pytest
from common import aligned
from numpy.linalg import norm

from pcalab import ConvergenceWarning, pca

# A pair of tables on the two sides of each of auto's thresholds: shape, k and the method that it chooses.
THRESHOLDS = [
    ((10_000, 50), 4, "svd"),
    ((10_001, 50), 4, "eigen"),
    ((50, 10_001), 4, "eigen"),
    ((42_000, 12), 6, "eigen"),
    ((42_000, 12), 7, "svd"),
    ((6_000, 84), 4, "eigen"),
    ((2_000, 260), 4, "lanczos"),
    ((260, 2_000), 19, "eigen"),
    ((260, 2_000), 18, "lanczos"),
    ((1_300, 420), 5, "lanczos"),
]
KINDS = ["column", "row", "cell", "three columns", "every column", "every seventh of the rows"]


def lopsided(shape, kind, factor, seed):
    """Four planted axes plus noise, with one part multiplied by the factor."""
    rng, (n, p) = np.random.default_rng(seed), shape
    axes = np.linalg.qr(rng.normal(size=(p, 4)))[0] * max(1, (p / n) ** 0.5)
    X = rng.normal(size=(n, 4)) * [5, 4, 2, 1.5] @ axes.T + rng.normal(rng.uniform(0, 5, p), 0.3, shape)
    if kind == "column":
        X[:, rng.integers(p)] *= factor
    elif kind == "row":
        X[rng.integers(n)] *= factor
    elif kind == "cell":
        X[rng.integers(n), rng.integers(p)] = 10 * factor - 1
    elif kind == "three columns":
        X[:, rng.choice(p, 3, replace=False)] *= factor ** np.array([1, 2 / 3, 1 / 3])
    elif kind == "every column":
        X *= factor ** rng.uniform(size=p)
    else:  # These are the rows from which the first guess at the means is made.
        X[:: n // 7] += factor * rng.normal(size=p)
    return X


def agrees_with_svd(result, X, scale=False):
    """To 1e-6, or to the SVD's own error bound for a vector where that is larger."""
    Y, k = X - X.mean(axis=0), len(result.eigenvalues)
    T, s, Vt = np.linalg.svd(Y / Y.std(axis=0, ddof=1) if scale else Y, full_matrices=False)
    gaps = np.minimum(-np.diff(s, prepend=np.inf), -np.diff(s, append=0))[:k]
    allowed = np.maximum(1e-6, 8 * np.finfo(float).eps * s[0] / gaps)
    U, F = Vt[:k].T, (T * s)[:, :k]
    return (
        np.all(abs(result.eigenvalues * (len(X) - 1) / s[:k] ** 2 - 1) < 1e-6)
        and np.all(norm(aligned(result.eigenvectors, U) - U, axis=0) < allowed)
        and np.all(norm(aligned(result.scores, F) - F, axis=0) < allowed * s[:k])
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("shape", "k", "chosen"), THRESHOLDS)
@pytest.mark.full
def test_auto_agrees_with_the_svd(shape, k, chosen, kind):
    seed = [*shape, k, KINDS.index(kind)]
    for factor in (10 ** np.random.default_rng(seed).uniform(1, 7), 1e9):
        X = lopsided(shape, kind, factor, seed)
        result = pca(X, k, progress=False)
        assert (result.method, result.converged) == (chosen, True)
        assert agrees_with_svd(result, X), factor


@pytest.mark.parametrize("shape", [(10_001, 50), (50, 10_001), (1_300, 420)])
def test_only_a_wide_span_pays_for_the_route_without_squares(shape):
    taken = []
    for factor in 10 ** np.arange(0, 4.1, 0.5):
        X = lopsided(shape, "column", factor, 0)
        result = pca(X, 4)
        taken.append("SVD in strips" in result.reason)
        assert taken[-1] == (result.eigenvalues[0] > 1e5 * result.eigenvalues[-1])
        assert agrees_with_svd(result, X)
    assert taken[-1] and not taken[0]


@pytest.mark.parametrize("kind", ["row", "cell"])
@pytest.mark.parametrize("shape", [(10_001, 50), (420, 1_300)])
def test_standardizing_does_not_hide_a_stray_row(shape, kind):
    X = lopsided(shape, kind, 1e6, 0)
    assert agrees_with_svd(pca(X, 4, scale=True), X, scale=True)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", [(200, 30), (30, 200), (10_001, 50), (420, 1_300)])
@pytest.mark.full
def test_a_named_method_is_right_or_says_why_not(shape, kind):
    for method, factor in itertools.product(["eigen", "twws", "lanczos"], [1e4, 1e9]):
        X = lopsided(shape, kind, factor, 1)
        with warnings.catch_warnings(record=True, action="always") as caught:
            result = pca(X, 4, method=method, progress=False)
        if result.converged:
            assert not caught
            assert agrees_with_svd(result, X), (method, factor)
        else:
            assert (method, factor, caught[0].category) == ("twws", 1e9, ConvergenceWarning)
            assert "span" in str(caught[0].message)


def test_the_route_without_squares_says_when_its_rounds_run_out():
    with pytest.warns(ConvergenceWarning, match="max_rounds"):
        assert not pca(lopsided((1_300, 420), "cell", 1e9, 0), 7, max_rounds=4).converged


@pytest.mark.filterwarnings("ignore::UserWarning:distributed")
@pytest.mark.parametrize("kind", ["column", "row", "cell"])
@pytest.mark.parametrize("shape", [(10_001, 50), (50, 10_001), (1_300, 420), (40, 7)])
def test_on_disk_and_on_dask(shape, kind, cluster, tmp_path):
    import dask.array

    X = lopsided(shape, kind, 1e9, 2)
    np.save(tmp_path / "table.npy", X)
    spread = dask.array.from_array(X, (shape[0] // 3, shape[1] // 2)).persist()
    for table in (np.load(tmp_path / "table.npy", mmap_mode="r"), spread):
        result = pca(table, 4, progress=False)
        assert result.converged
        assert agrees_with_svd(result, X)


@pytest.mark.parametrize("shape", [(200, 30), (10_001, 50), (420, 1_300)])
@pytest.mark.parametrize("code", [1e16, 1e20, 9.97e36])
def test_a_code_for_missing_values_drowns_the_later_axes_and_every_method_says_so(shape, code, method):
    X = lopsided(shape, "cell", 1, 0)
    X[7, 5] = code
    with pytest.warns(ConvergenceWarning, match="from PC2 on .* column 5 "):
        assert not pca(X, 3, method=method, progress=False).converged
    assert pca(X, 1, method=method, progress=False).converged
