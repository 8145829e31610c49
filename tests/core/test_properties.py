import numpy as np
from common import METHODS
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from pcalab import pca


@st.composite
def tables(draw):
    """A table of any shape and rank, with planted eigenvalues that are well apart."""
    n, p = draw(st.integers(2, 12)), draw(st.integers(1, 8))
    rank = draw(st.integers(1, min(n - 1, p)))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    draws = rng.normal(size=(n, rank))
    T, U = np.linalg.qr(draws - draws.mean(axis=0))[0], np.linalg.qr(rng.normal(size=(p, rank)))[0]
    s = draw(st.floats(0.3, 0.9)) ** np.arange(rank)
    return (T * s) @ U.T + rng.normal(size=p), s**2


methods, ddofs = st.sampled_from(METHODS), st.sampled_from([0, 1])


@given(tables(), methods, ddofs, st.booleans())
def test_axes_are_orthonormal_and_scores_have_variance_l(table, method, ddof, scale):
    result = pca(table[0], method=method, ddof=ddof, scale=scale)
    U, F = result.eigenvectors, result.scores
    assert_allclose(U.T @ U, np.eye(U.shape[1]), atol=1e-10)
    assert_allclose(np.atleast_2d(np.cov(F.T, ddof=ddof)), np.diag(result.eigenvalues), atol=1e-8)
    if scale:
        assert_allclose(result.eigenvalues.sum(), len(U))


@given(tables(), ddofs)
def test_methods_agree_with_the_planted_answer_and_on_signs(table, ddof):
    X, squares = table
    results = [pca(X, len(squares), method=method, ddof=ddof) for method in METHODS]
    for result in results:
        assert_allclose(result.eigenvalues, squares / (len(X) - ddof), rtol=1e-7)
        assert_allclose(result.eigenvectors, results[0].eigenvectors, atol=1e-6)


@given(tables(), methods, st.floats(-1e3, 1e3), st.randoms())
def test_shifts_and_row_order_change_nothing(table, method, shift, random):
    X, squares = table
    order = random.sample(range(len(X)), len(X))
    before, after = (pca(Z, len(squares), method=method) for Z in (X, X[order] + shift))
    assert_allclose(after.eigenvalues, before.eigenvalues, rtol=1e-7)
    assert_allclose(after.scores, before.scores[order], atol=1e-7)
