"""Tell a lesson as its authors wrote it from one that has been typed in. The wheel's build runs this file alone."""

import hashlib
import json
import re
from pathlib import Path

LISTING = Path(__file__).with_name("editions.json")  # the fingerprint of each cell of each lesson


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


def cell_fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def edition_of(content: bytes) -> str:
    return " ".join(cell_fingerprint(text) for _, text in written_cells(content) or [])


def listing_of(notebooks: dict[str, bytes]) -> str:
    return json.dumps({name: edition_of(content) for name, content in sorted(notebooks.items())}, indent=1) + "\n"


def may_hold_answers(name: str, content: bytes) -> bool:
    """Without git: a listed lesson must be as listed. Any other needs its own title, and its exercises open."""
    listed: dict[str, str] = json.loads(LISTING.read_bytes())
    if name in listed:
        return edition_of(content) != listed[name]
    if edition_of(content).split()[:1] in [edition.split()[:1] for edition in listed.values()]:
        return True  # It has the title of one of ours.
    if any(kind == "kept" for kind, _ in written_cells(content) or []):
        return True
    known = set(" ".join(listed.values()).split())
    code = [text for kind, text in written_cells(content) or [] if kind == "code"]
    for above, text in zip(["", *code], code, strict=False):
        if cell_fingerprint(text) in known or not re.search(r"\bcheck\(", text):
            continue
        is_our_exercise = re.search(r"""\bcheck\(\s*["']""", text)
        exercise = above + text if text.startswith("check(") else text
        if is_our_exercise or not re.search(r"(=|return)[\s\[(]*\.\.\.|NotImplementedError", exercise):
            return True
    return False
