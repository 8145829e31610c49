"""Tell a lesson as its authors wrote it from one that has been typed in."""

import hashlib
import json


def written_cells(content: bytes) -> list[tuple[str, str]] | None:
    """Return the kind and text of each cell that has any, or None if this is no notebook."""
    try:
        stored = json.loads(content)["cells"]
        cells = [(cell["cell_type"], "".join(cell["source"]).strip()) for cell in stored]
        typed_in_widgets = [cell.get("metadata", {}).get("pcalab") for cell in stored]
        cells += [("kept", json.dumps(work, sort_keys=True)) for work in typed_in_widgets if work]
    except (ValueError, LookupError, TypeError, AttributeError):
        return None
    return [(kind, text) for kind, text in cells if text]


def fingerprint(content: bytes) -> str:
    """Running and saving a notebook leaves this as it was. Typing in it does not."""
    cells = written_cells(content)
    return hashlib.sha256(content if cells is None else json.dumps(cells).encode()).hexdigest()[:16]
