"""Write files whole or not at all, under names that every system accepts."""

import hashlib
import json
import os
import re
import uuid
from pathlib import Path
from typing import Any

from pcalab.classroom.errors import ClassroomError

RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def digest(*parts: Any) -> str:
    """Return a short fingerprint of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


def file_stem(student: str) -> str:
    """Return the student's name if it is safe as a file name, and otherwise a safe, unique stand-in."""
    safe = re.sub(r"[^\w .-]", "_", student)[:50].strip(" .")
    if safe == student and not RESERVED_ON_WINDOWS.match(safe):
        return safe
    return f"{safe.replace('.', '_')}-{digest(student)[:8]}"


def write_atomically(path: Path, content: str | bytes) -> None:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if path.is_file() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except PermissionError as error:
        raise ClassroomError(f"Cannot write {path}. If it is open in a spreadsheet, close it and rerun.") from error
    finally:
        partial.unlink(missing_ok=True)
