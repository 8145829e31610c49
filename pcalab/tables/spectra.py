"""Instruments' files with samples in columns, in which the wavelengths are not simply the first column."""

from dataclasses import replace

import numpy as np

from pcalab.tables.cells import BLANK, Grid
from pcalab.tables.layout import Layout
from pcalab.tables.lines import Lines
from pcalab.tables.messages import Message, refusal, remedy
from pcalab.tables.names import follows_an_index


def without_spare_axes(lines: Lines, layout: Layout, grid: Grid, axis: int, said: list[Message]) -> Layout:
    layout = without_repeated_axes(lines, layout, grid, axis, said)
    if axis == layout.margin + 1 and follows_an_index(layout):
        said.append(Message("spare columns", remedy("If it holds the names", row_names=layout.margin + 1), columns=1))
        return without_columns(layout, grid, [layout.margin])
    return layout


def without_repeated_axes(lines: Lines, layout: Layout, grid: Grid, axis: int, said: list[Message]) -> Layout:
    """Read pairs of columns, as in 460,0.652,460,0.407. Each sample's name may stand above its pair."""
    headings, numbers = list(layout.headings or []), grid.numbers
    filled = np.flatnonzero((grid.kinds != BLANK).any(axis=0))
    axes, values = filled[filled >= axis][::2], filled[filled >= axis][1::2]
    if len(numbers) < 3 or len(axes) < 2 or len(axes) != len(values) or not headings:
        return layout
    are_same = bool((numbers[:, axes] == numbers[:, [axis]]).all())
    if not are_same and headings[axis] and {headings[j] for j in axes} == {headings[axis]}:
        raise refusal("own scales", name=headings[axis])
    if not are_same:
        return layout
    above = [lines.cells(i) + [""] * layout.width for i in range(max(0, layout.body.start - 3), layout.body.start)]
    candidates = [[line[j] for j in side] for line in [headings, *above] for side in (values, axes)]
    names = next((each for each in candidates if all(each) and len(set(each)) == len(each)), [""] * len(values))
    for j, name in zip(values, names, strict=True):
        headings[j] = name
    said.append(Message("spare columns", columns=len(axes) - 1))
    return without_columns(replace(layout, headings=headings), grid, axes[1:].tolist())


def without_columns(layout: Layout, grid: Grid, columns: list[int]) -> Layout:
    """A column with neither heading nor cells is passed over."""
    grid.kinds[:, columns] = BLANK
    gone = set(columns)
    headings = layout.headings and ["" if j in gone else name for j, name in enumerate(layout.headings)]
    return replace(layout, headings=headings)
