"""Pictures for lesson 03."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pcalab.plots import charts, marks
from pcalab.plots.inputs import along_a_spectrum, positions_of, shown
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import AXIS_STYLES, BLUE, FAINT, frame, heading, panels
from pcalab.result import PCAResult

if TYPE_CHECKING:
    pass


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
