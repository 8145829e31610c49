"""Find the column that names the rows, and make names unique."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from pcalab.tables.cells import BELOW_LIMIT, FLAGGED, TEXT, kind_of
from pcalab.tables.choices import Choices
from pcalab.tables.layout import Layout
from pcalab.tables.messages import Message, refusal
from pcalab.tables.numeric_header import is_ordered, numbers_of
from pcalab.tables.vocabulary import IDENTIFIER, VARIABLE_WORD, WELL, names_samples, pattern_of


def find_name_column(layout: Layout, choices: Choices) -> int | None:
    headings, first, row_names = layout.headings or [], layout.margin, choices.row_names
    if isinstance(row_names, bool):
        return first if row_names else None
    if isinstance(row_names, int) and 1 <= row_names <= layout.width:
        return row_names - 1
    if row_names in headings:
        return headings.index(str(row_names))
    if row_names is not None:
        raise refusal("bad argument", name="row_names", value=row_names, allowed="False, or a column's name or number")
    if not headings:
        cells = sampled_cells(layout, first)
        is_axis = choices.transpose and len(cells) > 5 and is_ordered(numbers_of(cells))
        return first if is_text(cells) or is_axis else None
    if choices.transpose and follows_an_index(layout):
        return first + 1
    if choices.transpose:
        return first_unique(layout) if names_variables(headings[first:], sampled_cells(layout, first)) else None
    taken = [*choices.variables, *choices.kept_as_text]
    free = [j for j in range(first, len(headings))[:50] if headings[j] not in taken]
    candidates = [j for j in free if may_name_samples(headings[first : j + 1], sampled_cells(layout, j))]
    return next((j for j in candidates if are_distinct(sampled_cells(layout, j))), next(iter(candidates), None))


def may_name_samples(headings: list[str], cells: list[str]) -> bool:
    """Judge a column by its cells, and by the headings up to its own. The first column needs less evidence."""
    is_from_r = headings == ["X"] and cells[:3] == ["1", "2", "3"]  # R's name for row names that it has read back
    if is_from_r or not any(headings):
        return 2 * sum(map(bool, cells)) > len(cells)
    signs = names_samples(headings[-1]), is_text(cells)
    is_likely = any(signs) if len(headings) == 1 else all(signs)
    return bool(is_likely or IDENTIFIER.fullmatch(headings[-1])) and not are_decimals(cells)


def first_unique(layout: Layout) -> int:
    """In Family,Species,Q1,Q2 the families repeat, so the species name the rows."""
    for j in range(layout.margin, layout.width):
        cells = sampled_cells(layout, j)
        if not is_text(cells):
            break
        if are_distinct(cells) and all(cells):
            return j
    return layout.margin


def are_decimals(cells: list[str]) -> bool:
    """ID: 12.7, 9.5, 15.2 may be an inner diameter."""
    return 2 * sum(bool(re.fullmatch(r"-?\d+[.,]\d*[1-9]\d*", cell)) for cell in cells) > len(cells)


def follows_an_index(layout: Layout) -> bool:
    """pandas and R put their row numbers before the wavelengths: 0,700.5,0.579"""
    first, headings = layout.margin, (layout.headings or [])[layout.margin :]
    index, names = sampled_cells(layout, first), sampled_cells(layout, first + 1)
    is_index = index[:1] in (["0"], ["1"]) and all(map(str.isdigit, index)) and is_ordered(numbers_of(index))
    if len(headings) < 4 or not is_index or (headings[0] and not names_samples(headings[0])):
        return False
    is_axis = len(names) > 3 and is_ordered(numbers_of(names)) and pattern_of(headings[1]) != pattern_of(headings[2])
    return bool(VARIABLE_WORD.fullmatch(headings[1])) or is_axis or (is_text(names) and are_distinct(names))


def names_variables(headings: list[str], cells: list[str]) -> bool:
    """With samples in columns, x,oak,ash above 850,0.3,0.4 has names in its first column. S1,S2,S3 has none."""
    corner = headings[0]
    if not corner or names_samples(corner) or VARIABLE_WORD.fullmatch(corner) or is_text(cells):
        return True
    like_a_sample = not corner.isalpha() and pattern_of(corner) in map(pattern_of, headings[1:])
    return is_ordered(numbers_of(cells)) and not like_a_sample


def is_text(cells: list[str]) -> bool:
    """A cell such as 4E2 may be a name or a number, so it has no say."""
    kinds = [kind_of(cell) for cell in cells if kind_of(cell) == TEXT or not WELL.fullmatch(cell)]
    return kinds.count(TEXT) + kinds.count(FLAGGED) > sum(kind <= BELOW_LIMIT and kind != FLAGGED for kind in kinds)


def sampled_cells(layout: Layout, column: int) -> list[str]:
    return [row.cells[column] for row in layout.sample if column < len(row.cells)]


def are_distinct(cells: Sequence[str]) -> bool:
    """A1, A2, A2, A4 are names with a slip. North, North, South, South are groups."""
    return 3 * len(set(cells)) > 2 * len(cells)


def numbered(total: int) -> pd.Index:
    return pd.Index(np.fromiter((f"{i}" for i in range(1, total + 1)), object, total), dtype=str, copy=False)


def unique_names(written: np.ndarray, noun: str, said: list[Message]) -> pd.Index:
    """Name the unnamed after their position, and number the repeats."""
    names = written.copy()
    unnamed = np.flatnonzero(~names.astype(bool))
    names[unnamed] = [f"{noun} {i + 1}" for i in unnamed]
    index = pd.Index(names, dtype=str, copy=False)
    if index.is_unique and not len(unnamed):
        return index
    taken, copies = set(names), Counter[str]()
    for i in np.flatnonzero(index.duplicated()):
        name = names[i]
        while names[i] in taken:
            copies[name] += 1
            names[i] = f"{name} ({copies[name] + 1})"
        taken.add(names[i])
    said.append(Message("new names", noun=noun, names=names[names != written].tolist()))
    return pd.Index(names, dtype=str)
