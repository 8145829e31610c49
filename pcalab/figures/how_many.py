"""Pictures for lesson 08."""

import numpy as np

from pcalab.plots import marks
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, GREY, RED, heading, panels
from pcalab.result import PCAResult


def against_shuffles(L: np.ndarray, shuffled: np.ndarray, thresholds: np.ndarray) -> Picture:
    figure, (ax,) = panels(6, height=3.1)
    numbers = np.arange(1, len(L) + 1)
    ax.plot(numbers, np.transpose(shuffled), color=GREY, linewidth=0.4, alpha=0.15)
    ax.plot(numbers, thresholds, color=RED, linestyle="--", label="beaten by only 5% of the shuffles")
    ax.plot(numbers, L, "o-", color=BLUE, label="the wines")
    ax.plot([], [], color=GREY, linewidth=0.6, label="shuffled tables")
    ax.set(xlabel="Axis", ylabel="Eigenvalue", xticks=numbers)
    ax.legend(frameon=False, fontsize=9)
    return show(
        figure, "The wines' first three eigenvalues lie above a band of shuffled ones, and the fourth below it."
    )


def intervals(result: PCAResult, loadings: np.ndarray, ends: np.ndarray) -> Picture:
    figure, axes = panels(2, 2, 2, 2, height=3.4)
    rows = np.arange(len(loadings))
    for j, ax in enumerate(axes):
        clear = ends[0, :, j] * ends[1, :, j] > 0
        ax.hlines(rows, ends[0, :, j], ends[1, :, j], color=np.where(clear, BLUE, GREY), linewidth=1.2)
        points = np.column_stack([loadings[:, j], rows])
        marks.dots(ax, points[clear], alpha=1)
        marks.dots(ax, points[~clear], color=GREY, markerfacecolor="white", markeredgewidth=1, alpha=1)
        ax.axvline(0, color=GREY, linewidth=0.8)
        ax.set(xlim=(-1.1, 1.1), ylim=(len(rows) - 0.5, -0.5), xlabel="Loading", yticks=[])
        heading(ax, f"PC{j + 1}")
    axes[0].set_yticks(rows, [str(name).partition("_of_diluted")[0] for name in result.variables or ()], size=8)
    return show(
        figure, "Bootstrap intervals of the loadings. They are short on PC1, and on PC4 all of them cross zero."
    )
