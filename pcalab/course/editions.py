"""Tell a lesson as its authors wrote it from one that has been typed in."""

import hashlib
import json

KEPT = "pcalab"  # the key in a cell's metadata under which its widgets keep what was typed
SECRET_REGIONS = ("BEGIN SOLUTION", "BEGIN HIDDEN TESTS", "BEGIN MARK SCHEME")  # nbgrader's


def written_cells(content: bytes) -> list[tuple[str, str]] | None:
    """Return the kind and text of each cell that has any, or None if this is no notebook."""
    try:
        stored = json.loads(content)["cells"]
        cells = [(cell["cell_type"], "".join(cell["source"]).strip()) for cell in stored]
        typed_in_widgets = [cell.get("metadata", {}).get(KEPT) for cell in stored]
        cells += [("kept", json.dumps(work, sort_keys=True)) for work in typed_in_widgets if work]
    except (ValueError, LookupError, TypeError, AttributeError):
        return None
    return [(kind, text) for kind, text in cells if text]


def fingerprint(content: bytes) -> str:
    """Running and saving a notebook leaves this as it was. Typing in it does not."""
    cells = written_cells(content)
    return hashlib.sha256(content if cells is None else json.dumps(cells).encode()).hexdigest()[:16]


def without_kept_work(content: bytes) -> bytes:
    """Return a notebook without what was typed or uploaded into its widgets. Its outputs may show that, so they go."""
    book = json.loads(content)
    kept = [cell.get("metadata", {}).pop(KEPT, None) for cell in book["cells"]]
    widget_state = book.get("metadata", {}).pop("widgets", None)
    if not any(kept) and not widget_state:
        return content
    for cell in book["cells"]:
        if any(kept) and cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
    return (json.dumps(book, indent=1) + "\n").encode()


def holds_solutions(content: bytes) -> bool:
    """Whether the notebook is a source for nbgrader. In a student's copy, each answer's cell has a checksum."""
    marks = [cell.get("metadata", {}).get("nbgrader", {}) for cell in json.loads(content)["cells"]]
    if any(each.get("solution") and "checksum" not in each for each in marks):
        return True
    return any(region in text for _, text in written_cells(content) or [] for region in SECRET_REGIONS)


def was_saved_by_jupyter(content: bytes) -> bool:
    """JupyterLab adds Python's version on saving, and the published lessons have none."""
    return "version" in json.loads(content).get("metadata", {}).get("language_info", {})
