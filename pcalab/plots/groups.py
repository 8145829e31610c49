"""Colour the samples by group, and outline the groups."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from pcalab.plots import layout, marks
from pcalab.plots.fonts import Lettering
from pcalab.plots.style import GREY, Look
from pcalab.plots.wrapping import wrapped
from pcalab.result import PCAResult
from pcalab.safeguards.validation import and_more

if TYPE_CHECKING:
    import pandas as pd

MOST_GROUPS_IN_KEY = 70  # Beyond that, the pairs of colour and shape come round again.
MISSING = "(missing)"
OUTLINES = ("ellipse", "hull")


def one_per_sample(result: PCAResult, by: Any) -> pd.Series:
    """Return by in the order of the samples: by name where both have names, and never by a guess."""
    import pandas as pd  # Late, as the lessons' first pictures do without it.

    samples = pd.RangeIndex(len(result.scores)) if result.samples is None else pd.Index(result.samples)
    if isinstance(by, pd.Series) and result.samples is not None and not by.index.equals(samples):
        unmatched = samples[~samples.isin(by.index)]
        if unmatched.empty and by.index.is_unique:
            return by.loc[samples]
        has_no_names = any(index.equals(pd.RangeIndex(len(index))) for index in (samples, by.index))
        if not has_no_names:
            wrong = by.index[by.index.duplicated()].unique() if unmatched.empty else unmatched
            listed = ", ".join(map(repr, wrong[:30])) + and_more(len(wrong) - 30)
            raise ValueError(
                f"by has {'several values' if unmatched.empty else 'no value'} for the samples {listed}. "
                "Correct the names or, if by is in the samples' order already, pass list(by)."
            )
    if np.ndim(by) != 1 or len(by) != len(result.scores):
        raise ValueError(f"by must hold one group or value for each of the {len(result.scores)} samples.")
    return pd.Series(by)


def is_measurement(by: pd.Series) -> bool:
    return by.dtype.kind in "iuf"


def as_name(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def in_natural_order(name: str) -> tuple[Any, ...]:
    """day 2 comes before day 10."""
    pieces = re.split(r"((?:^-)?\d+(?:\.\d+)?)", name.casefold())
    return name == MISSING, [float(piece) if j % 2 else piece for j, piece in enumerate(pieces)], name


def members_of(by: pd.Series) -> dict[str, np.ndarray]:
    """Return which samples each group has, in the order of the key."""
    names = np.array([MISSING if gap else as_name(value) or MISSING for value, gap in zip(by, by.isna(), strict=True)])
    order = sorted(set(names.tolist()), key=in_natural_order)
    if getattr(by.dtype, "ordered", False):
        order = [name for name in dict.fromkeys([*map(as_name, by.cat.categories), MISSING]) if name in order]
    return {name: names == name for name in order}


def key_names(by: pd.Series | None) -> list[str]:
    """Return the user's words that the key or the colour bar shows."""
    if by is None:
        return []
    title = [] if by.name is None else [str(by.name)]
    if is_measurement(by):
        return title
    names = [as_name(value) for value in by.dropna().unique()]
    return title + names if len(names) <= MOST_GROUPS_IN_KEY else []


def draw_samples(ax: Axes, points: np.ndarray, by: pd.Series | None, lettering: Lettering) -> None:
    """Draw the points, with a key or a colour bar."""
    size = 6.5 if len(points) <= 60 else 4.5 if len(points) <= 600 else 3
    if by is None:
        marks.dots(ax, points, markersize=size)
        return
    title = "" if by.name is None else lettering.spelled(str(by.name))
    if is_measurement(by):
        values = by.to_numpy(dtype=float, na_value=np.nan)
        known = np.isfinite(values)
        look: Look = {"c": values[known], "s": size**2, "cmap": "viridis", "linewidths": 0, "zorder": 3}
        shown = ax.scatter(*points[known].T, **look)
        marks.dots(ax, points[~known], marker="x", markeredgewidth=1, color=GREY)
        label = wrapped(title, 9, 0.9 * layout.room(ax)[1])
        bar = ax.figure.colorbar(shown, ax=ax, shrink=0.8, pad=0.12 if ax.name == "3d" else 0.03)
        bar.set_label(label, size=9, **lettering.look)
        return
    groups = members_of(by)
    if len(groups) > MOST_GROUPS_IN_KEY:
        marks.dots(ax, points, markersize=size)
        draw_key(ax, [], f"{len(groups):,} groups are\ntoo many to colour", lettering)
        return
    for number, members in enumerate(groups.values()):
        marks.dots(ax, points[members], **marks.group_look(number), markersize=size)
    draw_key(ax, [lettering.spelled(name) for name in groups], title, lettering)


def draw_key(ax: Axes, names: list[str], title: str, lettering: Lettering) -> None:
    key = layout.fitted_key(ax, names, title)
    ax.set_anchor("E")  # Beside a centered panel of fixed shape, constrained layout leaves the key too little room.
    place: Look = {"loc": "upper left", "bbox_to_anchor": (1.04 if ax.name == "3d" else 1, 1), "alignment": "left"}
    place |= {"ncols": key.columns, "fontsize": key.size, "title_fontsize": key.size, **layout.KEY_SPACING}
    legend = marks.group_key(ax, key.names, key.title, **place)
    for text in (legend.get_title(), *legend.get_texts()):
        text.set(**lettering.look)


def ellipse(points: np.ndarray, level: float) -> np.ndarray:
    """The outline that would hold this part of a normal cloud with the points' own mean and covariance."""
    L, U = np.linalg.eigh(np.cov(points.T))
    circle = marks.heading_vector(np.linspace(0, 360, 121)).T * np.sqrt(-2 * np.log(1 - level))
    return points.mean(axis=0) + circle * np.sqrt(L.clip(0)) @ U.T


def hull(points: np.ndarray) -> np.ndarray:
    """The corners of a rubber band round the points: its lower side from the left, and then its upper side."""
    ordered, corners = np.unique(points, axis=0).tolist(), []
    for run in (ordered, ordered[::-1]):
        side: list[list[float]] = []
        for x, y in run:
            while len(side) > 1:
                (x0, y0), (x1, y1) = side[-2:]
                if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):  # The band turns left at the last corner.
                    break
                side.pop()
            side.append([x, y])
        corners += side
    return np.array(corners)


def outline(
    ax: Axes, points: np.ndarray, by: pd.Series | None, around: str | None, level: float
) -> tuple[np.ndarray, str]:
    """Draw round each group. Return the outlines' points, and the words that say what they are."""
    if around is None:
        return np.empty((0, 2)), ""
    if around not in OUTLINES or not 0 < level < 1:
        raise ValueError(
            f"around must be 'ellipse' or 'hull', and level between 0 and 1, not {around!r} and {level!r}."
        )
    if by is None or is_measurement(by) or points.shape[1] != 2 or by.nunique() > MOST_GROUPS_IN_KEY:
        raise ValueError(
            "Outlines need two axes, and groups in by. For groups with numbers, use by.astype('category')."
        )
    drawn, is_short = [np.empty((0, 2))], False
    for number, (name, members) in enumerate(members_of(by).items()):
        if name == MISSING:
            continue
        if around == "ellipse" and members.sum() < 3:
            is_short = True
            continue
        drawn.append(ellipse(points[members], level) if around == "ellipse" else hull(points[members]))
        colour = marks.group_look(number)["color"]
        ax.add_patch(Polygon(drawn[-1], facecolor=(colour, 0.07), edgecolor=colour, linewidth=1, zorder=1))
    words = f"{100 * level:g}% normal data ellipses" if around == "ellipse" else "convex hulls"
    if is_short:
        words += " (none for groups under 3)"
    return np.vstack(drawn), words
