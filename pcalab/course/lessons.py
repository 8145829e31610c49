"""The originals: the lessons, and the files beside them that they name."""

import re
from pathlib import Path

from pcalab.course.editions import written_cells
from pcalab.files.companions import code_of, files_below, named_in

PACKAGE = Path(__file__).parent.parent
# A wheel carries the lessons inside the package; a checkout keeps them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"
FIRST = "00_start.ipynb"
LESSON = re.compile(r"\d\d[a-z]?_.+\.ipynb")  # 04_projection.ipynb, or an instructor's 04b_mine.ipynb
SPARE_COPY = re.compile(r"(-Copy\d+|\.new\d*)\.ipynb$")


def are_installed() -> bool:
    """Whether the lessons came with the package. Nobody works in those, so they are as they were published."""
    return FOLDER.parent == PACKAGE


def paths(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if LESSON.fullmatch(path.name) and not SPARE_COPY.search(path.name))


def data_files(folder: Path, lessons: list[bytes]) -> dict[str, Path]:
    """Return the files that these lessons import or name in full, and those that their modules do."""
    text = "\n".join(text for content in lessons for kind, text in written_cells(content) or [] if kind != "kept")
    beside, found = list(files_below(folder, [(folder / "assignments").resolve()])), set[str]()
    while new := named_in(text, beside) - found:
        found |= new
        text = code_of(folder, new)
    return {name: folder / name for name in sorted(found)}
