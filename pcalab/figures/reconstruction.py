"""Pictures for lesson 09."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from pcalab.figures.spectra import mark_bands
from pcalab.plots import charts, marks, quadrats, variables
from pcalab.plots.inputs import positions_of, shown
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, GREY, RED, around, heading, panels, plane
from pcalab.result import PCAResult

if TYPE_CHECKING:
    import pandas as pd


def one_axis(X: Any, rebuilt: np.ndarray) -> Picture:
    data = shown(X, columns=(2, 2))
    X, rebuilt = data.X, np.asarray(rebuilt)
    figure, (ax,) = panels(4.6, height=3.4)
    plane(ax, *around(np.vstack([X, rebuilt]), 0.16), data.names, "Measured (dots) and rebuilt (diamonds)")
    marks.line_through(ax, rebuilt[0], max(rebuilt - rebuilt[0], key=np.linalg.norm), linewidth=1)
    quadrats.shadows(ax, X, rebuilt)
    marks.numbered_dots(ax, X)
    return show(figure, f"Rebuilt from one axis, each {data.noun} moves to its shadow on the line of PC1.")


def fat(result: PCAResult, fat: pd.Series, bands: Mapping[str, float] | None = None) -> Picture:
    figure, (left, right) = panels(4.2, 3.8, height=3.3)
    variables.loadings(result, (1, 3, 4), kind="eigenvectors", ax=left)
    left.legend(frameon=False, fontsize=8, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=0.8)
    left.set_xlabel(positions_of(result.variables, len(result.mean))[1])
    left.set_ylabel("Weight")
    mark_bands(left, bands or {})
    charts.scores(result, (3, 4), by=fat.rename("Fat (%)") if fat.name == "fat" else fat, ax=right)
    right.locator_params(nbins=4)
    return show(
        figure, f"The weights on PC1, PC3 and PC4 as curves, beside the scores on PC3 and PC4, coloured by {fat.name}."
    )


def odd_one(left_over: np.ndarray, result: PCAResult, row: int) -> Picture:
    figure, axes = panels(2.7, 2.7, 2.7, height=2.7)
    wavelengths, along = positions_of(result.variables, len(result.mean))
    misses = np.linalg.norm(left_over, axis=1)
    for ax, points in zip(axes, (result.scores[:, :2], np.column_stack([range(len(misses)), misses])), strict=False):
        marks.dots(ax, points, markersize=3, color=GREY)
        marks.dots(ax, points[row], marker="*", color=RED, markersize=14, alpha=1)
    axes[0].set(xlabel="PC1", ylabel="PC2", aspect="equal", adjustable="datalim")
    axes[1].set(xlabel="Row", ylabel="Miss")
    axes[2].plot(wavelengths, left_over[::8].T, color=BLUE, linewidth=0.5, alpha=0.4)
    axes[2].plot(wavelengths, left_over[row], color=RED)
    axes[2].set(xlabel=along, ylabel="Residual")
    for ax, title in zip(axes, ("Scores", "Misses", "Residuals"), strict=True):
        heading(ax, title)
    return show(
        figure,
        "The damaged spectrum has ordinary scores, but it has the largest miss, and a narrow peak in its residuals.",
    )
