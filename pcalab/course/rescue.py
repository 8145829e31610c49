"""Copy a learner's work out of git's stash, a conflict and the lessons' folder. The clone is only read."""

from collections.abc import Iterator
from pathlib import Path

from pcalab.course import clone, lessons
from pcalab.course.copying import FIRST_RELEASE, RECORD, Record, place_for, prepare
from pcalab.course.editions import fingerprint, written_cells
from pcalab.files.writing import write_atomically


def answers_in_git(lesson: Path, stashes: list[str]) -> Iterator[bytes]:
    """Yield each version that differs from the edition that it began as."""
    versions = [(stash, f"{stash}^1") for stash in stashes]
    if written_cells(lesson.read_bytes()) is None:
        # In a conflict, stage 2 is the learner's after a merge, and stage 3 after `git stash pop` or a rebase.
        versions.append((":2" if clone.is_merging() else ":3", ":1"))
    for revisions in versions:
        version, base = (clone.stored(revision, lesson) for revision in revisions)
        if version and base and written_cells(version) and fingerprint(version) != fingerprint(base):
            yield version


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
        for version in answers_in_git(lesson, stashes):
            if fingerprint(version) in (*FIRST_RELEASE, *record.rescued):
                continue
            if place := place_for(folder, lesson.name, version, record):
                write_atomically(folder / place, version)
                record.untouched.pop(place, None)
                record.editions.pop(lesson.name, None)  # If it replaced the current edition, that comes back beside it.
                news.append(f"Your answers in {lesson.name} are now in {folder / place}.")
            record.rescued.append(fingerprint(version))
    record.write(folder)
    return news
