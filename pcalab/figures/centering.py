"""Pictures for lesson 01."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import INK, heading, panels, plane

if TYPE_CHECKING:
    import pandas as pd


def before_and_after(X: np.ndarray) -> Picture:
    figure, (left, right) = panels(4, 4, height=3.2)
    mean = X.mean(axis=0)
    plane(left, (-3, 37), (-3, 27), quadrats.SPECIES, "As counted")
    plane(right, (-23, 17), (-13, 17), quadrats.CENTERED, "Measured from the mean")
    for ax, points in ((left, X), (right, X - mean)):
        ax.axvline(0, color=INK, linewidth=1)
        ax.axhline(0, color=INK, linewidth=1)
        marks.numbered_dots(ax, points)
    marks.segments(left, [(mean[0], 0), (0, mean[1])], mean, linestyle="--")
    left.annotate("mean (20, 10)", mean, (-10, 8), textcoords="offset points", ha="right")
    return show(
        figure, "The same five points twice. On the left the origin is in the corner; on the right it is at the mean."
    )


def centered_penguins(Y: pd.DataFrame, species: pd.Series) -> Picture:
    figure, axes = panels(2.5, 1.85, 1.85, 1.85, height=2.7)
    names, rows = np.unique(species, return_inverse=True)
    heights = rows + np.random.default_rng(0).uniform(-0.3, 0.3, len(rows))
    for ax, column in zip(axes, Y, strict=True):
        *words, unit = column.split("_")
        marks.grouped_dots(ax, np.column_stack([Y[column], heights]), species, markersize=3)
        ax.axvline(0, color=INK, linewidth=1, zorder=4)
        ax.set(xlabel=f"{unit} from the mean", ylim=(2.5, -0.5), yticks=[])
        heading(ax, " ".join(words).capitalize())
    axes[0].set_yticks(range(3), names)
    return show(
        figure,
        "Four centered measurements by species. Gentoo penguins lie right of zero for bill length, flipper length "
        "and body mass, but left of zero for bill depth.",
    )
