"""Pictures for lesson 08."""

import numpy as np

from pcalab.plots import marks
from pcalab.plots.inputs import shortened
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, GREY, RED, heading, panels
from pcalab.result import PCAResult


def against_shuffles(L: np.ndarray, shuffled: np.ndarray, thresholds: np.ndarray) -> Picture:
    figure, (ax,) = panels(6, height=3.1)
    numbers = np.arange(1, len(L) + 1)
    ax.plot(numbers, np.transpose(shuffled), color=GREY, linewidth=0.4, alpha=0.15)
    ax.plot(numbers, thresholds, color=RED, linestyle="--", label="beaten by only 5% of the shuffles")
    ax.plot(numbers, L, "o-", color=BLUE, label="the table itself")
    ax.plot([], [], color=GREY, linewidth=0.6, label="shuffled tables")
    ax.set(xlabel="Axis", ylabel="Eigenvalue")
    ax.locator_params("x", integer=True, nbins=14)
    ax.legend(frameon=False, fontsize=9)
    return show(
        figure,
        f"The first {np.cumprod(L > thresholds).sum()} eigenvalues lie above a band of shuffled ones.",
    )


def intervals(result: PCAResult, loadings: np.ndarray, ends: np.ndarray) -> Picture:
    figure, axes = panels(*[2] * min(4, ends.shape[2]), height=max(3.4, 0.15 * len(loadings)))
    rows, reach, counts = np.arange(len(loadings)), 1.1 * abs(ends).max(), []
    for j, ax in enumerate(axes):
        clear = ends[0, :, j] * ends[1, :, j] > 0
        counts.append(f"{clear.sum()} on PC{j + 1}")
        ax.hlines(rows, ends[0, :, j], ends[1, :, j], color=np.where(clear, BLUE, GREY), linewidth=1.2)
        points = np.column_stack([loadings[:, j], rows])
        marks.dots(ax, points[clear], alpha=1)
        marks.dots(ax, points[~clear], color=GREY, markerfacecolor="white", markeredgewidth=1, alpha=1)
        ax.axvline(0, color=GREY, linewidth=0.8)
        ax.set(xlim=(-reach, reach), ylim=(len(rows) - 0.5, -0.5), xlabel="Loading", yticks=[])
        heading(ax, f"PC{j + 1}")
    axes[0].set_yticks(rows, [shortened(str(name)) for name in result.variables or rows + 1], size=8, parse_math=False)
    return show(figure, f"Bootstrap intervals of the loadings. Clear of zero are {', '.join(counts)}.")
