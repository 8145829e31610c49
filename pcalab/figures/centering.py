"""Pictures for lesson 01."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from pcalab.plots import marks
from pcalab.plots.inputs import ANY, groups_of, in_order, shown, unit_of
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import INK, around, heading, panels, plane

if TYPE_CHECKING:
    pass


def before_and_after(X: Any) -> Picture:
    data = shown(X, columns=(2, 2))
    X, mean = data.X, data.X.mean(axis=0)
    figure, (left, right) = panels(4, 4, height=3.2)
    with_origin = np.vstack([X, (0, 0)])
    plane(left, *around(with_origin, 0.12), data.names, "As counted" if data.is_quadrats else "As measured")
    plane(right, *around(with_origin - mean, 0.12), data.centered_names, "Measured from the mean")
    for ax, points in ((left, X), (right, X - mean)):
        ax.axvline(0, color=INK, linewidth=1)
        ax.axhline(0, color=INK, linewidth=1)
        marks.numbered_dots(ax, points)
    marks.segments(left, [(mean[0], 0), (0, mean[1])], mean, linestyle="--")
    left.annotate(f"mean ({mean[0]:.3g}, {mean[1]:.3g})", mean, (-10, 8), textcoords="offset points", ha="right")
    return show(
        figure, "The same points twice. On the left the origin is in the corner; on the right it is at the mean."
    )


def centered_penguins(Y: Any, species: Any) -> Picture:
    """Show the first four variables of a centered table, group by group."""
    data, groups = shown(Y, columns=(1, ANY)), groups_of(Y, species)
    figure, axes = panels(*[2.3] * min(4, len(data.names)), height=2.7)
    names, rows = np.unique(groups, return_inverse=True)
    heights = rows + np.random.default_rng(0).uniform(-0.3, 0.3, len(rows))
    orders = []
    for ax, column, name in zip(axes, data.X.T, data.names, strict=False):
        unit = unit_of([name])
        title = name.removesuffix(f"_{unit}").replace("_", " ").capitalize()[:20]
        marks.grouped_dots(ax, np.column_stack([column, heights]), groups, markersize=3)
        ax.axvline(0, color=INK, linewidth=1, zorder=4)
        ax.set(xlabel=f"{unit} from the mean", ylim=(len(names) - 0.5, -0.5))
        ax.set_yticks(range(len(names)), names, parse_math=False)  # On a phone, each panel stands by itself.
        heading(ax, title)
        orders.append(f"{title}: {in_order(column, groups)}.")
    return show(figure, f"Centered measurements by group. From left to right, the groups lie so. {' '.join(orders)}")
