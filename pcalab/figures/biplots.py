"""Pictures for lesson 07."""

from typing import Any

import numpy as np

from pcalab.plots import fonts, labels, marks, quadrats
from pcalab.plots.inputs import shown
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import RED, around, panels, plane


def reading_a_biplot(F: np.ndarray, U: np.ndarray) -> Picture:
    data = shown(F @ U.T, columns=(2, 2))
    reach, values = abs(F).max(), F @ U[0]
    figure, (ax,) = panels(5.2, height=3.6)
    plane(ax, *around(np.vstack([F, np.outer(values, U[0]), reach * U]), 0.15), ("PC1", "PC2"))
    marks.segments(ax, -1.5 * reach * U[0], (0, 0), color=RED, linewidth=0.8)
    quadrats.shadows(ax, F, np.outer(values, U[0]))
    for tip, name in zip(reach * U, data.names, strict=True):
        marks.arrow(ax, tip, name)
    low, high = (f"{value:+.{data.digits}f}" for value in (values.min(), values.max()))
    for value, text in ((values.min(), low), (values.max(), high)):
        x, y = value * U[0]
        marks.write(ax, x + 0.17 * reach, y + 0.03 * reach, text, color=RED)
    marks.numbered_dots(ax, F)
    return show(figure, f"A biplot. The shadows on the line of the first arrow lie between {low} and {high}.")


def four_arrows() -> Picture:
    figure, (ax,) = panels(3.8, height=3.4)
    plane(ax, (-1.3, 1.3), (-1.2, 1.2), ("Correlation with PC1", "Correlation with PC2"))
    ax.plot(*marks.heading_vector(np.linspace(0, 360, 121)), color="grey", linewidth=0.8)
    for letter, angle, length in zip("Zabcd", (20, 205, 108, 190, 40), (0.97, 0.95, 0.96, 0.3, 0.93), strict=True):
        marks.arrow(ax, length * marks.heading_vector(angle), letter, RED if letter == "Z" else "black", width=1.2)
    return show(
        figure,
        "A correlation circle with a long arrow Z. Arrow a is long and opposite to Z. Arrow b is long and at a right "
        "angle to Z. Arrow c is short and nearly opposite to Z. Arrow d is long and close to Z.",
    )


def equilibrium(arrows: Any, radius: float) -> Picture:
    """Draw the weights on two axes, a row for each variable, and name those that pass the circle."""
    tips = np.array(arrows)
    is_long = np.hypot(*tips.T) > radius
    names = [str(name) for name in np.array(getattr(arrows, "index", range(len(tips))))[is_long]]
    width, height = labels.figure_size(names, (6, 4.8))
    figure, (ax,) = panels(width, height=height)
    plane(ax, *around(np.vstack([tips, [-radius] * 2, [radius] * 2]), 0.2), ("Weight on PC1", "Weight on PC2"))
    ax.plot(*(radius * marks.heading_vector(np.linspace(0, 360, 121))), color=RED, linestyle="--", linewidth=1)
    marks.segments(ax, (0, 0), tips[~is_long])
    marks.arrows(ax, tips[is_long])
    labels.name_points(ax, tips[is_long], names, tips[~is_long], [], fonts.lettering_for(names))
    return show(figure, f"Of {len(tips)} arrows, these end outside the circle: {', '.join(names) or 'none'}.")
