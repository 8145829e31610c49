"""Put the table together from the grid."""

import re

import numpy as np
import pandas as pd

from pcalab.tables.cells import BLANK, EVERY, TEXT, Grid
from pcalab.tables.choices import Choices
from pcalab.tables.columns import ask_about_cover_codes, ask_about_wells, respell, sort_columns
from pcalab.tables.gaps import settle_gaps
from pcalab.tables.labels import fill_down, read_qualifiers
from pcalab.tables.messages import Message, refusal, remedy
from pcalab.tables.names import numbered, unique_names
from pcalab.tables.rows import find_text_rows
from pcalab.tables.table import Origin, Table
from pcalab.tables.totals import LIMIT_NAME, find_summaries, with_statistics_named


def assemble(
    grid: Grid, header: list[str] | None, name_column: int | None, choices: Choices, said: list[Message], origin: Origin
) -> Table:
    is_column = np.logical_or((grid.kinds != BLANK).any(axis=0), [bool(heading) for heading in header or [""]])
    names, decimal = None, origin.decided["decimal"]
    if name_column is not None:
        names, is_column[name_column] = grid.written(EVERY, name_column), False
        refuse_tables_side_by_side(grid, header or [], name_column)
    read_qualifiers(grid, choices, said)
    grid, headings = grid.columns(is_column), None if header is None else np.array(header, object)[is_column]
    if choices.transpose:
        grid, names, headings = grid.transposed(), headings, names
        said.append(Message("transposed"))
    if not grid.kinds.size:
        raise refusal("no numbers", remedy("If the names are values", row_names=False, header=False))
    if names is None:
        said.append(Message("no names"))
    # Without names, "Total" or "Mean" stands in the first column.
    captions = grid.words[grid.codes[:, 0]] if names is None else names
    if len(found := find_text_rows(grid, captions, headings, bool(choices.transpose))):
        texts = [" ".join([captions[i], *grid.written(i, slice(20))]) for i in found[:100].tolist()]
        said.append(Message("words", texts=texts, first_row=list(grid.written(0, EVERY)) if found[0] == 0 else []))
        is_sample = ~np.isin(np.arange(len(captions)), found)
        grid, captions = grid.rows(is_sample), captions[is_sample]

    if headings is not None and decimal == ",":  # The wavelength 852,5 is named 852.5.
        headings = np.array([re.sub(r"^(-?\d+),(\d+)$", r"\1.\2", heading) for heading in headings], object)
    titles = numbered(grid.kinds.shape[1]) if headings is None else unique_names(headings, "column", said)
    respell(grid, titles, decimal, choices, said)
    ask_about_cover_codes(grid, said)
    is_variable, is_label = sort_columns(grid, titles, choices, said)
    values, words, variables = grid.columns(is_variable), grid.columns(is_label), titles[is_variable]
    limits = stated_limits(values.numbers, captions, variables, choices)
    if choices.totals == "drop" and values.kinds.size:
        written = (titles.to_numpy(object) if headings is None else headings)[is_variable]
        is_kept = ~find_summaries(values.numbers.T, written, variables, "variables", choices, said)
        values, variables = values.columns(is_kept), variables[is_kept]
        written = with_statistics_named(values.numbers, captions, grid)
        is_kept = ~find_summaries(values.numbers, written, written, "samples", choices, said)
        values, words, captions = values.rows(is_kept), words.rows(is_kept), captions[is_kept]
    if not values.kinds.size:
        remedies = remedy("If the cells are split wrongly", separator=...), remedy("To name them", variables=...)
        raise refusal("no variables", *remedies, names=titles)

    index = numbered(len(captions)) if names is None else unique_names(captions, "row", said)
    labels = pd.DataFrame(words.written(EVERY, EVERY), index, titles[is_label], dtype=str)
    ask_about_wells(values, variables, choices, said)
    labels = fill_down(labels, "fill_down", choices.fill_down, said)
    data = pd.DataFrame(values.numbers, index, variables, copy=False)
    return Table(data, labels, *settle_gaps(values, data, limits, decimal, choices, said), origin)


def stated_limits(X: np.ndarray, names: np.ndarray, variables: pd.Index, choices: Choices) -> dict[str, float]:
    """A row of detection limits, once it is left out, says how low each <LOD is."""
    rows = [name for name in choices.leave_out if LIMIT_NAME.fullmatch(name.lower()) and name in names]
    return dict(zip(variables, X[names == rows[0]][0].tolist(), strict=True)) if rows else {}


def refuse_tables_side_by_side(grid: Grid, header: list[str], name_column: int) -> None:
    """Site,pH,Ca,,Site,pH,Ca with other sites on the right."""
    start = header[name_column : name_column + 3]
    for j in range(name_column + 3, min(len(header), 500)):
        if header[j : j + 3] == start and all(start[1:]) and (grid.kinds[:1, j] == TEXT).any():
            raise refusal("side by side", names=[name for name in start if name], column=j + 1)
