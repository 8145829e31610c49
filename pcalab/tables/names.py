"""Find the column that names the rows, and make names unique."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from pcalab.tables.cells import BELOW_LIMIT, TEXT, kind_of
from pcalab.tables.layout import Layout
from pcalab.tables.vocabulary import VARIABLE_WORD, names_samples, pattern_of
from pcalab.tables.wording import TableError, count, quote, quotes


def find_name_column(layout: Layout, row_names: bool | int | str | None, transpose: bool) -> int | None:
    headings, first = layout.headings or [], layout.margin
    if isinstance(row_names, bool):
        return first if row_names else None
    if isinstance(row_names, int) and 1 <= row_names <= layout.width:
        return row_names - 1
    if row_names in headings:
        return headings.index(str(row_names))
    if row_names is not None:
        raise TableError(
            f"There is no column {quote(row_names)}. Pass row_names= False, a number from 1, or a column's name."
        )
    cells = sampled_cells(layout, first)
    kinds = [kind_of(cell) for cell in cells]
    is_text = kinds.count(TEXT) > sum(kind <= BELOW_LIMIT for kind in kinds)
    if not headings:
        return first if is_text else None
    corner = headings[first]
    # X is what R calls the row names of a file that it wrote and read back.
    if not corner or names_samples(corner) or (corner == "X" and cells[:3] == ["1", "2", "3"]):
        if transpose or not is_text or are_distinct(cells):
            return first
    elif transpose:
        like_a_sample = pattern_of(corner) in map(pattern_of, headings[first + 1 :]) and not corner.isalpha()
        return (
            first if is_text or VARIABLE_WORD.fullmatch(corner) or (is_ordered(cells) and not like_a_sample) else None
        )
    named = (j for j, heading in enumerate(headings[:50]) if names_samples(heading))
    return next((j for j in named if are_distinct(sampled_cells(layout, j))), first if is_text else None)


def sampled_cells(layout: Layout, column: int) -> list[str]:
    return [row.cells[column] for row in layout.sample if column < len(row.cells)]


def are_distinct(cells: Sequence[str]) -> bool:
    """Allow names a few repeats; a column with more of them holds groups."""
    return 3 * len(set(cells)) > 2 * len(cells)


def is_ordered(cells: list[str]) -> bool:
    numbers = pd.Index(pd.to_numeric([cell.replace(",", ".") for cell in cells], errors="coerce")).dropna()
    return numbers.is_unique and (numbers.is_monotonic_increasing or numbers.is_monotonic_decreasing)


def numbered(positions: np.ndarray) -> pd.Index:
    return pd.Index(list(map(str, (positions + 1).tolist())), dtype=str)


def unique_names(written: np.ndarray, noun: str, notes: list[str]) -> pd.Index:
    """Name the unnamed after their position, and number the repeats."""
    names = written.copy()
    unnamed = np.flatnonzero(~names.astype(bool))
    if len(unnamed):
        names[unnamed] = [f"{noun} {i + 1}" for i in unnamed]
        notes.append(f"Named {count(len(unnamed), noun)} that had no name: {quotes(names[unnamed])}.")
    index = pd.Index(names, dtype=str)
    if index.is_unique:
        return index
    taken, copies = set(names), Counter[str]()
    for i in np.flatnonzero(index.duplicated()):
        name = names[i]
        while names[i] in taken:
            copies[name] += 1
            names[i] = f"{name} ({copies[name] + 1})"
        taken.add(names[i])
    notes.append(f'Repeated {noun} names were numbered "(2)", "(3)" and so on: {quotes(copies)}.')
    return pd.Index(names, dtype=str)
