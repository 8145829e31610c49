"""Pictures for lesson 07."""

from typing import Any

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.inputs import shortened, shown
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import RED, WINE, around, panels, plane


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
    return show(figure, f"Each {data.noun} casts a shadow on the line of the first arrow, from {low} to {high}.")


def four_arrows() -> Picture:
    figure, (ax,) = panels(3.8, height=3.4)
    plane(ax, (-1.3, 1.3), (-1.2, 1.2), ("Correlation with PC1", "Correlation with PC2"))
    ax.plot(*marks.heading_vector(np.linspace(0, 360, 121)), color="grey", linewidth=0.8)
    for letter, angle, length in zip("Zabcd", (20, 205, 108, 190, 40), (0.97, 0.95, 0.96, 0.3, 0.93), strict=True):
        marks.arrow(ax, length * marks.heading_vector(angle), letter, RED if letter == "Z" else "black", width=1.2)
    return show(
        figure,
        "A correlation circle with a long arrow Z. Arrow a is long and opposite it, b is long and at a right angle, "
        "c is short and nearly opposite, and d is long and close beside it.",
    )


def equilibrium(arrows: Any, radius: float) -> Picture:
    """Draw the weights on two axes, a row for each variable, and name those that pass the circle."""
    tips, names = np.asarray(arrows), [shortened(str(name)) for name in getattr(arrows, "index", range(len(arrows)))]
    lengths = np.hypot(*tips.T)
    is_long = lengths > radius
    figure, (ax,) = panels(4.6, height=3.8)
    plane(ax, *around(np.vstack([tips, [-radius] * 2, [radius] * 2]), 0.12), ("Weight on PC1", "Weight on PC2"))
    ax.plot(*(radius * marks.heading_vector(np.linspace(0, 360, 121))), color=RED, linestyle="--", linewidth=1)
    marks.segments(ax, (0, 0), tips[~is_long])
    for j in np.flatnonzero(is_long):
        lies_on_a_longer_one = np.any(tips @ tips[j] > 0.99 * lengths * lengths[j], where=lengths > lengths[j])
        marks.arrow(ax, tips[j], names[j], WINE, width=1.2, beside=bool(lies_on_a_longer_one))
    return show(figure, f"Of {len(tips)} arrows, these pass the circle: {', '.join(np.array(names)[is_long])}.")
