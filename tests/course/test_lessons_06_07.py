"""What the pictures of lessons 06 and 07 show, and both lessons on an instructor's own table."""

import itertools

import nbformat
import numpy as np
import pandas as pd
import pytest
from common import lesson_numbered
from matplotlib import pyplot
from matplotlib.quiver import Quiver
from matplotlib.text import Text
from numpy.testing import assert_allclose
from sklearn.decomposition import PCA

import pcalab
from pcalab import datasets
from pcalab.exercises import check
from pcalab.exercises.biplots import largest_gain
from pcalab.exercises.scaling import longest_bar
from pcalab.figures import biplots as biplot_figures
from pcalab.figures import scaling as scaling_figures
from pcalab.widgets import biplots, scaling

F = np.array([[-15, 5], [-5, -5], [0, 0], [5, -5], [15, 5]])
U = np.array([[0.8, -0.6], [0.6, 0.8]])


def panels_at(widget, **values):
    assert not widget.frame(**values).error
    return widget.painter.figure.axes


def dots(ax, markers="o"):
    return np.vstack([line.get_xydata() for line in ax.lines if line.get_marker() in set(markers)])


def single_arrows(ax):
    return np.array([text.xy for text in ax.texts if getattr(text, "arrow_patch", None)])


def thin_arrows(ax):
    [arrows] = [each for each in ax.collections if isinstance(each, Quiver)]
    return np.column_stack([arrows.U, arrows.V])


def fitted(X):
    return PCA(2, svd_solver="full").fit(np.array(X))


def assert_same_but_for_size_and_flips(drawn, true):
    flips = np.sign((drawn * true).sum(axis=0))
    assert_allclose(drawn * flips / abs(drawn).max(), true / abs(true).max(), atol=1e-6)


def test_pc1_has_its_own_angle_in_each_unit():
    Y = F @ U.T
    tables = [Y, Y * [1, 10], Y / np.sqrt([89, 61])]
    picture = scaling_figures.three_units(tables, [pcalab.pca(each) for each in tables])
    for ax, table, angle in zip(picture.figure.axes, tables, (37, 85, 45), strict=True):
        x, y = ax.lines[2].get_xydata()[1]
        assert round(np.degrees(np.arctan(y / x))) == angle
        assert_allclose(dots(ax), table)


@pytest.mark.parametrize(("unit", "scale"), [(1, False), (1000, False), (1000, True)])
def test_the_penguins_weights_and_map_follow_the_unit(unit, scale):
    X = datasets.penguins().data / [1, 1, 1, unit]
    X = X / X.std() if scale else X
    left, right = panels_at(scaling.penguin_units(X * [1, 1, 1, unit]), unit=unit, scale=scale)
    bars = np.array(left.collections[0].get_segments())[:, 1]
    assert_allclose(bars, np.column_stack([fitted(X).components_[0], range(4)]), atol=1e-9)
    assert_same_but_for_size_and_flips(dots(right), fitted(X).transform(np.array(X)))


def test_the_shadows_on_the_daisy_arrow_are_the_centered_daisies():
    [ax] = biplot_figures.reading_a_biplot(F, U).figure.axes
    assert_allclose(dots(ax), F)
    assert_allclose(dots(ax, "D"), np.outer([-15, -1, 0, 7, 9], U[0]), atol=1e-9)
    assert_allclose(single_arrows(ax), 15 * U)
    assert_allclose([text.xy for text in ax.texts if text.get_text() == "Daisies"], [(12, -9)])


@pytest.mark.parametrize(("percent", "factors"), [(0, 1), (100, np.sqrt([125, 25]))])
def test_the_two_scalings_of_the_quadrats(percent, factors):
    [ax] = panels_at(biplots.scalings(), percent=percent)
    assert_same_but_for_size_and_flips(dots(ax), F / factors)
    assert_same_but_for_size_and_flips(single_arrows(ax), U * factors)


@pytest.mark.parametrize("correlation", [1, 0, -0.6])
def test_a_and_b_differ_only_in_the_panel_of_pc3(correlation):
    left, right = panels_at(biplots.close_arrows(), correlation=correlation)
    assert (left.get_ylabel(), right.get_ylabel()) == ("Correlation with PC2", "Correlation with PC3")
    a, b = np.column_stack([single_arrows(left), single_arrows(right)[:, 1]])
    assert_allclose(a[:2], b[:2], atol=1e-6)
    assert_allclose([a @ a, b @ b, a @ b], [1, 1, correlation], atol=1e-6)


@pytest.mark.parametrize("hellinger", [False, True])
@pytest.mark.parametrize("number", [1, 2])
def test_the_deserts_points_and_named_arrows(number, hellinger):
    counts = datasets.portal().data
    X = np.sqrt(counts.div(counts.sum(axis=1), axis=0)) if hellinger else counts
    fit = fitted(X)
    factors = np.sqrt(fit.explained_variance_) if number == 2 else 1
    tips = pd.DataFrame(fit.components_.T * factors, counts.columns)
    longest = (tips**2).sum(axis=1).nlargest(8).index
    [ax] = panels_at(biplots.rodents(counts), scaling=number, hellinger=hellinger)
    assert [text.get_text() for text in ax.texts] == list(longest)
    assert_same_but_for_size_and_flips(thin_arrows(ax), np.array(tips.loc[longest]))
    assert_same_but_for_size_and_flips(dots(ax), fit.transform(np.array(X)) / factors)


def test_the_alt_text_names_the_longest_arrow_and_not_the_largest_variance():
    # Pike and perch vary together, so they divide PC1 between them. Trout has PC2 to itself.
    fish = pd.DataFrame({"pike": [0, 10, 0, 10], "perch": [1, 9, 1, 9], "trout": [0, 0, 3, 3]})
    assert "trout has the longest" in biplots.rodents(fish).alt


@pytest.mark.parametrize("hellinger", [False, True])
def test_the_horseshoe_is_the_map_of_the_sites_in_the_left_panel(hellinger):
    left, right = panels_at(biplots.horseshoe(), length=8, hellinger=hellinger)
    places = dots(left, "os^")[:, 0]
    assert_allclose(np.sort(places), np.linspace(-4, 4, 15), atol=1e-9)
    assert (dots(left, "s")[0, 0], dots(left, "^")[0, 0]) == (-4, 4)
    X = 50 * np.exp(-(np.subtract.outer(places, np.arange(-6, 7)) ** 2) / 2)
    assert_allclose((X**2).sum(axis=1), 4430, rtol=0.001)
    X = np.sqrt(X / X.sum(axis=1, keepdims=True)) if hellinger else X
    assert_same_but_for_size_and_flips(dots(right, "os^"), fitted(X).transform(X))


def test_equilibrium_names_the_arrows_outside_its_circle_and_no_name_covers_another():
    angles, lengths = np.radians(np.arange(0, 100, 10)), np.array([0.6] * 8 + [0.29, 0.1])
    tips = pd.DataFrame(np.transpose([np.cos(angles), np.sin(angles)] * lengths))
    tips = tips.rename(lambda number: f"Scardinius erythrophthalmus {number}")
    [ax] = biplot_figures.equilibrium(tips, 0.3).figure.axes
    assert_allclose(np.hypot(*ax.lines[2].get_xydata().T), 0.3)
    assert_allclose(thin_arrows(ax), tips[:8])
    for text, (name, tip) in zip(ax.texts, tips[:8].iterrows(), strict=True):
        assert text.get_text().split() == name.split()
        assert_allclose(text.xy, tip)
    boxes = [Text.get_window_extent(text) for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_only_arrow_a_is_long_and_opposite_to_z():
    [ax] = biplot_figures.four_arrows().figure.axes
    tips = {text.get_text(): np.array(text.xy) for text in ax.texts if text.get_text()}
    assert_allclose([tips[letter] @ tips["Z"] for letter in "abcd"], [-0.9, 0, -0.3, 0.85], atol=0.05)


def with_own_table(lesson, opening, table, groups):
    """Run the imports, and every cell below the one that chooses the data."""
    cells = [
        cell.source for cell in nbformat.read(lesson_numbered(lesson), as_version=4).cells if cell.cell_type == "code"
    ]
    [start] = [i for i, code in enumerate(cells) if code.startswith(opening)]
    names = {"table": table, "groups": groups}
    with np.printoptions():
        for code in [cells[0], *cells[start + 1 :]]:
            if "check(" not in code and "widgets." not in code:
                exec(code, names)
    pyplot.close("all")
    return names


def test_exercise_5_of_lesson_06_follows_the_table():
    penguins = datasets.penguins()
    question = with_own_table(6, "wine = ", penguins.data, penguins.labels["species"])["what_drives_pc2"]
    assert [name for name in [*penguins.data, "colour"] if check(question, name)] == ["bill_depth_mm"]
    assert check(longest_bar({"hue": 0.3, "color_intensity": -0.5}), "colour intensity")


def test_exercise_5_of_lesson_07_follows_the_table():
    # Pike against perch makes PC1. Only the trout tell the springs from the other sites.
    fish = pd.DataFrame({"pike": [90, 5, 80, 4], "perch": [4, 88, 5, 82], "trout": [0, 1, 20, 22]})
    names = with_own_table(7, "portal = ", fish, pd.Series(["lake", "lake", "spring", "spring"]))
    assert (names["lowest"], names["highest"]) == ("lake", "spring")
    assert [name for name in [*fish, "PB"] if check(names["who_gains_behind_the_fence"], name)] == ["trout"]


def test_a_gain_has_a_direction_and_may_be_nearly_tied():
    question = largest_gain({"pike": -0.9, "perch": 0.5, "trout": 0.49, "eel": 0.4})
    assert [name for name in ("pike", "perch", "trout", "eel") if check(question, name)] == ["perch", "trout"]
    assert "does not gain" in check(question, "pike").message
    with pytest.raises(ValueError, match="two groups"):
        largest_gain({"pike": 0, "perch": 0})
