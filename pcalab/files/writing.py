"""Write a file whole or not at all, and pack files into a zip."""

import contextlib
import io
import os
import shutil
import uuid
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path


def write_atomically(path: Path, content: str | bytes, last_check: Callable[[], None] | None = None) -> None:
    """Write through a temporary name. last_check may raise, just before the old file is replaced."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if path.is_file() and path.read_bytes() == data:
        return
    target = path.resolve()  # A symbolic link stays, and the file behind it is replaced.
    partial = target.with_name(f".{uuid.uuid4().hex[:12]}.partial")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as file:
            if target.exists():
                shutil.copymode(target, partial)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if last_check:
            last_check()
        os.replace(partial, target)
    except PermissionError as error:
        raise PermissionError(
            f"Cannot write {path}. If another program has it open, close it; otherwise check the folder's permissions."
        ) from error
    except OSError as error:
        raise OSError(f"Cannot write {path}: {error.strerror or error}. Make room, or choose another place.") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def zipped(files: Mapping[str, bytes], level: int = 6) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # Undated, so that a rerun writes the same bytes.
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, level)
    return packed.getvalue()
