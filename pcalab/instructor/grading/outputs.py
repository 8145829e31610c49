"""The picture in a cell's output or attachment."""

import base64
import re
from collections.abc import Mapping
from typing import Any

LARGEST_PICTURE = 4_000_000  # characters


def picture_in(data: Mapping[str, Any]) -> str:
    """Return it as a data: address, or "". In an <img>, even an SVG can run no script."""
    for kind in ("image/png", "image/jpeg", "image/gif", "image/svg+xml"):
        text = "".join(data.get(kind, ""))
        encoded = base64.b64encode(text.encode()).decode() if kind == "image/svg+xml" else "".join(text.split())
        if len(encoded) < LARGEST_PICTURE and re.fullmatch(r"[\w+/=]+", encoded):
            return f"data:{kind};base64,{encoded}"
    return ""
