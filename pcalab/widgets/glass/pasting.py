"""A paste into the glass box keeps its shape: each pasted cell, even an empty one, lands on one cell of the table.

The reader of files is not used, as it closes blank lines and drops totals. The box itself marks what is not a number.
"""

import csv
import re
from dataclasses import dataclass, field

from pcalab.exercises.pencil.working import typed
from pcalab.exercises.pencil.working.typed import Cells

LONGEST_PASTE = 5000  # characters
LONGEST_CELL = 40
IN_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?")  # 1,234.5 or 1 234
GROUP_MARK = r"[.\xa0\u202f]"  # Beside a decimal comma, a point or a no-break space separates thousands.
DECIMAL_COMMA = re.compile(rf"[-+−–<>≤≥]?\d*({GROUP_MARK}\d{{3}})*,\d+([eE][-+]?\d+|%)?")  # 7,5 or <0,1 or 1.234,5
YEAR = re.compile(r"(19|20)\d\d")
Answers = dict[str, str]


@dataclass(frozen=True)
class Paste:
    text: str
    row: int
    column: int
    answers: Answers = field(default_factory=dict)  # for each question that was asked, the reading that was chosen


@dataclass(frozen=True)
class Taken:
    remarks: list[str]
    cells: Cells | None = None  # None if nothing was pasted
    names: list[str] = field(default_factory=list)
    offers: list[tuple[str, Answers]] = field(default_factory=list)  # each reading, with the answers for it


class NotPasted(Exception):
    """Its text is a question if there are readings to choose from, and otherwise the reason."""

    def __init__(self, text: str, readings: list[str] | None = None) -> None:
        super().__init__(text)
        self.readings = readings or []


DECIMALS, COLUMNS, THOUSANDS = "They are decimal commas", "They separate columns", "They separate thousands"
NAMES, VALUES = "It holds names", "It holds values"


def chosen(question: str, readings: list[str], answers: Answers) -> str:
    """Return the only reading, or the one that the learner chose. Otherwise ask."""
    if len(readings) == 1:
        return readings[0]
    if question not in answers:
        raise NotPasted(question, readings)
    return answers[question]


def is_number(text: str) -> bool:
    return typed.number_in(text, may_be_thousands=False) is not None or bool(IN_THOUSANDS.fullmatch(text))


def split_at(separator: str, lines: list[str]) -> Cells:
    return [[cell.strip() for cell in next(csv.reader([line], delimiter=separator), [])] for line in lines]


def split_at_spaces(lines: list[str], answers: Answers) -> Cells:
    """Spaces separate columns only if some line has two numbers. A column's heading or remark may hold spaces too."""
    rows = [re.findall("[^ ]+", line) for line in lines]
    several = [line.strip() for line, row in zip(lines, rows, strict=True) if sum(map(is_number, row)) > 1]
    if not several:
        return [[line.strip()] for line in lines]
    may_be_thousands = all(IN_THOUSANDS.fullmatch(line.replace(",", ".")) for line in several)
    if may_be_thousands and chosen("What do the spaces mean?", [COLUMNS, THOUSANDS], answers) == THOUSANDS:
        return [[line.replace(" ", "")] for line in lines]
    # pandas and R print no heading over the row names. pandas puts two spaces between headings, which may hold one.
    width = max(map(len, rows[1:]), default=0)
    spaced = re.split(" {2,}", lines[0].strip())
    headings = spaced if len(spaced) == width - 1 > 1 else rows[0]
    if len(headings) == width - 1 and (lines[0].startswith(" ") or not any(map(is_number, headings))):
        headings = [f"Var {heading}" if is_number(heading) else heading for heading in headings]
        return [headings, *(row[1:] for row in of_equal_length(rows[1:]))]
    return of_equal_length(rows)


def of_equal_length(rows: Cells) -> Cells:
    if len({len(row) for row in rows if row}) > 1:
        raise NotPasted("The rows differ in length, and spaces do not show which cell is empty. Separate with tabs.")
    return rows


def comma_readings(cells: list[str]) -> list[str]:
    """Return the ways in which all these cells, which have commas, can each be one value."""
    readings: list[str] = []
    if all(map(DECIMAL_COMMA.fullmatch, cells)):
        readings.append(DECIMALS)
    if all(map(IN_THOUSANDS.fullmatch, cells)):
        readings.append(THOUSANDS)
    return readings


def without_commas(cell: str, meaning: str) -> str:
    if meaning == THOUSANDS:
        return cell.replace(",", "")
    return re.sub(GROUP_MARK, "", cell).replace(",", ".")


def without_heading(lines: list[str]) -> list[str]:
    """The comma in a heading such as "Length, cm" does not show that there are two columns."""
    has_heading = len(lines) > 1 and ", " in lines[0] and not any(map(is_number, lines[0].split(",")))
    return lines[1:] if has_heading else lines


def rows_in(text: str, answers: Answers) -> Cells:
    if re.match(r"\s*(array\()?\[", text):  # as Python prints it: [[ 5  5]
        return [re.findall(r"[^\s,]+", row) for row in re.findall(r"\[([^][]*)\]", text)]
    lines = text.splitlines()
    if separator := next((mark for mark in "\t;" if mark in text), ""):
        rows = split_at(separator, lines)
        with_commas = [cell for row in rows for cell in row if "," in cell and is_number(cell)]
        readings = comma_readings(with_commas)
    else:
        with_commas = [word for line in without_heading(lines) for word in line.split(" ") if "," in word]
        readings = comma_readings(with_commas)
        if not readings or not any(" " in line.strip() for line in lines[1:] or lines):
            readings.insert(0, COLUMNS)
    meaning = chosen("What do the commas mean?", readings, answers) if with_commas and readings else DECIMALS
    if meaning == COLUMNS:
        return split_at(",", lines)
    if not separator:
        rows = split_at_spaces(lines, answers)
    # A cell such as 1,234 that this leaves in doubt stays as it is, and the box asks for it to be typed.
    numbers = {cell: without_commas(cell, meaning) for cell in with_commas if readings}
    return [[numbers.get(cell, cell) for cell in row] for row in rows]


def rectangle(rows: Cells) -> Cells:
    """Fill up short rows. A spreadsheet's empty row has separators, so empty lines round a block are not rows of it."""
    width = max(map(len, rows), default=0)
    if width > 1:
        filled = [i for i, row in enumerate(rows) if row]
        rows = rows[filled[0] : filled[-1] + 1]
    return [row + [""] * (max(width, 1) - len(row)) for row in rows]


def holds_names(edge: list[str], question: str, answers: Answers) -> bool:
    """Several different words are names. A single word may be a missing value, such as NA, and 2019 may be a count."""
    words = [cell for cell in edge if cell]
    are_years = len(words) > 1 and all(map(YEAR.fullmatch, words))
    if not words or (any(map(is_number, words)) and not are_years):
        return False
    is_plain = len(set(words)) == len(words) > 1 and not are_years
    return is_plain or chosen(question, [NAMES, VALUES], answers) == NAMES


def has_row_names(block: Cells, headings: list[str], answers: Answers) -> bool:
    question = "What is in the first column?"
    if len(block[0]) < 2:
        return False
    if holds_names([line[0] for line in block], question, answers):
        return True
    # Numbers under an empty heading may be pandas' index.
    return headings[:1] == [""] and chosen(question, [NAMES, VALUES], answers) == NAMES


def as_cell(text: str) -> str:
    value = typed.number_in(text)
    return text[:LONGEST_CELL] if value is None else typed.cell_for(value)


def placed(cells: Cells, names: list[str], paste: Paste) -> Taken:
    if len(paste.text) > LONGEST_PASTE:
        raise NotPasted(f"{typed.SIZES}.")
    block = rectangle(rows_in(paste.text, paste.answers))
    headings: list[str] = []
    notes = []
    if len(block) > 1 and holds_names(block[0], "What is in the first row?", paste.answers):
        headings, *block = block
    if not block:
        raise NotPasted("The text has no cells.")
    if has_row_names(block, headings, paste.answers):
        headings, block = headings[1:], [line[1:] for line in block]
        notes.append("The first column holds names, so it was left out.")

    row, column, height, width = paste.row, paste.column, len(block), len(block[0])
    if (row, column) == (0, 0) and height > 1 and width > 1:
        cells, names = [], []
    n, p = max(len(cells), row + height), max(len(names), column + width)
    if n not in typed.SAMPLES or p not in typed.VARIABLES:
        raise NotPasted(f"{typed.SIZES}, and that would make {n} of {p}.")
    cells = [line + [""] * (p - len(line)) for line in cells] + [[""] * p for _ in range(n - len(cells))]
    for i, line in enumerate(block):
        cells[row + i][column : column + width] = map(as_cell, line)
    names = names + typed.default_names(p)[len(names) :]
    for j, heading in enumerate(headings, start=column):
        names[j] = heading or names[j]
    taken = f"Pasted {height} {'row' if height == 1 else 'rows'} of {', '.join(names[column : column + width])}."
    return Taken([" ".join([taken, *notes, "Undo takes it back."])], cells, names)


def pasted(cells: Cells, names: list[str], paste: Paste) -> Taken:
    """A block in the first cell replaces the table. Any other writes over the cells where it lands."""
    try:
        return placed(cells, names, paste)
    except NotPasted as reason:
        offers = [(reading, paste.answers | {str(reason): reading}) for reading in reason.readings]
        return Taken([f"Nothing is pasted{' yet' if offers else ''}. {reason}"], offers=offers)
