"""Read what a learner types into a grid."""

import re
from decimal import Decimal

from pcalab.files.numbers import plain_characters, read_number

SAMPLES, VARIABLES = range(2, 9), range(2, 5)
SIZES = "The glass box holds 2 to 8 samples (rows) of 2 to 4 variables (columns)"
MOST_DIGITS = 7
SMALLEST, LARGEST = 1e-6, 1e7
THOUSANDS = r"[-+]?[1-9][0-9]{0,2},[0-9]{3}"  # 1,234 is over a thousand in London, and just over one in Paris.

Cells = list[list[str]]


def number_in(text: str, may_be_thousands: bool = True) -> float | None:
    """Read a decimal, with a point or a comma, or a fraction such as 4/5."""
    text = re.sub(r"^([-+]) +", r"\1", plain_characters(text))
    if text.count("/") == 1:
        top, bottom = map(number_in, text.split("/"))
        return top / bottom if top is not None and bottom else None
    if (may_be_thousands and re.fullmatch(THOUSANDS, text)) or len(text) > 40:
        return None
    return read_number(text)


def fault_in(text: str) -> str:
    """Finish the sentence "Row 2 of Clover ...", if the cell cannot be used."""
    value = number_in(text)
    if not text.strip():
        return "is empty, so type a number there."
    if re.fullmatch(THOUSANDS, typed := plain_characters(text)):
        return f"can be read in two ways, so type {typed.replace(',', '')} or {typed.replace(',', '.')}."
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
