"""Name the tips of arrows, so that no name covers another."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from pcalab.plots.style import GREY, INK

SIZE = 9
LONGEST = 32
# The places to try, as a distance in points and a turn away from the arrow's own direction. Best first.
GAPS, TURNS = np.array(
    sorted(
        ((gap, turn) for gap in range(2, 110, 5) for turn in np.radians(range(-165, 181, 15))),
        key=lambda place: place[0] + 9 * abs(place[1]),
    )
).T


def shortened(name: Any) -> str:
    text = " ".join(str(name).split())
    return text if len(text) <= LONGEST else f"{text[: LONGEST // 2]}…{text[1 - LONGEST // 2 :]}"


def offsets(ax: Axes, tips: np.ndarray, names: Sequence[str], avoid: np.ndarray) -> np.ndarray:
    """Return each name's offset from its tip, in points. The panel's size and limits must be final."""
    points = 72 / ax.figure.dpi
    anchors, origin = ax.transData.transform(tips) * points, ax.transData.transform((0, 0)) * points
    low, high = ax.bbox.get_points() * points
    font = FontProperties(size=SIZE)
    shafts = np.linspace(origin, anchors[:, None], 25).reshape(-1, 2)
    marks = np.vstack([shafts, ax.transData.transform(avoid[:300]) * points])
    chosen, taken = np.zeros_like(anchors), np.empty((0, 4))
    for j in np.argsort(-np.hypot(*tips.T), kind="stable"):
        width = text_to_path.get_text_width_height_descent(names[j], font, ismath=False)[0]
        half = np.array([width / 2 + 2, SIZE / 2 + 1.5])
        angles = np.arctan2(*(anchors[j] - origin)[::-1]) + TURNS
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        to_edge = 1 / np.max(abs(directions) / half, axis=1)
        centers = anchors[j] + directions * (GAPS + to_edge)[:, None]
        on_names = np.all(abs(centers[:, None] - taken[:, :2]) < half + taken[:, 2:], axis=2).any(axis=1)
        on_marks = np.all(abs(centers[:, None] - marks) < half + 1, axis=2).any(axis=1)
        outside = np.any((centers - half < low) | (centers + half > high), axis=1)
        best = centers[np.argmin(GAPS + 9 * abs(TURNS) + 14 * on_marks + 500 * outside + 1000 * on_names)]
        chosen[j], taken = best - anchors[j], np.vstack([taken, [*best, *half]])
    return chosen


def name_tips(ax: Axes, tips: np.ndarray, names: Sequence[Any], avoid: np.ndarray) -> None:
    """Write each name as near its tip as there is room, with a dotted line back where it had to move."""
    ax.get_figure(root=True).draw_without_rendering()  # type: ignore[union-attr]
    texts = [shortened(name) for name in names]
    leader = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "linestyle": ":", "shrinkA": 0, "shrinkB": 1}
    look: dict[str, Any] = {"size": SIZE, "color": INK, "ha": "center", "va": "center", "zorder": 6}
    for tip, text, offset in zip(tips, texts, offsets(ax, tips, texts, avoid), strict=True):
        backing = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
        ax.annotate(
            text, tip, offset, textcoords="offset points", arrowprops=leader, bbox=backing, parse_math=False, **look
        ).set_in_layout(False)
