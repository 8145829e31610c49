"""Biplot scalings against vegan, and the resampling methods against planted truth."""

import numpy as np
import pytest
from common import A, aligned, r_answers
from numpy.testing import assert_allclose, assert_array_equal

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


def test_hellinger_leaves_an_empty_row_and_keeps_names():
    assert_allclose(pcalab.hellinger([[9, 16], [0, 0]]), [[0.6, 0.8], [0, 0]])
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


def test_bootstrap_intervals_cover_the_planted_truth():
    U = np.array([[2, 3, 6], [6, 2, -3], [-3, 6, -2]]).T / 7
    truths = {"shares": np.array([9, 3]) / 13, "eigenvectors": U[:, :2], "loadings": U[:, :2] * [3, 3**0.5]}
    covered = {name: [] for name in truths}
    for seed in range(80):
        X = np.random.default_rng(seed).normal(size=(150, 3)) * np.sqrt([9, 3, 1]) @ U.T
        intervals = pcalab.bootstrap(X, 2, draws=150, seed=seed)
        assert np.diff(intervals.eigenvectors, axis=0).max() < 0.7, "the signs were not aligned"
        for name, truth in truths.items():
            low, high = getattr(intervals, name)
            covered[name].append((low < truth) & (truth < high))
    assert all(0.85 < np.mean(hits) < 1 for hits in covered.values())


@pytest.mark.parametrize(("options", "deviations"), [({}, 1.960), ({"level": 0.9}, 1.645), ({"level": 0.5}, 0.674)])
def test_bootstrap_intervals_are_as_wide_as_their_level_requires(options, deviations):
    # Large-sample theory for normal data with eigenvalues 3 and 1.
    n, share, gap = 1500, 0.75, 2
    errors = {"share": 2 * share * (1 - share) / n**0.5, "weight": 3**0.5 / gap / n**0.5, "loading": (1.5 / n) ** 0.5}
    widths = []
    for seed in range(4):
        found = pcalab.bootstrap(datasets.exact_cloud(n, [3, 1], seed=seed), 1, draws=1000, seed=seed, **options)
        widths.append(np.diff([found.shares[:, 0], found.eigenvectors[:, 1, 0], found.loadings[:, 0, 0]]).ravel())
    assert_allclose(np.mean(widths, axis=0), 2 * deviations * np.array(list(errors.values())), rtol=0.06)


def test_bootstrap_reports_and_follows_swapped_axes():
    intervals = pcalab.bootstrap(datasets.exact_cloud(80, [30, 4.1, 4]), draws=200)
    assert intervals.swapped[0] == 0
    assert intervals.swapped[1] > 0.25
    assert intervals.eigenvectors[0, 1, 1] > 0.6, "a matched axis lies within 45 degrees of its original"


def test_resampling_is_seeded_and_survives_rare_species_and_tiny_tables():
    counts = datasets.portal().data
    first, second, other = (pcalab.bootstrap(counts, 2, scale=True, draws=20, seed=seed) for seed in (1, 1, 2))
    assert np.isfinite(first.loadings).all()
    assert_array_equal(first.shares, second.shares)
    assert (first.shares != other.shares).all()
    assert_array_equal(*(pcalab.parallel_analysis(counts, draws=5).thresholds for _ in range(2)))
    assert_allclose(pcalab.bootstrap(A[:2], draws=10).shares, 1)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pcalab.hellinger([[1, 2], [3, -4]]), "row 1 .*column 1 .*negative"),
        (lambda: pcalab.broken_stick(0), "at least 1"),
        (lambda: pcalab.biplot_scores(pcalab.pca(A), 3), "scaling must be"),
        (lambda: pcalab.bootstrap(A, level=95), "between 0 and 1"),
        (lambda: pcalab.parallel_analysis(A, draws=0), "draws"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()
