"""Tell the table's rows from the blank lines, phrases and units among them."""

import re

import numpy as np

from pcalab.tables.cells import BELOW_LIMIT, BLANK, TEXT, TRUTH, Grid, kind_of
from pcalab.tables.layout import Layout
from pcalab.tables.lines import Lines, split
from pcalab.tables.messages import Message, refusal, remedy
from pcalab.tables.parsing import uneven_row

TRUTH_WORD = re.compile(rb'(?<![^\s,;|"])(%b)(?![^\s,;|"])' % "|".join(TRUTH).encode(), re.IGNORECASE)


def read_presence(lines: Lines, said: list[Message]) -> None:
    """Q1,TRUE,FALSE,TRUE with no number beside the names records presence and absence."""
    if not TRUTH_WORD.search(lines.content, 0, 100_000):
        return
    sample = lines.spread(lines.occupied(range(len(lines))))
    cells = [cell for line in sample[len(sample) // 2 :] for cell in split(line, lines.separator)[1:]]
    if any(cell.lower() in TRUTH for cell in cells) and not any(kind_of(cell) <= BELOW_LIMIT for cell in cells):
        lines.load(TRUTH_WORD.sub(lambda word: b"%d" % TRUTH[word[0].decode().lower()], lines.content))
        said.append(Message("presence"))


def find_rows(lines: Lines, layout: Layout, grid: Grid, said: list[Message]) -> np.ndarray:
    """Return which of the grid's rows are neither blank lines nor lone phrases."""
    top = layout.body.start
    is_row = lines.has_text[top : layout.body.stop].copy()
    check_single_table(lines, layout, grid)
    phrases, padded = [], []
    for i in find_short_lines(lines, layout, grid, is_row):
        numbers = np.count_nonzero(grid.kinds[i - top] <= BELOW_LIMIT)
        if not numbers and (lines.separator == " " or lines.separator not in lines[i]):
            phrases.append(i)
        elif lines.separator == " ":
            raise uneven_row(lines, i, layout.width)
        else:
            padded.append(i)
    if phrases:
        is_row[np.array(phrases) - top] = False
        said.append(Message("lines", place="of text among the rows", lines=lines.cite(phrases)))
    if padded:
        said.append(Message("short rows", lines=lines.cite(padded)))
    return is_row


def check_single_table(lines: Lines, layout: Layout, grid: Grid) -> None:
    """plot,sand,silt after a blank line begins a second table. So do the first table's names in another order."""
    wordy = np.flatnonzero((grid.kinds[:, -1] == TEXT) & (grid.kinds[:, layout.width // 2] == TEXT))
    wordy = wordy[~(grid.kinds[wordy] <= BELOW_LIMIT).any(axis=1)] + layout.body.start
    for i in wordy[wordy > layout.body.start + 2].tolist():
        cells = lines.cells(i)
        is_apart = not lines.has_text[i - 1] or not (lines.has_text[i - 2] or any(lines.cells(i - 1)[1:]))
        is_reordered = not set(layout.headings or []).isdisjoint(filter(None, cells))
        is_another_header = cells != layout.headings and len(set(cells)) == len(cells)
        if (is_apart or is_reordered) and is_another_header and i + 1 < layout.body.stop:
            readings = remedy("Read the first", last_line=i), remedy("Read the second", header=i + 1)
            raise refusal("second table", *readings, line=i + 1, text=lines[i])


def find_short_lines(lines: Lines, layout: Layout, grid: Grid, is_row: np.ndarray) -> list[int]:
    last = max((j for j, heading in enumerate(layout.headings or []) if heading), default=layout.width - 1)
    suspects = np.flatnonzero(is_row & (grid.kinds[:, last] == BLANK)) + layout.body.start
    if lines.separator == " ":
        return [i for i in suspects.tolist() if len(lines.cells(i)) <= last]
    separator, starts = lines.separator.encode(), lines.starts
    bounds = zip(suspects.tolist(), starts[suspects].tolist(), starts[suspects + 1].tolist(), strict=True)
    return [i for i, start, stop in bounds if lines.content.count(separator, start, stop) < last]


def find_text_rows(grid: Grid, names: np.ndarray, headings: np.ndarray | None, transpose: bool) -> np.ndarray:
    """Return the rows that describe the variables in words, or repeat the header. Others are samples, if spoilt."""
    measured = grid.kinds <= BELOW_LIMIT
    numeric, unmeasured = np.flatnonzero(measured.any(axis=0)), np.flatnonzero(~measured.any(axis=1))
    words = (grid.kinds[unmeasured][:, numeric] == TEXT).sum(axis=1)
    is_wordy = words > 0 if transpose else 2 * words > len(numeric)
    if not transpose and is_wordy.any():
        is_header = grid.written(unmeasured, numeric[0]) == (None if headings is None else headings[numeric[0]])
        # A digit in its name, as in A1, marks a sample. So does one word in every column, as in Mill,dry,dry.
        is_sample = any(map(str.isdigit, names[0])) or len(set(grid.written(0, numeric))) == 1
        is_leading = unmeasured == np.arange(len(unmeasured))
        is_wordy &= is_header | (is_leading & (words > 1) & (not is_sample))
    return unmeasured[is_wordy]
