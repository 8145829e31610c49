"""Pictures for lesson 03."""

from __future__ import annotations

from typing import Any

import numpy as np

from pcalab import steps
from pcalab.plots import charts, marks
from pcalab.plots.inputs import along_a_spectrum, positions_of, shown
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import AXIS_STYLES, BLUE, FAINT, GREY, frame, heading, panels, plane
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


def three_moves(C: Any) -> Picture:
    """Follow (1, 0), and the circle that it lies on, through V', S and U."""
    s, U = steps.decompose(shown(C, rows=(2, 2), columns=(2, 2)).X)
    moves = {"Start": np.eye(2), "V′ turns": U.T, "S stretches": np.diag(s) @ U.T, "U turns back": U * s @ U.T}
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
    return show(figure, "A circle is turned until PC1 lies flat, stretched into an ellipse, and turned back.")
