"""What the pictures of lesson 09 show, against scikit-learn."""

import numpy as np
import pytest
from common import aligned
from numpy.testing import assert_allclose
from sklearn.decomposition import PCA

import pcalab
from pcalab import datasets
from pcalab.figures import reconstruction as figures
from pcalab.widgets import reconstruction as widgets

MEAT = datasets.tecator()
SPECTRA = np.array(MEAT.data)


def rebuilt(X, k):
    fit = PCA(k, svd_solver="full").fit(X)
    return fit.inverse_transform(fit.transform(X))


def marked(ax, marker):
    return np.vstack([line.get_xydata() for line in ax.lines if line.get_marker() == marker])


def drawn(make, monkeypatch, *tables, **settings):
    monkeypatch.setattr(widgets, "Explorer", lambda figure, draw, *_, **__: (figure, draw))
    figure, draw = make(*tables)
    return draw(**settings), figure.axes


def test_the_diamonds_are_the_rebuilt_quadrats():
    X = datasets.quadrats()
    [ax] = figures.one_axis(X, rebuilt(X, 1)).figure.axes
    assert_allclose(marked(ax, "D"), [[8, 1], [16, 7], [20, 10], [24, 13], [32, 19]])
    assert_allclose(marked(ax, "o"), X)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Daisies", "Clover")


def test_the_star_and_the_orange_curve_belong_to_the_damaged_row():
    damaged = MEAT.data.copy()
    damaged.iloc[100, 60:63] += 0.15
    X = np.array(damaged)
    residuals = X - rebuilt(X, 4)
    scores, misses, curves = figures.odd_one(residuals, pcalab.pca(damaged, 4), row=100).figure.axes
    assert_allclose(abs(marked(scores, "*")[0]), abs(PCA(2, svd_solver="full").fit_transform(X)[100]))
    assert_allclose(marked(misses, "*"), [[100, np.sqrt(np.sum(residuals[100] ** 2))]])
    assert marked(misses, "o")[:, 1].argmax() == 100
    assert_allclose(curves.lines[-1].get_xydata(), np.column_stack([damaged.columns, residuals[100]]))


def test_the_weights_and_scores_are_those_of_the_axes_named():
    fat = MEAT.labels["fat"]
    left, right, _ = figures.fat(pcalab.pca(MEAT.data, 4), fat, {"fat": 930, "water": 975}).figure.axes
    theirs = PCA(4, svd_solver="full").fit(SPECTRA)
    curves = {line.get_label()[:3]: line.get_ydata() for line in left.lines if line.get_label().startswith("PC")}
    assert list(curves) == ["PC1", "PC3", "PC4"]
    weights = theirs.components_[[0, 2, 3]].T
    assert_allclose(aligned(np.column_stack(list(curves.values())), weights), weights, atol=1e-8)
    assert curves["PC3"][40] > 0.1 and curves["PC3"][62] < -0.1, "PC3 is high at 930 nm and low at 975 nm"
    assert {text.get_text(): text.get_position()[0] for text in left.texts} == {"fat": 930, "water": 975}
    [points] = right.collections
    assert_allclose(abs(points.get_offsets()), abs(theirs.transform(SPECTRA)[:, 2:]), atol=1e-8)
    assert_allclose(points.get_array(), fat)
    assert (right.get_xlabel(), right.get_ylabel()) == ("PC3 (0.3%)", "PC4 (0.1%)")


def test_each_panel_of_the_digit_shows_what_its_title_says(monkeypatch):
    X = np.array(datasets.digits().data, dtype=float)
    numbers, [ax] = drawn(widgets.digit, monkeypatch, k=10, row=3)
    ink = [1 - image.get_array()[:, :, 0].ravel() / 255 for image in ax.images]
    so_far = rebuilt(X, 10)[3]
    assert [text.get_text() for text in ax.texts] == ["Mean image", "Latest axis", "Rebuilt so far", "Original"]
    assert_allclose([ink[0], ink[2], ink[3]], np.clip([X.mean(axis=0), so_far, X[3]], 0, 16) / 16, atol=0.005)
    weights = PCA(10, svd_solver="full").fit(X).components_[9]
    assert_allclose(ink[1], 0.5 + 0.5 * weights / weights.max(), atol=0.005, err_msg="dark is a positive weight")
    assert numbers["Miss of this image"] == f"{np.linalg.norm(X[3] - so_far):.1f}"


def test_the_photographs_diamond_is_at_its_storage_and_its_error(monkeypatch):
    X = datasets.camera()[::8, ::12]
    n, p = X.shape
    _, (left, right) = drawn(widgets.photograph, monkeypatch, X, k=5)
    error = np.sqrt(np.mean((X - rebuilt(X, 5)) ** 2))
    assert_allclose(marked(right, "D"), [[100 * (5 * n + 5 * p + p) / (n * p), error]])
    assert_allclose(right.lines[0].get_xydata()[4], marked(right, "D")[0])
    grey = np.clip(255 * (rebuilt(X, 5) - X.min()) / np.ptp(X), 0, 255)
    assert_allclose(left.images[0].get_array()[:, :, 0], grey, atol=1.001)


@pytest.mark.parametrize(("level", "best"), [(0.01, "7"), (0.05, "4"), (0.3, "2")])
def test_the_noise_is_measured_against_the_clean_spectra(level, best, monkeypatch):
    numbers, (left, right) = drawn(widgets.denoise, monkeypatch, k=4, level=level)
    noisy = SPECTRA + level * np.random.default_rng(0).normal(size=SPECTRA.shape)
    expected = {"noisy": noisy[5], "clean": SPECTRA[5], "rebuilt": rebuilt(noisy, 4)[5]}
    curves = {line.get_color(): line.get_ydata() for line in left.lines[-3:]}
    for handle, text in zip(left.get_legend().legend_handles, left.get_legend().get_texts(), strict=True):
        assert_allclose(curves[handle.get_color()], expected[text.get_text()])
    error = np.sqrt(np.mean((rebuilt(noisy, 4) - SPECTRA) ** 2))
    assert_allclose(marked(right, "D"), [[4, 100 * error / level]])
    assert numbers["Best k"] == best
