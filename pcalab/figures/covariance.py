"""Pictures for lesson 02."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, INK, RED, panels, plane

if TYPE_CHECKING:
    import pandas as pd


def rectangles(Y: np.ndarray) -> Picture:
    figure, (ax,) = panels(4.8, height=3.7)
    plane(ax, (-20, 20), (-13, 17), quadrats.CENTERED)
    quadrats.signed_rectangles(ax, (0, 0), Y)
    marks.numbered_dots(ax, Y)
    for x, y in Y[np.abs(Y.prod(axis=1)) > 20]:
        ax.text(x / 2, y / 2, f"+{x * y:.0f}", ha="center", va="center")
    for x, y, words in (
        (19, 15, "both above:\npositive"),
        (-19, -11, "both below:\npositive"),
        (-19, 15, "one of each:\nnegative"),
        (19, -11, "one of each:\nnegative"),
    ):
        ax.text(x, y, words, ha="right" if x > 0 else "left", va="center", size=9, color=RED if x * y > 0 else BLUE)
    return show(
        figure,
        "Each quadrat spans a rectangle with the mean. Those of quadrats 1 and 5 are large and positive. "
        "Only that of quadrat 4, a thin one below and right of the mean, is negative.",
    )


def four_clouds() -> Picture:
    figure, axes = panels(2, 2, 2, 2, height=2.2)
    circle = np.random.default_rng(5).normal(size=(120, 2))
    for ax, letter, (a, b, c) in zip(axes, "abcd", [(9, 3, 2), (2, -3, 9), (9, 0, 2), (9, -3, 2)], strict=True):
        plane(ax, (-9, 9), (-9, 9), ("Variable 1", "Variable 2" if letter == "a" else ""), letter)
        marks.dots(ax, circle @ np.linalg.cholesky([[a, b], [b, c]]).T, markersize=3)
    return show(
        figure, "Cloud a is wide and tilts up; b is tall and tilts down; c is wide and level; d is wide and tilts down."
    )


def bills(measurements: pd.DataFrame, species: pd.Series) -> Picture:
    figure, (left, right) = panels(4, 4, height=2.7)
    points = measurements[["bill_length_mm", "bill_depth_mm"]]
    for ax, title in ((left, "All penguins together"), (right, "Species by species")):
        plane(ax, (31, 61), (10, 23), ("Bill length (mm)", "Bill depth (mm)"), title)
    marks.dots(left, points, markersize=3.5, color="grey")
    names = marks.grouped_dots(right, points, species, markersize=3.5)
    groups = [(left, points), *((right, birds) for _, birds in points.groupby(species))]
    for ax, birds in groups:
        x, y = birds.to_numpy().T
        ends = [x.min(), x.max()]
        ax.plot(ends, np.polyval(np.polyfit(x, y, 1), ends), color=INK, linewidth=1.5, zorder=4)
    marks.group_key(right, names, loc="lower center", ncols=3, borderaxespad=0, columnspacing=0.6)
    return show(
        figure,
        "Bill depth against bill length, with trend lines. The whole cloud tilts slightly downward, "
        "but it is made of three species' clouds that each tilt upward.",
    )
