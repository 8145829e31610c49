"""Widgets for lesson 03."""

from typing import Any

import numpy as np

from pcalab import datasets, steps
from pcalab.plots import marks, quadrats
from pcalab.plots.inputs import shown
from pcalab.plots.style import BLUE, FAINT, GREEN, GREY, PINK, RED, around, disc, frame, key, panels, plane
from pcalab.widgets.machinery.controls import angle_between, divisor_choice, grid, slider, switch
from pcalab.widgets.machinery.explorer import Draggable, Explorer
from pcalab.widgets.machinery.frames import Numbers


def turn_a_line(table: Any = None) -> Explorer:
    """Turn a line through the samples, and measure the variance of their shadows."""
    data, angles = shown(table, columns=(2, 2)), np.arange(181)
    may_drag, digits = len(data.X) <= marks.MOST_NUMBERED, 2 + 2 * data.digits
    top = 1.28 * np.linalg.eigvalsh(np.cov(data.X.T))[-1]
    figure, (left, right) = panels(4.2, 3.8)
    plane(left, *disc(data.X, data.X.mean(axis=0)), data.names)
    frame(right, (-4, 184), (0, top), ("Angle of the line (°)", "Variance of the shadows"))
    right.set_xticks(range(0, 181, 30))

    def draw(angle: int, curve: bool, ddof: int, points: Any = data.X) -> Numbers:
        mean, Y = steps.column_means(points), steps.center(points)
        u = marks.heading_vector(angle)
        directions = marks.heading_vector(angles)
        variances = np.sum(directions * (steps.covariance(Y, ddof) @ directions), axis=0).clip(0)
        # The scale doubles only if the points are dragged so far apart that the curve would leave it.
        right.set_ylim(0, top * 2 ** np.ceil(np.log2(max(1, variances.max() / top))))
        marks.line_through(left, mean, u)
        quadrats.shadows(left, points, mean + np.outer(Y @ u, u))
        marks.numbered_dots(left, points)
        if curve:
            right.plot(angles, variances, color=GREY)
        marks.segments(right, (angle, 0), (angle, variances[angle]), color=RED)
        marks.dots(right, (angle, variances[angle]), marker="D", color=RED, markersize=8, alpha=1)
        across = variances[(angle + 90) % 180]
        return {
            "Direction u": grid(u, 2),
            "Shadows": grid(Y @ u, 1 + data.digits),
            "Variance along": f"{variances[angle]:.{digits}f}",
            "Variance across": f"{across:.{digits}f}",
            "Sum": f"{variances[angle] + across:.{digits}f}",
        }

    return Explorer(
        figure,
        draw,
        f"The {data.noun}s cast shadows on a line that turns. A second panel plots their variance against its angle.",
        fixed_backdrop=True,
        drag=Draggable(left, data.X.tolist(), data.step) if may_drag else None,
        on_page={"points": ["as given", "on a straight line"]},
        angle=slider("Angle (°)", 0, 0, 180),
        curve=switch("Show every angle"),
        ddof=divisor_choice(),
    )


def stretch(table: Any = None) -> Explorer:
    """Multiply a direction by C, and look for the directions that are not turned."""
    data = shown(table, columns=(2, 2))
    Y, circle, digits = steps.center(data.X), marks.heading_vector(np.linspace(0, 360, 121)), 1 + 2 * data.digits
    figure, (ax,) = panels(4.6, height=4)
    plane(ax, *around((steps.covariance(Y) @ circle).T, 0.14), data.names)
    entries = {"line of u": {"color": RED}, "Cu": {"color": BLUE, "marker": ">"}, "Cu at every angle": {"color": FAINT}}
    key(ax, entries, loc="lower center", bbox_to_anchor=(0.45, 1), ncols=3, columnspacing=1, handletextpad=0.4)

    def draw(angle: int, ddof: int) -> Numbers:
        C, u = steps.covariance(Y, ddof), marks.heading_vector(angle)
        ax.plot(*(C @ circle), color=FAINT)
        marks.line_through(ax, (0, 0), u, linewidth=1.2)
        marks.arrow(ax, C @ u, "Cu", BLUE, width=2.4, beside=True)
        # Cu is printed as the product of the digits on show, so that it checks by hand.
        printed_C, printed_u = C.round(digits), u.round(4)
        return {
            "C": grid(printed_C, digits),
            "u": grid(printed_u[:, None], 4),
            "Cu": grid((printed_C @ printed_u)[:, None], digits),
            "Angle between u and Cu": f"{angle_between(u, C @ u):.0f}°",
            "Length of Cu": f"{np.linalg.norm(C @ u):.{digits - 1}f}",
        }

    alt = "A line in the direction u and an arrow for C times u. At most angles the arrow points off the line."
    return Explorer(
        figure, draw, alt, fixed_backdrop=True, angle=slider("Angle of u (°)", 90, 0, 180), ddof=divisor_choice()
    )


def shares() -> Explorer:
    """See how correlation divides a fixed total between two axes, and that a sign changes nothing."""
    base = datasets.exact_cloud(20, [1, 1], seed=4)
    figure, (left, right) = panels(4.4, 3.6)
    plane(left, (-11, 11), (-9, 9), ("Variable 1", "Variable 2"))
    left.locator_params(nbins=5)
    frame(right, (0.4, 2.6), (0, 22), ("", "Eigenvalue"), "Scree plot")
    right.set_xticks([1, 2], ["PC1", "PC2"])
    right.set_yticks(range(0, 21, 5))

    def draw(correlation: float, flip: bool, ddof: int) -> Numbers:
        Y = base @ [[1, correlation], [0, np.sqrt(max(0, 1 - correlation**2))]] * np.sqrt([12, 8])
        L, U = steps.decompose(steps.covariance(Y, ddof))
        U = U * [-1 if flip else 1, 1]
        marks.dots(left, Y)
        for j, colour in enumerate((RED, GREEN)):
            if L[j] > 1e-9:
                marks.arrow(left, 2 * np.sqrt(L[j]) * U[:, j], f"PC{j + 1}", colour, beside=True)
        marks.bars(right, L, 1, color=[RED, GREEN])
        return {
            "Eigenvalues L": grid(L, 2),
            "Their sum": f"{L.sum():.2f}",
            "Shares": "  ".join(f"{share:.1%}" for share in L / L.sum()),
            "Eigenvectors U": grid(U, 2),
        }

    return Explorer(
        figure,
        draw,
        "A cloud with an arrow along each of its two axes, beside a bar for each eigenvalue.",
        fixed_backdrop=True,
        correlation=slider("Correlation", 0.6, -1, 1, 0.1),
        flip=switch("Flip PC1"),
        ddof=divisor_choice(),
    )


def rank() -> Explorer:
    """Count the axes that a few points in three dimensions can have."""
    points = np.array([[-6, -4, -5], [6, 4, -3], [0, 0, 7], [-5, 6, 1], [5, -5, 2], [1, 5, -5]])
    figure, (left, right) = panels(4.4, 3.6, height=3.3)
    frame(left, (-14, 14), (-10, 11))
    left.set_aspect("equal")
    left.set_axis_off()
    frame(right, (0.4, 3.6), (0, 120), ("", "Eigenvalue"))
    right.set_xticks([1, 2, 3], ["PC1", "PC2", "PC3"])

    def draw(n: int, turn: int, ddof: int) -> Numbers:
        Y = steps.center(points[:n])
        L = steps.decompose(steps.covariance(Y, ddof))[0]
        for j, tip in enumerate(marks.seen_from(9 * np.eye(3), turn)):
            marks.arrow(left, tip, f"variable {j + 1}", GREY, width=0.8)
        seen = marks.seen_from(Y, turn)
        left.fill(*seen[:3].T, facecolor=(BLUE, 0.15), edgecolor=BLUE)
        marks.numbered_dots(left, seen)
        marks.bars(right, L, 1, color=[RED, GREEN, PINK])
        return {"Eigenvalues L": grid(L), "Axes with any variance (the rank)": str(np.sum(L > 1e-9 * L[0]))}

    return Explorer(
        figure,
        draw,
        "Three points in three dimensions form a flat triangle, and the third eigenvalue is zero.",
        fixed_backdrop=True,
        n=slider("Samples n", 3, 2, 6),
        turn=slider("Walk around (°)", 30, 0, 180, 2),
        ddof=divisor_choice(),
    )
