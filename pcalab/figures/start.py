"""Pictures for lesson 00."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.colors import to_rgb

from pcalab.plots.picture import Picture, show
from pcalab.plots.style import GROUP_COLOURS, INK, frame, heading, panels

if TYPE_CHECKING:
    import pandas as pd


def digit_map(pixels: pd.DataFrame, scores: np.ndarray, digits: pd.Series) -> Picture:
    figure, (one, everyone) = panels(2.7, 5.3, height=4.6)
    images = pixels.to_numpy().reshape(-1, 8, 8)
    example = images[np.argmax(digits == 3)]
    one.imshow(example, cmap="Greys", vmax=18)
    for (row, column), ink in np.ndenumerate(example):
        one.text(column, row, str(ink), ha="center", va="center", size=8, color="white" if ink > 9 else INK)
    one.set_axis_off()
    heading(one, "One digit: 64 numbers")

    colours = dict(zip(np.unique(digits), GROUP_COLOURS, strict=False))
    placed = np.full((1, 2), np.inf)
    for image, (x, y), digit in zip(images, scores[:, :2], digits, strict=True):
        if np.abs(placed - (x, y)).max(axis=1).min() > 2.4:
            ink = np.dstack([np.tile(to_rgb(colours[digit]), (8, 8, 1)), image / 16])
            everyone.imshow(ink, extent=(x - 1.4, x + 1.4, y - 1.4, y + 1.4), interpolation="bilinear")
            placed = np.vstack([placed, (x, y)])
    low, high = scores.min(axis=0) - 2, scores.max(axis=0) + 2
    labels = ("First new axis (PC1)", "Second new axis (PC2)")
    frame(everyone, (low[0], high[0]), (low[1], high[1]), labels, "Each digit placed by just 2 numbers")
    return show(
        figure,
        "Left, a handwritten 3 as a grid of 64 numbers. Right, handwritten digits placed by their first two "
        "principal components: the zeros, threes and fours form three islands.",
    )
