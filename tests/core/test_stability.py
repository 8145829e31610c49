"""The bootstrap's intervals, against populations whose truth is known."""

import numpy as np
import pytest
from common import A, aligned
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import pcalab
from pcalab import datasets
from pcalab.stability import student_t


def planted(*eigenvalues):
    rng, p = np.random.default_rng(0), len(eigenvalues)
    return rng.normal(size=(4000, p)) * np.sqrt(eigenvalues) @ np.linalg.qr(rng.normal(size=(p, p)))[0]


def forest():
    """Counts of 150 species, many of them rare, along three gradients."""
    rng = np.random.default_rng(0)
    gradients = rng.normal(size=(500, 3)) * [0.7, 0.45, 0.3] @ rng.normal(size=(3, 150))
    return pcalab.hellinger(rng.poisson(np.exp(gradients + rng.normal(-0.5, 1.2, 150))))


POPULATIONS = {
    "wines": lambda: np.array(datasets.wine().data),
    "narrow": lambda: planted(9, 3, 1),
    "wide": lambda: planted(30, 12, *[1] * 98),
    "forest": forest,
    "digits": lambda: np.array(datasets.digits().data, dtype=float),  # Some pixels are seldom inked.
    "tied": lambda: planted(5, 4.7, 4.4, 1, 1, 1),
}


@pytest.mark.parametrize("name", POPULATIONS)
def test_a_95_percent_interval_from_few_samples_holds_the_truth_and_says_something(name):
    n = 15 if name == "narrow" else 20
    population, scale, rng = POPULATIONS[name](), name == "wines", np.random.default_rng(1)
    L, U = np.linalg.eigh((np.corrcoef if scale else np.cov)(population.T))
    shares, U = L[::-1][:3] / L.sum(), U[:, ::-1][:, :2]
    held_shares, held_weights, widths = [], [], []
    for seed in range(100):
        X = rng.choice(population, n)
        found = pcalab.bootstrap(X, 3, scale=scale, draws=60, seed=seed)
        truth = aligned(U, pcalab.pca(X, 2, scale=scale).eigenvectors)
        held_shares.append((found.shares[0] <= shares) & (shares <= found.shares[1]))
        low, high = found.eigenvectors[:, :, :2]
        held_weights.append((low <= truth) & (truth <= high))
        widths.append(np.ptp(found.shares[:, 0]))
    assert np.all(np.mean(held_shares, axis=0) >= 0.91)
    assert np.all(np.mean(held_weights, axis=(0, 1)) >= 0.9)
    assert np.mean(widths) < 0.45


def test_pure_noise_in_a_wide_table_is_promised_no_share():
    for seed in range(10):
        X = np.random.default_rng(seed).normal(size=(20, 200))
        assert pcalab.bootstrap(X, 1, draws=30).shares[0, 0] <= 1 / 200


@pytest.mark.parametrize("degrees", [2, 3, 19, 177, 10**6])
@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
def test_students_t(level, degrees):
    assert student_t(level, degrees) == pytest.approx(stats.t.ppf((1 + level) / 2, degrees), rel=1e-4)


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


def test_axes_that_swap_are_reported_and_get_wide_intervals():
    intervals = pcalab.bootstrap(datasets.exact_cloud(80, [30, 4.1, 4]), draws=200)
    assert intervals.swapped[0] == 0
    assert intervals.swapped[1] > 0.25
    widths = np.diff(intervals.eigenvectors, axis=0)[0]
    assert widths[:, 0].max() < 0.3 and (widths[:, 1:] == 2).all()
    assert_array_equal(intervals.shares[:, 1], intervals.shares[:, 2])


@pytest.mark.parametrize(("seen_in", "has_interval"), [(0, False), (1, False), (2, False), (8, True)])
def test_a_species_that_resamples_can_lack_gets_no_interval(seen_in, has_interval):
    X = np.column_stack([datasets.exact_cloud(60, [30, 4]), np.arange(60) < seen_in])
    found = pcalab.bootstrap(X, 1, draws=200)
    assert np.ptp(found.eigenvectors[:, :2], axis=0).max() < 0.3
    if has_interval:
        assert np.ptp(found.eigenvectors[:, 2]) < 0.3
    else:
        assert_array_equal(found.eigenvectors[:, 2, 0], [-1, 1])
        assert found.loadings[0, 2, 0] < -(30**0.5) and found.loadings[1, 2, 0] > 30**0.5


def test_resampling_is_seeded_and_survives_rare_species_and_tiny_tables():
    counts = datasets.portal().data
    first, second, other = (pcalab.bootstrap(counts, 2, scale=True, draws=20, seed=seed) for seed in (1, 1, 2))
    assert np.isfinite(first.loadings).all()
    assert_array_equal(first.shares, second.shares)
    assert (first.shares != other.shares).all()
    assert_array_equal(*(pcalab.parallel_analysis(counts, draws=5).thresholds for _ in range(2)))
    assert_allclose(pcalab.bootstrap(A[:, :1], draws=10).shares, 1)
    assert np.isfinite(pcalab.bootstrap(A[:3], draws=50).shares).all()
