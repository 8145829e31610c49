"""Inputs that break PCA programs, under every method."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from common import A_VALUES, A_VECTORS, A
from numpy.testing import assert_allclose, assert_array_equal

from pcalab import pca


def frame(values=A):
    return pd.DataFrame(values, index=list("vwxyz"), columns=["pH", "depth", "salt"])


@pytest.mark.parametrize("copies", [1, 20_000])
@pytest.mark.parametrize("offset", [1e9, -1e12])
def test_offset_changes_nothing(method, copies, offset):
    result = pca(np.tile(A + offset, (copies, 1)), ddof=0, method=method)
    assert_allclose(result.eigenvalues, A_VALUES * 0.8, rtol=1e-9)
    assert_allclose(result.eigenvectors, A_VECTORS, atol=1e-8)


@pytest.mark.parametrize("factor", [1e-120, 1e-12, 1e30, 1e120])
def test_units_change_no_axis(method, factor):
    result = pca(A * factor, method=method)
    assert_allclose(result.eigenvalues, A_VALUES * factor**2, rtol=1e-9)
    assert_allclose(result.eigenvectors, A_VECTORS, atol=1e-8)


@pytest.mark.parametrize("factor", [1e-200, 1e200])
def test_unsquarable_values_are_refused_unless_standardized(method, factor):
    with pytest.raises(ValueError, match="too large or too small"):
        pca(A * factor, method=method)
    expected = np.linalg.eigvalsh(np.corrcoef(A.T))[::-1]
    assert_allclose(pca(A * factor, scale=True, method=method).eigenvalues, expected)


@pytest.mark.parametrize(
    "X",
    [
        *(A.astype(kind) for kind in (np.int16, np.uint8, np.float32, np.float16, object)),
        A.tolist(),
        frame(),
        frame().astype("Int64"),
        np.ma.array(A),
        np.asfortranarray(A),
    ],
)
def test_any_number_type_is_computed_in_float64(method, X):
    result = pca(X, method=method)
    assert result.scores.dtype == np.float64
    assert_allclose(result.eigenvalues, A_VALUES, rtol=1e-12)


def test_booleans(method):
    expected = np.linalg.eigvalsh(np.cov((A > 35).T.astype(float)))[::-1]
    assert_allclose(pca(A > 35, method=method).eigenvalues, expected, atol=1e-12)


def test_share_is_of_the_whole_variance(method):
    assert_allclose(pca(A, 1, method=method).explained, [441 / 686])


def test_constant_column_is_named_but_a_tiny_one_is_real(method):
    with pytest.raises(ValueError, match="'depth'.*constant"):
        pca(frame().assign(depth=0.1), scale=True, method=method)
    with pytest.raises(ValueError, match="'depth'.*constant"):
        pca(frame().assign(depth=[0.3, 0.1 + 0.2, 0.3, 0.3, 0.3]), scale=True, method=method)
    expected = np.linalg.eigvalsh(np.corrcoef(A.T))[::-1]
    assert_allclose(pca(A * [1, 1e-20, 1], scale=True, method=method).eigenvalues, expected)


@pytest.mark.parametrize(
    "X",
    [
        A[:, [0, 0, 1, 1]],
        A.T,
        np.outer(np.arange(6), np.arange(9)),
        np.column_stack([A[:, 0], np.ones((5, 3))]),
    ],
)
def test_low_rank_keeps_orthonormal_axes(method, X):
    result = pca(X, method=method)
    k = min(len(X) - 1, X.shape[1])
    expected = np.linalg.eigvalsh(np.cov(X.T))[::-1][:k]
    assert result.converged
    assert (result.eigenvalues >= 0).all()
    assert_allclose(result.eigenvalues, expected, atol=1e-12 * expected[0])
    assert_allclose(result.eigenvectors.T @ result.eigenvectors, np.eye(k), atol=1e-12)
    assert_allclose(result.reconstruct(), X, atol=1e-8)


def test_tied_eigenvalues(method):
    assert_allclose(pca([[1, 0], [-1, 0], [0, 1], [0, -1]], method=method).eigenvalues, [2 / 3, 2 / 3])


def test_tied_entries_leave_the_first_positive(method):
    assert_allclose(pca(A[:, :2], scale=True, method=method).eigenvectors * 2**0.5, [[1, 1], [1, -1]])


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (np.nan, "missing"),
        (None, "missing"),
        (np.inf, "infinite"),
        (1j, "complex"),
        ("7.l", "text"),
        ("7", "text"),
    ],
)
def test_first_bad_cell_is_named(method, cell, words):
    cells = A.tolist()
    cells[2][1] = cells[4][0] = cell
    with pytest.raises(ValueError, match=f"row 2 .*column 1 .*{words}"):
        pca(cells, method=method)
    with pytest.raises(ValueError, match=f"row 'x', column 'depth' is {words}"):
        pca(frame(cells), method=method)


def test_masked_and_nullable_cells_are_missing(method):
    with pytest.raises(ValueError, match="row 1 .*column 2 .*missing"):
        pca(np.ma.masked_equal(A, 76), method=method)
    with pytest.raises(ValueError, match="row 'w', column 'salt' is missing"):
        pca(frame().astype("Int64").mask(A == 76), method=method)


@pytest.mark.parametrize(
    ("X", "options", "words"),
    [
        (A[:1], {}, "at least 2"),
        (A[0], {}, "1 dimensions"),
        (np.empty((0, 3)), {}, "empty"),
        ([[1, 2], [3]], {}, "differ in length"),
        (np.full((7, 3), 0.1), {}, "no variance"),
        (A, {"ddof": 5}, "0 to 4"),
        (A, {"ddof": -1}, "0 to 4"),
        (A, {"n_components": 4}, "1 to 3"),
        (A, {"n_components": 0}, "1 to 3"),
        (A, {"n_components": 0.9}, "1 to 3"),
        (A.T, {"n_components": 3}, "1 to 2"),
    ],
)
def test_impossible_requests_give_the_cause(method, X, options, words):
    with pytest.raises(ValueError, match=words):
        pca(X, method=method, **options)


def test_unknown_method_lists_the_known_ones():
    with pytest.raises(ValueError, match="'eigen', 'svd'"):
        pca(A, method="fast")


def test_input_is_not_changed_and_the_result_is_frozen(method):
    X = A.copy()
    result = pca(X, scale=True, method=method)
    assert_array_equal(X, A)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.ddof = 0


@pytest.mark.parametrize("scale", [False, True])
def test_new_samples_are_matched_by_name(method, scale):
    result = pca(frame(), scale=scale, method=method)
    shuffled = frame().iloc[:2, ::-1]
    assert_allclose(result.project(shuffled.assign(note="text")), result.scores[:2])
    assert_allclose(result.project(shuffled.iloc[0]), result.scores[0])
    assert_allclose(result.project(list(A[0])), result.scores[0])
    with pytest.raises(ValueError, match="salt"):
        result.project(shuffled.drop(columns="salt"))
    with pytest.raises(ValueError, match="2 columns"):
        result.project(A[:, :2])


def test_reconstruction_is_in_original_units(method):
    result = pca(A, scale=True, method=method)
    assert_allclose(result.reconstruct(3), A)
    assert_allclose(result.reconstruct(0), [[30, 40, 50]] * 5)
    assert np.sum((A - pca(A, method=method).reconstruct(1)) ** 2) == pytest.approx(4 * (196 + 49))
    with pytest.raises(ValueError, match="0 to 3"):
        result.reconstruct(4)


def test_summary_and_tables_carry_names():
    result = pca(frame(), 2, ddof=0)
    assert "5 samples x 3 variables, centered, divisor n\n" in repr(result)
    assert repr(result).splitlines()[-2].split() == ["PC1", "352.8", "64.3%", "64.3%"]
    assert result.eigenvector_table().loc["salt", "PC1"] == pytest.approx(6 / 7)
    assert result.score_table().loc["v", "PC1"] == pytest.approx(21)
    assert result.eigenvalue_table().loc["PC2", "cumulative"] == pytest.approx(637 / 686)
