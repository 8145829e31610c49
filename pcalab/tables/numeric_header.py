"""Decide whether a first line of numbers names the columns."""

import re

import numpy as np

from pcalab.tables.cells import BELOW_LIMIT, NUMBER, TEXT, kind_of, read_cell
from pcalab.tables.lines import CELLS_JUDGED, Row
from pcalab.tables.messages import Message, remedy
from pcalab.tables.vocabulary import VARIABLE_WORD, names_samples, pattern_of


def is_numeric_header(row: Row, below: list[Row], numeric: list[int], position: int, said: list[Message]) -> bool:
    """Tell wavelengths or years from a first sample."""
    margin = min(other.filled[0] for other in [row, *below])
    corner, names = row.cells[margin], [other.cells[margin] for other in below if len(other.cells) > margin]
    numbers, others = numbers_of(row.cells), [numbers_of(other.cells) for other in below]
    is_named = all(kind_of(name) == TEXT for name in names)

    if names_samples(corner) or VARIABLE_WORD.fullmatch(corner):  # sample,850,852
        return True
    has_no_name = row.kinds[min(margin, len(row.kinds) - 1)] != TEXT and len(row.filled) < len(below[0].filled)
    if is_named and has_no_name:  # ,850,852 above A,0.3,0.4
        return not corner or len(row.cells) < len(below[0].cells)
    if is_named and re.search(r"\d", corner) and pattern_of(corner) in map(pattern_of, names):  # A1 above A2
        return False
    if is_ordered(numbers):
        heads_numbered_rows = not corner and all(map(str.isdigit, names))  # ,4,7 above 0,2,1
        dwarfs_the_rest = numbers.min() > 10 * np.abs(np.concatenate(others)).max(initial=0)  # 850,852 above 0.3,0.4
        if heads_numbered_rows or (dwarfs_the_rest and (is_named or is_even(numbers))):
            return True

    alone_is_even = is_even(numbers) and not any(map(is_even, others[:3]))  # 10,20,30,40,50
    if alone_is_even and (1800 < numbers[0] < 2100 or (numbers[0], numbers[1]) == (0, 1)):  # 2018,2019,2020 or 0,1,2
        return True
    alone_is_in_order = len(numbers) > 3 and is_ordered(numbers) and not any(map(is_ordered, others[:3]))  # 3,8,20,41
    has_a_word = row.tally(numeric)[1] > 0  # 850,852,854,fat
    has_only_limits = NUMBER not in row.kinds and BELOW_LIMIT in row.kinds  # soil,<2 µm,<63 µm
    if alone_is_even or alone_is_in_order or has_a_word or has_only_limits:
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
