"""The one look of every picture: Okabe and Ito's colour-blind-safe palette, always paired with shapes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

Look = dict[str, Any]  # matplotlib's keyword arguments for a line or mark
Span = tuple[float, float]

BLUE, ORANGE, GREEN, PINK, SKY, RED = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"
WINE = "#8C1D40"  # for variables, and for no group of samples
INK, GREY, FAINT = "#222222", "#6E6E6E", "#D4D4D4"

# Seven colours and ten shapes: 70 groups pass before a pair comes round again.
GROUP_COLOURS = (BLUE, ORANGE, GREEN, PINK, INK, SKY, RED)
GROUP_SHAPES = ("o", "^", "s", "D", "v", "P", "X", "<", ">", "*")

# PC1, PC2 and PC3 look the same in every lesson.
AXIS_STYLES: tuple[Look, ...] = (
    {"color": RED, "linestyle": "-"},
    {"color": GREEN, "linestyle": "--"},
    {"color": PINK, "linestyle": ":"},
    {"color": BLUE, "linestyle": "-."},
)

OUR_PALETTE = "pcalab-palette"  # the id of a figure whose colours only tell things apart, unless it has a colour map


def may_invert(figure: Figure) -> bool:
    """Whether a dark theme may swap light and dark. That would misread any picture in which colour carries a value.

    Nothing is known about the colours of a figure without our id, so it is shown as it was drawn.
    """
    mapped = [mark for ax in figure.axes for mark in (*ax.images, *ax.collections) if mark.get_array() is not None]
    return figure.get_gid() == OUR_PALETTE and not mapped


def tidy(ax: Axes) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)
    ax.tick_params(color=GREY, labelsize=9)
    return ax


def panels(*widths: float, height: float = 3.5) -> tuple[Figure, list[Axes]]:
    """Return a figure of panels side by side, with their widths in inches."""
    figure = Figure(figsize=(sum(widths), height), facecolor="white")
    figure.set_gid(OUR_PALETTE)
    figure.set_layout_engine("constrained", w_pad=0.09, h_pad=0.07)
    axes = figure.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0]
    return figure, [tidy(ax) for ax in axes]


def name_axes(ax: Axes, labels: Sequence[str]) -> None:
    ax.set_xlabel(labels[0], parse_math=False)
    ax.set_ylabel(labels[1], parse_math=False)


def frame(ax: Axes, x: Span, y: Span, labels: Sequence[str] = ("", ""), title: str = "") -> None:
    """Fix a panel's limits, so that nothing drawn later can move them."""
    ax.set(xlim=x, ylim=y)
    name_axes(ax, labels)
    heading(ax, title)


def plane(ax: Axes, x: Span, y: Span, labels: Sequence[str] = ("", ""), title: str = "") -> None:
    """Fix a panel in which a right angle looks like one, and mark its zero lines."""
    frame(ax, x, y, labels, title)
    ax.set_aspect("equal")
    zero_lines(ax)


def around(points: ArrayLike, margin: float = 0.25) -> tuple[Span, Span]:
    """Return limits that hold the points. A flat cloud still gets a panel of some height."""
    low, high = np.min(points, axis=0), np.max(points, axis=0)
    widest = (high - low).max()
    (x, y), (across, up) = (low + high) / 2, np.maximum(high - low, widest / 3) / 2 + margin * widest
    return (x - across, x + across), (y - up, y + up)


def disc(points: ArrayLike, center: ArrayLike = (0, 0), room: float = 1.2) -> tuple[Span, Span]:
    """Return limits that hold the points however they are turned about the center."""
    (x, y), reach = np.asarray(center), room * np.linalg.norm(np.subtract(points, center), axis=1).max()
    return (x - reach, x + reach), (y - reach, y + reach)


def zero_lines(ax: Axes) -> None:
    ax.axhline(0, color=FAINT, linewidth=0.8, zorder=0)
    ax.axvline(0, color=FAINT, linewidth=0.8, zorder=0)


def heading(ax: Axes, title: str) -> None:
    ax.set_title(title, loc="left", fontsize=10, parse_math=False)


def key(ax: Axes, entries: Mapping[str, Any], **placement: Any) -> None:
    """Add a legend for lines and marks that are yet to be drawn."""
    handles = [ax.plot([], [], **look)[0] for look in entries.values()]
    ax.legend(handles, list(entries), **{"fontsize": 9, "frameon": False, **placement})
