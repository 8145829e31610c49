"""Decide whether a first line of numbers names the columns."""

import re

import numpy as np

from pcalab.tables.cells import TEXT, kind_of, read_cell
from pcalab.tables.lines import CELLS_JUDGED, Row
from pcalab.tables.messages import Message, remedy
from pcalab.tables.vocabulary import VARIABLE_WORD, names_samples, pattern_of


def is_numeric_header(row: Row, below: list[Row], numeric: list[int], position: int, said: list[Message]) -> bool:
    """Tell wavelengths or years from a first sample."""
    margin = min(other.filled[0] for other in [row, *below])
    corner, names = row.cells[margin], [other.cells[margin] for other in below if len(other.cells) > margin]
    numbers, others = numbers_of(row.cells), [numbers_of(other.cells) for other in below]
    is_named = all(kind_of(name) == TEXT for name in names)
    in_order, is_regular = is_ordered(numbers), is_even(numbers)

    corner_is_a_heading = names_samples(corner) or bool(VARIABLE_WORD.fullmatch(corner))  # sample,850,852
    if corner_is_a_heading:
        return True
    has_no_name = row.kinds[min(margin, len(row.kinds) - 1)] != TEXT and len(row.filled) < len(below[0].filled)
    if is_named and has_no_name:  # ,850,852 above A,0.3,0.4
        return not corner or len(row.cells) < len(below[0].cells)
    is_named_like_the_rest = re.search(r"\d", corner) and pattern_of(corner) in map(pattern_of, names)  # A1 above A2
    if is_named and is_named_like_the_rest:
        return False
    dwarfs_the_rest = stands_apart(numbers, np.concatenate(others)) and in_order  # 850,852 above 0.3,0.4
    heads_numbered_rows = (
        len(numbers) > 1 and in_order and not corner and all(map(str.isdigit, names))
    )  # ,4,7 above 0,2,1
    if (dwarfs_the_rest and (is_named or is_regular)) or heads_numbered_rows:
        return True

    counts_columns = row.cells == [str(j) for j in range(len(row.cells))]  # 0,1,2, as pandas writes
    alone_is_regular = (is_regular or counts_columns) and not any(map(is_even, others[:3]))  # 10,20,30,40,50
    alone_is_in_order = len(numbers) > 3 and in_order and not any(map(is_ordered, others[:3]))  # 3,8,20,41
    has_a_word_among_numbers = row.tally(numeric)[1] > 0  # 850,852,854,fat
    if alone_is_regular:
        are_years = 1800 < numbers[0] < 2100
        if len(numbers) > 4 or (counts_columns and len(numbers) > 2) or are_years:
            return True
    elif has_a_word_among_numbers:
        if len(numbers) > 2 and in_order:
            return True
    elif not alone_is_in_order:
        return False
    readings = remedy("It is the names", header=position + 1), remedy("It is a sample", header=False)
    said.append(Message("which header", *readings, line=position + 1, text=" ".join(row.cells)))
    return False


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
