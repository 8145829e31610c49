"""Pictures for lesson 12."""

from typing import Any

import numpy as np

from pcalab import steps
from pcalab.plots import marks
from pcalab.plots.inputs import shown
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import around, panels, plane


def two_maps(X: Any) -> Picture:
    Y = steps.center(shown(X).X)
    F = Y @ steps.decompose(steps.covariance(Y))[1][:, :2]
    figure, axes = panels(3.8, 3.8, height=2.3)
    for ax, sign, title in zip(axes, (1, -1), ("Yours", "Your friend's"), strict=True):
        plane(ax, *around(np.vstack([F, -F]), 0.13), ("PC1", "PC2"), title)
        marks.numbered_dots(ax, F * [sign, 1])
    return show(figure, "Two maps of the same samples. The second map is the first with left and right swapped.")
