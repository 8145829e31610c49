"""What the pictures of lesson 08 show, and what its cross-validation computes, against independent numbers."""

import nbformat
import numpy as np
import pytest
from common import lesson_numbered
from numpy.testing import assert_allclose

import pcalab
from pcalab import datasets
from pcalab.figures import how_many as figures
from pcalab.widgets import how_many as widgets


def drawn(widget, **values):
    """Return the numbers under the picture, and its panels."""
    frame = widget.frame(**values)
    assert not frame.error
    return frame.numbers, widget.painter.figure.axes


def points(ax, marker):
    return np.vstack([line.get_xydata() for line in ax.lines if line.get_marker() == marker])


def bar_heights(ax):
    return np.array(ax.collections[0].get_segments())[:, 1, 1]


def curve_named(ax, name):
    """Return the heights of the curve that has the look of this entry in the legend."""
    legend = ax.get_legend()
    handle = legend.legend_handles[[text.get_text() for text in legend.get_texts()].index(name)]
    look = handle.get_color(), handle.get_linestyle()
    [line] = [each for each in ax.lines if (each.get_color(), each.get_linestyle()) == look and len(each.get_xdata())]
    return line.get_ydata()


@pytest.mark.parametrize("name", ["rodents", "wines"])
def test_the_lessons_cross_validation_agrees_with_the_formula_for_a_left_out_cell(name):
    names = {"np": np, "pcalab": pcalab}
    for cell in nbformat.read(lesson_numbered(8), as_version=4).cells:
        if cell.source.startswith("def ") and "check(" not in cell.source:
            exec(cell.source, names)
    wine = datasets.wine().data
    tables = {"rodents": pcalab.hellinger(datasets.portal().data), "wines": (wine - wine.mean()) / wine.std()}
    X, totals = np.array(tables[name]), np.zeros(5)
    for i in range(len(X)):
        others = np.delete(X, i, axis=0)
        y, axes = X[i] - others.mean(axis=0), np.linalg.eigh(np.cov(others.T))[1][:, ::-1]
        for k in range(5):
            U = axes[:, :k]
            totals[k] += np.sum(((y - U @ U.T @ y) / (1 - np.sum(U**2, axis=1))) ** 2)
    assert_allclose(names["cross_validate"](X, 4), totals / totals[0])
    assert totals.argmin() == {"rodents": 2, "wines": 3}[name]


def test_the_table_and_its_thresholds_have_the_right_names():
    L, thresholds = np.array([4, 1, 0.9]), np.array([1.5, 1.2, 0.8])
    picture = figures.against_shuffles(L, [[1.4, 1, 0.6], [1.3, 1.1, 0.7]], thresholds)
    [ax] = picture.figure.axes
    assert_allclose(points(ax, "o"), [[1, 4], [2, 1], [3, 0.9]])
    assert_allclose(curve_named(ax, "the original table"), L)
    assert_allclose(curve_named(ax, "thresholds"), thresholds)
    assert_allclose(ax.lines[1].get_ydata(), [1.3, 1.1, 0.7])
    assert picture.alt.endswith("keeps 1.")


def test_a_hidden_count_is_predicted_on_the_axis():
    left, right = figures.hidden_value([12, 6], [0.8, 0.6]).figure.axes
    for ax, species, prediction, error in [(left, "clover", [12, 9], "error −3"), (right, "daisy", [8, 6], "error 4")]:
        assert species in ax.get_title("left") and ax.get_xlabel().startswith("Daisies")
        assert_allclose(points(ax, "o"), [[12, 6]])
        assert_allclose(points(ax, "D"), [prediction])
        assert [text.get_text() for text in ax.texts] == [error]
    assert np.ptp(left.lines[3].get_xdata()) == 0 and np.ptp(right.lines[3].get_ydata()) == 0, "the dotted lines"


def test_the_star_is_on_each_tables_smallest_error():
    first, second = figures.prediction_errors({"A": [1, 0.4, 0.5], "B": [1, 0.9, 0.8, 0.85]}).figure.axes
    assert (first.get_title("left"), second.get_title("left")) == ("A", "B")
    assert_allclose(points(first, "o"), [[0, 1], [1, 0.4], [2, 0.5]])
    assert_allclose([points(first, "*")[0], points(second, "*")[0]], [[1, 0.4], [2, 0.8]])


def test_the_two_steps_join_the_three_means():
    [ax] = figures.two_steps(0.3, [0.30, 0.31, 0.41], [0.35, 0.36, 0.49]).figure.axes
    assert_allclose(points(ax, "D"), [[30, 0], [34, 1], [40, 2]])
    assert_allclose(points(ax, "o").round(), [[30, 1], [31, 1], [41, 1], [35, 2], [36, 2], [49, 2]])
    assert [label.get_text() for label in ax.get_yticklabels()] == ["the true share", "small tables", "their resamples"]
    arrows = [(text.xyann[0], text.xy[0]) for text in ax.texts if not text.get_text()]
    assert_allclose(arrows, [[30, 34], [34, 40]])


def test_an_interval_is_solid_and_the_whole_range_is_dotted():
    result = pcalab.pca(np.random.default_rng(0).normal(size=(9, 3)), 2, scale=True)
    loadings = np.array([[-0.7, 0.5], [0.1, 0.2], [0.3, -0.4]])
    ends = np.array([[[-0.9, -1], [-0.2, -1], [-1, -1]], [[-0.5, 1], [0.4, 1], [1, 1]]])
    first, second = figures.intervals(result, loadings, ends).figure.axes
    lines = [(each.get_segments()[0].tolist(), each.get_linestyle()[0][1] is None) for each in first.collections]
    assert lines == [([[-0.9, 0], [-0.5, 0]], True), ([[-0.2, 1], [0.4, 1]], True), ([[-1, 2], [1, 2]], False)]
    assert_allclose(points(first, "o"), [[-0.7, 0], [0.1, 1]])
    assert [line.get_markerfacecolor() == "white" for line in first.lines[:2]] == [False, True]
    assert (first.get_title("left"), second.get_title("left")) == ("PC1", "PC2: no intervals")
    assert not len(points(second, "o"))


def test_a_rare_species_and_a_swapping_axis_get_no_interval_without_standardizing():
    counts = datasets.portal().data
    table = pcalab.hellinger(counts)
    result, ends = pcalab.pca(table, 3), pcalab.bootstrap(table, 3, draws=200).loadings
    axes = figures.intervals(result, pcalab.loadings(result), ends).figure.axes
    dotted = [segment[0, 1] for segment in axes[0].collections[2].get_segments()]
    sites = (counts > 0).sum().to_numpy()
    assert set(np.flatnonzero(sites <= 2)) <= set(dotted) <= set(np.flatnonzero(sites <= 3)) and dotted
    assert [ax.get_title("left") for ax in axes] == ["PC1", "PC2", "PC3: no intervals"]


def test_the_dark_bars_of_noise_are_the_eigenvalues_above_one():
    numbers, [ax] = drawn(widgets.pure_noise(), n=20, p=30)
    noise = np.random.default_rng(8).normal(size=(2000, 30))[:20]
    L = np.linalg.eigvalsh(np.corrcoef(noise.T))[::-1][:19]
    assert_allclose(bar_heights(ax), L)
    colours = ax.collections[0].get_colors()
    assert ((colours == colours[0]).all(axis=1) == (L > 1)).all() and colours[0].sum() < colours[-1].sum()
    assert numbers == {"Eigenvalues above 1": "11 of 19", "Largest eigenvalue": "4.25"}


@pytest.mark.parametrize(
    ("values", "kept"), [({"level": 3}, [10, 6, 0, 3]), ({"planted": 0}, [11, 7, 0, 0]), ({"planted": 5}, [5, 5, 4, 4])]
)
def test_each_rule_keeps_the_bars_above_its_own_line(values, kept):
    numbers, [ax] = drawn(widgets.planted_axes(), **values)
    L, rules = bar_heights(ax), ["Kaiser", "Broken stick", "Parallel analysis"]
    assert L.sum() == pytest.approx(16)
    assert_allclose(curve_named(ax, "Broken stick"), [sum(1 / i for i in range(a, 17)) for a in range(1, 17)])
    from_picture = [np.argmax(L.cumsum() >= 12.8) + 1, *(np.argmin(curve_named(ax, rule) < L) for rule in rules)]
    assert from_picture == [int(numbers[rule]) for rule in ["80% of the variance", *rules]] == kept


@pytest.mark.parametrize(("gap", "axis"), [(2, 1), (5.5, 1), (6, 0)])
def test_the_sexes_are_apart_on_the_axis_that_is_named(gap, axis):
    numbers, (left, right) = drawn(widgets.two_groups(), gap=gap)
    females, males = points(left, "o"), points(left, "^")
    assert_allclose(males.mean(axis=0) - females.mean(axis=0), [0, gap], atol=1e-9)
    L = np.linalg.eigvalsh(np.cov(np.vstack([females, males]).T))[::-1]
    for row in range(2):
        scores = [each[each[:, 1].round() == row, 0] for each in (points(right, "o"), points(right, "^"))]
        assert np.var(scores, ddof=1) == pytest.approx(L[row])
        assert abs(scores[0].mean() - scores[1].mean()) == pytest.approx(gap if row == axis else 0, abs=1e-9)
        assert numbers[f"Share of {right.get_yticklabels()[row].get_text()}"] == f"{L[row] / L.sum():.0%}"
    assert numbers["The groups differ on"] == f"PC{axis + 1}"


def test_the_sexes_start_alike_so_that_the_picture_gives_no_answer():
    assert widgets.two_groups().frame().numbers["The groups differ on"] == "neither axis"


def test_each_resample_has_its_own_line_and_diamond():
    numbers, (left, right) = drawn(widgets.wobble())
    X = points(left, "o")
    own = np.linalg.eigh(np.cov(X.T))[1][:, -1]
    resamples = np.random.default_rng(0).choice(X, (100, 50))
    for resample, line, diamond in zip(resamples, left.collections[0].get_segments(), points(right, "D"), strict=True):
        L, U = np.linalg.eigh(np.cov(resample.T))
        assert line[1] @ U[:, 0] == pytest.approx(0, abs=1e-9)
        assert_allclose(diamond, [100 * L[1] / L.sum(), np.degrees(np.arccos(abs(U[:, 1] @ own)))], atol=1e-5)
    assert right.get_xlabel().startswith("Share") and numbers["95% of the angles are below"] == "8°"
