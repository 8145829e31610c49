"""Write a file whole, or not at all."""

import os
import uuid
from pathlib import Path


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write through a temporary name, so that an interruption cannot leave half a file."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if path.is_file() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex[:12]}.partial")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except PermissionError as error:
        raise PermissionError(
            f"Cannot write {path}. If another program has it open, close it; otherwise check the folder's permissions."
        ) from error
    finally:
        partial.unlink(missing_ok=True)
