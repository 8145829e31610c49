"""Pictures for lesson 03."""

from __future__ import annotations

from typing import Any

import numpy as np

from pcalab import steps
from pcalab.plots import charts, marks
from pcalab.plots.inputs import along_a_spectrum, positions_of, shown
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import AXIS_STYLES, BLUE, FAINT, GREY, RED, frame, heading, panels, plane
from pcalab.result import PCAResult


def five_eigenvalues() -> Picture:
    figure, (ax,) = panels(4.2, height=2.4)
    frame(ax, (0.4, 5.6), (0, 14), ("Axis", "Eigenvalue"))
    marks.bars(ax, [12, 5, 1.5, 1, 0.5], 1)
    return show(figure, "A scree plot of five eigenvalues: 12, 5, 1.5, 1 and 0.5.")


def spectra(table: Any) -> Picture:
    X, (wavelengths, title) = shown(table).X, along_a_spectrum(table)
    figure, (ax,) = panels(6, height=2.8)
    ax.plot(wavelengths, X.T, color=BLUE, linewidth=0.5, alpha=0.4)
    ax.set(xlabel=title, ylabel="Absorbance" if "nm" in title else "Value")
    return show(
        figure, f"{len(X)} curves, one for each sample. Their mean peaks at {wavelengths[X.mean(axis=0).argmax()]:.4g}."
    )


def spectrum_axes(result: PCAResult) -> Picture:
    weights, count = result.eigenvectors[:, 0], len(result.eigenvalues)
    wavelengths, title = positions_of(result.variables, len(weights))
    figure, (left, right) = panels(4, 4, height=3)
    charts.scree(result, most=8, ax=left)
    heading(left, f"Scree plot: the first {min(8, count)} of {count} axes")
    right.axhline(0, color=FAINT)
    right.plot(wavelengths, weights, linewidth=2, **AXIS_STYLES[0])
    right.set(xlabel=title, ylabel="Weight", ylim=(min(weights.min(), 0) - 0.05, weights.max() + 0.1))
    heading(right, f"The {len(weights)} entries of the first eigenvector")
    return show(
        figure,
        f"The first axis holds {result.explained[0]:.0%} of the variance. "
        f"Its weights run from {weights.min():.2f} to {weights.max():.2f}.",
    )


def toward_the_arrow(C: Any) -> Picture:
    """Turn the line of u = (1, 0) a little toward Cu, and a little away from it."""
    C = shown(C, rows=(2, 2), columns=(2, 2)).X
    arrow, top = C[:, 0], np.linalg.eigvalsh(C)[-1]
    toward = np.copysign(np.degrees(np.arctan2(0.28, 0.96)), arrow[1])
    lines = {"turned toward Cu": (toward, "--"), "not turned": (0, "-"), "turned away": (-toward, ":")}
    figure, (left, right) = panels(4.3, 3.7, height=3.2)
    frame(left, (-0.1 * top, 1.45 * top), (-0.5 * top, 0.6 * top), title="The line at 0°, and two small turns")
    left.set_aspect("equal")
    left.set_axis_off()
    marks.arrow(left, arrow, f"Cu = ({arrow[0]:g}, {arrow[1]:g})", BLUE, width=2.4)

    angles = np.linspace(-65, 65, 131)
    frame(right, (-65, 65), (0, 1.15 * top), ("Angle of the line (°)", "Variance along the line"))
    right.plot(angles, [u @ C @ u for u in marks.heading_vector(angles).T], color=GREY)
    variances = []
    for name, (angle, dashes) in lines.items():
        u = marks.heading_vector(angle)
        variances.append(f"{u @ C @ u:.4g}")
        x, y = 0.85 * top * u
        left.plot([0, x], [0, y], color=RED, linestyle=dashes)
        marks.write(left, x + 0.02 * top, y, name, color=RED, ha="left")
        right.plot([angle, angle], [0, u @ C @ u], color=RED, linestyle=dashes)
        marks.dots(right, (angle, u @ C @ u), marker="D", color=RED, markersize=7, alpha=1)
        right.annotate(variances[-1], (angle, u @ C @ u), (-5, 5), textcoords="offset points", ha="right", color=RED)
    return show(
        figure,
        f"The variance along the line at 0° is {variances[1]}. A small turn toward the arrow Cu makes it "
        f"{variances[0]}, and a small turn away from the arrow makes it {variances[2]}.",
    )


def three_moves(C: Any) -> Picture:
    """Follow (1, 0), and the circle that it lies on, through the three matrices of C's SVD."""
    L, U = steps.decompose(shown(C, rows=(2, 2), columns=(2, 2)).X)
    moves = {"Start": np.eye(2), "1. Turn": U.T, "2. Stretch": np.diag(L) @ U.T, "3. Turn back": U * L @ U.T}
    figure, axes = panels(2, 2, 2, 2, height=2.7)
    for ax, (title, move) in zip(axes, moves.items(), strict=True):
        size, (x, y) = np.linalg.norm(move, 2), move[:, 0]
        plane(
            ax,
            (-1.15 * size, 1.15 * size),
            (-1.15 * size, 1.15 * size),
            (f"({x:.3g}, {y:.3g})".replace("-", "−"), ""),
            title,
        )
        ax.set(xticks=[-size, 0, size], yticks=[])
        ax.plot(*(move @ marks.heading_vector(np.linspace(0, 360, 121))), color=GREY, linewidth=0.8)
        for direction, look in zip((move @ U).T, AXIS_STYLES, strict=False):
            ax.plot(*np.outer(direction, (-1, 1)), **look)
        marks.arrow(ax, (x, y), color=BLUE)
    return show(figure, "A circle is turned until PC1 is horizontal, stretched into an ellipse, and turned back.")
