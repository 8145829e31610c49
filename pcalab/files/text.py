"""Bytes into text."""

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
