"""From a path or an upload to bytes, and from bytes to text."""

import codecs
import os
import re
from contextlib import suppress
from typing import BinaryIO

from pcalab.tables.wording import TableError, quote

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO

MAX_BYTES = 200_000_000
MAX_CELLS = 50_000_000
SAVE_AGAIN = "Save the table as CSV or as an Excel workbook (.xlsx)."
OTHER_FORMATS = {
    b"\x1f\x8b": "a compressed archive, which must be unpacked first",
    b"%PDF-": "a PDF document",
}
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0e-\x19\x1b]")
MARKUP = re.compile(rb"\s*(<(\?xml|!doctype|html|table)|\{\\rtf|\[?\s*\{\s*\")", re.IGNORECASE)
ACCENTED = re.compile(r"[à-öø-ü]|\b[ÀÄÅÇÉÖØÜ]")
OPENING = 4096


def load_bytes(source: Source) -> bytes:
    """Return the file's content, reading no more than it takes to see that it is too large."""
    content: bytes | bytearray | memoryview
    if isinstance(source, str | os.PathLike):
        try:
            check_size(os.stat(source).st_size)
            with open(source, "rb") as file:
                content = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise TableError(f"Cannot open {quote(source)}: {error.strerror}. Check the path.") from None
    elif isinstance(source, bytes | bytearray | memoryview):
        content = source
    else:
        content = source.read(MAX_BYTES + 1) if hasattr(source, "read") else b""
        if not hasattr(source, "read") or isinstance(content, str):
            raise TableError('Give a path, bytes, or a file opened in binary mode ("rb").')
    check_size(memoryview(content).nbytes)
    return bytes(content)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TableError(f"The file is too large: the limit is {MAX_BYTES // 10**6} MB. Save a part of the table.")


def check_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise TableError(f"The table is too large: the limit is {MAX_CELLS:,} cells. Save a part of it.")


def as_utf8(content: bytes, encoding: str | None, notes: list[str]) -> bytes:
    """Return the text in UTF-8, with every line ending in a line feed."""
    for signature, description in OTHER_FORMATS.items():
        if content.startswith(signature):
            raise TableError(f"The file is {description}. {SAVE_AGAIN}")
    candidates = [encoding] if encoding else likely_encodings(content[:OPENING])
    if candidates[0] != "utf-8" or not content.isascii():
        content, used = recode(content, candidates)
        if not encoding and used != "utf-8":
            notes.append(f"The text was read as {used}. If letters look wrong, pass encoding=.")
    # Old DOS programs end a file with Ctrl-Z.
    content = content.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if b"\0" in content or CONTROL_CHARACTER.search(content, 0, OPENING):
        raise TableError(
            f"The file is binary: it holds control characters. {SAVE_AGAIN} If it is text, pass encoding=."
        )
    if MARKUP.match(content, 0, OPENING):
        raise TableError(f"The file is HTML, XML, RTF or JSON, not a plain table. {SAVE_AGAIN}")
    if b"\r" in content and re.search(rb"\r(?!\n)", content):
        return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.replace(b"\r", b"")


def recode(content: bytes, encodings: list[str]) -> tuple[bytes, str]:
    for encoding in encodings:
        with suppress(ValueError, LookupError):
            return content.decode(encoding).encode(), encoding
    raise TableError(f'The file is not text in the encoding {quote(encoding)}. Pass another, as encoding="cp1252".')


def likely_encodings(opening: bytes) -> list[str]:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if opening.startswith(mark):
            return [encoding]
    even, odd = opening[::2].count(0), opening[1::2].count(0)
    if max(even, odd) > len(opening) / 3 and min(even, odd) < len(opening) / 50:
        return ["utf-16-le" if odd > even else "utf-16-be", "latin-1"]
    if b"\r" in opening and b"\n" not in opening:
        # Old Mac line ends often come with the Mac's own letters.
        mac, windows = (len(ACCENTED.findall(opening.decode(code, "ignore"))) for code in ("mac-roman", "cp1252"))
        if mac >= windows:
            return ["utf-8", "mac-roman"]
    return ["utf-8", "cp1252", "latin-1"]
