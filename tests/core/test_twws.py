import warnings

import numpy as np
import pytest
from common import A_VALUES, A, aligned, r_answers
from numpy.testing import assert_allclose

import pcalab
from pcalab import datasets, twws

Y = datasets.quadrats() - [20, 10]


def test_first_round_by_hand():
    first = next(twws.rounds(Y, start=[0, 0, 0, 0, 1]))
    assert_allclose(first.u, [9, 13])
    assert_allclose(first.t * first.s, [-200, -100, 0, 50, 250])
    assert first.eigenvalue == pytest.approx(115_000**0.5 / 4)


def test_no_eigen_solver_is_called(monkeypatch):
    for solver in ("eig", "eigh", "eigvals", "eigvalsh", "svd", "qr"):
        monkeypatch.delattr(np.linalg, solver)
    assert_allclose(pcalab.pca(A, method="twws").eigenvalues, A_VALUES)


def test_error_shrinks_by_the_ratio_of_eigenvalues():
    residuals = [state.residual for state in twws.rounds(Y)]
    assert residuals[8] / residuals[7] == pytest.approx(25 / 125, rel=1e-4)


@pytest.mark.parametrize(
    ("X", "bad_start", "trapped_at", "right"),
    [
        ([[3, -1.5], [-3, -0.5], [-3, 0.5], [3, 1.5]], [1, 2, 3, 4], 5 / 3, 12),
        ([[5, 0, 0], [-5, 0, 0], [0, 4, 4], [0, -4, -4]], [5, -5, 0, 0], 50 / 3, 64 / 3),
    ],
)
def test_default_start_escapes_the_known_traps(X, bad_start, trapped_at, right):
    with pytest.warns(pcalab.ConvergenceWarning, match="your start"):
        assert pcalab.pca(X, 1, method="twws", start=bad_start).eigenvalues[0] == pytest.approx(trapped_at)
    assert pcalab.pca(X, 1, method="twws").eigenvalues[0] == pytest.approx(right)


def test_eigenvalue_rule_stops_before_the_axis_settles():
    expected = np.array(r_answers("wine")["correlation"]["eigenvectors"])
    errors = {}
    for rule in ("residual", "eigenvalue"):
        U = pcalab.pca(datasets.wine().data, 4, scale=True, method="twws", rule=rule).eigenvectors
        errors[rule] = np.abs(aligned(U, expected) - expected).max()
    assert errors["residual"] < 1e-8 < 1e-6 < errors["eigenvalue"] < 1e-3


def test_running_out_of_rounds_warns_and_shows():
    with pytest.warns(pcalab.ConvergenceWarning, match="max_rounds"):
        result = pcalab.pca(A, 2, method="twws", max_rounds=2)
    assert not result.converged
    assert result.rounds == (2, 2)
    assert "NOT CONVERGED" in repr(result)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"start": np.ones(5)}, "collapses"),
        ({"start": np.zeros(5)}, "not all zero"),
        ({"start": [1, 2]}, "5 finite scores"),
        ({"rule": "never"}, "'residual' or 'eigenvalue'"),
        ({"tolerance": float("nan")}, "tolerance"),
        ({"max_rounds": 0}, "at least 1"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(ValueError, match=words):
        pcalab.pca(A, method="twws", **options)


@pytest.mark.parametrize("seed", range(40))
def test_a_start_draws_a_warning_exactly_when_it_leads_to_the_wrong_axes(seed):
    rng = np.random.default_rng(seed)
    X, k = datasets.exact_cloud(12, [16, 9, 4, 1], seed=seed), int(rng.integers(1, 5))
    T = np.linalg.svd(X, full_matrices=False)[0]
    start = T[:, seed % 4] if seed % 5 else rng.normal(size=12)
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = pcalab.pca(X, k, method="twws", start=start)
    is_right = np.allclose(result.eigenvalues, [16, 9, 4, 1][:k])
    assert is_right == (seed % 5 == 0 or seed % 4 < k)
    assert result.converged == is_right == (not caught)
    assert is_right or "your start" in " ".join(repr(result).split())


def test_a_start_on_one_of_two_tied_axes_is_as_good_as_any():
    assert pcalab.pca([[1, 0], [-1, 0], [0, 1], [0, -1]], 1, method="twws", start=[0, 0, 1, -1]).converged


def test_the_rounds_themselves_show_the_trap_without_a_word():
    *_, last = twws.rounds(Y, start=[1, -1, 0, -1, 1])
    assert (last.converged, last.eigenvalue) == (True, pytest.approx(25))


def test_checking_a_start_does_not_wait_for_tied_noise_to_settle(monkeypatch):
    X, counted, one_round = datasets.exact_cloud(50, [81, 1, 0.999, 0.998]), [], twws.one_round
    monkeypatch.setattr(twws, "one_round", lambda *arguments: counted.append(1) or one_round(*arguments))
    assert pcalab.pca(X, 1, method="twws", start=X[:, 0] + 1).converged
    assert len(counted) < 20
