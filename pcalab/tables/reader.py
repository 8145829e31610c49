"""The steps from a file to a table, in order."""

import os
from collections.abc import Sequence
from dataclasses import replace

from pcalab.tables.choices import Choices, check_format
from pcalab.tables.delimited import text_lines
from pcalab.tables.layout import find_layout
from pcalab.tables.names import are_distinct, find_name_column
from pcalab.tables.parsing import find_decimal, read_grid
from pcalab.tables.rows import find_rows
from pcalab.tables.source import Source, as_utf8, load_bytes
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
    check_format(separator, decimal, header, last_line)
    choices = Choices(transpose, blanks, totals, as_list(variables), as_list(labels), as_list(missing))
    notes: list[str] = []
    try:
        content = load_bytes(source)
        if content.startswith(b"PK\x03\x04"):
            lines, decimal = workbook_lines(content, sheet, decimal, notes)
        else:
            lines = text_lines(as_utf8(content, encoding, notes), separator, notes)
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
        return assemble(grid, rows, layout.headings, name_column, decimal, choices, notes)
    except TableError as error:
        if name:
            error.args = (f"{os.path.basename(name)}: {error}",)
        raise


def as_list(words: Sequence[str]) -> list[str]:
    return [str(word) for word in ([words] if isinstance(words, str) else words) if word != ""]
