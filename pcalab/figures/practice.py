"""Pictures for lesson 12."""

import numpy as np

from pcalab import steps
from pcalab.plots import marks
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import panels, plane


def two_maps(X: np.ndarray) -> Picture:
    Y = steps.center(X)
    F = Y @ steps.decompose(steps.covariance(Y))[1]
    figure, axes = panels(3.8, 3.8, height=2.3)
    for ax, sign, title in zip(axes, (1, -1), ("Yours", "Your friend's"), strict=True):
        plane(ax, (-19, 19), (-9, 9), ("PC1", "PC2"), title)
        marks.numbered_dots(ax, F * [sign, 1])
    return show(figure, "Two score plots of the five quadrats. One is the mirror image of the other, left for right.")
