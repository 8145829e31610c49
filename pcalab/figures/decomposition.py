"""Pictures for lesson 03."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pcalab.plots import charts, marks
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import AXIS_STYLES, BLUE, FAINT, frame, heading, panels
from pcalab.result import PCAResult

if TYPE_CHECKING:
    import pandas as pd


def five_eigenvalues() -> Picture:
    figure, (ax,) = panels(4.2, height=2.4)
    frame(ax, (0.4, 5.6), (0, 14), ("Axis", "Eigenvalue"))
    marks.bars(ax, [12, 5, 1.5, 1, 0.5], 1)
    return show(figure, "A scree plot of five eigenvalues: 12, 5, 1.5, 1 and 0.5.")


def spectra(table: pd.DataFrame) -> Picture:
    figure, (ax,) = panels(6, height=2.8)
    ax.plot(table.columns, table.to_numpy().T, color=BLUE, linewidth=0.5, alpha=0.4)
    ax.set(xlabel="Wavelength (nm)", ylabel="Absorbance")
    return show(figure, "215 spectra of much the same shape, with a hump near 980 nm, stacked at different heights.")


def spectrum_axes(result: PCAResult) -> Picture:
    figure, (left, right) = panels(4, 4, height=3)
    charts.scree(result, most=8, ax=left)
    heading(left, "Scree plot: the first 8 of 100 axes")
    right.axhline(0, color=FAINT)
    right.plot(list(result.variables or ()), result.eigenvectors[:, 0], linewidth=2, **AXIS_STYLES[0])
    right.set(xlabel="Wavelength (nm)", ylabel="Weight", ylim=(-0.05, 0.2))
    heading(right, "The 100 entries of the first eigenvector")
    return show(
        figure, "The first axis holds nearly all the variance, and its weights are close to 0.1 at every wavelength."
    )
