"""Shadows and signed rectangles, shared by the figures and widgets of lessons 00 to 05."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from pcalab.plots import marks
from pcalab.plots.style import BLUE, INK, ORANGE, RED, SKY


def shadows(ax: Axes, points: ArrayLike, feet: ArrayLike, color: str = RED) -> None:
    """Join each point to its shadow on a line."""
    marks.segments(ax, points, feet, linestyle=":", linewidth=1.3)
    marks.dots(ax, feet, marker="D", color=color, markersize=6 if np.size(feet) < 60 else 3, alpha=1, zorder=3.8)


def signed_rectangles(ax: Axes, mean: ArrayLike, Y: ArrayLike) -> None:
    """Draw a rectangle from the mean to each point: plain for a positive area, hatched for a negative one."""
    x, y = np.asarray(mean)
    ax.axvline(x, color=INK, linewidth=0.8)
    ax.axhline(y, color=INK, linewidth=0.8)
    for width, height in np.asarray(Y):
        fill, edge, hatch = (ORANGE, RED, "") if width * height >= 0 else (SKY, BLUE, "///")
        ax.add_patch(Rectangle((x, y), width, height, facecolor=(fill, 0.3), edgecolor=edge, hatch=hatch))
