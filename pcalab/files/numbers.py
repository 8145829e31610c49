"""Read a number as people type it: in a table, in a grid of the glass box, or as a mark."""

import math
import re

# Minus signs, thin spaces and full-width characters. Not NFKC, which would turn 10² into 102.
TYPOGRAPHY = str.maketrans("−–‐‑\u00a0\u202f\u2009", "----   ") | {0xFF00 + i: 0x20 + i for i in range(1, 95)}
DECIMAL = {
    marks: re.compile(rf"[+-]?(\d+([{marks}]\d*)?|[{marks}]\d+)([eE][+-]?\d+)?", re.ASCII) for marks in (".", ",", ".,")
}


def plain_characters(text: str) -> str:
    return (text if text.isascii() else text.translate(TYPOGRAPHY)).strip()


def read_decimal(text: str, marks: str = ".,") -> float | None:
    """Return the value of text such as -1.5, 2,5 or 3e-4, or None. A value too large for a float is infinite.

    marks says which decimal marks are allowed: ".", "," or both.
    """
    text = plain_characters(text)
    return float(text.replace(",", ".")) if DECIMAL[marks].fullmatch(text) else None


def read_number(text: str) -> float | None:
    """Return the finite value of a decimal with a point or a comma, or None."""
    number = read_decimal(text)
    return number if number is not None and math.isfinite(number) else None
