"""Read what a learner types or pastes into a grid."""

import re
from collections.abc import Sequence
from decimal import Decimal

SAMPLES, VARIABLES = range(2, 9), range(2, 5)
SIZES = "The glass box holds 2 to 8 samples (rows) of 2 to 4 variables (columns)"
MOST_DIGITS = 7
SMALLEST, LARGEST = 1e-6, 1e7
DECIMAL = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?"
THOUSANDS = r"[-+]?[1-9][0-9]{0,2},[0-9]{3}"  # 1,234 is over a thousand in London, and just over one in Paris.

Cells = list[list[str]]


def number_in(text: str) -> float | None:
    """Read a decimal, with a point or a comma, or a fraction such as 4/5."""
    text = re.sub(r"^([-+]) +", r"\1", text.strip().replace("−", "-").replace("–", "-"))
    if text.count("/") == 1:
        top, bottom = map(number_in, text.split("/"))
        return top / bottom if top is not None and bottom else None
    if re.fullmatch(THOUSANDS, text) or len(text) > 40:
        return None
    text = text.replace(",", ".")
    return float(text) if re.fullmatch(DECIMAL, text) else None


def fault_in(text: str) -> str:
    """Finish the sentence "Row 2 of Clover ...", if the cell cannot be used."""
    value = number_in(text)
    if not text.strip():
        return "is empty, so type a number there."
    if value is None:
        return "is not a number, so write it like 12, −3 or 1234.5."
    if value and not SMALLEST <= abs(value) < LARGEST:
        return f"is too {'large' if abs(value) > 1 else 'small'} to write out, so give that column in other units."
    if len(Decimal(repr(value)).normalize().as_tuple().digits) > MOST_DIGITS:
        return f"has too many digits to write out, so round it to {MOST_DIGITS} or fewer."
    return ""


def cell_for(value: float) -> str:
    return format(Decimal(f"{value:z.{MOST_DIGITS}g}"), "f")


def default_names(count: int) -> list[str]:
    return [f"Var {j + 1}" for j in range(count)]


def split_rows(text: str) -> Cells:
    lines = [line for line in text.splitlines() if line.strip()]
    separator = next((mark for mark in ("\t", ";", ", ") if mark in text), None)
    is_decimal_column = all(number_in(line) is not None for line in lines)
    if separator is None and not is_decimal_column and all("," in line for line in lines) and " " not in lines[-1]:
        separator = ","
    rows = [[cell.strip() for cell in line.split(separator)] for line in lines]
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def is_all_words(cells: Sequence[str]) -> bool:
    return any(cells) and all(number_in(cell) is None for cell in cells)


def shortened(text: str) -> str:
    """A spreadsheet's formulas give fifteen digits."""
    value = number_in(text)
    return cell_for(value) if value is not None and "digits" in fault_in(text) else text


def pasted(cells: Cells, names: list[str], text: str, row: int, column: int) -> tuple[Cells, list[str]]:
    """Return the cells and names after a paste. A block in the first cell replaces the table; others write over it."""
    block, heads = split_rows(text), []
    if len(block) > 1 and is_all_words(block[0]):
        heads, *block = block
    first = [line[0] for line in block]
    is_numbering = len(heads) > 2 and len(first) > 2 and first == [str(i + 1) for i in range(len(first))]
    if block and len(block[0]) > 1 and (is_all_words(first) or is_numbering):  # the samples' names
        heads, block = heads[1:], [line[1:] for line in block]
    if not block:
        return cells, names
    if (row, column) == (0, 0) and len(block) > 1 and len(block[0]) > 1:
        cells, names = [], names if len(names) == len(block[0]) else []
    n, p = max(len(cells), row + len(block)), max(len(names), column + len(block[0]))
    if n not in SAMPLES or p not in VARIABLES:
        raise ValueError(f"{SIZES}, and that would make {n} of {p}, so nothing was pasted.")
    table = [line + [""] * (p - len(line)) for line in cells] + [[""] * p for _ in range(n - len(cells))]
    for i, line in enumerate(block):
        table[row + i][column : column + len(line)] = map(shortened, line)
    names = names + default_names(p)[len(names) :]
    for j, head in enumerate(heads):
        names[column + j] = head or names[column + j]
    return table, names
