"""From a path or an upload to bytes, and from bytes to text."""

import codecs
import os
import re
from dataclasses import dataclass, field
from typing import BinaryIO

from pcalab.files.text import encoding_of
from pcalab.tables.messages import Message, refusal, remedy

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO

MAX_BYTES = 200_000_000
MAX_CELLS = 50_000_000
OTHER_FORMATS = {  # by how the file begins
    rb"\x1f\x8b": "a compressed archive, which must be unpacked first",
    rb"%PDF-": "a PDF document",
    rb'(?i)\s*(<(\?xml|!doctype|html|table)|\{\\rtf|\[?\s*\{\s*")': "HTML, XML, RTF or JSON",
    rb"(?i)[^\n]*\n *\( *I\d+ *,[^\n]*F\d+\.\d": "a Canoco or Cornell condensed file. Canoco can copy its table "
    "into a spreadsheet, and R can read it with cepreader::readCEP",
}
CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0e-\x1f]")


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)


def load(source: Source, name: str | None = None) -> File:
    own_name = os.fspath(source) if isinstance(source, str | os.PathLike) else "table"
    return File(os.path.basename(name or own_name), load_bytes(source))


def load_bytes(source: Source) -> bytes:
    """Return the file's content, reading no more than it takes to see that it is too large."""
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                return load_bytes(file)
        except OSError as error:
            raise refusal("cannot open", path=source, cause=error.strerror) from None
    content = source.read(MAX_BYTES + 1) if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise refusal("bad source")
    check_size(memoryview(content).nbytes)
    return bytes(content)


def check_size(size: int, what: str = "file") -> None:
    if size > MAX_BYTES:
        raise refusal("too large", what=what, limit=f"{MAX_BYTES // 10**6} MB")


def check_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise refusal("too large", what="table", limit=f"{MAX_CELLS:,} cells")


def as_utf8(content: bytes, given: str | None, said: list[Message]) -> tuple[bytes, str]:
    """Return the text in UTF-8 with every line ending in a line feed, and the encoding that it had."""
    refuse_other_formats(content)
    content = content.removesuffix(b"\x1a")  # Old DOS programs end a file with Ctrl-Z.
    another = remedy("To try another", encoding=...)
    if (encoding := given or encoding_of(content)) is None:
        control = CONTROL_CHARACTER.search(content)
        raise refusal("binary", line=content.count(b"\n", 0, control.start() if control else 0) + 1)
    try:
        is_utf8_already = encoding == "ascii" and content.isascii()
        content = content if is_utf8_already else content.decode(encoding).encode().removeprefix(codecs.BOM_UTF8)
    except (ValueError, LookupError):
        raise refusal("wrong encoding", another, encoding=encoding) from None
    if b"\0" in content:
        raise refusal("binary", another, line=content.count(b"\n", 0, content.index(b"\0")) + 1)
    if not given and not encoding.startswith(("ascii", "utf-8")):
        said.append(Message("encoding", remedy("If letters look wrong", encoding=...), encoding=encoding))
    if b"\r" in content:
        has_lone_returns = re.search(rb"\r(?!\n)", content)
        content = re.sub(rb"\r\n?", b"\n", content) if has_lone_returns else content.replace(b"\r", b"")
    refuse_other_formats(content)  # Text shows its kind only once it is decoded.
    return content, encoding


def refuse_other_formats(content: bytes) -> None:
    for signature, description in OTHER_FORMATS.items():
        if re.match(signature, content):
            raise refusal("other format", what=description)
