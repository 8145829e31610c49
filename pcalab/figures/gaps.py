"""Pictures for lesson 13."""

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import GREY, RED, panels, plane


def one_gap(X: np.ndarray) -> Picture:
    figure, (ax,) = panels(5, height=3.3)
    plane(ax, (4, 42), (-2, 23), quadrats.SPECIES)
    marks.numbered_dots(ax, X[:4, :2])
    ax.axvline(X[4, 0], color=GREY, linestyle=":")
    ax.annotate(
        "quadrat 5 is\nsomewhere on\nthis line", (X[4, 0], 18), (6, 0), textcoords="offset points", size=9, va="center"
    )
    mean = (X[4, 0], np.nanmean(X[:, 1]))
    marks.dots(ax, mean, marker="X", color=RED, markersize=10, alpha=1)
    ax.annotate("filled with\nthe mean", mean, (9, 0), textcoords="offset points", size=9, va="center", color=RED)
    return show(
        figure, "Four quadrats lie in a rising row. Filled with the mean, the fifth would lie far below that row."
    )
