"""A paste into the glass box is read like any file, by `read_table`."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pcalab.exercises.pencil.working import typed
from pcalab.tables import TableError, read_table
from pcalab.tables.messages import Message, Remedy, remedy, with_remedy

LONGEST_PASTE = 5000  # characters
PLAIN_NOTES = {"separator", "decimal", "header", "no header", "short header", "no names", "size", "encoding"}
NUMPY_PRINT = re.compile(r"\s*(array\()?\[\[")  # [[ 5  5]
TWO_READINGS = re.compile(r"(\s*-?\d+,\d+\s*)+")  # 7,5 above 8,5


@dataclass(frozen=True)
class Paste:
    text: str
    row: int
    column: int
    answers: dict[str, Any] = field(default_factory=dict)  # to the reader's questions, as its arguments


@dataclass(frozen=True)
class Taken:
    remarks: list[str]
    cells: typed.Cells | None = None  # None if nothing was pasted
    names: list[str] = field(default_factory=list)
    offers: list[tuple[str, dict[str, Any]]] = field(default_factory=list)  # each reading, with the answers for it


def asking(paste: Paste, question: str, remedies: tuple[Remedy, ...]) -> Taken:
    complete = [each for each in remedies if ... not in each.settings.values()]
    offers = [(each.meaning, with_remedy(paste.answers, each.settings)) for each in complete]
    return Taken([f"Nothing is pasted yet. {question}"], offers=offers)


def with_whole_headings(text: str) -> str:
    """pandas prints two spaces between headings, which may hold one, and no heading over its index."""
    first, *lines = text.strip().splitlines() or [""]
    headings, rows = re.split(r" {2,}", first), [line.split() for line in lines]
    is_from_pandas = len(headings) > 1 and all(len(row) == len(headings) + 1 for row in rows) and "\t" not in text
    return "\n".join(map("\t".join, [headings, *rows])) if rows and is_from_pandas else text


def pasted(cells: typed.Cells, names: list[str], paste: Paste) -> Taken:
    """A block in the first cell replaces the table. Any other writes over the cells where it lands."""
    row, column, text = paste.row, paste.column, paste.text
    if len(text) > LONGEST_PASTE:
        return Taken([f"{typed.SIZES}, so nothing was pasted."])
    if TWO_READINGS.fullmatch(text) and (row, column) != (0, 0) and not paste.answers:
        readings = remedy("One column of decimals", separator=";", decimal=","), remedy("Two columns", separator=",")
        return asking(paste, "The commas can be read in two ways.", readings)
    text = re.sub(r"array\(|[][),]", " ", text) if NUMPY_PRINT.match(text) else with_whole_headings(text)
    try:
        table = read_table(text.encode(), **paste.answers)
    except TableError as error:
        return asking(paste, error.messages[0].statement, error.messages[0].remedies)
    block = [["" if np.isnan(value) else typed.cell_for(value) for value in line] for line in table.data.to_numpy()]
    height, width = table.data.shape
    is_whole_table = (row, column) == (0, 0) and height > 1 and width > 1
    if is_whole_table:
        cells, names = [], []
    n, p = max(len(cells), row + height), max(len(names), column + width)
    if n not in typed.SAMPLES or p not in typed.VARIABLES:
        return Taken([f"{typed.SIZES}, and that would make {n} of {p}, so nothing was pasted."])
    cells = [line + [""] * (p - len(line)) for line in cells] + [[""] * p for _ in range(n - len(cells))]
    for i, line in enumerate(block):
        cells[row + i][column : column + width] = line
    names = names + typed.default_names(p)[len(names) :]
    if table.origin.decided["header"]:
        names[column : column + width] = table.data.columns
    return Taken([what_was_taken(height, names[column : column + width], table.notes)], cells, names)


def what_was_taken(rows: int, names: list[str], notes: list[Message]) -> str:
    taken = f"Pasted {rows} {'row' if rows == 1 else 'rows'} of {', '.join(names)}."
    return " ".join([taken, *(note.statement for note in notes if note.kind not in PLAIN_NOTES), "Undo takes it back."])
