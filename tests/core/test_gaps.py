"""fill_gaps, against planted truth and a plain second writing of the method."""

import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pcalab
from pcalab import datasets, fill_gaps

LAWN = np.array([[8, 1, 24], [16, 7, 28], [20, 10, 30], [24, 13, 32], [32, np.nan, 36]])


def damaged(seed, noise):
    rng = np.random.default_rng(seed)
    (n, p), k = rng.permutation([rng.integers(25, 40), rng.integers(10, 16)]), rng.integers(1, 3)
    truth = rng.normal(size=(n, k)) @ rng.normal(size=(k, p)) + rng.normal(5, noise, (n, p))
    return truth, np.where(rng.random((n, p)) < 0.08, np.nan, truth), int(k)


def by_the_book(X, k, scale, rounds):
    table = np.where(np.isnan(X), np.nanmean(X, axis=0), X)
    for _ in range(rounds):
        mean, units = table.mean(axis=0), table.std(axis=0, ddof=1) if scale else 1
        T, s, Vt = np.linalg.svd((table - mean) / units, full_matrices=False)
        m = np.mean(s[k : min(len(X) - 1, X.shape[1])] ** 2)
        table = np.where(np.isnan(X), (T[:, :k] * (s[:k] - m / s[:k])) @ Vt[:k] * units + mean, X)
    return table


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_a_table_of_exactly_k_axes_comes_back_and_known_cells_are_untouched(seed, scale):
    truth, X, k = damaged(seed, noise=0)
    X.flags.writeable = False
    filled = fill_gaps(X, k, scale)
    assert_allclose(filled, truth, atol=1e-4)
    assert_array_equal(filled[~np.isnan(X)], X[~np.isnan(X)])


@pytest.mark.parametrize("seed", range(12))
def test_it_warns_exactly_when_it_is_not_where_the_rounds_would_end(seed, monkeypatch):
    X, k = damaged(seed, noise=1)[1:]
    ending = by_the_book(X, k + 1, seed % 2, 3000)
    for most in (2, 10, 30, 2000):
        monkeypatch.setattr("pcalab.gaps.MOST_ROUNDS", most)
        with warnings.catch_warnings(record=True, action="always") as caught:
            distance = np.max(abs(fill_gaps(X, k + 1, bool(seed % 2)) - ending) / np.nanstd(X, axis=0))
        assert distance > 1e-8 if caught else distance < 1e-5
        assert all(each.category is pcalab.ConvergenceWarning for each in caught)
    assert not caught


@pytest.mark.parametrize(("factor", "offset"), [(1, 0), (1e-12, 0), (1e30, 0), (1, 1e9)])
def test_the_lawn_in_any_units(factor, offset):
    assert (fill_gaps(LAWN * factor + offset, 1)[4, 1] - offset) / factor == pytest.approx(19, abs=1e-4)


def test_every_kind_of_gap_and_a_constant_column():
    frame = pd.DataFrame(LAWN, list("vwxyz"), list("abc"))
    as_list = [[None if np.isnan(cell) else cell for cell in row] for row in LAWN]
    for X in (frame, frame.astype("Int64"), as_list, np.ma.masked_invalid(LAWN), frame.assign(d=[0.1] * 4 + [None])):
        assert np.asarray(fill_gaps(X, 1, scale=True))[4, 1] == pytest.approx(19, abs=1e-4)
    assert fill_gaps(frame, 1).axes[0].equals(frame.index) and list(fill_gaps(frame, 1)) == list("abc")
    assert frame.isna().to_numpy().sum() == 1


def test_shrinking_saves_the_penguins():
    truth = datasets.penguins().data
    hidden = np.random.default_rng(0).random(truth.shape) < 0.1
    misses = np.array((fill_gaps(truth.mask(hidden), 2, scale=True) - truth) / truth.std())[hidden]
    assert np.sqrt(np.mean(misses**2)) < 0.85


@pytest.mark.parametrize(
    ("X", "k", "words"),
    [
        (LAWN, 3, "from 1 to 2"),
        (LAWN, 0, "from 1 to 2"),
        (LAWN[3:], 1, "at least 3 samples"),
        (pd.DataFrame(LAWN).assign(pH=np.nan), 1, "column 'pH'"),
        (np.vstack([LAWN, [np.nan] * 3]), 1, "row 5"),
        (np.vstack([LAWN, [1, np.inf, 2]]), 1, "infinite"),
        ([*LAWN.tolist(), [1, "n.d.", 2]], 1, "text"),
    ],
)
def test_bad_input(X, k, words):
    with pytest.raises(ValueError, match=words):
        fill_gaps(X, k)


def two_campaigns(shared_samples):
    """Four closely correlated variables. The first two were measured on some samples, and the others on the rest."""
    rng = np.random.default_rng(0)
    truth = rng.normal(size=(60, 1)) + rng.normal(0, 0.15, (60, 4))
    X = pd.DataFrame(truth, columns=list("abcd"))
    X.iloc[:30, 2:] = X.iloc[30 + shared_samples :, :2] = np.nan
    return X


@pytest.mark.parametrize("X", [two_campaigns(0), two_campaigns(1), two_campaigns(0).assign(year=2026)])
def test_blocks_that_nothing_links_are_refused(X):
    with pytest.raises(ValueError, match="separate blocks.*column 'a' with column 'c'"):
        fill_gaps(X.sample(frac=1, random_state=0), 1)


def test_blocks_that_samples_or_a_column_link_keep_their_correlation():
    by_a_column = two_campaigns(0)
    by_a_column["e"] = by_a_column.mean(axis=1)
    for X in (two_campaigns(10), by_a_column):
        assert fill_gaps(X, 1).corr().loc["a", "c"] > 0.9


@pytest.mark.parametrize(("units", "scale"), [(1, False), (1000, False), (1000, True)])
def test_scaling_is_advised_only_for_unequal_units(units, scale, monkeypatch):
    monkeypatch.setattr("pcalab.gaps.MOST_ROUNDS", 2)
    with pytest.warns(pcalab.ConvergenceWarning) as caught:
        fill_gaps(two_campaigns(10) * [1, 1, 1, units], 1, scale)
    assert ("scale=True" in str(caught[0].message)) == (units > 1 and not scale)
