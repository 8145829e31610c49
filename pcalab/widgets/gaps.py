"""Widgets for lesson 13."""

from functools import lru_cache
from itertools import islice

import numpy as np

from pcalab import datasets, gaps, pca
from pcalab.plots import marks, quadrats
from pcalab.plots.style import BLUE, FAINT, GREY, INK, ORANGE, Look, frame, key, panels, plane
from pcalab.widgets.machinery.controls import choice, ladder, slider, switch
from pcalab.widgets.machinery.explorer import Explorer, Numbers

ONE_GAP = np.array([[8, 1, 24], [16, 7, 28], [20, 10, 30], [24, 13, 32], [32, np.nan, 36]])
ROUNDS = 20
MOST_ROUNDS = 150


def refilling() -> Explorer:
    """Follow the one filled cell from the mean to where it settles."""
    tables = list(islice(gaps.refills(ONE_GAP, 1, scale=False, shrink=False), ROUNDS + 2))
    guesses = np.array([table[4, 1] for table in tables])
    figure, (left, right) = panels(4.4, 3.6, height=3.2)
    plane(left, (4, 38), (-2, 23), quadrats.SPECIES, "The filled table, and its PC1")
    frame(right, (-0.7, ROUNDS + 0.7), (0, 21), ("Round", "Filled value"))
    right.set_xticks(range(0, ROUNDS + 1, 5))
    right.set_yticks(range(0, 21, 5))

    def draw(number: int) -> Numbers:
        result = pca(tables[number], 1)
        marks.line_through(left, result.mean[:2], result.eigenvectors[:2, 0])
        marks.dots(left, result.mean[:2], marker="+", color=INK, markersize=24, markeredgewidth=1.6)
        marks.numbered_dots(left, tables[number][:, :2])
        right.plot(range(number + 1), guesses[: number + 1], "o-", color=BLUE, markersize=4)
        return {
            "Filled value": f"{guesses[number]:.2f}",
            "Mean of clover (+)": f"{result.mean[1]:.2f}",
            "Share of PC1": f"{result.explained[0]:.1%}",
            "Rebuilt from PC1": f"{guesses[number + 1]:.2f}",
        }

    alt = "Round by round the filled quadrat climbs toward the row of the others, and the axis turns to meet it."
    return Explorer(figure, draw, alt, still={"number": ROUNDS}, play="number", number=slider("Round", 0, 0, ROUNDS))


def hiding() -> Explorer:
    """Hide cells of a complete table, and compare dropping rows, filling with the mean, and refilling."""
    tables = {
        "wines": datasets.wine().data.to_numpy(),
        "penguins": datasets.penguins().data.to_numpy(),
        "spectra": datasets.tecator().data.to_numpy()[::2, ::4],
    }
    figure, (left, middle, right) = panels(3.3, 2.3, 2.4, height=3.3)
    plane(left, (-3.4, 3.4), (-3.4, 3.4), ("True value (standardized)", "Filled value"))
    left.plot([-4, 4], [-4, 4], color=FAINT, zorder=0)
    by_mean: Look = {"marker": "x", "color": ORANGE, "markeredgewidth": 1, "markersize": 3.5, "linestyle": ""}
    refilled: Look = {"marker": "o", "color": BLUE, "markersize": 3, "linestyle": ""}
    key(left, {"mean": by_mean, "refilled": refilled}, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    for ax, title in ((middle, "Samples kept (%)"), (right, "PC1's share (%)")):
        frame(ax, (0.4, 3.6), (0, 112), title=title)
        ax.set_xticks([1, 2, 3], ["drop", "mean", "refill"])
    right.set_xlabel("dashed: with nothing hidden", size=9)

    @lru_cache(maxsize=64)
    def trial(name: str, part: float, k: int, shrink: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray, bool]:
        Z = (tables[name] - tables[name].mean(axis=0)) / tables[name].std(axis=0, ddof=1)
        hidden = np.random.default_rng(0).random(Z.shape) < part
        hidden[hidden.all(axis=1), 0] = False
        return Z, hidden, *gaps.settle(np.where(hidden, np.nan, Z), k, True, MOST_ROUNDS, shrink, within=0.01)

    def draw(name: str, part: float, k: int, shrink: bool) -> Numbers:
        Z, hidden, filled, is_settled = trial(name, part, k, shrink)
        means = np.where(hidden, np.mean(Z, axis=0, where=~hidden), Z)
        complete = Z[~hidden.any(axis=1)]
        marks.dots(left, np.column_stack([Z[hidden], means[hidden]]), **by_mean)
        marks.dots(left, np.column_stack([Z[hidden], filled[hidden].clip(-3.3, 3.3)]), **refilled)
        colours = [GREY, ORANGE, BLUE]
        marks.bars(middle, [100 * len(complete) / len(Z), 100, 100], color=colours)
        shares = [
            100 * pca(each, 1, scale=True).explained[0] if len(each) > 2 else 0 for each in (complete, means, filled, Z)
        ]
        marks.bars(right, shares[:3], None, color=colours)
        marks.segments(right, (0.4, shares[3]), (3.6, shares[3]), color=INK, linestyle="--")
        for place, share in enumerate(shares[:3], start=1):
            marks.write(
                right,
                place,
                5,
                f"{share:.0f}" if share else "none",
                size=9,
                color="white" if share and place != 2 else INK,
            )
        errors = [np.sqrt(np.mean((each - Z)[hidden] ** 2)) for each in (means, filled)]
        return {
            "Error of the mean": f"{errors[0]:.2f}",
            "Error of refilling": f"{errors[1]:.2f}",
            "Complete rows": f"{len(complete)} of {len(Z)}",
            "Refilling": "settled" if is_settled else f"not settled in {MOST_ROUNDS} rounds",
        }

    return Explorer(
        figure,
        draw,
        "Filled values against true ones, and bars for the samples kept and the share of PC1 under each remedy.",
        still={"name": "spectra"},
        name=choice("Table", list(tables)),
        part=ladder("Hidden", 0.1, {f"{percent}%": percent / 100 for percent in (2, 5, 10, 20, 30)}),
        k=slider("Axes k", 2, 1, 3),
        shrink=switch("Shrink the axes", True),
    )
