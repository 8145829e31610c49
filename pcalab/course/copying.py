"""Find the lessons, and give a learner copies that are never overwritten."""

import hashlib
import itertools
import json
from pathlib import Path

from pcalab.files import write_atomically

PACKAGE = Path(__file__).parent
# A wheel carries the lessons inside the package; a checkout keeps them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"
FIRST = "00_start.ipynb"
RECORD = ".pcalab-lessons.json"  # Which edition of each lesson a folder has been given.


def paths() -> list[Path]:
    return sorted(FOLDER.glob("[0-9][0-9]_*.ipynb"))


def editions_given(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / RECORD).read_text(encoding="utf-8"))["editions"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # At worst, the learner gets a spare copy.


def place_for(target: Path, content: bytes) -> Path | None:
    """Return the first free name for this lesson, or None if the folder has it already."""
    for number in itertools.count():
        place = target.with_suffix(f".new{number if number > 1 else ''}.ipynb") if number else target
        if not place.exists() and not place.is_symlink():
            break
        if place.is_file() and place.read_bytes() == content:
            return None
    return place


def copy_into(folder: Path) -> list[str]:
    """Add the lessons that are missing. A newer edition goes beside the learner's copy. Return what to tell them."""
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file. Name a folder, or one that does not exist yet.")
    folder.mkdir(parents=True, exist_ok=True)
    given, added, news = editions_given(folder), 0, []
    for lesson in paths():
        content, target = lesson.read_bytes(), folder / lesson.name
        edition = hashlib.sha256(content).hexdigest()
        if (given.get(lesson.name) != edition or not target.exists()) and (place := place_for(target, content)):
            write_atomically(place, content)
            added += 1
            if place != target:
                news.append(f"Kept your {target.name}. The current edition is beside it, as {place.name}.")
        given[lesson.name] = edition
    write_atomically(folder / RECORD, json.dumps({"format": 1, "editions": given}, indent=1).encode())
    return [*news, f"Copied {added} lessons into {folder}." if added else f"{folder} has all the lessons."]
