"""The result, and how it is put together from the grid."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pcalab.tables.cells import BLANK
from pcalab.tables.choices import Choices
from pcalab.tables.columns import check_for_cover_codes, sort_columns
from pcalab.tables.gaps import settle_gaps
from pcalab.tables.grid import Grid, Positions, take
from pcalab.tables.names import numbered, unique_names, with_decimal_points
from pcalab.tables.rows import find_text_rows
from pcalab.tables.totals import find_descriptors, find_total_columns, find_total_rows
from pcalab.tables.wording import TableError, count, listing, quote, quotes


@dataclass(frozen=True, eq=False)
class Table:
    """A table with samples in rows.

    data: the variables, as floats; NaN is a gap.
    labels: the text columns, with the same index; "" is a gap.
    notes: every decision made in reading, as sentences.
    limits: the detection limit of each (row, column) that was below one; NaN where the file does not state it.
    doubts: those of the notes that ask for a decision which only the user can make.
    """

    data: pd.DataFrame
    labels: pd.DataFrame
    notes: list[str]
    limits: dict[tuple[str, str], float]
    doubts: list[str] = field(default_factory=list)


def assemble(
    grid: Grid,
    rows: Positions,
    header: list[str] | None,
    name_column: int | None,
    decimal: str,
    choices: Choices,
    notes: list[str],
) -> Table:
    is_column = np.logical_or((grid.kinds != BLANK).any(axis=0), [bool(heading) for heading in header or [""]])
    columns = np.setdiff1d(np.flatnonzero(is_column), [] if name_column is None else [name_column])
    names = None if name_column is None else grid.written(rows, name_column)
    headings = None if header is None else np.array(header, object)[columns]
    if choices.transpose:
        grid, rows, columns, names, headings = grid.transposed(), columns, rows, headings, names
        notes.append("The table was transposed: each column of the file is a sample.")
    if not len(rows) or not len(columns):
        raise TableError("The table holds nothing but names. If they are values, pass row_names=False or header=False.")
    if names is None:
        notes.append("The samples have no names, so they are numbered.")
    # Without names, "Total" or "Mean" stands in the first column.
    captions = grid.words[grid.codes[rows, columns[0]]] if names is None else names
    if found := find_text_rows(grid, rows, columns, headings, choices.transpose):
        shown = (quote(" ".join([captions[i], *(grid.cell(rows[i], j) for j in columns[:20])])) for i in found)
        notes.append(
            f"Left out {count(len(found), 'column' if choices.transpose else 'row')} of words in place of numbers, "
            f"such as a description or a repeated header: {listing(shown, len(found))}."
        )
        rows, captions = np.delete(rows, found), np.delete(captions, found)

    if (
        choices.transpose
        and choices.totals == "drop"
        and names is not None
        and (found := find_descriptors(captions, notes))
    ):
        rows, captions = np.delete(rows, found), np.delete(captions, found)

    if headings is not None and decimal == ",":
        headings = with_decimal_points(headings, notes)
    titles = numbered(len(columns)) if headings is None else unique_names(headings, "column", notes)
    check_for_cover_codes(grid, rows, columns)
    numeric, textual = sort_columns(take(grid.kinds, rows, columns), titles, choices, notes)
    X = take(grid.numbers, rows, columns[numeric])
    if choices.totals == "drop" and X.size:
        written = titles.to_numpy(object) if headings is None else headings
        if found := find_total_columns(X, written[numeric], choices.variables, notes):
            numeric = np.delete(numeric, found)
            X = take(grid.numbers, rows, columns[numeric])
        if found := find_total_rows(X, captions, notes):
            rows, captions = np.delete(rows, found), np.delete(captions, found)
            X = take(grid.numbers, rows, columns[numeric])
    if not X.size:
        raise TableError(
            f"No variable was found among the columns {quotes(titles)}. "
            "Pass separator=, header=, variables= or totals= to say how to read them."
        )

    index = numbered(len(rows)) if names is None else unique_names(captions, "row", notes)
    labels = pd.DataFrame({titles[j]: grid.written(rows, columns[j]) for j in textual}, index=index, dtype=str)
    limits = settle_gaps(grid, X, rows, columns[numeric], index, titles[numeric], choices.blanks, notes)
    notes.append(f"Read {count(len(rows), 'sample')} and {count(len(numeric), 'variable')}.")
    return Table(pd.DataFrame(X, index=index, columns=titles[numeric], copy=False), labels, notes, limits)
