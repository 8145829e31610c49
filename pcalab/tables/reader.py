"""The steps from a file to a table, in order."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pcalab.tables.choices import Choices, check_format
from pcalab.tables.delimited import text_lines
from pcalab.tables.doubts import doubts_about
from pcalab.tables.excel import is_workbook
from pcalab.tables.layout import find_layout
from pcalab.tables.lines import Lines
from pcalab.tables.names import are_distinct, find_name_column, follows_an_index
from pcalab.tables.parsing import find_decimal, read_grid
from pcalab.tables.reshaping import spread_out, without
from pcalab.tables.rows import find_rows
from pcalab.tables.source import Source, as_utf8, load_bytes
from pcalab.tables.spectra import without_columns, without_repeated_axes
from pcalab.tables.table import Table, assemble
from pcalab.tables.wording import TableError, quote
from pcalab.tables.workbook import workbook_lines

NAMES_JUDGED = 5000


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
    codes: Mapping[str, float] | None = None,
    negatives: str = "numbers",
    leave_out: Sequence[str] = (),
    spread: Sequence[str] = (),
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
    totals: "drop" or "keep" the rows and columns that sum up or describe the others.
    codes: the number that each code stands for, such as {"+": 0.5}.
    negatives: "numbers", or "limits" if -2 means below a detection limit of 2.
    leave_out: names of samples or variables.
    spread: for a long list, the column that names the samples and the one that names the variables.

    Lines, columns and sheets are numbered from 1, as an editor shows them.
    """
    check_format(separator, decimal, header, last_line)
    choices = Choices(
        transpose,
        blanks,
        totals,
        as_list(variables),
        as_list(labels) + as_list(spread),
        as_list(missing),
        codes or {},
        negatives,
    )
    notes: list[str] = []
    try:
        lines, decimal = lines_of(load_bytes(source), encoding, separator, decimal, sheet, transpose, notes)
        layout = find_layout(lines, header, last_line, transpose, notes)
        name_column = find_name_column(layout, row_names, choices)
        decimal = decimal or find_decimal(lines, layout, name_column)
        notes.append(f"The decimal mark is a {'comma' if decimal == ',' else 'point'}.")
        grid = read_grid(lines, layout, decimal, name_column, choices)
        rows = find_rows(lines, layout, grid, notes)
        if name_column is not None:
            heading = layout.headings[name_column] if layout.headings else str(name_column + 1)
            is_guess = row_names is None and heading and not transpose
            if is_guess and not are_distinct(grid.written(rows[:NAMES_JUDGED], name_column).tolist()):
                name_column, choices = None, replace(choices, labels=[*choices.labels, heading])
            else:
                place = quote(heading) if heading and layout.headings else name_column + 1
                notes.append(f"The {'variable' if transpose else 'sample'} names are in column {place}.")
        corner = layout.headings[name_column] if layout.headings and name_column is not None else ""
        if transpose and name_column is not None:
            layout = without_repeated_axes(lines, layout, grid, rows, name_column, notes)
            if name_column == layout.margin + 1 and follows_an_index(layout):
                layout = without_columns(layout, grid, [layout.margin])
                notes.append("The row numbers before the names were left out.")
        table = assemble(grid, rows, layout.headings, name_column, decimal, choices, notes)
        table = spread_out(table, as_list(spread), blanks) if spread else table
        table = without(table, as_list(leave_out)) if leave_out else table
        doubts = doubts_about(table.data, table.labels, corner, transpose) if table.data.size else []
        return replace(table, notes=[*table.notes, *doubts], doubts=doubts)
    except TableError as error:
        if name:
            error.args = (f"{os.path.basename(name)}: {error}",)
        raise


def lines_of(
    content: bytes,
    encoding: str | None,
    separator: str | None,
    decimal: str | None,
    sheet: str | int | None,
    transpose: bool,
    notes: list[str],
) -> tuple[Lines, str | None]:
    if is_workbook(content):
        return workbook_lines(content, sheet, decimal, transpose, notes)
    return text_lines(as_utf8(content, encoding, notes), separator, notes), decimal


def as_list(words: Sequence[str]) -> list[str]:
    return [str(word) for word in ([words] if isinstance(words, str) else words) if word != ""]
