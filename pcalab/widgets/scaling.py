"""Widgets for lesson 06."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from pcalab import datasets, pca, steps
from pcalab.plots import marks
from pcalab.plots.style import BLUE, FAINT, GREY, RED, Look, frame, key, panels, plane
from pcalab.widgets.machinery.controls import choice, grid, ladder, switch
from pcalab.widgets.machinery.explorer import Explorer, Numbers

if TYPE_CHECKING:
    import pandas as pd

# The ddof of each program's eigenvalues and of its standard deviations, and its rule for signs.
PROGRAMS = {
    "prcomp": (1, 1, "none"),
    "princomp": (0, 0, "first entry positive"),
    "vegan": (1, 1, "none"),
    "ade4": (0, 0, "none"),
    "FactoMineR": (0, 0, "sum positive"),
    "scikit-learn": (1, 0, "largest entry positive"),
}


def changing_unit(table: pd.DataFrame, groups: pd.Series, label: str, units: Mapping[str, float], alt: str) -> Explorer:
    """Measure the table's last column in each of the units."""
    X, names, p = table.to_numpy(), groups.to_numpy(dtype=str), table.shape[1]
    figure, (left, right) = panels(3.2, 4.8, height=3.4)
    frame(left, (-1.05, 1.05), (p - 0.4, -0.6), ("Weight on PC1", ""))
    left.set_yticks(range(p), [name.removesuffix("_g").partition("_of_diluted")[0] for name in table], size=8)
    left.axvline(0, color=GREY, linewidth=0.8)
    plane(right, (-1.1, 1.1), (-0.95, 0.95), ("PC1", "PC2"))
    right.set(xticks=[], yticks=[])
    marks.group_key(
        right, list(np.unique(names)), loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=0.5
    )

    def draw(unit: float, scale: bool) -> Numbers:
        result = pca(X / np.append(np.ones(p - 1), unit), 2, scale=scale)
        marks.segments(
            left,
            np.outer(range(p), (0, 1)),
            np.column_stack([result.eigenvectors[:, 0], range(p)]),
            color=[BLUE] * (p - 1) + [RED],
            linewidth=9,
        )
        marks.grouped_dots(right, result.scores / abs(result.scores / (1, 0.9)).max(), names, markersize=3.5)
        own = (result.deviation[-1] / result.units[-1]) ** 2
        return {
            "Its variance": f"{own:,.2f}",
            "Its part of the total variance": f"{own / result.total_variance:.1%}",
            "Its weight on PC1": f"{result.eigenvectors[-1, 0]:z.2f}",
            "Share of PC1": f"{result.explained[0]:.1%}",
        }

    return Explorer(
        figure,
        draw,
        alt,
        still={"unit": max(units.values())},
        unit=ladder(label, 1, units),
        scale=switch("Standardize"),
    )


def penguin_units() -> Explorer:
    """Weigh the penguins in other units."""
    birds, units = (
        datasets.penguins(),
        {"1 g": 1, "10 g": 10, "1 oz": 28.35, "50 g": 50, "100 g": 100, "1 lb": 453.6, "1 kg": 1000},
    )
    alt = "The weights on PC1, beside the score plot. Body mass rules both in grams, and drops out in kilograms."
    return changing_unit(birds.data, birds.labels["species"], "Unit of body mass", units, alt)


def wine_units() -> Explorer:
    """Measure the wines' proline in larger units."""
    wines, units = datasets.wine(), {f"× {factor:,}": factor for factor in (1, 3, 10, 30, 100, 1000)}
    alt = "With proline in its own unit, its weight on PC1 is 1 and the other twelve are near 0."
    return changing_unit(wines.data, wines.labels["cultivar"], "Unit of proline", units, alt)


def empty_channels() -> Explorer:
    """Add channels that hold only faint noise, and see what standardizing does with them."""
    rng = np.random.default_rng(1)
    amount = steps.standardize(np.linspace(0, 1, 30)[:, None])
    X = np.column_stack([amount * [10, 8], np.zeros((30, 200))]) + rng.normal(0, 0.5, (30, 202))
    figure, (left, right) = panels(4.2, 3.8, height=3.1)
    frame(left, (-3, 205), (-0.2, 11), ("Channel", ""), "Standard deviation that PCA sees")
    frame(right, (-2, 2), (-3, 3), ("True amount", ""), "PC1 score (rescaled to fit)")
    real: Look = {"color": RED, "marker": "D", "linestyle": ""}
    key(left, {"responds": real, "empty": {"color": GREY, "marker": ".", "linestyle": ""}}, loc="upper right")

    def draw(empty: int, scale: bool) -> Numbers:
        result = pca(X[:, : 2 + empty], 1, scale=scale)
        spread, scores = result.deviation / result.units, steps.standardize(result.scores)
        agreement = float(np.corrcoef(scores.T, amount.T)[0, 1])
        marks.dots(left, np.column_stack([range(3, 3 + empty), spread[2:]]), color=GREY, markersize=3)
        marks.dots(left, np.column_stack([(1, 2), spread[:2]]), **real, markersize=7, zorder=4)
        marks.dots(right, np.column_stack([amount, np.sign(agreement) * scores]))
        return {
            "Variance in the two real channels": f"{np.sum(spread[:2] ** 2) / result.total_variance:.0%}",
            "Correlation of PC1 with the truth": f"{abs(agreement):.2f}",
        }

    alt = "Two channels have a large spread and the rest almost none. PC1 follows the true amount in a straight line."
    return Explorer(
        figure,
        draw,
        alt,
        still={"empty": 100, "scale": True},
        empty=ladder("Empty channels", 10, [1, 2, 5, 10, 20, 50, 100, 200]),
        scale=switch("Standardize"),
    )


def programs() -> Explorer:
    """Compute the wines' eigenvalues by each program's conventions."""
    X = datasets.wine().data.to_numpy()
    figure, (ax,) = panels(7, height=2.6)
    frame(ax, (-12, 12), (5.6, -0.6), ("First eigenvalue: difference from prcomp's (%)", ""))
    ax.set_yticks(range(6), list(PROGRAMS))
    ax.axvline(0, color=FAINT, zorder=0)

    def draw(n: int, program: str, scale: bool) -> Numbers:
        table = X[np.linspace(0, len(X) - 1, n).astype(int)]
        spectra = {
            name: pca(steps.standardize(table, deviation) if scale else table, ddof=ddof).eigenvalues
            for name, (ddof, deviation, _) in PROGRAMS.items()
        }
        points = np.array([(100 * (L[0] / spectra["prcomp"][0] - 1), row) for row, L in enumerate(spectra.values())])
        marks.dots(ax, points, color=GREY, markersize=7)
        marks.dots(ax, points[list(PROGRAMS).index(program)], color=RED, marker="D", markersize=10, alpha=1)
        (ddof, deviation, sign), L = PROGRAMS[program], spectra[program]
        return {
            "Divisor of C": ("n", "n − 1")[ddof],
            "Divisor of the deviations": ("n", "n − 1")[deviation] if scale else "not used",
            "Sign rule": sign,
            "First three eigenvalues": grid(L[:3], 6 if scale else 2),
            "Sum of all": f"{L.sum():.3f}",
            "Share of PC1": f"{L[0] / L.sum():.2%}",
        }

    return Explorer(
        figure,
        draw,
        "Six programs' first eigenvalues for the wines. Five agree exactly, and scikit-learn's is slightly larger.",
        still={"scale": False},
        n=ladder("Wines n", 178, [10, 20, 50, 100, 178]),
        scale=switch("Standardize", True),
        program=choice("Program", list(PROGRAMS)),
    )
