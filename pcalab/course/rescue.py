"""Copy a learner's work out of the originals, git's stash and a conflict. The clone is only read.

Only `start.py` does this, since its user owns the originals. With `pcalab start` they may be an instructor's.
"""

from collections.abc import Iterator
from pathlib import Path

from pcalab.course import clone, lessons
from pcalab.course.copying import FIRST_RELEASE, RECORD, Record, place_for, prepare
from pcalab.course.editions import fingerprint, without_kept_work, written_cells
from pcalab.files.writing import write_atomically


def versions_of(lesson: Path, stashes: list[str]) -> Iterator[tuple[bytes | None, bytes | None]]:
    """Yield each version in which a learner may have typed, with the edition that it began as."""
    content = lesson.read_bytes()
    if written_cells(content) is None:
        # In a conflict, stage 2 is the learner's after a merge, and stage 3 after `git stash pop` or a rebase.
        yield clone.stored(":2" if clone.is_merging() else ":3", lesson), clone.stored(":1", lesson)
    elif not clone.exists():
        yield content, without_kept_work(content)  # The ordinary copy brings what was typed in the cells.
    else:
        # While a merge is unfinished, the index holds the edition that it brought.
        yield content, clone.stored(":0" if clone.is_merging() else "HEAD", lesson)
    for stash in stashes:
        yield clone.stored(stash, lesson), clone.stored(f"{stash}^1", lesson)


def copy_own_files(folder: Path) -> None:
    for name in clone.untracked_files():
        path = lessons.FOLDER / name
        is_litter = any(part.startswith((".", "__")) for part in Path(name).parts)
        is_for_staff = name.startswith("assignments/") or path in lessons.paths(lessons.FOLDER)
        if path.is_file() and not (is_litter or is_for_staff):
            content = path.read_bytes()
            if place := place_for(folder, name, content, None):
                write_atomically(folder / place, content)


def rescue(folder: Path) -> list[str]:
    """Do this before the folder is brought up to date. Return what to tell the learner."""
    prepare(folder)
    if not (folder / RECORD).exists():
        copy_own_files(folder)
    record, news, stashes = Record.read(folder), [], clone.stashes()
    for lesson in lessons.paths(lessons.FOLDER):
        for version, edition in versions_of(lesson, stashes):
            if not (version and edition and written_cells(version)):
                continue
            if fingerprint(version) in (fingerprint(edition), *FIRST_RELEASE, *record.rescued):
                continue
            if place := place_for(folder, lesson.name, version, record):
                write_atomically(folder / place, version)
                record.untouched.pop(place, None)
                record.editions.pop(lesson.name, None)  # If it replaced the current edition, that comes back beside it.
                if place == lesson.name:
                    record.editions[place] = fingerprint(edition)  # The learner needs no blank copy of that edition.
                news.append(f"Your answers in {lesson.name} are now in {folder / place}.")
            record.rescued.append(fingerprint(version))
    record.write(folder)
    return news
