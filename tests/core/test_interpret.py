"""Biplot scalings against vegan, and parallel analysis against planted truth."""

import numpy as np
import pytest
from common import A, aligned, r_answers
from numpy.testing import assert_allclose

import pcalab
from pcalab import datasets


@pytest.mark.parametrize("transform", ["raw", "hellinger"])
def test_scalings_and_stick_match_vegan(transform):
    vegan, counts = r_answers("portal_rodents")["vegan"][transform], datasets.portal().data
    result = pcalab.pca(pcalab.hellinger(counts) if transform == "hellinger" else counts)
    assert_allclose(result.eigenvalues[: vegan["rank"]], vegan["eigenvalues"], rtol=1e-8)
    assert_allclose(pcalab.broken_stick(vegan["rank"]) * vegan["total_inertia"], vegan["bstick"])
    c = (23 * result.total_variance) ** 0.25
    for scaling, factors in [(1, (1 / c, c)), (2, (c / 23**0.5, 23**0.5 / c))]:
        sides = pcalab.biplot_scores(result, scaling)
        for side, factor, name in zip(sides, factors, ["sites", "species"], strict=True):
            expected = vegan[f"scaling{scaling}"][name]
            assert_allclose(aligned(side[:, :2] * factor, expected), expected, atol=1e-8)


@pytest.mark.parametrize("scaling", [1, 2])
def test_a_biplot_rebuilds_y_even_with_a_zero_eigenvalue(scaling, method):
    X = A[:, [0, 1, 1, 2]]
    samples, variables = pcalab.biplot_scores(pcalab.pca(X, method=method), scaling)
    assert_allclose(samples @ variables.T, X - X.mean(axis=0), atol=1e-8)
    assert abs(samples[:, -1]).max() < 1e-5


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("ddof", [0, 1])
def test_correlations_are_those_of_the_columns_with_the_scores(scale, ddof):
    result = pcalab.pca(A, scale=scale, ddof=ddof)
    assert_allclose(pcalab.correlations(result), np.corrcoef(A.T, result.scores.T)[:3, 3:])


def test_a_constant_column_has_no_correlation():
    assert not pcalab.correlations(pcalab.pca(np.column_stack([A, np.ones(5)])))[3].any()


def test_hellinger_refuses_an_empty_row_by_name_and_keeps_names():
    assert_allclose(pcalab.hellinger([[9, 16], [0, 1e-300]]), [[0.6, 0.8], [0, 1]])
    counts = datasets.portal().data.copy()
    counts.loc["plot07"] = 0
    with pytest.raises(ValueError, match="Nothing was counted in row 'plot07'"):
        pcalab.hellinger(counts)
    assert pcalab.hellinger(datasets.portal().data).loc["plot01", "DM"] > 0


def test_broken_stick_is_the_average_of_broken_sticks():
    cuts = np.sort(np.random.default_rng(0).uniform(size=(20_000, 4)))
    pieces = np.sort(np.diff(cuts, prepend=0, append=1))[:, ::-1]
    assert_allclose(pcalab.broken_stick(5), pieces.mean(axis=0), atol=0.003)


@pytest.mark.parametrize("planted", [0, 1, 3])
def test_parallel_analysis_finds_the_planted_axes(planted):
    found = []
    for seed in range(10):
        rng = np.random.default_rng(seed)
        X = rng.normal(size=(150, planted)) @ rng.normal(size=(planted, 20)) + rng.normal(size=(150, 20))
        found.append(pcalab.parallel_analysis(X, scale=True, draws=60, seed=seed).k)
    assert found.count(planted) >= 9


def test_parallel_analysis_keeps_nothing_for_one_variable():
    assert pcalab.parallel_analysis(A[:, :1]).k == 0


@pytest.mark.parametrize("offset", [1e9, 1e12, 1e14])
@pytest.mark.parametrize("scale", [False, True])
def test_cos2_knows_its_own_table_under_a_huge_offset_and_no_other(offset, scale, method):
    X = np.random.default_rng(0).integers(0, 60, (7, 3)).astype(float)
    Y = (X - X.mean(axis=0)) / (X.std(axis=0) if scale else 1)
    first = np.linalg.svd(Y)[2][0]
    result = pcalab.pca(X + offset, 1, scale=scale, method=method)
    assert_allclose(pcalab.cos2(result, X + offset)[0][:, 0], (Y @ first) ** 2 / (Y**2).sum(axis=1), atol=1e-6)
    with pytest.raises(ValueError, match="not the table"):
        pcalab.cos2(result, X[::-1] + offset)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pcalab.hellinger([[1, 2], [3, -4]]), "row 1 .*column 1 .*negative"),
        (lambda: pcalab.broken_stick(0), "at least 1"),
        (lambda: pcalab.biplot_scores(pcalab.pca(A), 3), "scaling must be"),
        (lambda: pcalab.bootstrap(A, level=95), "between 0 and 1"),
        (lambda: pcalab.bootstrap(A[:2]), "Add samples"),
        (lambda: pcalab.parallel_analysis(A, draws=0), "draws"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()
