"""Widgets for lesson 04."""

import numpy as np

from pcalab import datasets, pca, steps
from pcalab.plots import marks, quadrats
from pcalab.plots.charts import axis_label
from pcalab.plots.style import AXIS_STYLES, GREY, INK, PINK, frame, key, panels, plane
from pcalab.widgets.machinery.controls import bearing, choice, divisor_choice, grid, slider, switch
from pcalab.widgets.machinery.explorer import Explorer, Numbers


def turning_cloud() -> Explorer:
    """Turn the quadrats until PC1 lies flat."""
    Y = steps.center(datasets.quadrats())
    U = pca(Y).eigenvectors
    figure, (ax,) = panels(4.8, height=4.2)
    plane(ax, (-22, 22), (-19, 19), ("Horizontal position", "Vertical position"))
    key(ax, {"PC1": AXIS_STYLES[0], "PC2": AXIS_STYLES[1]}, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)

    def draw(percent: int, old_axes: bool, ddof: int) -> Numbers:
        cos, sin = marks.heading_vector(bearing(U[:, 0]) * percent / 100)
        turn = np.array([[cos, -sin], [sin, cos]])
        for j in range(2):
            marks.line_through(ax, (0, 0), U[:, j] @ turn, j)
            if old_axes:
                marks.arrow(ax, 13 * turn[j], quadrats.SPECIES[j], beside=True)
        turned = Y @ turn
        marks.numbered_dots(ax, turned)
        return {
            "Positions": grid(turned),
            "Their covariance matrix": grid(steps.covariance(turned, ddof)),
            "Direction of the daisy axis": grid(turn[0], 2),
            "Distance from 1 to 5": f"{np.linalg.norm(turned[0] - turned[4]):.1f}",
        }

    return Explorer(
        figure,
        draw,
        "The five quadrats turn together with their axes, until PC1 is horizontal and PC2 vertical.",
        still={"percent": 100},
        play="percent",
        percent=slider("Turn (%)", 0, 0, 100, 2),
        old_axes=switch("Show the old axes", True),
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
        right.set_title(f"Regression (dashed): {way} misses", loc="left", fontsize=10)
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
        still={"correlation": 0.3},
        correlation=slider("Correlation", 0.6, 0.1, 1, 0.1),
        given=choice("Regression predicts", {"y from x": 0, "x from y": 1}),
    )


def dimensions() -> Explorer:
    """Look at the penguins on one, two or three axes."""
    penguins = datasets.penguins()
    result, species = pca(penguins.data.iloc[:, :3]), penguins.labels["species"].to_numpy(dtype=str)
    strips = np.outer(4 + 4 * np.unique(species, return_inverse=True)[1], (0, 1))
    figure, (ax,) = panels(8, height=3.7)
    frame(ax, (-50, 54), (-21, 23))
    ax.set_aspect("equal")
    ax.set_axis_off()
    marks.group_key(ax, list(np.unique(species)), loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)

    def draw(k: int, tilt: int) -> Numbers:
        def on_screen(F: np.ndarray) -> np.ndarray:
            return marks.seen_from(F, -30 * (1 - tilt / 90), tilt) if k == 3 else F[:, :2] * [1, k - 1]

        for j, tip in enumerate(on_screen(np.diag([37.0, 19, 19]))[:k]):
            if np.linalg.norm(tip) > 3:
                marks.arrow(ax, tip, axis_label(result, j), AXIS_STYLES[j]["color"], width=1.2)
        if k == 3:
            floor = on_screen(np.array([[-34, -14, 0], [34, -14, 0], [34, 14, 0], [-34, 14, 0]]))
            ax.fill(*floor.T, facecolor=(GREY, 0.1))
            marks.segments(ax, on_screen(result.scores), on_screen(result.scores * [1, 1, 0]), color=PINK, alpha=0.5)
        # On one axis the birds would hide each other, so each species gets a strip of its own.
        marks.grouped_dots(ax, on_screen(result.scores) + (strips if k == 1 else 0), species, markersize=4.5)
        misses = np.linalg.norm(result.scores[:, k:], axis=1)
        return {
            "Variance on the axes kept": f"{result.explained[:k].sum():.1%}",
            "Average miss": f"{misses.mean():.1f} mm",
        }

    return Explorer(
        figure,
        draw,
        "Penguin scores by species. Gentoo lie to the right on PC1; PC2 lifts Chinstrap above Adelie.",
        k=slider("Axes", 2, 1, 3),
        tilt=slider("With 3 axes, look down by (°)", 30, 0, 90, 5),
    )
