"""Pictures for lesson 02."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.inputs import groups_of, shown
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, INK, RED, around, heading, name_axes, panels, plane

if TYPE_CHECKING:
    pass


def rectangles(Y: Any) -> Picture:
    data = shown(Y, rows=(3, 50), columns=(2, 2))
    Y, products = data.X, data.X.prod(axis=1)
    figure, (ax,) = panels(4.8, height=3.7)
    plane(ax, *around(np.vstack([Y, -Y]), 0.14), data.centered_names)
    quadrats.signed_rectangles(ax, (0, 0), Y)
    marks.numbered_dots(ax, Y)
    for x, y in Y[abs(products) > 0.3 * abs(products).max()]:
        marks.write(ax, x / 2, y / 2, f"{x * y:+.{2 * data.digits}f}")
    mixed = "one above, one below"
    for x, y, words in ((1, 1, "both above"), (0, 0, "both below"), (0, 1, mixed), (1, 0, mixed)):
        text, colour = (f"{words}:\npositive", RED) if x == y else (f"{words}:\nnegative", BLUE)
        place = {"ha": ("left", "right")[x], "va": ("bottom", "top")[y], "transform": ax.transAxes}
        marks.write(ax, 0.02 + 0.96 * x, 0.02 + 0.96 * y, text, size=9, color=colour, **place)  # type: ignore[arg-type]
    return show(
        figure,
        f"Each {data.noun} spans a rectangle with the mean. The largest is that of {data.noun} "
        f"{abs(products).argmax() + 1}. {np.sum(products > 0)} are positive, and {np.sum(products < 0)} negative.",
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


def bills(measurements: Any, species: Any) -> Picture:
    """Show a table's first two variables, all together and group by group."""
    data, groups = shown(measurements), groups_of(measurements, species)
    points, labels = data.X[:, :2], [name.replace("_mm", " (mm)").replace("_", " ").capitalize() for name in data.names]
    figure, (left, right) = panels(3.6, 4.4, height=2.7)
    for ax, title in ((left, "All together"), (right, "Group by group")):
        name_axes(ax, labels)
        heading(ax, title)
    marks.dots(left, points, markersize=3.5, color="grey")
    names = marks.grouped_dots(right, points, groups, markersize=3.5)
    tilts = []
    for ax, name, cloud in [(left, "all together", points), *((right, name, points[groups == name]) for name in names)]:
        x, y = cloud.T
        if np.ptp(x):
            line, ends = np.polyfit(x, y, 1), [x.min(), x.max()]
            ax.plot(ends, np.polyval(line, ends), color=INK, linewidth=1.5, zorder=4)
            tilts.append(f"{name} {'upward' if line[0] > 0 else 'downward'}")
    marks.group_key(right, names, loc="upper left", bbox_to_anchor=(1, 1), borderaxespad=0)
    return show(figure, f"{labels[1]} against {labels[0]}, with trend lines. They tilt: {', '.join(tilts)}.")
