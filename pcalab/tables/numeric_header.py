"""Decide whether a first line of numbers names the columns."""

import re

import numpy as np

from pcalab.tables.cells import TEXT, kind_of, read_cell
from pcalab.tables.sample import CELLS_JUDGED, Row
from pcalab.tables.vocabulary import VARIABLE_WORD, names_samples, pattern_of
from pcalab.tables.wording import TableError


def is_numeric_header(row: Row, below: list[Row], numeric: list[int], position: int) -> bool:
    """Tell wavelengths or years from a first sample."""
    margin = min(other.filled[0] for other in [row, *below])
    corner, names = row.cells[margin], [other.cells[margin] for other in below if len(other.cells) > margin]
    is_named = all(kind_of(name) == TEXT for name in names)
    if names_samples(corner) or VARIABLE_WORD.fullmatch(corner):
        return True
    if is_named and row.kinds[min(margin, len(row.kinds) - 1)] != TEXT and len(row.filled) < len(below[0].filled):
        return not corner or len(row.cells) < len(below[0].cells)
    if re.search(r"\d", corner) and is_named and pattern_of(corner) in map(pattern_of, names):
        return False
    numbers, others = numbers_of(row.cells), [numbers_of(other.cells) for other in below]
    if stands_apart(numbers, np.concatenate(others)) and is_ordered(numbers) and (is_named or is_even(numbers)):
        return True
    if len(numbers) > 1 and is_ordered(numbers) and not corner and all(map(str.isdigit, names)):
        return True
    is_count = row.cells == [str(j) for j in range(len(row.cells))]
    if (is_even(numbers) or is_count) and not any(map(is_even, others[:3])):
        if len(numbers) > 4 or (is_count and len(numbers) > 2) or 1800 < numbers[0] < 2100:
            return True
    elif row.tally(numeric)[1]:
        if len(numbers) > 2 and is_ordered(numbers):
            return True
    elif len(numbers) < 4 or not is_ordered(numbers) or any(map(is_ordered, others[:3])):
        return False
    raise TableError(
        f"Line {position + 1} may be the column names or the first sample. "
        f"Pass header={position + 1} if it is the names, or header=False."
    )


def numbers_of(cells: list[str]) -> np.ndarray:
    numbers = np.array([read_cell(cell.replace(",", "."), ".")[1] for cell in cells[:CELLS_JUDGED]])
    return numbers[np.abs(numbers) < 1e300]


def is_ordered(numbers: np.ndarray) -> bool:
    steps = np.diff(numbers)
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def is_even(numbers: np.ndarray) -> bool:
    steps = np.diff(numbers)
    return len(steps) > 1 and steps[0] != 0 and bool(np.allclose(steps, steps[0], rtol=0.1, atol=0))


def stands_apart(numbers: np.ndarray, others: np.ndarray) -> bool:
    return len(numbers) > 0 and len(others) > 0 and bool(numbers.min() > 10 * np.abs(others).max())
