"""Widgets for lesson 01."""

from typing import Any

import numpy as np

from pcalab import datasets, steps
from pcalab.plots import marks
from pcalab.plots.inputs import ANY, WIDEST_RATIO, shown
from pcalab.plots.style import AXIS_STYLES, BLUE, GREY, INK, ORANGE, Look, frame, key, panels, plane
from pcalab.widgets.machinery.controls import bearing, choice, grid, menu, slider, switch
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers


def balance(table: Any = None) -> Explorer:
    """Subtract any number from a column, and see what is special about the mean."""
    data = shown(table, rows=(2, 500), columns=(1, ANY))
    X, rows, step, digits = data.X, np.arange(1, len(data.X) + 1), data.step, data.digits
    if np.ptp(X) > WIDEST_RATIO * np.ptp(X, axis=0).min():
        raise ValueError(f"This picture needs variables on one scale. Pass a few, as in table[[{data.names[0]!r}]].")
    low, high = step * np.round((np.array([X.min(), X.max()]) + 0.12 * np.ptp(X) * np.array([-1, 1])) / step)
    candidates = np.linspace(low, high, 65)
    most = max(((X - end) ** 2).sum(axis=0).max() for end in (low, high))
    figure, (left, right) = panels(4.3, 3.7, height=3)
    labels = ("Count" if data.is_quadrats else "Value", data.noun.title())
    frame(left, (low - step, high + step), (len(X) + 0.6, 0.4), labels, "Differences from the number subtracted")
    left.locator_params("y", integer=True)
    frame(
        right, (low - step, high + step), (0, 1.05 * most), ("Number subtracted", ""), "Sum of the squared differences"
    )

    def draw(subtract: float, column: int) -> Numbers:
        values = X[:, column]
        differences = values - subtract
        ends, colours = np.column_stack([values, rows]), np.where(differences > 0, ORANGE, BLUE)
        marks.segments(left, ends * (0, 1) + (subtract, 0), ends, color=colours, linewidth=min(9, 90 / len(X)))
        left.axvline(subtract, color=INK)
        marks.dots(left, ends, color=INK, markersize=np.clip(90 / len(X), 2, 7), alpha=1)
        right.plot(candidates, ((values - candidates[:, None]) ** 2).sum(axis=1), color=GREY)
        marks.dots(right, (subtract, float(differences @ differences)), color=INK, markersize=9, alpha=1)
        decimals = digits + int((X % step > 1e-9).any())
        return {
            "Differences": grid(differences, decimals),
            "Their sum": f"{differences.sum():z.{decimals}f}",
            "Sum of their squares": f"{differences @ differences:.{2 * decimals}f}",
        }

    columns = {name: j for j, name in enumerate(data.names)}
    return Explorer(
        figure,
        draw,
        f"Bars run from the number subtracted to each {data.noun}'s value. A curve shows their sum of squares.",
        fixed_backdrop=True,
        subtract=slider("Subtract", low + step * round(0.375 * (high - low) / step), low, high, step),
        column=(choice if len(columns) < 4 else menu)("Species" if data.is_quadrats else "Variable", columns),
    )


def heading_to(x: int, y: int) -> str:
    """An axis has two ends, but the way to a point has one."""
    if x == y == 0:
        return "none: they coincide"
    angle = round(np.degrees(np.arctan2(y, x))) % 360
    return f"{angle}°" if angle < 180 else f"{angle}° (on the line at {angle - 180}°)"


def moving_cloud() -> Explorer:
    """Move a cloud about, and find its first axis with and without centering."""
    cloud = datasets.exact_cloud(60, [4, 0.3], angle=150)
    figure, (ax,) = panels(4.8, height=4.4)
    plane(ax, (-15, 15), (-15, 15), ("Variable 1", "Variable 2"))
    origin: Look = {"marker": "s", "color": INK, "markerfacecolor": "white", "linestyle": ""}
    entries = {"first axis": AXIS_STYLES[0], "mean": marks.MEAN, "origin": origin}
    key(ax, entries, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=1)

    def draw(across: int, up: int, centered: bool) -> Numbers:
        mean = np.array([across, up])
        anchor = mean if centered else np.zeros(2)
        axis = steps.decompose_svd(cloud + mean - anchor)[1][:, 0]
        marks.dots(ax, cloud + mean, markersize=4)
        marks.line_through(ax, anchor, axis)
        ax.plot(*mean, **marks.MEAN, zorder=5)
        ax.plot(*anchor, **origin, markersize=8, zorder=4)
        return {
            "Direction of the first axis": f"{bearing(axis):.0f}°",
            "Long direction of the cloud": "150°",
            "Direction from (0, 0) to the mean": heading_to(across, up),
        }

    return Explorer(
        figure,
        draw,
        "A long cloud of points away from the origin. With centering on, the first axis runs along the cloud.",
        fixed_backdrop=True,
        across=slider("Move across", 7, -10, 10),
        up=slider("Move up", 8, -10, 10),
        centered=switch("Center first", True),
    )
