"""The steps from a file to a table, in order."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pcalab.tables.assembly import assemble
from pcalab.tables.choices import Choices, tidied
from pcalab.tables.declarations import read_lines_above
from pcalab.tables.delimited import text_lines
from pcalab.tables.doubts import doubt_about_shape
from pcalab.tables.excel import is_workbook
from pcalab.tables.gap_codes import settle_codes
from pcalab.tables.layout import find_layout
from pcalab.tables.lines import Lines
from pcalab.tables.messages import Message, TableError, quote
from pcalab.tables.names import are_distinct, find_name_column
from pcalab.tables.negatives import settle_negatives
from pcalab.tables.parsing import find_decimal, read_grid
from pcalab.tables.reshaping import choose_columns, spread_out, without
from pcalab.tables.rows import find_rows, read_presence
from pcalab.tables.source import File, Source, as_utf8, load
from pcalab.tables.spectra import without_spare_axes
from pcalab.tables.table import Origin, Table
from pcalab.tables.unmeasured import ask_about_unmeasured
from pcalab.tables.workbook import workbook_lines

NAMES_JUDGED = 5000


def read_table(
    source: Source,
    transpose: bool | None = None,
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
    keep_columns: Sequence[str | int] = (),
    drop_columns: Sequence[str | int] = (),
    variables: Sequence[str] = (),
    samples: Sequence[str] = (),
    labels: Sequence[str] = (),
    missing: Sequence[str] = (),
    totals: str = "drop",
    codes: Mapping[str, Any] | None = None,
    negatives: str | Sequence[str] | None = None,
    leave_out: Sequence[str] = (),
    spread: Sequence[str] = (),
    qualifiers: str | None = None,
    hidden_rows: str | None = None,
    fill_down: bool | None = None,
) -> Table:
    """Read delimited text or an Excel workbook from a path, bytes or a binary file. None means "work it out".

    If the file can be read in two ways, the TableError names both, with the argument that chooses each.

    transpose: whether the file has its samples in columns.
    blanks: an empty cell is "missing" or "zero".
    name: what errors call the file.
    encoding, separator, decimal: such as "cp1252", ";" (" " is any run of spaces and tabs), and "." or ",".
    sheet: a name or a number.
    header: the line of the column names, True if the table begins with them, or False for none.
    last_line: the table's last line.
    row_names: the name or number of the file's column that names its rows, True for the first, or False for none.
    keep_columns, drop_columns: the file's columns, by name, pattern ("LFQ*"), number or range ("3:8", "Ca:Zn").
    variables, samples, labels: what is a variable, a sample or a column of text, whatever it looks like.
    missing: further spellings of a gap, such as "-999".
    totals: "drop" or "keep" the rows and columns that sum up or describe the others.
    codes: what each code stands for, as in {"+": 0.5, "n.d.": "<LOD"}, or in one column: {"pH": {"n.d.": "NA"}}.
    negatives: "numbers", "limits" if -2 means below a detection limit of 2, or the columns in which it does.
    leave_out: names of samples or variables.
    spread: for a long list, the column that names the samples and the one that names the variables.
    qualifiers: whether a lone "<" stands "before" or "after" the detection limit that it marks, or is one of "labels".
    hidden_rows: "drop" or "keep" the rows that are hidden in a workbook.
    fill_down: whether a group that is written only on the first row of a block holds for the whole block.

    Lines, columns and sheets are numbered from 1, as an editor shows them.
    """
    arguments = {key: value for key, value in locals().items() if key not in ("source", "name")}
    try:
        table = read_with_doubts(load(source, name), arguments)
        if table.doubts:
            raise TableError(*table.doubts)
    except TableError as error:
        error.file_name = os.path.basename(name or "")
        raise
    return table


def read_with_doubts(file: File, arguments: Mapping[str, Any]) -> Table:
    """Return the table as it stands, with any open questions in its `doubts`."""
    chosen = tidied(arguments)
    said: list[Message] = []
    try:
        with np.errstate(all="ignore"):  # A cell may hold 1e308.
            table = table_in(Origin(file, chosen), Choices(**chosen), said)
    except TableError as error:  # It may follow from a question that is still open.
        raise TableError(*[message for message in said if message.is_question], *error.messages) from None
    n, p = table.data.shape
    notes = [*(message for message in said if not message.is_question), Message("size", n=n, p=p)]
    doubts = [message.without(chosen.get("leave_out", ())) for message in said if message.is_question]
    return replace(table, notes=notes, doubts=list(filter(None, doubts)))


def table_in(origin: Origin, choices: Choices, said: list[Message]) -> Table:
    lines, decided = lines_of(origin.file.content, choices, said)
    read_presence(lines, said)
    layout = find_layout(lines, choices.header, choices.last_line, bool(choices.transpose), said)
    choices = read_lines_above(lines, layout, choices, said)
    name_column = find_name_column(layout, choices)
    decimal = decided.get("decimal") or choices.decimal or find_decimal(lines, layout, name_column, choices, said)
    said.append(Message("decimal", name="comma" if decimal == "," else "point"))
    grid = read_grid(lines, layout, decimal, name_column, choices, said)
    grid = grid.rows(find_rows(lines, layout, grid, said))
    corner = layout.headings[name_column] if layout.headings and name_column is not None else ""
    if name_column is not None:
        heading = corner if layout.headings else str(name_column + 1)
        is_guess = choices.row_names is None and heading and not choices.transpose
        if is_guess and not are_distinct(grid.written(slice(NAMES_JUDGED), name_column).tolist()):
            name_column, corner, choices = None, "", replace(choices, labels=[*choices.labels, heading])
        else:
            role = "variable" if choices.transpose else "sample"
            column = quote(corner) if corner else name_column + 1
            said.append(Message("name column", role=role, column=column, heading=corner))
    if choices.transpose and name_column is not None:
        layout = without_spare_axes(lines, layout, grid, name_column, said)
    layout = choose_columns(layout, grid, name_column, choices, said)
    origin.decided.update(
        decided,
        decimal=decimal,
        transpose=bool(choices.transpose),
        header=layout.heading_line is not None and layout.heading_line + 1,
        last_line=layout.body.stop,
        row_names=name_column is not None and name_column + 1,
    )
    table = assemble(grid, layout.headings, name_column, choices, said, origin)
    origin.decided["labels"] = list(table.labels)
    table = spread_out(table, choices, said) if choices.spread else table
    table = without(table, choices.leave_out, said) if choices.leave_out else table
    if table.data.size:
        table = settle_codes(table, choices, said)
        if doubt := doubt_about_shape(table, choices, said):  # Other doubts would be about the wrong rows and columns.
            said[:] = [*(message for message in said if message.kind != "maybe summary"), doubt]
        else:
            table = settle_negatives(table, choices, said)
            has_no_names = name_column is None and choices.row_names is None and not choices.transpose
            first = layout.headings[layout.margin] if layout.headings and has_no_names else None
            said += ask_about_unmeasured(table, first, choices, said)
    return titled(table, corner) if choices.transpose else table


def titled(table: Table, corner: str) -> Table:
    """Over a column of wavelengths, the corner says what they are."""
    is_axis = all(name.replace(".", "").lstrip("-").isdigit() for name in table.data.columns[:50])
    table.data.columns.name = corner if corner and is_axis else None
    return table


def lines_of(content: bytes, choices: Choices, said: list[Message]) -> tuple[Lines, dict[str, Any]]:
    """Return the lines, and the arguments that were decided on the way to them."""
    if is_workbook(content):
        return workbook_lines(content, choices, said)
    text, encoding = as_utf8(content, choices.encoding, said)
    lines = text_lines(text, choices.separator, said)
    return lines, {"encoding": encoding, "separator": lines.separator}
