"""Widgets for lesson 13."""

from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from pcalab import datasets, gaps, pca
from pcalab.plots import marks
from pcalab.plots.inputs import ONE_GAP, shown, with_one_gap
from pcalab.plots.style import BLUE, FAINT, GREY, INK, ORANGE, Look, around, frame, key, panels, plane
from pcalab.widgets.machinery.controls import choice, ladder, slider, switch
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

ROUNDS = 20
MOST_ROUNDS = 150


def refilling(table: Any = None) -> Explorer:
    """Follow the one filled cell from the mean to where it settles."""
    data, X, row, pair = with_one_gap(ONE_GAP if table is None else table)
    tables = list(islice(gaps.refills(X, 1, scale=False, shrink=False), ROUNDS + 2))
    guesses, names = np.array([each[row, pair[1]] for each in tables]), [data.names[j] for j in pair]
    figure, (left, right) = panels(4.4, 3.6, height=3.2)
    plane(left, *around(np.vstack(tables)[:, pair], 0.16), names, "The filled table, and its PC1")
    frame(right, (-0.7, ROUNDS + 0.7), left.get_ylim(), ("Round", "Filled value"))
    right.set_xticks(range(0, ROUNDS + 1, 5))
    digits = 2 + data.digits

    def draw(number: int) -> Numbers:
        result = pca(tables[number], 1)
        marks.line_through(left, result.mean[pair], result.eigenvectors[pair, 0])
        marks.dots(left, result.mean[pair], marker="+", color=INK, markersize=24, markeredgewidth=1.6)
        marks.numbered_dots(left, tables[number][:, pair])
        right.plot(range(number + 1), guesses[: number + 1], "o-", color=BLUE, markersize=4)
        return {
            "Filled value": f"{guesses[number]:.{digits}f}",
            f"Mean of {names[1].lower()} (+)": f"{result.mean[pair[1]]:.{digits}f}",
            "Share of PC1": f"{result.explained[0]:.1%}",
            "Rebuilt from PC1": f"{guesses[number + 1]:.{digits}f}",
        }

    alt = "In each round, the sample with the gap moves closer to PC1, and PC1 turns a little."
    return Explorer(figure, draw, alt, fixed_backdrop=True, play="number", number=slider("Round", 0, 0, ROUNDS))


def hiding(table: Any = None) -> Explorer:
    """Hide cells of a complete table, and compare dropping rows, filling with the mean, and refilling."""
    if table is None:
        bundled = {"wines": datasets.wine().data, "penguins": datasets.penguins().data}
        tables = {
            name: each.to_numpy()
            for name, each in (bundled | {"spectra": datasets.tecator().data.iloc[::2, ::4]}).items()
        }
    else:
        X = shown(table, rows=(20, 5000), columns=(3, 200)).X
        tables = {"yours": X[:, np.ptp(X, axis=0) > 0]}
    figure, (left, middle, right) = panels(3.3, 2.3, 2.4, height=3.3)
    plane(left, (-3.4, 3.4), (-3.4, 3.4), ("True value (standardized)", "Filled value"))
    left.plot([-4, 4], [-4, 4], color=FAINT, zorder=0)
    by_mean: Look = {"marker": "x", "color": ORANGE, "markeredgewidth": 1, "markersize": 3.5, "linestyle": ""}
    refilled: Look = {"marker": "o", "color": BLUE, "markersize": 3, "linestyle": ""}
    key(left, {"mean": by_mean, "refilled": refilled}, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    for ax, title in ((middle, "Samples kept (%)"), (right, "PC1's share (%)")):
        frame(ax, (0.4, 3.6), (0, 112), title=title)
        ax.set_xticks([1, 2, 3], ["drop", "mean", "refill"])
    right.set_xlabel("dashed: the complete table", size=9)

    @lru_cache(maxsize=64)
    def trial(name: str, part: float, k: int, shrink: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray, bool]:
        Z = (tables[name] - tables[name].mean(axis=0)) / tables[name].std(axis=0, ddof=1)
        hidden = np.random.default_rng(0).random(Z.shape) < part
        hidden[hidden.all(axis=1), 0] = False
        hidden[0, 1] |= not hidden.any()
        return Z, hidden, *gaps.settle(np.where(hidden, np.nan, Z), k, True, MOST_ROUNDS, shrink, within=0.01)

    def draw(part: float, k: int, shrink: bool, name: str = "yours") -> Numbers:
        Z, hidden, filled, is_settled = trial(name, part, k, shrink)
        means = np.where(hidden, np.mean(Z, axis=0, where=~hidden), Z)
        complete = Z[~hidden.any(axis=1)]
        marks.dots(left, np.column_stack([Z[hidden], means[hidden]]), **by_mean)
        marks.dots(left, np.column_stack([Z[hidden], filled[hidden].clip(-3.3, 3.3)]), **refilled)
        colours = [GREY, ORANGE, BLUE]
        marks.bars(middle, [100 * len(complete) / len(Z), 100, 100], color=colours)
        shares = [
            100 * pca(each[:, np.ptp(each, axis=0) > 0], 1, scale=True).explained[0] if len(each) > 2 else 0
            for each in (complete, means, filled, Z)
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
            "Error of filling with the mean": f"{errors[0]:.2f}",
            "Error of refilling": f"{errors[1]:.2f}",
            "Complete rows": f"{len(complete)} of {len(Z)}",
            "Refilling": "converged" if is_settled else f"not converged in {MOST_ROUNDS} rounds",
        }

    which = {"name": choice("Table", list(tables))} if table is None else {}
    return Explorer(
        figure,
        draw,
        "A plot of filled values against true values. Bars show the samples kept and the share of PC1 for each method.",
        fixed_backdrop=True,
        **which,
        part=ladder("Hidden", 0.1, {f"{percent}%": percent / 100 for percent in (2, 5, 10, 20, 30)}),
        k=slider("Axes k", 2, 1, min(3, *(each.shape[1] - 1 for each in tables.values()))),
        shrink=switch("Shrink the axes", True),
    )
