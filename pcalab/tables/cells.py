"""What one cell says, and which decimal mark a table's cells use."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from pcalab.tables.wording import TableError, quote

# In this order, so that `kind <= BELOW_LIMIT` picks the cells that report a measurement.
NUMBER, FORMATTED, OTHER_MARK, FLAGGED, BELOW_LIMIT, BLANK, MISSING, INFINITE, TEXT = range(9)

MISSING_SPELLINGS = {
    *("na", "n/a", "n.a.", "n.a", "nan", "-nan", "<na>", "null", "none", "missing", "no data", "n.m.", "k.a."),
    *("-", "--", "---", "—", ".", "..", "?", ":"),
    *(
        "#n/a",
        "#na",
        "#nv",
        "#div/0!",
        "#value!",
        "#ref!",
        "#name?",
        "#num!",
        "#null!",
        "#spill!",
        "#calc!",
        "#wert!",
        "#valeur!",
    ),
}
UNSTATED_LIMIT = re.compile(
    r"n\.?d\.?|n/d|n\.n\.|b\.?d\.?l?\.?|b(lo[dq]|lq|ql)|not detected|non-?detect"
    r"|([<≤]|below)\s*(l?lo[dqr]|[mi]?dl|[lr]l|l[dq]|d\.l\.|detection( limit)?)|lo[dq]"
)
# Statistical offices write 76.9 p for provisional, e for estimated and so on. Units such as g and m are no flags.
FLAG = re.compile(r"(.*[\d:])(?: [bcdefnpruz]{1,3}| ?[*†]{1,3})")
INFINITY = re.compile(r"[+-]?(inf|infinity|∞)")
PLAIN = {mark: re.compile(rf"[+-]?(\d+[{mark}]?\d*|[{mark}]\d+)(e[+-]?\d+)?", re.ASCII) for mark in ".,"}
GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{other} '’])\d{{3}}(\1\d{{3}})*([{mark}]\d*)?", re.ASCII)
    for mark, other in (".,", ",.")
}
# Minus signs, thin spaces and full-width characters. Not NFKC, which would turn 10² into 102.
TYPOGRAPHY = str.maketrans("−–‐‑\u00a0\u202f\u2009", "----   ") | {0xFF00 + i: 0x20 + i for i in range(1, 95)}
LONGEST_NUMBER = 400
ENOUGH_WITNESSES = 2000


def read_cell(cell: str, decimal: str) -> tuple[int, float]:
    """Return the cell's kind, and its number or detection limit (otherwise NaN)."""
    kind, number = read_with_mark(cell, decimal)
    other = "," if decimal == "." else "."
    if kind == TEXT and other in cell:
        kind, number = read_with_mark(cell, other)
        return OTHER_MARK if kind <= FORMATTED else kind, number
    return kind, number


def read_with_mark(cell: str, decimal: str) -> tuple[int, float]:
    text = (cell if cell.isascii() else cell.translate(TYPOGRAPHY)).strip().lower()
    if len(text) > LONGEST_NUMBER:
        return TEXT, math.nan
    if PLAIN[decimal].fullmatch(text):
        number = float(text.replace(",", "."))
        return (NUMBER, number) if math.isfinite(number) else (INFINITE, math.nan)
    if not text:
        return BLANK, math.nan
    if text in MISSING_SPELLINGS:
        return MISSING, math.nan
    if INFINITY.fullmatch(text):
        return INFINITE, math.nan
    if UNSTATED_LIMIT.fullmatch(text):
        return BELOW_LIMIT, math.nan
    if flagged := FLAG.fullmatch(text):
        kind, number = read_with_mark(flagged[1], decimal)
        return FLAGGED if kind <= FORMATTED else kind, number
    # A leading apostrophe is a spreadsheet's way to keep a number as text.
    bare = text.lstrip("<≤=" if text[0] in "<≤" else "'").strip("%‰$€£ ")
    if GROUPED[decimal].fullmatch(bare):
        bare = re.sub(rf"[^\d{decimal}-]", "", bare)
    if PLAIN[decimal].fullmatch(bare) and math.isfinite(number := float(bare.replace(",", "."))):
        return BELOW_LIMIT if text[0] in "<≤" else FORMATTED, number
    return TEXT, math.nan


def kind_of(cell: str) -> int:
    """Return the cell's kind while the decimal mark is not yet known."""
    return read_cell(cell, ".")[0]


def choose_decimal(cells: Iterable[str], separator: str) -> str | None:
    """Return the decimal mark that the cells show, or None if they show none."""
    witnesses: Counter[str] = Counter()
    two_readings = []
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark in ".," if not math.isnan(read_with_mark(cell, mark)[1])]
            if len(marks) == 2:
                two_readings.append(cell)
            else:
                witnesses.update(marks)
            if witnesses.total() > ENOUGH_WITNESSES:
                break
    shown = max(".,", key=lambda mark: witnesses[mark]) if witnesses else None
    for cell in two_readings:
        mark = "," if "," in cell else "."
        # Three decimals are ordinary, except where semicolons hint that a point may separate thousands.
        if (mark != shown and witnesses[mark]) or (not shown and (mark == "," or separator == ";")):
            raise TableError(
                f"{quote(cell)} may mean {read_cell(cell, '.')[1]:g} or {read_cell(cell, ',')[1]:g}. "
                'Pass decimal="." for the first or decimal="," for the second.'
            )
    return shown
