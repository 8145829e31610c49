"""Bytes into text, and CSV that is safe to open in a spreadsheet and can be read however that saved it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

import chardet

# Every further candidate, such as Mac Roman, would claim some Western Windows files.
CANDIDATES = (
    "ascii",
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "utf-32-le",
    "utf-32-be",
    "cp1252",
)


def encoding_of(content: bytes) -> str | None:
    """Return None if the content is no text."""
    found = chardet.detect(content, include_encodings=CANDIDATES, max_bytes=len(content) + 1, compat_names=False)
    return found["encoding"]


def as_text(value: object) -> str:
    """Keep a spreadsheet from running a name or an answer as a formula. A plain negative number is harmless."""
    text = str(value)
    starts_like_a_formula = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    is_number = re.fullmatch(r"-[0-9]*\.?[0-9]+", text)
    return f"'{text}" if starts_like_a_formula and not is_number else text


def as_number(value: float | None) -> str:
    return "" if value is None else f"{round(value, 4):.10g}"


def to_csv(rows: Iterable[Sequence[str]], delimiter: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    # Excel garbles accents without the byte order mark; scripts are happier when there is none.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", errors="replace")


def from_csv(content: bytes) -> tuple[list[list[str]], str]:
    """Return the rows and the delimiter."""
    try:
        text = content.decode(encoding_of(content) or "utf-8")
    except UnicodeDecodeError as error:
        raise csv.Error("it is not text; save it as CSV UTF-8") from error
    if text.startswith("sep="):
        text = text.partition("\n")[2]
    delimiter = max(",;\t", key="".join(text.splitlines()[:1]).count)
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)), delimiter
