"""Lesson 16's code and pictures, against scipy, scikit-learn and numbers from vegan 2.7."""

import itertools
import re

import nbformat
import numpy as np
import pandas as pd
import pytest
from common import ROOT, aligned
from numpy.testing import assert_allclose
from scipy import stats
from sklearn.decomposition import PCA
from sklearn.linear_model import LinearRegression

from pcalab import datasets
from pcalab.exercises import check
from pcalab.widgets import redundancy as widgets

CELLS = nbformat.read(ROOT / "notebooks/16_redundancy.ipynb", as_version=4).cells
PORTAL = datasets.portal()
COUNTS, FENCES = np.array(PORTAL.data), np.array(PORTAL.labels["plot_type"])
HELLINGER = np.sqrt(COUNTS / COUNTS.sum(axis=1, keepdims=True))


@pytest.fixture(scope="module")
def lesson():
    """The lesson's names after a run without its widgets and exercises. Each figure is kept under its own name."""
    names = {}
    with np.printoptions():
        for cell in CELLS:
            if cell.cell_type == "code" and "check(" not in cell.source and not cell.source.startswith("widgets."):
                exec(re.sub(r"(?m)^figures\.(\w+)", r"\1 = figures.\1", cell.source), names)
    return names


def rda(X, kinds):
    """Return the sites' scores, the weights and the shares, from a regression on columns of zeros and ones."""
    causes = pd.get_dummies(kinds, drop_first=True).to_numpy(float)
    fit = PCA(svd_solver="full").fit(LinearRegression().fit(causes, X).predict(causes))
    return fit.transform(X), fit.components_.T, fit.explained_variance_ / X.var(axis=0, ddof=1).sum()


def drawn_groups(ax):
    """Return the sites and the hollow mark that have the shape of each name in the legend."""
    found = {}
    for text, handle in zip(ax.get_legend().texts, ax.get_legend().legend_handles, strict=True):
        alike = [line for line in ax.lines if line.get_marker() == handle.get_marker() and len(line.get_xydata())]
        if handle.get_marker() != "None":
            sites, mean = sorted(alike, key=lambda line: line.get_markerfacecolor() == "none")
            found[text.get_text()] = sites.get_xydata(), mean.get_xydata()[0]
    return found


def assert_shows(ax, F, kinds):
    drawn = drawn_groups(ax)
    assert list(drawn) == sorted(set(kinds))
    expected = F[np.argsort(kinds, kind="stable"), :2]
    assert_allclose(aligned(np.vstack([sites for sites, _ in drawn.values()]), expected), expected, atol=1e-9)
    for sites, mean in drawn.values():
        assert_allclose(mean, sites.mean(axis=0), atol=1e-9)


def test_the_desert_gives_what_vegan_gives(lesson):
    assert_allclose(lesson["desert_rda"].eigenvalues[:4], [0.0864055, 0.0400118, 0.0029468, 0.0014584], atol=1e-7)
    assert lesson["real"] == pytest.approx(0.6223331)
    assert (lesson["real"] - lesson["by_chance"]) / (1 - lesson["by_chance"]) == pytest.approx(0.5428243)


def test_the_explained_share_of_one_species_gives_the_f_of_an_anova(lesson):
    share = lesson["explained_share"](lesson["rodents"][:, 2:3], FENCES)
    F = stats.f_oneway(*(HELLINGER[kind == FENCES, 2] for kind in set(FENCES))).statistic
    assert (share / 4) / ((1 - share) / 19) == pytest.approx(F)


def test_the_table_of_all_ten_arrangements(lesson):
    rows = re.findall(r"\| \**(\d), (\d), (\d)[^|]*\| \**(\d+)%\** \| (yes|no) \|", "".join(c.source for c in CELLS))
    assert sorted(row[1:3] for row in rows) == list(itertools.combinations("23456", 2))
    for *sites, percent, verdict in rows:
        share = rda(lesson["X"], np.isin(list("123456"), sites))[2].sum()
        assert (f"{100 * share:.0f}", share > 0.2999) == (percent, verdict == "yes")


def test_the_regression_is_scikit_learns(lesson):
    causes = np.random.default_rng(0).normal(3, size=(24, 2))
    expected = LinearRegression().fit(causes, HELLINGER).predict(causes) - HELLINGER.mean(axis=0)
    assert_allclose(lesson["fit_by_regression"](lesson["rodents"], list(causes.T)), expected, atol=1e-9)


def test_the_picture_of_the_meadow(lesson):
    [ax] = lesson["sites_and_means"].figure.axes
    assert_shows(ax, lesson["X"], lesson["kinds"])
    assert [text.get_text() for text in ax.texts] == list("123456")
    assert_allclose([text.get_position() for text in ax.texts], lesson["X"], atol=1.5)


def test_the_map_of_the_desert(lesson):
    [ax], (F, U, _) = lesson["rda_map"].figure.axes, rda(HELLINGER, FENCES)
    assert_shows(ax, F, FENCES)
    assert [ax.get_xlabel(), ax.get_ylabel()] == [
        "RDA1 (41% of the total variance)",
        "RDA2 (19% of the total variance)",
    ]
    tips = pd.DataFrame({text.get_text(): text.xy for text in ax.texts}).T
    assert set(tips.index) == {"DM", "DO", "DS", "RM", "PM", "PB", "PF", "PP"}
    weights = U[PORTAL.data.columns.get_indexer(tips.index), :2]
    assert_allclose(tips / abs(tips.to_numpy()).max(), weights / abs(weights).max(), atol=1e-9)
    means = {name: mean for name, (_, mean) in drawn_groups(ax).items()}
    assert means["Control"][0] > 0 < tips.loc["DM", 0] and means["Long-term Krat Exclosure"][1] > 0 < tips.loc["PB", 1]


def test_the_triplot_of_the_meadow(lesson):
    [ax], X = lesson["triplot"].figure.axes, lesson["X"]
    causes = np.column_stack([lesson["fence"], lesson["moisture"]])
    regression = LinearRegression().fit(causes, X)
    assert_shows(ax, PCA().fit(regression.predict(causes)).transform(X), lesson["kinds"])
    assert (ax.get_xlabel()[:9], ax.get_ylabel()[:9]) == ("RDA1 (65%", "RDA2 (30%")
    tips = {text.get_text(): np.array(text.xy) for text in ax.texts if text.get_text().isalpha()}
    species = np.array([tips["Daisies"], tips["Clover"]]) / np.linalg.norm(tips["Clover"])
    drawn = drawn_groups(ax)
    assert_allclose(np.vstack([drawn["open"][0], drawn["fenced"][0]]) @ species.T, lesson["Y"], atol=1e-9)
    assert_allclose(species @ tips["Moisture"] / np.linalg.norm(tips["Clover"]), regression.coef_[:, 1])

    seventh = np.array([7, -7])
    assert seventh @ tips["Moisture"] > 0 > seventh @ tips["Daisies"]
    assert np.linalg.norm(seventh - drawn["open"][1]) < np.linalg.norm(seventh - drawn["fenced"][1])


def test_what_the_text_says_about_single_kinds(lesson):
    assert PORTAL.data["DS"].groupby(FENCES).mean().round()[["Spectab exclosure", "Control"]].tolist() == [260, 174]
    spreads = pd.DataFrame(HELLINGER).groupby(FENCES).var().sum(axis=1).round(2)
    assert (spreads.pop("Rodent Exclosure"), spreads.min(), spreads.max()) == (0.17, 0.04, 0.08)
    rest, rng = FENCES != "Rodent Exclosure", np.random.default_rng(0)
    Y, kinds, share = HELLINGER[rest] - HELLINGER[rest].mean(axis=0), FENCES[rest], lesson["explained_share"]
    assert max(share(Y, rng.permutation(kinds)) for _ in range(999)) < share(Y, kinds)


@pytest.mark.parametrize("answer", [7 / 199, 0.0352, 7 / 200])
def test_a_p_value_without_the_real_fences_is_recognized(answer):
    assert "Add 1 to the top" in check("p_value_by_hand", answer).message


def test_the_histogram_holds_every_shuffle(lesson):
    [ax] = lesson["shuffles"].figure.axes
    middles, heights = np.transpose([(bar.get_center()[0], bar.get_height()) for bar in ax.patches])
    assert heights.sum() == 999 and np.average(middles, weights=heights) == pytest.approx(4 / 23, abs=0.01)
    assert ax.lines[0].get_xdata()[0] == pytest.approx(0.6223331)


@pytest.mark.parametrize(("distance", "numbers"), [(2, ["2%", "85°"]), (10, ["30%", "81°"]), (30, ["79%", "2°"])])
def test_only_pc1_turns_as_the_means_move_apart(lesson, distance, numbers):
    X = lesson["Y"] + (distance / 10 - 1) * lesson["fitted"]
    widget = widgets.fence_effect()
    assert list(widget.frame(distance=distance).numbers.values()) == numbers
    [ax] = widget.painter.figure.axes
    assert_shows(ax, X, lesson["kinds"])
    looks = {
        text.get_text(): each for text, each in zip(ax.get_legend().texts, ax.get_legend().get_lines(), strict=True)
    }
    for name, (x, y) in {"PC1": PCA(1).fit(X).components_[0], "RDA1": (0.8, 0.6)}.items():
        [line] = [line for line in ax.lines if line.get_color() == looks[name].get_color() and len(line.get_xydata())]
        assert_allclose(line.get_xydata() @ [y, -x], 0, atol=1e-9)


def test_the_shuffles_are_those_of_the_lessons_test(lesson):
    widget, rng = widgets.shuffled_fences(lesson["rodents"], FENCES), np.random.default_rng(0)
    left, right = widget.painter.figure.axes
    for number, kinds in enumerate([FENCES, rng.permutation(FENCES), rng.permutation(FENCES)]):
        numbers, (F, _, shares) = widget.frame(number=number).numbers, rda(HELLINGER, kinds)
        assert_shows(left, F, kinds)
        assert numbers["Explained share"] == f"{shares.sum():.0%}"
        assert [left.get_xlabel(), left.get_ylabel()] == [f"RDA1 ({shares[0]:.0%})", f"RDA2 ({shares[1]:.0%})"]
    across = {name: mean[0] for name, (_, mean) in drawn_groups(left).items()}
    assert across.pop("Spectab exclosure") > 1.5 * max(map(abs, across.values())), "as the explanation says"

    assert widget.frame(number=30).numbers["Average of the shuffles so far"] == "17%"
    real, dots = right.lines
    assert real.get_ydata()[0] == pytest.approx(0.6223331)
    assert_allclose(dots.get_xydata(), np.column_stack([range(1, 31), lesson["shuffled"][:30]]))
    assert f"{dots.get_ydata().max():.0%}" == "30%"


def test_two_kinds_are_drawn_against_the_first_axis_of_the_misses():
    kinds = np.where(FENCES == "Control", "open", "fenced")
    misses = HELLINGER - pd.DataFrame(HELLINGER).groupby(kinds).transform("mean").to_numpy()
    widget = widgets.shuffled_fences(HELLINGER, kinds)
    left = widget.painter.figure.axes[0]
    assert_shows(left, np.column_stack([rda(HELLINGER, kinds)[0][:, 0], PCA(1).fit_transform(misses)]), kinds)
    assert left.get_ylabel().startswith("PC1 of the misses")
    with pytest.raises(ValueError, match="two kinds"):
        widgets.shuffled_fences(HELLINGER)


def test_the_function_of_exercise_5_is_judged_like_scikit_learns():
    assert check("rda_shares", lambda X, kinds: rda(X, kinds)[2][:2]).passed
    assert not check("rda_shares", lambda X, kinds: rda(X, np.sort(kinds))[2][:2]).passed
