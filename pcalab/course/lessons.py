"""The originals: the lessons, and the files beside them that they need."""

import re
from collections.abc import Collection
from pathlib import Path

from pcalab.course.editions import written_cells
from pcalab.files.companions import code_of, files_below, named_in_code
from pcalab.files.links import linked_in_markdown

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


def cells_of(lesson: bytes, kind: str) -> list[str]:
    return [text for each, text in written_cells(lesson) or [] if each == kind]


def files_beside(folder: Path, lessons: Collection[bytes]) -> list[str]:
    """Return the files that these lessons could use. The assignments are never among them."""
    text = "\n".join(text for lesson in lessons for _, text in written_cells(lesson) or [])
    return list(files_below(folder, [(folder / "assignments").resolve()], text))


def needed_files(folder: Path, lessons: Collection[bytes]) -> list[str]:
    """Return the files that the lessons' code imports or names, and those that their text links to or embeds."""
    beside = files_beside(folder, lessons)
    named, linked = set[str](), set[str]()
    for lesson in lessons:
        named |= named_in_code(cells_of(lesson, "code"), beside)
        linked |= linked_in_markdown(cells_of(lesson, "markdown"), beside)
    while new := named_in_code(code_of(folder, named), beside) - named:  # A module may need files of its own.
        named |= new
    return sorted(named | linked)
