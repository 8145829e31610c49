"""Widgets for lesson 01."""

import numpy as np

from pcalab import datasets, steps
from pcalab.plots import marks
from pcalab.plots.style import AXIS_STYLES, BLUE, GREY, INK, ORANGE, Look, frame, key, panels, plane
from pcalab.widgets.machinery.controls import bearing, choice, grid, slider, switch
from pcalab.widgets.machinery.explorer import Explorer, Numbers


def balance() -> Explorer:
    """Subtract any number from a column, and see what is special about the mean."""
    X, rows, candidates = datasets.quadrats(), np.arange(1, 6), np.linspace(0, 32, 65)
    figure, (left, right) = panels(4.3, 3.7, height=3)
    frame(left, (-1, 33), (5.6, 0.4), ("Count", "Quadrat"), "Differences from the number subtracted")
    frame(right, (-1, 33), (0, 2800), ("Number subtracted", ""), "Sum of the squared differences")

    def draw(subtract: int, column: int) -> Numbers:
        counts = X[:, column]
        differences = counts - subtract
        left.barh(rows, differences, 0.3, subtract, color=np.where(differences > 0, ORANGE, BLUE))
        left.axvline(subtract, color=INK)
        marks.dots(left, np.column_stack([counts, rows]), color=INK, markersize=7, alpha=1)
        right.plot(candidates, ((counts - candidates[:, None]) ** 2).sum(axis=1), color=GREY)
        marks.dots(right, (subtract, float(differences @ differences)), color=INK, markersize=9, alpha=1)
        return {
            "Differences": grid(differences, 0),
            "Their sum": f"{differences.sum():z.0f}",
            "Sum of their squares": f"{differences @ differences:.0f}",
        }

    return Explorer(
        figure,
        draw,
        "Bars run from the number subtracted to each quadrat's count. Their sum of squares traces a U-shaped curve.",
        still={"subtract": 20},
        subtract=slider("Subtract", 12, 0, 32),
        column=choice("Species", {"Daisies": 0, "Clover": 1}),
    )


def moving_cloud() -> Explorer:
    """Move a cloud about, and find its first axis with and without centering."""
    cloud = datasets.exact_cloud(60, [4, 0.3], angle=150)
    figure, (ax,) = panels(4.8, height=4.4)
    plane(ax, (-15, 15), (-15, 15), ("Variable 1", "Variable 2"))
    origin: Look = {"marker": "s", "color": INK, "markerfacecolor": "white", "linestyle": ""}
    entries = {"first axis": AXIS_STYLES[0], "mean": marks.MEAN, "origin": origin}
    key(ax, entries, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=1)

    def draw(across: int, up: int, centered: bool) -> Numbers:
        mean = np.array([across, up])
        anchor = mean if centered else np.zeros(2)
        axis = steps.decompose_svd(cloud + mean - anchor)[1][:, 0]
        marks.dots(ax, cloud + mean, markersize=4)
        marks.line_through(ax, anchor, axis)
        ax.plot(*mean, **marks.MEAN, zorder=5)
        ax.plot(*anchor, **origin, markersize=8, zorder=4)
        return {
            "Direction of the first axis": f"{bearing(axis):.0f}°",
            "Long direction of the cloud": "150°",
            "Direction from (0, 0) to the mean": f"{bearing(mean):.0f}°" if mean.any() else "none: they coincide",
        }

    return Explorer(
        figure,
        draw,
        "A long cloud of points away from the origin. With centering on, the first axis runs along the cloud.",
        still={"centered": False},
        across=slider("Move across", 7, -10, 10),
        up=slider("Move up", 8, -10, 10),
        centered=switch("Center first", True),
    )
