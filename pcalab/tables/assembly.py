"""Put the table together from the grid."""

import re

import numpy as np
import pandas as pd

from pcalab.tables.cells import BLANK, TEXT, Grid, Positions, take
from pcalab.tables.choices import Choices
from pcalab.tables.columns import ask_about_cover_codes, ask_about_wells, respell, sort_columns
from pcalab.tables.gaps import Block, fill_limits_from, settle_gaps
from pcalab.tables.labels import fill_down, read_qualifiers
from pcalab.tables.messages import Message, refusal, remedy
from pcalab.tables.names import numbered, unique_names
from pcalab.tables.rows import find_text_rows
from pcalab.tables.table import Origin, Table
from pcalab.tables.totals import LIMIT_NAME, find_summaries


def assemble(
    grid: Grid,
    rows: Positions,
    header: list[str] | None,
    name_column: int | None,
    decimal: str,
    choices: Choices,
    said: list[Message],
    origin: Origin,
) -> Table:
    is_column = np.logical_or((grid.kinds != BLANK).any(axis=0), [bool(heading) for heading in header or [""]])
    columns = np.setdiff1d(np.flatnonzero(is_column), [] if name_column is None else [name_column])
    names = None if name_column is None else grid.written(rows, name_column)
    headings = None if header is None else np.array(header, object)[columns]
    if header and name_column is not None:
        refuse_tables_side_by_side(grid, rows, header, name_column)
    read_qualifiers(grid, choices, said)
    if choices.transpose:
        grid, rows, columns, names, headings = grid.transposed(), columns, rows, headings, names
        said.append(Message("transposed"))
    if not len(rows) or not len(columns):
        raise refusal("only names", remedy("They are values", row_names=False, header=False))
    if names is None:
        said.append(Message("no names"))
    # Without names, "Total" or "Mean" stands in the first column.
    captions = grid.words[grid.codes[rows, columns[0]]] if names is None else names
    if found := find_text_rows(grid, rows, columns, headings, bool(choices.transpose)):
        cells = [[grid.cell(rows[i], j) for j in columns[:20]] for i in found[:100]]
        texts = [" ".join([captions[i], *row]) for i, row in zip(found, cells, strict=False)]
        said.append(Message("words", texts=texts, first_row=cells[0] if found[0] == 0 else []))
        rows, captions = np.delete(rows, found), np.delete(captions, found)

    if headings is not None and decimal == ",":  # The wavelength 852,5 is named 852.5.
        headings = np.array([re.sub(r"^(-?\d+),(\d+)$", r"\1.\2", heading) for heading in headings], object)
    titles = numbered(len(columns)) if headings is None else unique_names(headings, "column", said)
    respell(grid, rows, columns, titles, decimal, choices, said)
    ask_about_cover_codes(grid, rows, columns, said)
    numeric, textual = sort_columns(grid, rows, columns, titles, choices, said)
    X = take(grid.numbers, rows, columns[numeric])
    stated_limits = None
    if choices.totals == "drop" and X.size:
        written = titles.to_numpy(object) if headings is None else headings
        if found := find_summaries(X.T, written[numeric], "variables", choices, said):
            numeric = np.delete(numeric, found)
            X = take(grid.numbers, rows, columns[numeric])
        found = find_summaries(X, captions, "samples", choices, said) if X.size else []
        gone: list[int] = np.flatnonzero(np.isin(captions, choices.leave_out)).tolist() if choices.leave_out else []
        stated_limits = next((X[i].copy() for i in gone if LIMIT_NAME.fullmatch(captions[i].lower())), None)
        if found:
            rows, captions = np.delete(rows, found), np.delete(captions, found)
            X = take(grid.numbers, rows, columns[numeric])
    if not X.size:
        remedies = remedy("If the cells are split wrongly", separator=...), remedy("To name them", variables=...)
        raise refusal("no variables", *remedies, names=titles)

    index = numbered(len(rows)) if names is None else unique_names(captions, "row", said)
    labels = pd.DataFrame({titles[j]: grid.written(rows, columns[j]) for j in textual}, index=index, dtype=str)
    block = Block(grid, rows, columns[numeric], index, titles[numeric])
    ask_about_wells(block, choices, said)
    labels = fill_down(labels, "fill_down", choices.fill_down, said)
    limits, typed = settle_gaps(block, X, choices, said)
    if stated_limits is not None:
        fill_limits_from(dict(zip(titles[numeric], stated_limits.tolist(), strict=True)), limits)
    return Table(pd.DataFrame(X, index=index, columns=titles[numeric], copy=False), labels, limits, typed, origin)


def refuse_tables_side_by_side(grid: Grid, rows: Positions, header: list[str], name_column: int) -> None:
    """Site,pH,Ca,,Site,pH,Ca with other sites on the right."""
    start = header[name_column : name_column + 3]
    for j in range(name_column + 3, min(len(header), 500)):
        if header[j : j + 3] == start and all(start[1:]) and grid.kinds[rows[0], j] == TEXT:
            raise refusal("side by side", names=[name for name in start if name], column=j + 1)
