"""Short stand-ins: for any content, and for a name that some system would refuse as a file's."""

import hashlib
import json
import re
from typing import Any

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
