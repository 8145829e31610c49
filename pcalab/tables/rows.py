"""Tell the table's rows from the blank lines, phrases and units among them."""

import numpy as np

from pcalab.tables.cells import BELOW_LIMIT, BLANK, TEXT
from pcalab.tables.grid import Grid, Positions, take
from pcalab.tables.layout import Layout
from pcalab.tables.lines import Lines
from pcalab.tables.vocabulary import are_units
from pcalab.tables.wording import TableError, count, listing, quote


def find_rows(lines: Lines, layout: Layout, grid: Grid, notes: list[str]) -> Positions:
    """Return the grid's rows, without blank lines and lone phrases."""
    top = layout.body.start
    is_row = lines.has_text[top : layout.body.stop].copy()
    unfilled = np.flatnonzero(is_row & (grid.kinds == BLANK).all(axis=1))
    is_row[unfilled] = [not lines.is_blank(top + i) for i in unfilled.tolist()]
    if skipped := [top + i for i in unfilled[~is_row[unfilled]]]:
        notes.append(f"Left out {count(len(skipped), 'row')} of empty cells: {line_numbers(skipped)}.")

    phrases, padded = [], []
    for i in find_short_lines(lines, layout, grid, is_row):
        numbers = np.count_nonzero(grid.kinds[i - top] <= BELOW_LIMIT)
        if not numbers and (lines.separator == " " or lines.separator not in lines[i]):
            phrases.append(i)
        elif lines.separator == " ":
            raise TableError(
                f"Line {i + 1} has {len(lines.cells(i))} cells where the table has {layout.width}, and spaces "
                "do not show which is missing. Write NA in the gap, or pass separator= or header=."
            )
        else:
            padded.append(i)
    if phrases:
        is_row[np.array(phrases) - top] = False
        notes.append(f"Left out {count(len(phrases), 'line')} of text among the rows: {lines.cite(phrases)}.")
    if padded:
        notes.append(
            f"Short rows were completed with empty cells; check that no value shifted: {line_numbers(padded)}."
        )
    return np.flatnonzero(is_row)


def line_numbers(positions: list[int]) -> str:
    return listing((f"line {i + 1}" for i in positions), len(positions))


def find_short_lines(lines: Lines, layout: Layout, grid: Grid, is_row: np.ndarray) -> list[int]:
    last = max((j for j, heading in enumerate(layout.headings or []) if heading), default=layout.width - 1)
    suspects = np.flatnonzero(is_row & (grid.kinds[:, last] == BLANK)) + layout.body.start
    if lines.separator == " ":
        return [i for i in suspects.tolist() if len(lines.cells(i)) <= last]
    separator, starts = lines.separator.encode(), lines.starts
    bounds = zip(suspects.tolist(), starts[suspects].tolist(), starts[suspects + 1].tolist(), strict=True)
    return [i for i, start, stop in bounds if lines.content.count(separator, start, stop) < last]


def find_text_rows(grid: Grid, rows: Positions, columns: Positions, names: np.ndarray, notes: list[str]) -> list[int]:
    """Return which of the rows have words where the others have numbers: units, or the header again."""
    kinds = take(grid.kinds, rows, columns)
    measured = kinds <= BELOW_LIMIT
    numeric, unmeasured = np.flatnonzero(measured.any(axis=0)), np.flatnonzero(~measured.any(axis=1))
    words = (take(kinds, unmeasured, numeric) == TEXT).sum(axis=1)
    is_text = (2 * words > len(numeric)) & (words > 1)
    if len(unmeasured) and unmeasured[0] == 0:
        cells = [grid.cell(rows[0], j) for j in columns[numeric[:50]]]
        is_text[0] |= are_units(cells) and (words[0] > 0 or not names[0])
    found: list[int] = unmeasured[is_text].tolist()
    if found:
        shown = (quote(" ".join([names[i], *(grid.cell(rows[i], j) for j in columns[:20])])) for i in found)
        notes.append(
            f"Left out {count(len(found), 'line')} of words in place of numbers, such as units or a repeated header: "
            f"{listing(shown, len(found))}."
        )
    return found
