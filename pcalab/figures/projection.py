"""Pictures for lesson 04."""

from __future__ import annotations

from typing import Any

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.inputs import groups_of, shortened, shown, unit_of
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import GREEN, INK, RED, around, disc, panels, plane
from pcalab.result import PCAResult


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
    unit = "" if result.scaled else unit_of(list(map(str, result.variables or ())))
    labels = [f"PC{j} ({unit})" if unit else f"PC{j}" for j in (1, 2)]
    figure, axes = panels(4, 4, height=3.2)
    titles = ("Centered on the old means (correct)", "Centered on their own means (wrong)")
    for ax, scores, title in zip(axes, (right, wrong), titles, strict=True):
        plane(ax, *around(np.vstack([F, right[:, :2], wrong[:, :2]]), 0.06), labels, title)
        names = marks.grouped_dots(ax, F, groups, markersize=4, alpha=0.35)
        marks.dots(ax, scores[:, :2], marker="x", color=INK, markersize=4.5, markeredgewidth=1.1, alpha=1)
    # Each panel drew one line of marks for each group, and then one for the new samples.
    handles = axes[0].lines[-len(names) - 1 :]
    legend = figure.legend(handles, ["name"] * len(handles), loc="outside lower center", ncols=4, frameon=False)
    for text, name in zip(legend.get_texts(), [*map(shortened, names), "new samples"], strict=True):
        text.set(text=name, parse_math=False, size=9)
    return show(
        figure,
        "New samples on a map of earlier ones. On the left they are centered on the old means. "
        "On the right they are centered on their own means, which moves them to the middle of the map.",
    )
