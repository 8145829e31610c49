"""Widgets for lesson 04."""

from typing import Any

import numpy as np

from pcalab import datasets, pca, steps
from pcalab.plots import marks
from pcalab.plots.charts import axis_label
from pcalab.plots.inputs import ANY, groups_of, in_order, shown, unit_of
from pcalab.plots.style import AXIS_STYLES, GREY, INK, PINK, disc, frame, key, panels, plane
from pcalab.widgets.machinery.controls import bearing, choice, divisor_choice, grid, slider, switch
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers


def turning_cloud(table: Any = None) -> Explorer:
    """Turn the samples until PC1 lies flat."""
    data = shown(table, columns=(2, 2))
    Y = steps.center(data.X)
    U, last = pca(Y).eigenvectors, len(Y) - 1
    figure, (ax,) = panels(4.8, height=4.2)
    plane(ax, *disc(Y, room=1.3), ("Horizontal position", "Vertical position"))
    first_axis = "the daisy arrow" if data.is_quadrats else data.names[0]
    key(ax, {"PC1": AXIS_STYLES[0], "PC2": AXIS_STYLES[1]}, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)

    def draw(percent: int, old_axes: bool, ddof: int) -> Numbers:
        cos, sin = marks.heading_vector(bearing(U[:, 0]) * percent / 100)
        turn = np.array([[cos, -sin], [sin, cos]])
        for j in range(2):
            marks.line_through(ax, (0, 0), U[:, j] @ turn, j)
            if old_axes:
                marks.arrow(ax, 0.62 * ax.get_xlim()[1] * turn[j], data.names[j], beside=True)
        turned = Y @ turn
        marks.numbered_dots(ax, turned)
        return {
            "Positions": grid(turned, 1 + data.digits),
            "Their covariance matrix": grid(steps.covariance(turned, ddof), 1 + 2 * data.digits),
            f"Direction of {first_axis}": grid(turn[0], 2),
            f"Distance from 1 to {last + 1}": f"{np.linalg.norm(turned[0] - turned[last]):.{1 + data.digits}f}",
        }

    return Explorer(
        figure,
        draw,
        f"The {data.noun}s turn together with their axes, until PC1 is horizontal and PC2 vertical.",
        fixed_backdrop=True,
        play="percent",
        percent=slider("Turn (%)", 0, 0, 100, 2),
        old_axes=switch("Show the arrows", True),
        ddof=divisor_choice(),
    )


def regression() -> Explorer:
    """Compare the misses that PC1 and the regression line each make smallest."""
    base = datasets.exact_cloud(16, [1, 1], seed=2)
    figure, (left, right) = panels(4, 4, height=3.7)
    plane(left, (-3, 3), (-3, 3), ("x", "y"), "PC1 (solid): misses at a right angle")
    plane(right, (-3, 3), (-3, 3), ("x", "y"))

    def draw(correlation: float, given: int) -> Numbers:
        Y = base @ [[1, correlation], [0, np.sqrt(max(0, 1 - correlation**2))]]
        C = steps.covariance(Y)
        u, fit = steps.decompose(C)[1][:, 0], C[given] / C[given, given]
        way = ("vertical", "horizontal")[given]
        title = f"Regression (dashed): {way} misses"
        right.annotate(title, (0, 1), (0, 6), xycoords="axes fraction", textcoords="offset points", size=10)
        marks.segments(left, Y, np.outer(Y @ u, u), color=AXIS_STYLES[0]["color"])
        marks.segments(right, Y, np.outer(Y[:, given], fit), color=INK)
        for ax, strong in ((left, 0), (right, 1)):
            marks.line_through(ax, (0, 0), u, alpha=0.25 if strong else 1)
            marks.line_through(ax, (0, 0), fit, color=INK, linestyle="--", alpha=1 if strong else 0.25)
            marks.dots(ax, Y)

        def both(measure: str, of_pc1: float, of_fit: float) -> Numbers:
            return {measure: f"PC1        {of_pc1:5.2f}\nregression {of_fit:5.2f}"}

        square_on = [np.sum(Y**2) - np.sum((Y @ line) ** 2) / (line @ line) for line in (u, fit)]
        straight = [np.sum((Y - np.outer(Y[:, given], line / line[given])) ** 2) for line in (u, fit)]
        return (
            both("Slope", u[1] / u[0], fit[1] / fit[0])
            | both("Squared misses, at a right angle", *np.abs(square_on))
            | both(f"Squared misses, {way}", *straight)
        )

    return Explorer(
        figure,
        draw,
        "Left, points join PC1 at right angles. Right, the same points join the flatter regression line vertically.",
        fixed_backdrop=True,
        correlation=slider("Correlation", 0.6, 0.1, 1, 0.1),
        given=choice("Regression predicts", {"y from x": 0, "x from y": 1}),
    )


def dimensions(table: Any = None, groups: Any = None, *, scale: bool = False) -> Explorer:
    """Look at a table on one, two or three axes. By default it is the penguins' three lengths."""
    if table is None:
        penguins = datasets.penguins()
        table, groups = penguins.data.iloc[:, :3], penguins.labels["species"]
    data, groups = shown(table, rows=(4, ANY), columns=(3, ANY)), groups_of(table, groups)
    result, unit = pca(data.X, scale=scale), "standard deviations" if scale else unit_of(data.names)
    scores = result.scores[:, :3] / (abs(result.scores[:, :3]) / (36, 18, 14)).max()  # in the picture's own units
    names, number = np.unique(groups, return_inverse=True)
    strips = np.outer(4 + min(4, 18 / len(names)) * number, (0, 1))
    figure, (ax,) = panels(6.8, height=3.4)
    frame(ax, (-44, 58), (-22, 24))
    ax.set_aspect("equal")
    ax.set_axis_off()
    marks.key_above(ax, groups)

    def draw(k: int, tilt: int) -> Numbers:
        def on_screen(F: np.ndarray) -> np.ndarray:
            return marks.seen_from(F, -30 * (1 - tilt / 90), tilt) if k == 3 else F[:, :2] * [1, k - 1]

        for j, tip in enumerate(on_screen(np.diag([37.0, 19, 19]))[:k]):
            if np.linalg.norm(tip) > 3:
                marks.arrow(ax, tip, axis_label(result, j), AXIS_STYLES[j]["color"], width=1.2)
        if k == 3:
            floor = on_screen(np.array([[-34, -14, 0], [34, -14, 0], [34, 14, 0], [-34, 14, 0]]))
            ax.fill(*floor.T, facecolor=(GREY, 0.1))
            marks.segments(ax, on_screen(scores), on_screen(scores * [1, 1, 0]), color=PINK, alpha=0.5)
        # On one axis the samples would hide each other, so each group gets a strip of its own.
        marks.grouped_dots(ax, on_screen(scores) + (strips if k == 1 else 0), groups, markersize=4.5)
        misses = np.linalg.norm(result.scores[:, k:], axis=1)
        return {
            "Variance on the axes kept": f"{result.explained[:k].sum():.1%}",
            "Average miss": f"{misses.mean():.{2 if scale else 1 + data.digits}f} {unit}".strip(),
        }

    return Explorer(
        figure,
        draw,
        f"The samples' scores on the first axes. From left to right on PC1: {in_order(scores[:, 0], groups)}.",
        fixed_backdrop=True,
        k=slider("Axes", 2, 1, 3),
        tilt=slider("With 3 axes, look down by (°)", 30, 0, 90, 5),
    )
