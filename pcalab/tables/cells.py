"""What one cell says, which decimal mark a table's cells use, and all its cells as arrays."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pcalab.files.numbers import plain_characters, read_decimal
from pcalab.tables.messages import Message, remedy

# In this order, so that `kind <= BELOW_LIMIT` picks the cells that report a measurement.
NUMBER, FORMATTED, FLAGGED, ABOVE_LIMIT, NOT_DETECTED, BELOW_LIMIT, BLANK, MISSING, TEXT = range(9)

MISSING_SPELLINGS = {
    *("na", "n/a", "n.a.", "n.a", "nan", "-nan", "<na>", "null", "missing", "no data", "n.m.", "k.a."),
    *("-", "--", "---", "—", ".", "..", "?", ":"),
    *("#n/a", "#na", "#nv", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!", "#spill!", "#calc!"),
    *("#wert!", "#valeur!", "inf", "+inf", "-inf", "infinity", "+infinity", "-infinity", "∞", "+∞", "-∞"),
}
NOT_DETECTED_OR_DETERMINED = re.compile(r"n\.? ?d\.?|n/d")
UNSTATED_LIMIT = re.compile(
    r"n\.n\.|b\.?d\.?l?\.?|b(lo[dq]|lq|ql)|not detected|non-?detect"
    r"|below\s*(l?lo[dqr]|[mi]?dl|[lr]l|l[dq]|[nb]g|d\.l\.|detection( limit)?)|lo[dq]"
)
# <PQL, <2.5 µg/L or ND (<2.5). Other words before the sign may make a heading, such as "Clay <2 µm".
LESS_THAN = re.compile(rf"(({NOT_DETECTED_OR_DETERMINED.pattern}|{UNSTATED_LIMIT.pattern})\W*)?[<≤][^>]+")
NUMBER_IN_TEXT = re.compile(r"[.,]?\d+([.,]\d+)*(e[+-]?\d+)?")
# Statistical offices write 76.9 p for provisional, e for estimated and so on. Units such as g and m are no flags.
FLAG = re.compile(r"(.*[\d:])(?: [bcdefnpruz]{1,3}| ?[*†]{1,3})")
WITH_AN_ERROR = re.compile(r"(.*\d) ?(?:±|\+/-|\+-) ?[\d.,]+ ?[a-z*%]{0,3}")  # 1.2 ± 0.1, or 1.2 ± 0.1 ab
TRUTH = {"true": 1, "false": 0, "wahr": 1, "falsch": 0, "vrai": 1, "faux": 0}
GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{other} '’])\d{{3}}(\1\d{{3}})*([{mark}]\d*)?", re.ASCII)
    for mark, other in (".,", ",.")
}
THREE_DIGITS = re.compile(r"[.,]\d{3}(?!\d)")  # Only such a mark can separate thousands.
LONGEST_NUMBER = 400
ENOUGH_WITNESSES = 2000


def read_cell(cell: str, decimal: str) -> tuple[int, float]:
    """Return the cell's kind, and its number or detection limit (otherwise NaN)."""
    kind, number = read_with_mark(cell, decimal)
    other = "," if decimal == "." else "."
    if kind == TEXT and other in cell:
        kind, number = read_with_mark(cell, other)
        return FORMATTED if kind == NUMBER else kind, number
    return kind, number


def read_with_mark(cell: str, decimal: str) -> tuple[int, float]:
    text = plain_characters(cell).lower()
    if len(text) > LONGEST_NUMBER:
        return TEXT, math.nan
    if (number := read_decimal(text, decimal)) is not None:
        return (NUMBER, number) if math.isfinite(number) else (MISSING, math.nan)
    if not text:
        return BLANK, math.nan
    if text in MISSING_SPELLINGS or cell == "None":  # Python writes that, but a person's "none" may mean zero.
        return MISSING, math.nan
    if NOT_DETECTED_OR_DETERMINED.fullmatch(text):
        return NOT_DETECTED, math.nan
    if mean := WITH_AN_ERROR.fullmatch(text):
        kind, number = read_with_mark(mean[1], decimal)
        return (FORMATTED, number) if kind <= FORMATTED else (TEXT, math.nan)
    if UNSTATED_LIMIT.fullmatch(text):
        return BELOW_LIMIT, math.nan
    if flagged := FLAG.fullmatch(text):
        kind, number = read_with_mark(flagged[1], decimal)
        return FLAGGED if kind <= FORMATTED else kind, number
    # A leading apostrophe is a spreadsheet's way to keep a number as text.
    bare = text.lstrip("<≤=" if text[0] in "<≤" else "'").strip("%‰$€£ ")
    if GROUPED[decimal].fullmatch(bare):
        bare = re.sub(rf"[^\d{decimal}-]", "", bare)
    if (number := read_decimal(bare, decimal)) is not None and math.isfinite(number):
        return BELOW_LIMIT if text[0] in "<≤" else FORMATTED, number
    return read_limit(text, decimal) if LESS_THAN.fullmatch(text) else (TEXT, math.nan)


def read_limit(text: str, decimal: str) -> tuple[int, float]:
    """The limit is the first number after the sign, if there is one."""
    if not (found := NUMBER_IN_TEXT.search(re.split("[<≤]", text)[-1])):
        return BELOW_LIMIT, math.nan
    kind, number = read_with_mark(found[0], decimal)
    return TEXT if kind == TEXT else BELOW_LIMIT, number


@lru_cache(maxsize=30_000)  # The same sample of lines is judged several times.
def kind_of(cell: str) -> int:
    """Return the cell's kind while the decimal mark is not yet known."""
    return read_cell(cell, ".")[0]


def meaning_of(meaning: float | str) -> tuple[int, float]:
    """What the caller says that a code stands for: a number, or a cell such as "NA" or "<LOD"."""
    return read_cell(meaning, ".") if isinstance(meaning, str) else (NUMBER, float(meaning))


def choose_decimal(series: Iterable[Sequence[str]], separator: str, said: list[Message]) -> str | None:
    """Return the decimal mark that the cells of these variables show, or None if they show none."""
    witnesses: Counter[str] = Counter()
    two_readings, beside_whole_numbers = [], []
    for cells in series:
        doubtful = []
        for cell in cells:
            if "." in cell or "," in cell:
                possible = ".," if THREE_DIGITS.search(cell) else [mark for mark in ".," if mark in cell]
                marks = [mark for mark in possible if not math.isnan(read_with_mark(cell, mark)[1])]
                if len(marks) == 2:
                    doubtful.append(cell)
                else:
                    witnesses.update(marks)
        two_readings += doubtful
        beside_whole_numbers += doubtful if doubtful and may_hold_thousands(cells, doubtful) else []
        if witnesses.total() > ENOUGH_WITNESSES:
            break
    shown = max(".,", key=lambda mark: witnesses[mark]) if witnesses else None
    for cell in [*beside_whole_numbers[:1], *two_readings]:
        mark = "," if "," in cell else "."
        # Three decimals are ordinary, except where semicolons or whole numbers hint that a point separates thousands.
        is_hinted = mark == "," or separator == ";" or bool(beside_whole_numbers)
        if (mark != shown and witnesses[mark]) or (not shown and is_hinted):
            point, comma = read_cell(cell, ".")[1], read_cell(cell, ",")[1]
            readings = remedy(f"It is {comma:g}", decimal=","), remedy(f"It is {point:g}", decimal=".")
            said.append(Message("which decimal", *readings, text=cell, point=point, comma=comma))
            return "."
    return shown


def may_hold_thousands(cells: Sequence[str], doubtful: list[str]) -> bool:
    """980, 1.250, 12.400. A program that writes 980 without decimals would write 1.25, and near it."""
    whole = [int(cell) for cell in cells if cell.isascii() and cell.isdigit() and len(cell) < 4 and int(cell)]
    as_decimals = sorted(abs(read_cell(cell, ".")[1]) for cell in doubtful)
    return bool(whole) and (any(cell.endswith("0") for cell in doubtful) or max(whole) > 10 * as_decimals[-1])


EVERY = slice(None)


@dataclass(frozen=True)
class Grid:
    """Each cell's kind, its number or detection limit, and its text, words[codes]. Code 0 means no text was kept."""

    kinds: NDArray[np.int8]
    numbers: NDArray[np.float64]
    codes: NDArray[np.int32]
    words: NDArray[np.object_]

    def transposed(self) -> "Grid":
        return Grid(self.kinds.T, self.numbers.T, self.codes.T, self.words)

    def rows(self, is_kept: np.ndarray) -> "Grid":
        """Return these rows, without a copy if they are adjacent."""
        kept = np.flatnonzero(is_kept)
        part = slice(kept[0], kept[-1] + 1) if len(kept) and kept[-1] - kept[0] == len(kept) - 1 else kept
        return Grid(self.kinds[part], self.numbers[part], self.codes[part], self.words)

    def columns(self, is_kept: np.ndarray) -> "Grid":
        return self.transposed().rows(is_kept).transposed()

    def holds(self, texts: Sequence[str]) -> NDArray[np.bool_]:
        return pd.Index(self.words, dtype=object).isin(texts)[self.codes]

    def written(self, rows: np.ndarray | slice | int, columns: np.ndarray | slice | int) -> NDArray[np.object_]:
        """Return the cells [rows, columns] as text."""
        codes, numbers = self.codes[rows, columns], self.numbers[rows, columns]
        cells, was_parsed = self.words[codes], (codes == 0) & ~np.isnan(numbers)
        cells[was_parsed] = [f"{number:.15g}" for number in numbers[was_parsed].tolist()]
        return cells


def equals(numbers: np.ndarray, code: float) -> NDArray[np.bool_]:
    """pandas and Python may read a long number differently in its last digit."""
    slack = 1e-12 * abs(code)
    return (numbers >= code - slack) & (numbers <= code + slack)
