"""The marks that the pictures are made of."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from pcalab.plots.style import AXIS_STYLES, BLUE, GREY, GROUP_COLOURS, GROUP_SHAPES, INK, WINE, Look

MOST_NUMBERED = 12
MEAN: Look = {"marker": "+", "color": INK, "markersize": 13, "markeredgewidth": 1.6, "ls": ""}


def dots(ax: Axes, points: ArrayLike, **look: Any) -> None:
    default = {"marker": "o", "markersize": 5, "color": BLUE, "markeredgewidth": 0, "alpha": 0.8, "zorder": 3}
    ax.plot(*np.atleast_2d(points).T, **{"linestyle": "", **default, **look})


def write(ax: Axes, x: float, y: float, text: str, *, bold: bool = False, **look: Any) -> None:
    """Write a number or a name, centered on a point."""
    default: Look = {
        "color": INK,
        "size": 10,
        "ha": "center",
        "va": "center_baseline",
        "zorder": 5,
        "parse_math": False,
    }
    ax.text(
        x,
        y,
        text.replace("-", "−") if text[1:2].isdigit() else text,
        weight="bold" if bold else "normal",
        **default | look,
    )


def numbered_dots(ax: Axes, points: ArrayLike) -> None:
    """Draw a few samples large enough to carry their numbers, counted from 1. Many are plain dots."""
    points = np.asarray(points)
    if len(points) > MOST_NUMBERED:
        return dots(ax, points, markersize=4, zorder=4)
    dots(ax, points, markersize=14, alpha=1, zorder=4)
    for number, (x, y) in enumerate(points, start=1):
        if not np.isnan(x):
            write(ax, x, y, str(number), color="white", size=9, bold=True)


def group_look(number: int) -> Look:
    return {"color": GROUP_COLOURS[number % len(GROUP_COLOURS)], "marker": GROUP_SHAPES[number % len(GROUP_SHAPES)]}


def grouped_dots(ax: Axes, points: ArrayLike, groups: ArrayLike, **look: Any) -> list[str]:
    """Give each group its own colour and shape. Return the groups' names, in the order of their looks."""
    names = [str(name) for name in np.unique(groups)]
    for number, name in enumerate(names):
        dots(ax, np.asarray(points)[np.asarray(groups).astype(str) == name], **group_look(number), **look)
    return names


def key_above(ax: Axes, groups: np.ndarray) -> None:
    if len(names := np.unique(groups).tolist()) > 1:
        columns = max(1, min(6, 60 // (4 + max(map(len, names)))))
        group_key(
            ax,
            names,
            loc="lower center",
            bbox_to_anchor=(0.5, 1),
            ncols=columns,
            columnspacing=2 if columns == 2 else 0.5,
        )


def group_key(ax: Axes, names: Sequence[str], title: str | None = None, **placement: Any) -> Legend:
    """Add a legend in which the user's names stay plain text."""
    handles = [Line2D([], [], linestyle="", markersize=5, **group_look(j)) for j in range(len(names))]
    placement = {"fontsize": 9, "title_fontsize": 9, "frameon": False, "handletextpad": 0.1, **placement}
    # matplotlib hides a label that starts with an underscore, so the real ones go in afterwards.
    legend = ax.legend(handles, ["name"] * len(names), title=title, **placement)
    legend.get_title().set_parse_math(False)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, parse_math=False)
    return legend


def line_through(ax: Axes, point: ArrayLike, direction: ArrayLike, axis: int = 0, **look: Any) -> None:
    """Draw a line across the whole panel, in the style of PC1 (axis 0), PC2 and so on."""
    reach = 4 * np.ptp([*ax.get_xlim(), *ax.get_ylim()]) / np.linalg.norm(np.asarray(direction))
    ends = np.asarray(point) + np.outer([-reach, reach], np.asarray(direction))
    ax.plot(*ends.T, scalex=False, scaley=False, **{"linewidth": 1.8, **AXIS_STYLES[axis], **look})


def segments(ax: Axes, starts: ArrayLike, ends: ArrayLike, **look: Any) -> None:
    pairs = np.stack(np.broadcast_arrays(np.atleast_2d(starts), np.atleast_2d(ends)), axis=1)
    ax.add_collection(LineCollection(list(pairs), **{"color": GREY, "linewidth": 1, **look}), autolim=False)


def arrow(
    ax: Axes, tip: ArrayLike, label: str = "", color: str = INK, width: float = 1.8, *, beside: bool = False
) -> None:
    """Draw an arrow from the origin. Its label goes beyond the tip, or beside it where a line runs on."""
    x, y = np.asarray(tip, dtype=float)
    look = {"arrowstyle": "-|>", "color": color, "linewidth": width, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (x, y), (0, 0), arrowprops=look, zorder=3.5, annotation_clip=False).set_in_layout(False)
    if label:
        dx, dy = np.array([y, -x] if beside else [x, y]) / (np.hypot(x, y) or 1)
        ax.annotate(
            label,
            (x, y),
            np.multiply((dx, dy), 8 if beside else 4).tolist(),
            textcoords="offset points",
            color=color,
            ha="left" if dx > 0.6 else "right" if dx < -0.6 else "center",
            va="bottom" if dy > 0.4 else "top" if dy < -0.4 else "center",
            parse_math=False,
            zorder=6,
        )


def arrows(ax: Axes, tips: np.ndarray) -> None:
    """Draw many thin arrows from the origin."""
    look: Look = {"units": "inches", "width": 0.011, "headwidth": 5, "headlength": 7, "headaxislength": 6}
    ax.quiver(*np.zeros_like(tips).T, *tips.T, angles="xy", scale_units="xy", scale=1, color=WINE, zorder=2.5, **look)


def grey_picture(ax: Axes, levels: np.ndarray, extent: tuple[float, float, float, float]) -> None:
    """Draw grey levels from 0 to 255. As bytes they skip matplotlib's slow colour mapping."""
    grey = levels.clip(0, 255).astype(np.uint8)
    ax.imshow(np.dstack([grey, grey, grey, np.full_like(grey, 255)]), extent=extent, interpolation="nearest")


def mark_if_cut(ax: Axes, x: float, value: float, label: str) -> bool:
    """Break a bar that runs off the scale, and end it in an arrowhead beside its value. Return whether it does."""
    low, high = ax.get_ylim()
    if low <= value <= high:
        return False
    edge, inward = (high, low - high) if value > high else (low, high - low)
    width = 0.34
    for depth in (0.16, 0.19):
        ys = [edge + (depth + slant) * inward for slant in (0.01, -0.01)]
        ax.plot([x - width, x + width], ys, color="white", linewidth=2.2, zorder=4, scalex=False, scaley=False)
    dots(
        ax, (x, edge + 0.025 * inward), marker="^" if value > high else "v", color=INK, markersize=8, alpha=1, zorder=5
    )
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    ax.text(x, edge + 0.095 * inward, label, ha="center", va="center", size=9, bbox=box, zorder=5)
    return True


def thin_bars(ax: Axes, heights: np.ndarray, **look: Any) -> None:
    """Draw bars at 1, 2, 3... as thick lines, which is quicker when there are many."""
    places = np.arange(1, len(heights) + 1)
    segments(ax, np.outer(places, (1, 0)), np.column_stack([places, heights]), **look)
    for x, value in enumerate(heights, start=1):
        mark_if_cut(ax, x, value, f"{value:z.1f}")


def bars(ax: Axes, heights: ArrayLike, digits: int | None = 0, **look: Any) -> None:
    """Draw bars at 1, 2, 3..., each with its value unless digits is None."""
    values = np.asarray(heights, dtype=float)
    ax.bar(np.arange(1, len(values) + 1), values, **{"width": 0.6, "color": BLUE, **look})
    low, high = ax.get_ylim()
    for x, value in enumerate(values, start=1):
        label = f"{value:z.{digits or 0}f}"
        if not mark_if_cut(ax, x, value, label) and digits is not None:
            margin = 0.08 * (high - low)
            y = np.clip(value, low + margin if low < 0 else low, high - margin)
            write(ax, x, y + 0.04 * (high - low) * (1 if value >= 0 else -1), label, size=9)


def heading_vector(degrees: float | np.ndarray) -> np.ndarray:
    """Return the direction of length 1 at this angle from the horizontal."""
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def seen_from(points: ArrayLike, turn: float, tilt: float = 18) -> np.ndarray:
    """Return where three-dimensional points fall on the screen. The third coordinate is up."""
    (cos, sin), (level, rise) = heading_vector(turn), heading_vector(tilt)
    return np.asarray(points) @ np.array([[cos, -sin * rise], [sin, cos * rise], [0, level]])
