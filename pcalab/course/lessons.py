"""The originals: the lessons, and the files beside them that they name."""

import hashlib
import json
import re
from pathlib import Path

from pcalab.companions import used_files, with_modules

PACKAGE = Path(__file__).parent.parent
# A wheel carries the lessons inside the package; a checkout keeps them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"
FIRST = "00_start.ipynb"
LESSON = re.compile(r"\d\d[a-z]?_.+\.ipynb")  # 04_projection.ipynb, or an instructor's 04b_mine.ipynb
SPARE_COPY = re.compile(r"(-Copy\d+|\.new\d*)\.ipynb$")


def paths() -> list[Path]:
    return sorted(path for path in FOLDER.iterdir() if LESSON.fullmatch(path.name) and not SPARE_COPY.search(path.name))


def written_cells(content: bytes) -> list[tuple[str, str]] | None:
    """Return the kind and text of each cell that has any, or None if this is no notebook."""
    try:
        cells = [(cell["cell_type"], "".join(cell["source"]).strip()) for cell in json.loads(content)["cells"]]
    except (ValueError, LookupError, TypeError):
        return None
    return [(kind, text) for kind, text in cells if text]


def fingerprint(content: bytes) -> str:
    """Running and saving a notebook leaves this as it was. Typing in it does not."""
    cells = written_cells(content)
    return hashlib.sha256(content if cells is None else json.dumps(cells).encode()).hexdigest()[:16]


def data_files(lessons: list[bytes]) -> dict[str, Path]:
    """Return the files that these lessons open, import or show, by their names in a learner's folder."""
    text = "\n".join(text for content in lessons for _, text in written_cells(content) or [])
    barred = [(FOLDER / "assignments").resolve()]
    return {name: FOLDER / name for name in sorted(used_files(FOLDER, with_modules(FOLDER, text, barred), barred))}
