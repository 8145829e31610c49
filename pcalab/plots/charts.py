"""Plots of a PCA result for your own reports. Each takes ax= and returns the Axes it drew on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from pcalab import interpret
from pcalab.plots import fonts, labels
from pcalab.plots.groups import draw_samples, is_measurement, key_names, members_of, one_per_sample, outline
from pcalab.plots.style import BLUE, GREY, INK, RED, tidy, zero_lines
from pcalab.result import PCAResult


def new_axes(size: tuple[float, float], *, solid: bool = False) -> Axes:
    from matplotlib import pyplot  # Late, as only a figure of our own making needs a backend.

    ax = pyplot.figure(figsize=size, layout="constrained").add_subplot(projection="3d" if solid else None)
    return ax if solid else tidy(ax)


def axis_label(result: PCAResult, j: int) -> str:
    share = result.explained[j]
    return f"PC{j + 1} ({share:.1%})" if share >= 0.0005 else f"PC{j + 1} (<0.1%)"


def positions(result: PCAResult, axes: int | Sequence[int] | None, counts: Sequence[int]) -> list[int]:
    """Turn axis numbers, counted from 1, into column positions. By default, the first two that exist."""
    k = len(result.eigenvalues)
    numbers = np.atleast_1d((1, 2)[:k] if axes is None else axes)
    if len(numbers) not in counts or numbers.dtype.kind not in "iu" or not all(1 <= j <= k for j in numbers):
        how_many = str(counts[0]) if len(counts) == 1 else f"{counts[0]} to {counts[-1]}"
        raise ValueError(f"axes must be {how_many} of the axis numbers 1 to {k}, not {numbers.tolist()}.")
    return [int(j) - 1 for j in numbers]


def sample_names(result: PCAResult) -> list[str]:
    return [str(name) for name in (range(1, len(result.scores) + 1) if result.samples is None else result.samples)]


def footnote(ax: Axes, *remarks: str) -> None:
    lines: list[str] = []
    for remark in filter(None, remarks):
        if lines and len(lines[-1]) + len(remark) <= 55:
            lines[-1] += f"; {remark}"
        else:
            lines.append(remark)
    # Given y, matplotlib need not measure every tick label to place the title.
    ax.set_title("\n".join(lines), loc="right", y=1, fontsize=8, color=GREY)


def as_map(ax: Axes) -> None:
    """Give both axes one scale. The limits widen to fill the panel, which leaves room for names."""
    is_shared = any(len(axes.get_siblings(ax)) > 1 for axes in (ax.get_shared_x_axes(), ax.get_shared_y_axes()))
    ax.set_aspect("equal", adjustable="box" if is_shared else "datalim")
    zero_lines(ax)


def scree(result: PCAResult, *, most: int = 15, stick: bool = False, ax: Axes | None = None) -> Axes:
    """Draw the share of each of the leading axes and the running total, and with stick the broken stick's shares."""
    ax = ax or new_axes((5.6, 3.2))
    shares = result.explained[:most]
    numbers = np.arange(1, len(shares) + 1)
    ax.bar(numbers, shares, color=BLUE, width=0.7, label="share")
    ax.plot(numbers, shares.cumsum(), "o-", color=INK, markersize=3.5, linewidth=1, label="cumulative share")
    if stick:
        pieces = interpret.broken_stick(min(len(result.scores) - 1, len(result.mean)))
        ax.plot(numbers, pieces[: len(shares)], "D--", color=RED, markersize=3.5, linewidth=1, label="broken stick")
    ax.set(xlabel="Axis", ylabel="Share of the total variance", ylim=(0, 1.05), xlim=(0.4, len(shares) + 0.6))
    ax.xaxis.set_major_locator(MaxNLocator(15, integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.legend(frameon=False, fontsize=9, loc="center right")
    return ax


def scores(
    result: PCAResult,
    axes: int | Sequence[int] | None = None,
    *,
    by: Any = None,
    names: bool = False,
    around: str | None = None,
    level: float = 0.95,
    ax: Axes | None = None,
) -> Axes:
    """Draw the samples on one, two or three axes, counted from 1, at equal scale.

    by colours them: text or categories as groups, numbers on a colour bar. names labels them, on two axes.
    around draws an "ellipse" that holds this level of each group, or its "hull".
    """
    chosen = positions(result, axes, (1, 2, 3))
    by = None if by is None else one_per_sample(result, by)
    solid = len(chosen) == 3
    if ax is not None and solid != (ax.name == "3d"):
        raise ValueError("Three axes need an ax made with projection='3d'; one or two need an ordinary one.")
    named = sample_names(result) if names and len(chosen) == 2 else []
    lettering = fonts.lettering_for(named + key_names(by))
    ax = ax or new_axes(labels.figure_size(named, (6.8, 2.4 if len(chosen) == 1 else 4.4)), solid=solid)
    points = result.scores[:, chosen]
    ax.set(**{f"{name}label": axis_label(result, j) for name, j in zip("xyz", chosen, strict=False)})

    footnote(ax, outline(ax, points, by, around, level)[1])

    if len(chosen) == 1:
        rows: np.ndarray = np.zeros(len(points))
        if by is not None and not is_measurement(by):
            rows = -np.argmax(list(members_of(by).values()), axis=0)
        # Height means nothing here; it only keeps the points from hiding each other.
        heights = rows + np.random.default_rng(0).uniform(-0.3, 0.3, len(rows))
        draw_samples(ax, np.column_stack([points, heights]), by, lettering)
        ax.set_yticks([])
        ax.spines["left"].set_visible(False)
        return ax

    draw_samples(ax, points, by, lettering)
    if solid:
        reach = 1.05 * np.abs(points).max()
        ax.set(xlim=(-reach, reach), ylim=(-reach, reach), zlim=(-reach, reach), aspect="equal")
        if len(points) <= 60:  # Stalks down to the plane of the first two axes give a sense of depth.
            stalks = np.stack([points, points * (1, 1, 0), np.full_like(points, np.nan)], axis=1).reshape(-1, 3)
            ax.plot(*stalks.T, color=GREY, linewidth=0.6)
        ax.set_box_aspect((1, 1, 1), zoom=0.8)  # type: ignore[arg-type, call-arg]
        ax.locator_params(nbins=4)
    else:
        as_map(ax)
        if named:
            ax.margins(0.12)
            labels.name_points(ax, np.empty((0, 2)), [], points, named, lettering)
    return ax
