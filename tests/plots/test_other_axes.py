"""Each plot draws the axes that its labels name. The answers are those of the checking table, worked by hand."""

import numpy as np
import pytest
from common import A_VECTORS, A
from matplotlib import pyplot
from numpy.testing import assert_allclose

import pcalab
from pcalab import plots

RESULT = pcalab.pca(A)
LABELS = np.array(["PC1 (64.3%)", "PC2 (28.6%)", "PC3 (7.1%)"])
DEVIATIONS = np.array([21, 14, 7])
SCORES = (A - [30, 40, 50]) @ A_VECTORS
CORRELATIONS = np.corrcoef(np.transpose(A), SCORES.T)[:3, 3:]
on_other_pairs = pytest.mark.parametrize("axes", [(1, 3), (2, 3), (3, 1)])


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def columns_named_by(ax, axes):
    columns = np.subtract(axes, 1)
    assert [ax.get_xlabel(), ax.get_ylabel()] == list(LABELS[columns[:2]])
    return columns


def assert_arrows(ax, tips):
    arrows = ax.collections[0]
    assert_allclose(np.column_stack([arrows.U, arrows.V]), tips, atol=1e-9)
    assert [text.get_text() for text in ax.texts[:3]] == ["1", "2", "3"]
    assert_allclose([text.xy for text in ax.texts[:3]], tips, atol=1e-9)


@on_other_pairs
def test_scores_with_their_names_and_hull(axes):
    ax = plots.scores(RESULT, axes, names=True, by=["a"] * 5, around="hull")
    points = SCORES[:, columns_named_by(ax, axes)]
    assert_allclose(ax.lines[0].get_xydata(), points, atol=1e-9)
    assert_allclose([text.xy for text in ax.texts], points, atol=1e-9)
    assert_allclose(np.ptp(ax.patches[0].get_xy(), axis=0), np.ptp(points, axis=0))


def test_scores_on_one_axis_and_on_three():
    ax = plots.scores(RESULT, 3)
    assert ax.get_xlabel() == LABELS[2]
    assert_allclose(ax.lines[0].get_xdata(), SCORES[:, 2], atol=1e-9)
    ax = plots.scores(RESULT, (3, 1, 2))
    assert ax.get_zlabel() == LABELS[1]
    assert_allclose(np.transpose(ax.lines[0].get_data_3d()), SCORES[:, columns_named_by(ax, (3, 1, 2))], atol=1e-9)


@on_other_pairs
def test_correlation_circle(axes):
    ax = plots.correlation_circle(RESULT, axes)
    assert_arrows(ax, CORRELATIONS[:, columns_named_by(ax, axes)])
    assert (ax.patches[0].center, ax.patches[0].radius) == ((0, 0), 1)


@on_other_pairs
@pytest.mark.parametrize(("scaling", "factors"), [(1, 1), (2, DEVIATIONS)])
def test_biplot_with_the_stretch_that_its_footnote_gives(axes, scaling, factors):
    ax = plots.biplot(RESULT, axes, scaling=scaling)
    columns = columns_named_by(ax, axes)
    words, _, stretch = ax.get_title("right").partition("; arrows × ")
    assert words == f"scaling {scaling}"
    assert_allclose(ax.lines[0].get_xydata(), (SCORES / factors)[:, columns], atol=1e-9)
    assert_arrows(ax, float(stretch) * (A_VECTORS * factors)[:, columns])


@pytest.mark.parametrize(("axes", "name"), [((1, 2), "3"), ((1, 3), "2"), ((2, 3), "1")])
def test_the_strongest_variable_is_the_strongest_on_the_axes_shown(axes, name):
    assert [text.get_text() for text in plots.biplot(RESULT, axes, most=1).texts] == [name]
    ax = plots.loadings(RESULT, axes, kind="eigenvectors", most=1)
    assert [label.get_text() for label in ax.get_yticklabels()] == [name]


@pytest.mark.parametrize("curves", [False, True])
@pytest.mark.parametrize(
    ("kind", "values"),
    [("eigenvectors", A_VECTORS), ("loadings", A_VECTORS * DEVIATIONS), ("correlations", CORRELATIONS)],
)
def test_loadings(kind, values, curves):
    marks, labels = plots.loadings(RESULT, (3, 2), kind=kind, curves=curves).get_legend_handles_labels()
    drawn = [mark.get_ydata() if curves else [bar.get_width() for bar in mark] for mark in marks]
    assert labels == list(LABELS[[2, 1]])
    assert_allclose(np.transpose(drawn), values[:, [2, 1]], atol=1e-9)


@pytest.mark.parametrize(("kept", "most"), [(3, 2), (2, 15)])
def test_a_scree_plot_of_some_axes_gives_shares_of_the_whole_variance(kept, most):
    ax = plots.scree(pcalab.pca(A, kept), most=most, stick=True)
    lines = {line.get_label(): line.get_xydata() for line in ax.lines}
    assert_allclose([bar.get_height() for bar in ax.patches], [9 / 14, 4 / 14])
    assert_allclose(lines["cumulative share"], [[1, 9 / 14], [2, 13 / 14]])
    assert_allclose(lines["broken stick"], [[1, 11 / 18], [2, 5 / 18]])
