"""Pictures for lesson 04."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import FAINT, GREEN, RED, key, panels, plane
from pcalab.result import PCAResult

if TYPE_CHECKING:
    import pandas as pd


def one_score(Y: np.ndarray, U: np.ndarray) -> Picture:
    figure, (ax,) = panels(4.8, height=3.9)
    quadrats.centered_plane(ax)
    for j, (colour, offset) in enumerate(((RED, (10, -12)), (GREEN, (-12, -10)))):
        score = Y[4] @ U[:, j]
        marks.line_through(ax, (0, 0), U[:, j], j, linewidth=1)
        marks.segments(ax, (0, 0), score * U[:, j], color=colour, linewidth=6, alpha=0.35)
        quadrats.shadows(ax, Y[4], score * U[:, j], colour)
        text = f"{score:.0f} along\nPC{j + 1}"
        side = "right" if j else "left"
        ax.annotate(text, score * U[:, j], offset, textcoords="offset points", color=colour, ha=side, va="center")
    marks.numbered_dots(ax, Y)
    return show(figure, "Quadrat 5 casts one shadow 15 units along PC1, and another 5 units along PC2.")


def four_quadrats() -> Picture:
    figure, (ax,) = panels(4.4, height=3.4)
    plane(ax, (-12, 26), (-18, 15), ("PC1", "PC2"))
    marks.arrow(ax, (7.2, -5.4), "Daisies", beside=True)
    for letter, point in zip("abcd", [(-6, 12), (12, -14), (21, 8), (9, -3)], strict=True):
        marks.dots(ax, point, markersize=15, alpha=1)
        marks.write(ax, *point, letter, color="white", bold=True)
    return show(
        figure,
        "A score plot with a at (−6, 12), b at (12, −14), c at (21, 8) and d at (9, −3). "
        "The daisy arrow points in the direction (0.8, −0.6).",
    )


def newcomers(result: PCAResult, right: np.ndarray, wrong: np.ndarray, species: pd.Series) -> Picture:
    figure, axes = panels(4, 4, height=2.9)
    titles = ("Centered on the map's means (correct)", "Centered on their own means (wrong)")
    for ax, scores, title in zip(axes, (right, wrong), titles, strict=True):
        plane(ax, (-32, 37), (-17, 21), ("PC1 (mm)", "PC2 (mm)"), title)
        marks.dots(ax, result.scores[:, :2], color=FAINT, markersize=3.5)
        marks.dots(ax, scores[:, :2], **marks.group_look(2), markersize=4)
        for name in sorted(set(species)):
            x, y = result.scores[species.to_numpy() == name, :2].mean(axis=0)
            ax.text(x, 14 if y > 3 else -14, str(name), ha="center", va="center", size=9)
    entries = {"2007–2008": {"marker": "o", "color": FAINT, "ls": ""}, "new Gentoos": {**marks.group_look(2), "ls": ""}}
    key(axes[0], entries, loc="upper right", handletextpad=0, borderaxespad=0)
    return show(
        figure,
        "New Gentoo penguins on a map of earlier birds. Centered on the map's means they land on the Gentoo cluster; "
        "centered on their own means they land in the middle of the map.",
    )
