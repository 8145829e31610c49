"""Pictures for lesson 13."""

from typing import Any

import numpy as np

from pcalab.plots import marks
from pcalab.plots.inputs import with_one_gap
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import GREY, RED, Look, around, panels, plane


def one_gap(X: Any) -> Picture:
    data, _, row, pair = with_one_gap(X)
    points = data.X[:, pair]
    figure, (ax,) = panels(5, height=3.3)
    (left, right), (low, high) = around(points, 0.25)
    plane(ax, (left, right + 0.2 * (right - left)), (low, high), [data.names[j] for j in pair])
    marks.numbered_dots(ax, np.where(np.arange(len(points))[:, None] == row, np.nan, points))
    ax.axvline(points[row, 0], color=GREY, linestyle=":")
    look: Look = {"textcoords": "offset points", "size": 9, "va": "center"}
    somewhere = f"{data.noun} {row + 1} is\nsomewhere on\nthis line"
    ax.annotate(somewhere, (points[row, 0], high - 0.15 * (high - low)), (6, 0), **look)
    marks.dots(ax, points[row], marker="X", color=RED, markersize=10, alpha=1)
    ax.annotate("filled with\nthe mean", points[row].tolist(), (9, 0), color=RED, **look)
    alt = f"Dots show the complete {data.noun}s. A cross shows {data.noun} {row + 1}, with the mean in its gap."
    return show(figure, alt)
