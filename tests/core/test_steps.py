import numpy as np
import pandas as pd
import pytest
from common import A_VALUES, A_VECTORS, A
from numpy.testing import assert_allclose, assert_array_equal

import pcalab
from pcalab import datasets


def test_running_example_step_by_step():
    X = datasets.quadrats()
    Y = pcalab.center(X)
    assert_array_equal(Y, [[-15, -5], [-1, -7], [0, 0], [7, -1], [9, 13]])
    assert_array_equal(pcalab.covariance(Y), [[89, 48], [48, 61]])
    L, U = pcalab.decompose(pcalab.covariance(Y))
    assert_allclose(L, [125, 25])
    assert_allclose(U, [[0.8, -0.6], [0.6, 0.8]])
    assert_allclose(pcalab.decompose(pcalab.covariance(Y, ddof=0))[0], [100, 20])
    F = pcalab.project(X, [20, 10], U)
    assert_allclose(F, [[-15, 5], [-5, -5], [0, 0], [5, -5], [15, 5]], atol=1e-12)
    assert_allclose(pcalab.reconstruct(F, [20, 10], U), X)


def test_svd_of_the_table_finds_the_checking_tables_axes():
    L, U = pcalab.decompose_svd(A - [30, 40, 50])
    assert_allclose(L, A_VALUES)
    assert_allclose(U, A_VECTORS)


def test_svd_keeps_an_eigenvalue_that_the_covariance_loses():
    Y = np.array([[1, 1], [-1, -1], [1e-9, -1e-9], [-1e-9, 1e-9]])
    assert pcalab.decompose_svd(Y)[0][1] == pytest.approx(4e-18 / 3, rel=1e-5, abs=0)


@pytest.mark.parametrize("ddof", [0, 1])
def test_standardize_uses_the_given_divisor(ddof):
    assert_allclose(pcalab.standardize(A, ddof), (A - A.mean(axis=0)) / A.std(axis=0, ddof=ddof))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pcalab.decompose(A), "square"),
        (lambda: pcalab.decompose([[1, 2], [0, 1]]), "symmetric"),
        (lambda: pcalab.decompose([[0, 1], [1, 0]]), "negative eigenvalue"),
        (lambda: pcalab.project(A, [1, 2], A_VECTORS), "one per variable"),
        (lambda: pcalab.reconstruct(A, [1, 2], A_VECTORS), "a row for each"),
        (lambda: pcalab.standardize([[1, 0.1], [2, 0.1], [4, 0.1]]), "column 1"),
    ],
)
def test_steps_explain_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_exact_cloud_has_the_planted_eigenvalues():
    assert_allclose(np.linalg.eigvalsh(np.cov(datasets.exact_cloud(20, [9, 4, 1], 30).T)), [1, 4, 9])


def test_a_larger_cloud_keeps_the_earlier_points():
    assert_array_equal(datasets.cloud(50, (2, 1), 0.5)[:10], datasets.cloud(10, (2, 1), 0.5))


@pytest.mark.parametrize("names", [list("abc"), [0, 1, 2]])
def test_project_and_reconstruct_match_variables_by_name(names):
    X, U = pd.DataFrame(A, columns=names), pd.DataFrame(A_VECTORS, names, ["PC1", "PC2", "PC3"])
    F, mean, other_order = (A - [30, 40, 50]) @ A_VECTORS, X.mean(), names[::-1]
    for given_mean, given_U in [(mean, U), (mean, A_VECTORS), ([30, 40, 50], U), (mean[other_order], U)]:
        assert_allclose(pcalab.project(X[other_order].assign(extra=1), given_mean, given_U), F, atol=1e-12)
    assert_allclose(pcalab.project(X, pd.Series([30, 40, 50]), pd.DataFrame(A_VECTORS)), F, atol=1e-12)
    scores = pd.DataFrame(F, columns=U.columns).iloc[:, ::-1]
    assert_allclose(pcalab.reconstruct(scores, mean[other_order], U), A)


def test_project_names_a_missing_variable():
    X = pd.DataFrame(A, columns=list("abc"))
    with pytest.raises(ValueError, match="X lacks the columns .'c'"):
        pcalab.project(X.rename(columns={"c": "C"}), X.mean(), A_VECTORS)
