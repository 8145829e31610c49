"""The steps from a file to a table, in order."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pcalab.tables.cells import BLANK, TEXT
from pcalab.tables.gaps import settle_gaps, take
from pcalab.tables.grid import Grid, check_short_rows, find_decimal, read_grid
from pcalab.tables.layout import CELLS_JUDGED, Layout, find_layout
from pcalab.tables.lines import text_lines
from pcalab.tables.names import are_distinct, find_name_column, numbered, unique_names
from pcalab.tables.roles import find_text_rows, sort_columns
from pcalab.tables.source import Source, decode, load_bytes
from pcalab.tables.totals import find_totals
from pcalab.tables.wording import TableError, count, quote, quotes
from pcalab.tables.workbook import workbook_lines


@dataclass(frozen=True, eq=False)
class Table:
    """A table with samples in rows.

    data: the variables, as floats; NaN is a gap.
    labels: the text columns, with the same index; "" is a gap.
    notes: every decision made in reading, as sentences.
    limits: the detection limit of each (row, column) that was below one; NaN where the file does not state it.
    """

    data: pd.DataFrame
    labels: pd.DataFrame
    notes: list[str]
    limits: dict[tuple[str, str], float]


def read_table(
    source: Source,
    transpose: bool = False,
    blanks: str = "missing",
    *,
    name: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    sheet: str | int | None = None,
    header: bool | int | None = None,
    last_line: int | None = None,
    row_names: bool | int | str | None = None,
    variables: Sequence[str] = (),
    labels: Sequence[str] = (),
    missing: Sequence[str] = (),
    totals: str = "drop",
) -> Table:
    """Read delimited text or an Excel workbook from a path, bytes or a binary file. None means "work it out".

    transpose: the file has its samples in columns.
    blanks: an empty cell is "missing" or "zero".
    name: what errors call the file.
    encoding, separator, decimal: such as "cp1252", ";" (" " is any run of spaces and tabs), and "." or ",".
    sheet: a name or a number.
    header: the line of the column names, True if the table begins with them, or False for none.
    last_line: the table's last line.
    row_names: the name or number of the file's column that names its rows, True for the first, or False for none.
    variables, labels: columns to read as numbers, or to keep as text, whatever they look like.
    missing: further spellings of a gap, such as "-999".
    totals: "drop" or "keep" the rows and columns that sum up the others.

    Lines, columns and sheets are numbered from 1, as an editor shows them.
    """
    check_options(blanks, separator, decimal, header, last_line, totals)
    variables, labels, missing = (as_list(words) for words in (variables, labels, missing))
    notes: list[str] = []
    try:
        content = load_bytes(source)
        if content.startswith(b"PK\x03\x04"):
            lines, decimal = workbook_lines(content, sheet, decimal, notes)
        else:
            lines = text_lines(decode(content, encoding, notes), separator, notes)
        layout = find_layout(lines, header, last_line, notes)
        name_column = find_name_column(layout, row_names, transpose)
        decimal = decimal or find_decimal(lines, layout, name_column)
        if decimal == ",":
            notes.append("The decimal mark is a comma.")
        text_columns = find_text_columns(layout, name_column, variables, labels)
        grid = read_grid(lines, layout, decimal, text_columns, blanks, missing)
        is_row = (grid.kinds != BLANK).any(axis=1)
        is_row[check_short_rows(lines, layout, grid, notes)] = False
        rows = np.flatnonzero(is_row)
        if name_column is not None and row_names is None and not transpose:
            name_column, labels = confirm_names(grid, layout, rows, name_column, labels)
        return assemble(grid, layout, rows, name_column, transpose, blanks, variables, labels, totals, notes)
    except TableError as error:
        raise TableError(f"{os.path.basename(name)}: {error}" if name else str(error)) from error.__cause__


def check_options(
    blanks: str, separator: str | None, decimal: str | None, header: int | None, last_line: int | None, totals: str
) -> None:
    choices = (
        ("blanks", blanks, "missing", "zero"),
        ("totals", totals, "drop", "keep"),
        ("decimal", decimal or ".", ".", ","),
    )
    for keyword, value, one, other in choices:
        if value not in (one, other):
            raise TableError(f'{keyword}= must be "{one}" or "{other}", not {value!r}.')
    if separator is not None and (len(separator) != 1 or not separator.isascii() or separator in '"\r\n\0'):
        raise TableError(f'separator= must be one character, such as ";", "\\t" or " ", not {separator!r}.')
    for keyword, line in (("header", header), ("last_line", last_line)):
        if not (isinstance(line, bool | None) or (isinstance(line, int) and line >= 1)):
            raise TableError(f"{keyword}= counts lines from 1, so it cannot be {line!r}.")


def as_list(words: Sequence[str]) -> list[str]:
    return [words] if isinstance(words, str) else [str(word) for word in words]


def find_text_columns(layout: Layout, name_column: int | None, variables: list[str], labels: list[str]) -> list[int]:
    """Return the columns that need no search for numbers."""
    headings = layout.headings or [str(j + 1) for j in range(layout.width)]
    found = {j for j, heading in enumerate(headings) if heading in labels or j == name_column}
    for j in range(min(layout.width, CELLS_JUDGED)):
        kinds = [row.kinds[j] for row in layout.sample if j < len(row.kinds)]
        if min(kinds, default=0) >= BLANK and 2 * kinds.count(TEXT) > len(kinds) and headings[j] not in variables:
            found.add(j)
    return sorted(found)


def confirm_names(
    grid: Grid, layout: Layout, rows: np.ndarray, column: int, labels: list[str]
) -> tuple[int | None, list[str]]:
    """Make a label of the supposed names if they repeat as groups do."""
    heading = layout.headings[column] if layout.headings else None
    if heading not in labels and (heading == "" or are_distinct(grid.written(rows[:5000], column).tolist())):
        return column, labels
    return None, [*labels, heading] if heading else labels


def assemble(
    grid: Grid,
    layout: Layout,
    rows: np.ndarray,
    name_column: int | None,
    transpose: bool,
    blanks: str,
    variables: list[str],
    labels: list[str],
    totals: str,
    notes: list[str],
) -> Table:
    headings = None if layout.headings is None else np.array(layout.headings, object)
    is_column = (grid.kinds != BLANK).any(axis=0) | (False if headings is None else headings.astype(bool))
    names = None
    if name_column is not None:
        is_column[name_column] = False
        names = grid.text[:, name_column]
        heading = "" if headings is None else headings[name_column]
        place = f"the column {quote(heading)}" if heading else f"column {name_column + 1}"
        notes.append(f"The {'variable' if transpose else 'sample'} names are in {place}.")
    columns = np.flatnonzero(is_column)
    if transpose:
        grid, rows, columns, names, headings = grid.transposed(), columns, rows, headings, names
        notes.append("The table was transposed: each column of the file is a sample.")
    if names is None:
        notes.append("The samples have no names, so they are numbered.")
    # Without names, "Total" or "Mean" stands in the first column.
    captions = grid.text[:, columns[0] if len(columns) else 0] if names is None else names

    rows = without(rows, find_text_rows(grid, rows, columns, captions, notes))
    titles = numbered(np.arange(len(columns))) if headings is None else unique_names(headings[columns], "column", notes)
    numeric, textual = sort_columns(grid, rows, columns, titles.tolist(), blanks, variables, labels, notes)
    X = take(grid.numbers, rows, columns[numeric])
    if totals == "drop" and X.size:
        written = titles.to_numpy(object) if headings is None else headings[columns]
        if found := [
            j for j in find_totals(X.T, written[numeric], "column", notes) if titles[numeric[j]] not in variables
        ]:
            X, numeric = np.delete(X, found, axis=1), np.delete(numeric, found)
        if found := find_totals(X, captions[rows], "sample", notes):
            X, rows = np.delete(X, found, axis=0), np.delete(rows, found)
    if not X.size:
        raise TableError(
            f"No column of numbers was found among {quotes(titles) or 'the cells'}. "
            "Pass separator=, decimal=, header=, row_names= or variables= to say how to read them."
        )
    index = numbered(np.arange(len(rows))) if names is None else unique_names(names[rows], "row", notes)
    limits = settle_gaps(grid, X, rows, columns[numeric], index, titles[numeric], blanks, notes)
    notes.append(f"Read {count(len(rows), 'sample')} and {count(len(numeric), 'variable')}.")
    return Table(
        data=pd.DataFrame(X, index=index, columns=titles[numeric], copy=False),
        labels=pd.DataFrame({titles[j]: grid.written(rows, columns[j]) for j in textual}, index=index, dtype=str),
        notes=notes,
        limits=limits,
    )


def without(positions: np.ndarray, unwanted: list[int]) -> np.ndarray:
    return positions[~np.isin(positions, unwanted)] if unwanted else positions
