"""Instruments' files with samples in columns, in which the wavelengths are not simply the first column."""

from dataclasses import replace

import numpy as np

from pcalab.tables.cells import BLANK
from pcalab.tables.grid import Grid, Positions
from pcalab.tables.layout import Layout
from pcalab.tables.lines import Lines
from pcalab.tables.wording import TableError, quote


def without_repeated_axes(
    lines: Lines, layout: Layout, grid: Grid, rows: Positions, axis: int, notes: list[str]
) -> Layout:
    """Read pairs of columns, as in 460,0.652,460,0.407. Each sample's name may stand above its pair."""
    headings, numbers = list(layout.headings or []), grid.numbers[rows]
    filled = np.flatnonzero((grid.kinds[rows] != BLANK).any(axis=0))
    axes, values = filled[filled >= axis][::2], filled[filled >= axis][1::2]
    if len(rows) < 3 or len(axes) < 2 or len(axes) != len(values) or not headings:
        return layout
    are_same = bool((numbers[:, axes] == numbers[:, [axis]]).all())
    if not are_same and headings[axis] and {headings[j] for j in axes} == {headings[axis]}:
        raise TableError(
            f"Each sample has its own column {quote(headings[axis])}, and these differ. "
            "Export the samples on one common scale."
        )
    if not are_same:
        return layout
    above = [lines.cells(i) + [""] * layout.width for i in range(max(0, layout.body.start - 3), layout.body.start)]
    candidates = [[line[j] for j in side] for line in [headings, *above] for side in (values, axes)]
    names = next((each for each in candidates if all(each) and len(set(each)) == len(each)), [""] * len(values))
    for j, name in zip(values, names, strict=True):
        headings[j] = name
    notes.append("The columns come in pairs: the repeats of the first one were left out.")
    return without_columns(replace(layout, headings=headings), grid, axes[1:].tolist())


def without_columns(layout: Layout, grid: Grid, columns: list[int]) -> Layout:
    """A column with neither heading nor cells is passed over."""
    grid.kinds[:, columns] = BLANK
    return replace(layout, headings=["" if j in columns else name for j, name in enumerate(layout.headings or [])])
