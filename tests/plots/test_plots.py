import itertools

import numpy as np
import pandas as pd
import pytest
from common import A_VECTORS, A
from matplotlib import pyplot
from matplotlib.text import Text
from numpy.testing import assert_allclose

import pcalab
from pcalab import datasets, plots

RESULT = pcalab.pca(A)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("plot", [plots.scores, plots.biplot, plots.correlation_circle])
def test_maps_draw_on_the_given_axes_with_shares_and_equal_aspect(plot):
    ax = pyplot.subplots()[1]
    assert plot(RESULT, (1, 3), ax=ax) is ax
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_aspect()) == ("PC1 (64.3%)", "PC3 (7.1%)", 1)


def test_the_marks_are_the_known_answers():
    assert_allclose([bar.get_height() for bar in plots.scree(RESULT, stick=True).patches], np.array([9, 4, 1]) / 14)
    assert_allclose([bar.get_width() for bar in plots.loadings(RESULT, 1).patches], [6, 9, 18])
    assert_allclose(plots.scores(RESULT).lines[0].get_xydata(), (A - [30, 40, 50]) @ A_VECTORS[:, :2], atol=1e-9)
    arrows = plots.biplot(RESULT, scaling=2).collections[0]
    assert_allclose(np.column_stack([arrows.U, arrows.V]) / arrows.U[0] * 6, [[6, 12], [9, 4], [18, -6]])


@pytest.mark.parametrize("axes", [1, (1, 2), (1, 2, 3)])
@pytest.mark.parametrize("by", [None, ["a", "b", None, "a", "b"], [1.5, 2, np.nan, 4, 5]])
def test_scores_in_one_to_three_dimensions(axes, by):
    ax = plots.scores(RESULT, axes, by=by)
    ax.figure.canvas.draw()
    assert ax.get_xlabel() == "PC1 (64.3%)"
    assert (ax.get_legend() is not None) == (by is not None and by[0] == "a")


@pytest.mark.parametrize("plot", [plots.biplot, plots.correlation_circle])
@pytest.mark.parametrize("transform", [pcalab.hellinger, lambda counts: counts])
def test_24_species_are_all_named_and_no_names_overlap(plot, transform):
    counts = datasets.portal().data
    ax = plot(pcalab.pca(transform(counts)))
    ax.figure.canvas.draw()
    assert [text.get_text() for text in ax.texts] == list(counts)
    boxes = [Text.get_window_extent(text) for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_spectra_get_curves_and_other_wide_tables_their_strongest_variables():
    assert plots.loadings(pcalab.pca(datasets.tecator().data)).lines[1].get_xdata()[0] == 850
    ax = plots.biplot(pcalab.pca(datasets.wine().data.T.rename(columns=lambda name: f"{name}x")))
    assert len(ax.texts) == 15
    assert "15 strongest of 178" in ax.get_title("right")


@pytest.mark.parametrize("plot", [plots.scores, plots.biplot])
def test_each_sample_name_is_tied_to_its_own_point(plot):
    ax = plot(pcalab.pca(pd.DataFrame(A, index=list("vwxyz"))), names=True)
    assert_allclose({text.get_text(): text.xy for text in ax.texts}["v"], (21, 14))


def test_names_stay_text():
    names = ["$a_$", "_b", r"$\frac$"]
    result, by = pcalab.pca(pd.DataFrame(A, columns=names)), pd.Series(names + names[:2], name="$^$")
    for ax in (plots.biplot(result, by=by), plots.loadings(result), plots.correlation_circle(result)):
        ax.figure.canvas.draw()
        assert set(names) <= {text.get_text() for text in ax.figure.findobj(Text)}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: plots.scores(RESULT, (0, 1)), "1 to 3"),
        (lambda: plots.biplot(pcalab.pca(A, 1)), "1 to 1"),
        (lambda: plots.scores(RESULT, by=[1, 2]), "each of the 5"),
        (lambda: plots.loadings(RESULT, kind="weights"), "'eigenvectors'"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()
