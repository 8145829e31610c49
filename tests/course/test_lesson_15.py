"""The code and the pictures of lesson 15, against scipy and scikit-learn."""

import re

import nbformat
import numpy as np
import pytest
from common import ROOT, aligned
from matplotlib import pyplot
from matplotlib.colors import same_color
from numpy.testing import assert_allclose
from scipy import stats
from sklearn.decomposition import PCA

from pcalab import datasets
from pcalab.exercises.spectra import q_limit, t2_limit
from pcalab.plots.style import RED, may_invert
from pcalab.widgets import spectra as widgets

MEAT = datasets.tecator()
X, FAT = np.array(MEAT.data), np.array(MEAT.labels["fat"])
Z = stats.zscore(X, axis=1, ddof=1)
AFTER_SNV = PCA(4, svd_solver="full").fit(Z)
DISTINCT = np.sort(np.unique(X, axis=0, return_index=True)[1])
KNOWN = DISTINCT[::3]
KEPT = np.delete(KNOWN, 7)
CELLS = {cell.id: cell for cell in nbformat.read(ROOT / "notebooks/15_spectra.ipynb", as_version=4).cells}


def squared_residuals(new, known):
    fit = PCA(4, svd_solver="full").fit(known)
    return (new - fit.inverse_transform(fit.transform(new))) ** 2


def judged(new, known):
    whitened = PCA(4, whiten=True, svd_solver="full").fit(known).transform(new)
    return np.column_stack([(whitened**2).sum(axis=1), squared_residuals(new, known).sum(axis=1)])


def left_out(known):
    return np.vstack([judged(known[[i]], np.delete(known, i, axis=0)) for i in range(len(known))])


def exact_limits(n, k, Q):
    g, h = Q.var(ddof=1) / 2 / Q.mean(), 2 * Q.mean() ** 2 / Q.var(ddof=1)
    return np.array([k * (n * n - 1) / n / (n - k) * stats.f.ppf(0.95, k, n - k), g * stats.chi2.ppf(0.95, h)])


def marked(ax, marker):
    return np.vstack([line.get_xydata() for line in ax.lines if line.get_marker() == marker])


def drawn(make, monkeypatch, **settings):
    monkeypatch.setattr(widgets, "Explorer", lambda figure, draw, *_, **__: (figure, draw))
    figure, draw = make()
    return draw(**settings), figure.axes


@pytest.fixture(scope="module")
def lesson():
    """The lesson's variables, with each picture's figure under its cell's id. The slow cells are left to nbval."""
    names = {}
    with np.printoptions():
        for cell in CELLS.values():
            if cell.cell_type == "code" and "def false_alarms" not in cell.source:
                code = re.sub(r"(?m)^widgets\..*", "", cell.source)
                exec(re.sub(r"(?m)^figures\.", "picture = figures.", code), names)
                if "picture" in names:
                    names[cell.id] = names.pop("picture").figure
    pyplot.close("all")
    return names


@pytest.mark.parametrize(("n", "k"), [(30, 3), (65, 4), (12, 2)])
def test_the_limits_are_the_textbooks(n, k, lesson):
    Q = np.random.default_rng(n).gamma(k, size=n)
    assert_allclose([t2_limit(n, k), q_limit(Q)], exact_limits(n, k, Q), rtol=0.02)
    assert_allclose([lesson["t2_limit_in_full"](n, k), lesson["q_limit_in_full"](Q)], [t2_limit(n, k), q_limit(Q)])


def test_the_spectra_before_and_after_snv_are_coloured_by_their_own_fat(lesson):
    figure = lesson["l15-before-picture"]
    for ax, title, table in zip(figure.axes, ["As measured", "After SNV"], [X, Z], strict=False):
        [curves] = ax.collections
        assert ax.get_title("left") == title
        assert_allclose(np.array(curves.get_segments())[:, :, 1], table[::8])
        assert_allclose(curves.get_array(), FAT[::8])
    assert not may_invert(figure)


def test_each_curve_of_weights_has_its_own_name_and_the_peak_that_the_text_gives_it(lesson):
    lines = [line for ax in lesson["l15-weights-picture"].axes for line in ax.lines if line.get_label()[:2] == "PC"]
    assert [line.get_label() for line in lines] == ["PC1 (68.1%)", "PC2 (29.1%)", "PC3 (1.6%)", "PC4 (0.7%)"]
    weights = np.column_stack([line.get_ydata() for line in lines])
    assert_allclose(aligned(weights, AFTER_SNV.components_.T), AFTER_SNV.components_.T, atol=1e-8)
    assert_allclose(lines[0].get_xdata()[weights.argmax(axis=0)], [1050, 930, 850, 975], atol=3)


def test_each_letter_marks_the_sample_whose_spectrum_has_that_letter(lesson):
    left, right = lesson["l15-three"].axes
    assert [text.get_text() for text in left.texts] == ["A", "B", "C"]
    assert_allclose([text.get_position() for text in left.texts], AFTER_SNV.transform(Z[[17, 57, 43]])[:, :2])
    assert [line.get_label() for line in right.lines] == ["A: 6.3% fat", "B: 6.4% fat", "C: 48.5% fat"]
    assert_allclose([line.get_ydata() for line in right.lines], Z[[17, 57, 43]])


def test_a_baseline_alone_takes_b_almost_to_a(lesson):
    left, right = lesson["l15-copies"].axes
    curves = np.array([line.get_ydata() for line in right.lines])
    copies = curves[:6]
    assert [line.get_label() for line in right.lines[6:]] == ["A", "B"]
    assert_allclose(curves[6:], Z[[17, 57]])
    path, (A, B) = marked(left, "D"), AFTER_SNV.transform(Z[[17, 57]])[:, :2]
    assert_allclose(path, AFTER_SNV.transform(copies)[:, :2])
    assert_allclose(path[0], B)
    assert np.linalg.norm(path[-1] - A) < 0.1 * np.linalg.norm(B - A)


def test_the_new_quadrats_are_joined_to_their_shadows(lesson):
    [ax] = lesson["l15-two-ways-picture"].axes
    assert {text.get_text(): text.get_position() for text in ax.texts} == {"6": (52, 34), "7": (34, 8)}
    assert_allclose(ax.collections[0].get_segments(), [[[52, 34], [52, 34]], [[34, 8], [28, 16]]])
    assert lesson["quadrat_T2"][0] > t2_limit(5, 1) > lesson["quadrat_T2"][1]


@pytest.mark.parametrize(("cell", "percents"), [("l15-histograms-picture", (5, 5)), ("l15-own-limits", (6, 74))])
def test_the_orange_bars_count_the_samples_above_each_limit(cell, percents, lesson):
    for ax, name, values, percent in zip(
        lesson[cell].axes, ["T²", "Q"], [lesson["made_T2"], lesson["made_Q"]], percents, strict=True
    ):
        limit = ax.lines[0].get_xdata()[0]
        orange = [bar for bar in ax.patches if same_color(bar.get_facecolor(), RED) and bar.get_height()]
        assert sum(bar.get_height() for bar in ax.patches) == 1000
        assert sum(bar.get_height() for bar in orange) == np.sum(values > limit)
        assert min(bar.get_x() for bar in orange) >= limit - 1e-9
        assert ax.get_xlabel() == name and ax.get_title("left").startswith(f"{name}: {percent}% ")


def test_the_bars_of_a_contribution_plot_are_the_squared_residuals(lesson):
    new = np.setdiff1d(DISTINCT, KNOWN)
    worst = new[judged(Z[new], Z[KEPT])[:, 1].argmax()]
    spectra = stats.zscore([lesson["spike"], lesson["shifted"], X[worst]], axis=1, ddof=1)
    for ax, squares, peak in zip(
        lesson["l15-parts-picture"].axes, squared_residuals(spectra, Z[KEPT]), [975, 940, 955], strict=True
    ):
        assert_allclose([bar.get_height() for bar in ax.patches], squares, atol=1e-10)
        assert ax.patches[squares.argmax()].get_center()[0] == pytest.approx(peak, abs=3)
        assert ax.get_title("left").endswith(f"Q = {squares.sum():.3f}") and squares.sum() > lesson["limit_Q"]


def test_keeping_the_outlier_stops_the_samples_that_the_text_says(lesson, capsys):
    names = dict(lesson)
    exec(CELLS["l15-remove"].source.replace("removed = [7]", "removed = []"), names)
    exec(CELLS["6fc16cac"].source, names)
    assert "stops 8\nthe limit of Q is 0.0895, and it stops 2\n" in capsys.readouterr().out


def test_snv_undoes_the_lift_and_the_stretch_but_not_the_tilt(monkeypatch):
    _, (raw, corrected) = drawn(widgets.scatter, monkeypatch, lift=0, stretch=1, tilt=0)
    _, (moved, after) = drawn(widgets.scatter, monkeypatch, lift=0.5, stretch=1.2, tilt=0.3)
    lean, fat = (line.get_ydata() for line in raw.lines[-2:])
    assert FAT[(X == lean).all(axis=1)][0] < 10 and FAT[(X == fat).all(axis=1)][0] > 30
    changed = 0.5 + 1.2 * lean + np.linspace(-0.15, 0.15, 100)
    assert_allclose([line.get_ydata() for line in moved.lines[-2:]], [changed, fat])
    assert_allclose([line.get_ydata() for line in after.lines], stats.zscore([changed, fat], axis=1, ddof=1))
    assert not np.allclose(after.lines[0].get_ydata(), corrected.lines[0].get_ydata())


def assert_is_the_chart_of(ax, known, sample):
    distances = left_out(known)
    limits = exact_limits(len(known), 4, distances[:, 1])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("T² ÷ its limit", "Q ÷ its limit")
    assert_allclose(10 ** marked(ax, "o"), distances / limits, rtol=0.02)
    assert_allclose(10 ** marked(ax, "*"), sample / limits, rtol=0.02)
    assert_allclose([float(label.get_text()) for label in ax.get_xticklabels()], 10.0 ** ax.get_xticks())
    assert_allclose([float(label.get_text()) for label in ax.get_yticklabels()], 10.0 ** ax.get_yticks())


def test_the_outlier_is_found_at_position_7(monkeypatch):
    numbers, (left, right) = drawn(widgets.calibration, monkeypatch, row=7)
    assert_is_the_chart_of(right, Z[KNOWN], judged(Z[KNOWN[[7]]], Z[KEPT]))
    assert_allclose(left.lines[-1].get_ydata(), Z[KNOWN[7]])
    assert Z[KNOWN, 0].argmax() == Z[KNOWN, -1].argmin() == 7
    assert list(numbers.values()) == ["96.2  (limit 10.8)", "0.1854  (limit 0.0895)", "0.0279", "0.0165"]


@pytest.mark.parametrize(
    ("fault", "verdict"), [("an electrical spike", "stopped by Q"), ("far more of PC2", "stopped by T²")]
)
def test_the_star_and_the_numbers_are_the_t2_and_q_of_the_spectrum_drawn(fault, verdict, monkeypatch):
    numbers, (left, right) = drawn(widgets.spoil, monkeypatch, fault=fault, amount=60)
    original, spoiled = (line.get_ydata() for line in left.lines[-2:])
    sample = judged(stats.zscore([spoiled], axis=1, ddof=1), Z[KEPT])
    assert_allclose(original, X[1])
    assert_is_the_chart_of(right, Z[KEPT], sample)
    assert numbers["T²"].startswith(f"{sample[0, 0]:.1f} ") and numbers["Q"].startswith(f"{sample[0, 1]:.4f} ")
    assert numbers["Verdict"] == verdict


def test_the_shift_moves_the_spectrum_and_keeps_its_shape(monkeypatch):
    _, (left, _) = drawn(widgets.spoil, monkeypatch, fault="a shift of the wavelengths", amount=40)
    assert_allclose(left.lines[-1].get_ydata()[:-2], X[1, 2:])


def test_the_derivative_comes_first_so_that_a_tilt_changes_nothing(lesson):
    names = lesson | {"X": 1.3 * X + np.outer(FAT, np.linspace(0, 0.1, 100))}
    exec(CELLS["l15-derivative"].source, names)
    assert_allclose(names["corrected"], lesson["corrected"], atol=1e-8)


def test_t2_stops_sample_a_and_six_samples_with_little_fat_and_a_rising_baseline(lesson):
    new = np.setdiff1d(DISTINCT, KNOWN)
    stopped = new[judged(Z[new], Z[KEPT])[:, 0] > lesson["limit_T2"]]
    tilts = Z[stopped, -1] - Z[stopped, 0]
    assert len(stopped) == 10 and 17 in stopped
    assert np.sum((FAT[stopped] < 12) & (tilts > 1.3)) == 6
