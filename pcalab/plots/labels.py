"""Name arrows and points, so that no name covers a point or another name."""

import os
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from pcalab.plots.style import GREY, INK, WINE, Look

VARIABLE: Look = {"size": 9, "style": "italic", "color": WINE}
SAMPLE: Look = {"size": 8, "style": "normal", "color": INK}
LONGEST = 28
DOT_RADIUS = 3.5  # in points
# The places to try, as a distance in points and a turn away from the arrow's own direction. Best first.
GAPS, TURNS = np.array(
    sorted(
        ((gap, turn) for gap in range(2, 110, 5) for turn in np.radians(range(-165, 181, 15))),
        key=lambda place: place[0] + 9 * abs(place[1]),
    )
).T


def shortened(names: Iterable[Any], longest: int = LONGEST) -> list[str]:
    """Shorten the long names, but keep what tells them apart."""
    texts = [" ".join(str(name).split()) for name in names]
    long = sorted({text for text in texts if len(text) > longest})
    head, tail = (len(os.path.commonprefix(ends)) for ends in (long, [text[::-1] for text in long]))
    short = {}
    for text in long:
        start, stop = (head, max(head, len(text) - tail)) if len(long) > 1 else (0, len(text))
        while start > 0 and text[start - 1].isalnum():  # Keep words whole.
            start -= 1
        while stop < len(text) and text[stop].isalnum():
            stop += 1
        own = "…" * (start > 0) + text[start:stop] + "…" * (stop < len(text))
        short[text] = own if len(own) <= longest else f"{own[: longest // 2]}…{own[1 - longest // 2 :]}"
    uses = Counter([*short.values(), *(set(texts) - set(long))])
    short = {text: f"{own} ({j})" if uses[own] > 1 else own for j, (text, own) in enumerate(short.items(), start=1)}
    return [short.get(text, text) for text in texts]


@lru_cache(maxsize=1024)
def half_size(text: str, size: float) -> tuple[float, float]:
    width = text_to_path.get_text_width_height_descent(text, FontProperties(size=size), ismath=False)[0]
    return width / 2 + 2, size / 2 + 1.5


def touches(centers: np.ndarray, half: np.ndarray, marks: np.ndarray) -> np.ndarray:
    """Tell which boxes hold any of the marks."""
    near = marks[np.all((marks > centers.min(axis=0) - half) & (marks < centers.max(axis=0) + half), axis=1)]
    return ((abs(centers[:, :1] - near[:, 0]) < half[0]) & (abs(centers[:, 1:] - near[:, 1]) < half[1])).any(axis=1)


def is_nearer_another(centers: np.ndarray, half: np.ndarray, own: np.ndarray, dots: np.ndarray) -> np.ndarray:
    """Tell which boxes would be read as the name of some other point."""
    rivals = dots[np.argsort(np.hypot(*(dots - own).T))[1:13]]
    gaps = np.linalg.norm(np.maximum(abs(centers[:, None] - np.vstack([own, rivals])) - half, 0), axis=2)
    return (gaps[:, 1:] < gaps[:, :1] + 3).any(axis=1)


def offsets(ax: Axes, tips: np.ndarray, samples: np.ndarray, halves: Sequence[tuple[float, float]]) -> np.ndarray:
    """Return each name's offset in points: the arrows' first. The panel's size and limits must be final."""
    points = 72 / ax.figure.dpi
    anchors = ax.transData.transform(np.vstack([tips, samples])) * points
    origin, (low, high) = ax.transData.transform((0, 0)) * points, ax.bbox.get_points() * points
    shafts = np.linspace(origin, anchors[: len(tips), None], 25).reshape(-1, 2)
    dots = np.unique(anchors[len(tips) :].round(), axis=0)
    chosen, taken = np.zeros((len(halves), 2)), np.empty((0, 4))
    for j in sorted(range(len(halves)), key=lambda j: (j >= len(tips), -np.hypot(*(anchors[j] - origin)))):
        half, angles = np.array(halves[j]), np.arctan2(*(anchors[j] - origin)[::-1]) + TURNS
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        to_edge = 1 / np.max(abs(directions) / (half + (j >= len(tips)) * (DOT_RADIUS - 1.5)), axis=1)
        centers = anchors[j] + directions * (GAPS + to_edge)[:, None]
        on_names = np.all(abs(centers[:, None] - taken[:, :2]) < half + taken[:, 2:], axis=2).any(axis=1)
        outside = np.any((centers - half < low) | (centers + half > high), axis=1)
        on_marks = 24 * touches(centers, half + 1, shafts) + 300 * touches(centers, half + DOT_RADIUS - 1.5, dots)
        if j >= len(tips):
            on_marks += 30 * is_nearer_another(centers, half, anchors[j], dots)
        best = centers[np.argmin(GAPS + 9 * abs(TURNS) + on_marks + 500 * outside + 1000 * on_names)]
        chosen[j], taken = best - anchors[j], np.vstack([taken, [*best, *half]])
    return chosen


def lay_out(ax: Axes) -> None:
    """Settle the panel's size and limits, which is quicker than drawing it."""
    figure = ax.get_figure(root=True)
    if figure and (engine := figure.get_layout_engine()):
        engine.execute(figure)
    ax.apply_aspect()


def name_points(
    ax: Axes, tips: np.ndarray, variables: Collection[Any], samples: np.ndarray, sample_names: Collection[Any]
) -> None:
    """Write each name as near its mark as there is room, with a line back where it had to move."""
    lay_out(ax)
    named = [(text, VARIABLE) for text in shortened(variables)] + [(text, SAMPLE) for text in shortened(sample_names)]
    shifts = offsets(ax, tips, samples, [half_size(text, look["size"]) for text, look in named])
    line = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 1}
    # Beneath the points, so that even in a crowd no point is hidden.
    common: Look = {"ha": "center", "va": "center", "zorder": 2.8, "textcoords": "offset points", "parse_math": False}
    for mark, (text, look), shift in zip(np.vstack([tips, samples]), named, shifts, strict=False):
        has_moved = np.max(abs(shift) - half_size(text, look["size"])) > 5
        backing = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
        name = ax.annotate(text, mark, shift, arrowprops=line if has_moved else None, bbox=backing, **common, **look)
        name.set_in_layout(False)
