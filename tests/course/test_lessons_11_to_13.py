"""What the pictures of lessons 11 to 13 show, and the numbers that their text quotes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.decomposition import PCA

from pcalab import datasets
from pcalab.figures.gaps import one_gap
from pcalab.figures.practice import two_maps
from pcalab.widgets.gaps import hiding, refilling
from pcalab.widgets.your_data import workbench

LAWN = np.array([[8, 1, 24], [16, 7, 28], [20, 10, 30], [24, 13, 32], [32, np.nan, 36]])


def dots(ax, marker):
    return np.vstack([line.get_xydata() for line in ax.lines if line.get_marker() == marker])


def numbered(ax):
    return {text.get_text(): text.get_position() for text in ax.texts if text.get_text().isdigit()}


def drawn(widget, **setting):
    """Return the panels with the marks of one frame on them, and that frame's numbers."""
    frame = widget.frame(**setting)
    return widget.painter.figure.axes, dict(frame.numbers)


def test_the_practice_run_of_lesson_11():
    bench = workbench()
    assert bench.analysis.data.shape == (342, 5)
    bench.choices["transform"].value = "standardize"
    U = bench.analysis.result.eigenvectors[:, :2]
    year = list(bench.analysis.data).index("year")
    assert np.linalg.norm(U, axis=1).argmax() == year and U[year, 1] > 0.98

    [button] = [each for each in bench.panes["cautions"].buttons if each.description == "Leave it out"]
    button.click()
    assert "1 by the broken stick, 1 by parallel analysis" in bench.panes["summary"].value
    bench.looks["colour"].value = "sex"
    data, ax = bench.analysis.data, bench.stages.figure.axes[0]
    pca = PCA(2)
    F = pca.fit_transform((data - data.mean()) / data.std())
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("PC1 (68.8%)", "PC2 (19.3%)")
    assert set(data.columns[abs(pca.components_[1]) > 0.5]) == {"bill_length_mm", "bill_depth_mm"}
    assert_allclose(bench.analysis.result.scores[:, :2], F, atol=1e-9)
    labels = bench.table.labels.loc[data.index]
    for species in labels["species"].unique():
        males, females = (F[(labels["species"] == species) & (labels["sex"] == sex)] for sex in ("male", "female"))
        assert np.all(males.mean(axis=0) > females.mean(axis=0) + 0.5)


def test_the_friends_map_has_only_pc1_flipped():
    F = np.array([[-15, 5], [-5, -5], [0, 0], [5, -5], [15, 5]])
    panels = two_maps(datasets.quadrats()).figure.axes
    for ax, title, sign in zip(panels, ("Yours", "Your friend's"), (1, -1), strict=True):
        assert (ax.get_title("left"), ax.get_xlabel(), ax.get_ylabel()) == (title, "PC1", "PC2")
        assert_allclose([numbered(ax)[number] for number in "12345"], F * [sign, 1], atol=1e-9)


def test_random_tables_often_reach_the_eigenvalue_of_question_10():
    tables = np.random.default_rng(0).normal(size=(200, 6, 30))
    assert np.mean([np.linalg.eigvalsh(np.corrcoef(table))[-1] >= 1.6 for table in tables]) > 0.4


def test_the_gap_is_drawn_at_the_mean_of_its_column():
    [ax] = one_gap(LAWN).figure.axes
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Daisies", "Clover")
    assert numbered(ax) == {"1": (8, 1), "2": (16, 7), "3": (20, 10), "4": (24, 13)}
    assert_allclose(dots(ax, "X"), [[32, 7.75]])
    assert [line.get_xdata()[0] for line in ax.lines if line.get_linestyle() == ":"] == [32]


@pytest.mark.parametrize("rounds", [0, 1, 20])
def test_refilling_draws_each_rounds_own_mean_and_axis(rounds):
    table, guesses = np.nan_to_num(LAWN, nan=7.75), []
    for _ in range(rounds + 1):
        guesses.append(table[4, 1])
        pca = PCA(1).fit(table)
        table[4, 1] = pca.inverse_transform(pca.transform(table))[4, 1]
    (left, right), numbers = drawn(refilling(LAWN), number=rounds)
    assert_allclose(numbered(left)["5"], [32, guesses[-1]])
    assert_allclose(dots(left, "+"), [pca.mean_[:2]])
    assert_allclose(dots(right, "o"), list(enumerate(guesses)))
    [line] = [line for line in left.lines if line.get_linewidth() == 1.8]
    slope = pca.components_[0, 1] / pca.components_[0, 0]
    assert_allclose(np.polyfit(*line.get_data(), 1), [slope, pca.mean_[1] - 20 * slope], atol=1e-9)
    assert numbers["Share of PC1"] == f"{pca.explained_variance_ratio_[0]:.1%}"
    assert numbers["Rebuilt from PC1"] == f"{table[4, 1]:.2f}"


def share_of_pc1(table):
    return 100 * np.linalg.eigvalsh(np.corrcoef(table.T))[-1] / table.shape[1]


@pytest.mark.parametrize(("part", "complete", "error"), [(0.1, 42, "0.81"), (0.2, 7, "0.81")])
def test_hiding_draws_each_method_in_its_own_place(part, complete, error):
    wine = datasets.wine().data
    Z = ((wine - wine.mean()) / wine.std()).to_numpy()
    hidden = np.random.default_rng(0).random(Z.shape) < part
    by_mean = np.where(hidden, np.nanmean(np.where(hidden, np.nan, Z), axis=0), Z)
    (left, middle, right), numbers = drawn(hiding(), part=part)

    assert_allclose(dots(left, "x"), np.column_stack([Z[hidden], by_mean[hidden]]))
    true, filled = dots(left, "o").T
    assert_allclose(true, Z[hidden])
    assert numbers["Error of refilling"] == f"{np.sqrt(np.mean((filled - true) ** 2)):.2f}" == error
    refilled = Z.copy()
    refilled[hidden] = filled

    assert numbers["Complete rows"] == f"{complete} of 178"
    assert [label.get_text() for label in right.get_xticklabels()] == ["drop", "mean", "refill"]
    assert_allclose([bar.get_height() for bar in middle.patches], [100 * complete / 178, 100, 100])
    shares = [share_of_pc1(table) for table in (Z[~hidden.any(axis=1)], by_mean, refilled)]
    assert_allclose([bar.get_height() for bar in right.patches], shares)
    assert_allclose(right.collections[0].get_segments()[0][:, 1], share_of_pc1(Z))
