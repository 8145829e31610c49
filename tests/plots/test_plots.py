import itertools

import numpy as np
import pandas as pd
import pytest
from common import A_VECTORS, A
from matplotlib import pyplot
from matplotlib.text import Text
from numpy.testing import assert_allclose
from scipy.spatial import ConvexHull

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


def named(n, seed=0, p=4):
    table = pd.DataFrame(np.random.default_rng(seed).normal(size=(n, p)), [f"plot {i}" for i in range(n)])
    return pcalab.pca(table.add_prefix("species "))


def key_of(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("plot", [plots.scores, plots.biplot])
def test_groups_go_by_name_and_never_fall_back_on_position(plot):
    result = named(30)
    by = pd.Series(np.where(result.scores[:, 0] > 0, "high", "low"), result.samples)
    high = plot(result, by=by.sample(frac=1, random_state=0)).lines[0].get_xydata()
    assert len(high) == sum(by == "high") and (high[:, 0] > 0).all()
    assert_allclose(plot(result, by=by.reset_index(drop=True)).lines[0].get_xydata(), high)
    with pytest.raises(ValueError, match="no value for the samples 'plot 3', 'plot 7'"):
        plot(result, by=by.rename({"plot 3": "Plot 3", "plot 7": "plot7"}))
    with pytest.raises(ValueError, match="several values for the samples 'plot 0'"):
        plot(result, by=pd.concat([by, by[:1]]))


def test_a_key_is_in_natural_or_stated_order_and_a_long_one_fits():
    days = ["day 10", "day 2", None, "Day 30", "day 2"]
    assert key_of(plots.scores(RESULT, by=days)) == ["day 2", "day 10", "Day 30", "(missing)"]
    ordered = pd.Categorical(list("hlmlh"), list("lmxh"), ordered=True)
    assert key_of(plots.scores(RESULT, by=ordered)) == list("lmh")
    ax = plots.biplot(named(120), by=[f"lake {i % 40}" for i in range(120)])
    ax.figure.canvas.draw()
    assert key_of(ax) == [f"lake {i}" for i in range(40)]
    assert ax.figure.bbox.padded(1).count_contains(ax.get_legend().get_window_extent().corners()) == 4


@pytest.mark.parametrize("level", [0.5, 0.95])
def test_an_ellipse_holds_its_level_of_a_normal_group_and_says_so(level):
    X = np.random.default_rng(0).normal(size=(8000, 2)) @ [[3, 1], [0, 1]]
    X[:4000] = X[:4000, ::-1] + 9
    result = pcalab.pca(X)
    ax = plots.scores(result, by=["a"] * 4000 + ["b"] * 4000, around="ellipse", level=level)
    for patch, points in zip(ax.patches, np.split(result.scores, 2), strict=True):
        assert patch.get_path().contains_points(points).mean() == pytest.approx(level, abs=0.02)
    assert f"{level:.0%} normal data ellipses" in ax.get_title("right")


@pytest.mark.parametrize("seed", range(5))
def test_a_hull_has_the_corners_that_scipy_finds(seed):
    result = named(20, seed)
    ax = plots.biplot(result, by=["a"] * 18 + ["b"] * 2, around="hull")
    corners = result.scores[:18, :2][ConvexHull(result.scores[:18, :2]).vertices]
    assert_allclose(np.unique(ax.patches[0].get_xy(), axis=0), np.unique(corners, axis=0))
    assert "none for groups under 3" in plots.scores(result, by=["a"] * 18 + ["b"] * 2, around="ellipse").get_title(
        "right"
    )


@pytest.mark.parametrize("plot", [plots.scores, plots.biplot])
@pytest.mark.parametrize("seed", range(4))
def test_no_name_covers_a_point_and_samples_do_not_look_like_variables(plot, seed):
    result = named(40, seed, p=8)
    ax = plot(result, names=True)
    ax.figure.canvas.draw()
    points = ax.transData.transform(result.scores[:, :2])
    assert not any(Text.get_window_extent(text).count_contains(points) for text in ax.texts)
    looks = {(text.get_text().split()[0], text.get_color(), text.get_style()) for text in ax.texts}
    assert (
        len(looks) == len({look[1] for look in looks}) == len({look[2] for look in looks}) == 1 + (plot is plots.biplot)
    )


@pytest.mark.parametrize("pattern", ["OTU{}", "ASV_{}", "{}", "X{}"])
def test_numbered_taxa_get_named_bars_and_numbered_channels_get_curves(pattern):
    names = [pattern.format(j + 1) for j in range(40)]
    taxa = pd.DataFrame(np.random.default_rng(0).poisson(np.linspace(90, 5, 40), (12, 40)), columns=names)
    assert {label.get_text() for label in plots.loadings(pcalab.pca(taxa)).get_yticklabels()} <= set(names)
    assert not plots.loadings(pcalab.pca(datasets.tecator().data.iloc[:, :80:2].set_axis(names, axis=1))).patches
