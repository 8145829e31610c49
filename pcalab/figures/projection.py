"""Pictures for lesson 04."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.inputs import groups_of, shown, unit_of
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import FAINT, GREEN, RED, around, disc, key, panels, plane
from pcalab.result import PCAResult

if TYPE_CHECKING:
    pass


def one_score(Y: Any, U: np.ndarray) -> Picture:
    """Show the last sample's two scores."""
    data = shown(Y, columns=(2, 2))
    Y, texts = data.X, []
    figure, (ax,) = panels(4.8, height=3.9)
    plane(ax, *disc(Y), data.centered_names)
    for j, (colour, offset) in enumerate(((RED, (10, -12)), (GREEN, (-12, -10)))):
        score = Y[-1] @ U[:, j]
        marks.line_through(ax, (0, 0), U[:, j], j, linewidth=1)
        marks.segments(ax, (0, 0), score * U[:, j], color=colour, linewidth=6, alpha=0.35)
        quadrats.shadows(ax, Y[-1], score * U[:, j], colour)
        texts.append(f"{score:.{data.digits}f} along\nPC{j + 1}")
        side = "right" if j else "left"
        ax.annotate(texts[j], score * U[:, j], offset, textcoords="offset points", color=colour, ha=side, va="center")
    marks.numbered_dots(ax, Y)
    shadows = ", and another ".join(texts).replace("\n", " ")
    return show(figure, f"{data.noun.title()} {len(Y)} casts one shadow {shadows}.")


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


def newcomers(result: PCAResult, right: np.ndarray, wrong: np.ndarray, species: Any) -> Picture:
    F, groups = result.scores[:, :2], groups_of(result.scores, species)
    unit = unit_of(list(map(str, result.variables or ())))
    labels = [f"PC{j} ({unit})" if unit else f"PC{j}" for j in (1, 2)]
    figure, axes = panels(4, 4, height=2.9)
    titles = ("Centered on the map's means (correct)", "Centered on their own means (wrong)")
    for ax, scores, title in zip(axes, (right, wrong), titles, strict=True):
        plane(ax, *around(np.vstack([F, right[:, :2], wrong[:, :2]]), 0.06), labels, title)
        marks.dots(ax, F, color=FAINT, markersize=3.5)
        marks.dots(ax, scores[:, :2], **marks.group_look(2), markersize=4)
        for name in np.unique(groups):
            box = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1}
            x, y = F[groups == name].mean(axis=0)
            marks.write(ax, x, y, str(name), size=9, bbox=box)
    entries = {"on the map": {"marker": "o", "color": FAINT, "ls": ""}, "new": {**marks.group_look(2), "ls": ""}}
    key(axes[0], entries, loc="upper right", handletextpad=0, borderaxespad=0)
    return show(
        figure,
        "New samples on a map of earlier ones. Centered on the map's means they land among their own kind; "
        "centered on their own means they land in the middle of the map.",
    )
