"""Pictures for lesson 09."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pcalab.plots import charts, marks, quadrats, variables
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, GREY, RED, heading, panels, plane
from pcalab.result import PCAResult

if TYPE_CHECKING:
    import pandas as pd


def one_axis(X: np.ndarray, rebuilt: np.ndarray) -> Picture:
    figure, (ax,) = panels(4.6, height=3.4)
    plane(ax, (0, 36), (-2, 26), quadrats.SPECIES, "Counted (numbered) and rebuilt (diamonds)")
    marks.line_through(ax, rebuilt[0], rebuilt[-1] - rebuilt[0], linewidth=1)
    quadrats.shadows(ax, X, rebuilt)
    marks.numbered_dots(ax, X)
    return show(figure, "Rebuilt from one axis, each quadrat moves to its shadow on PC1. Four of them move by 5.")


def fat(result: PCAResult, fat: pd.Series) -> Picture:
    figure, (left, right) = panels(4.2, 3.8, height=3.3)
    variables.loadings(result, (1, 3, 4), kind="eigenvectors", ax=left)
    left.legend(frameon=False, fontsize=8, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=0.8)
    left.set_xlabel("Wavelength (nm)")
    charts.scores(result, (3, 4), by=fat.rename("Fat (%)"), ax=right)
    return show(figure, "PC1's curve is flat, while PC3 and PC4 peak near 930 nm. Fat rises along both of those axes.")


def odd_one(left_over: np.ndarray, result: PCAResult, row: int) -> Picture:
    figure, axes = panels(2.7, 2.7, 2.7, height=2.7)
    wavelengths, misses = list(result.variables or ()), np.linalg.norm(left_over, axis=1)
    for ax, points in zip(axes, (result.scores[:, :2], np.column_stack([range(len(misses)), misses])), strict=False):
        marks.dots(ax, points, markersize=3, color=GREY)
        marks.dots(ax, points[row], marker="*", color=RED, markersize=14, alpha=1)
    axes[0].set(xlabel="PC1", ylabel="PC2", aspect="equal", adjustable="datalim")
    axes[1].set(xlabel="Row", ylabel="Miss")
    axes[2].plot(wavelengths, left_over[::8].T, color=BLUE, linewidth=0.5, alpha=0.4)
    axes[2].plot(wavelengths, left_over[row], color=RED)
    axes[2].set(xlabel="Wavelength (nm)")
    for ax, title in zip(axes, ("Scores", "Misses", "Residuals"), strict=True):
        heading(ax, title)
    return show(figure, "The damaged spectrum has ordinary scores, but the largest miss, and a spike in its residuals.")
