"""Bring along work that was typed into a clone's originals, and leave the clone fit for `git pull`."""

from collections.abc import Iterator
from pathlib import Path

from pcalab.course import clone, lessons
from pcalab.course.copying import FIRST_RELEASE, RECORD, Record, place_for, prepare
from pcalab.course.lessons import fingerprint
from pcalab.files import write_atomically


def keep(folder: Path, name: str, content: bytes, record: Record | None = None) -> Path | None:
    place = place_for(folder, name, content, record)
    if place:
        write_atomically(folder / place, content)
    return folder / place if place else None


def set_aside(lesson: Path, is_merging: bool) -> Iterator[tuple[bytes | None, bytes | None]]:
    """Yield each version of the learner's that git holds, with the edition that it began as."""
    if lessons.written_cells(lesson.read_bytes()) is None:
        # In a conflict, stage 2 is the learner's after a merge, and stage 3 after `git stash pop` or a rebase.
        yield clone.stored(":2" if is_merging else ":3", lesson), clone.stored(":1", lesson)
    for stash in clone.stashes():
        yield clone.stored(stash, lesson), clone.stored(f"{stash}^1", lesson)


def rescue_lesson(lesson: Path, folder: Path, record: Record, is_first_start: bool, is_merging: bool) -> Iterator[str]:
    content, committed = lesson.read_bytes(), clone.stored("HEAD", lesson)
    if committed is None:
        return
    is_damaged = lessons.written_cells(content) is None
    # After the first start, changes to the originals may be an author's, and are left where they are.
    was_used = is_first_start and not is_merging and clone.was_only_used(content, committed)
    versions = [(content, committed)] if was_used else []
    for version, base in [*versions, *set_aside(lesson, is_merging)]:
        if version is None or base is None or lessons.written_cells(version) is None:
            continue
        if fingerprint(version) in (fingerprint(base), *FIRST_RELEASE, *record.rescued):
            continue
        if place := keep(folder, lesson.name, version, record):
            record.untouched.pop(place.name, None)
            record.editions.pop(lesson.name, None)  # If it replaced the current edition, that comes back beside it.
            yield f"Your answers in {lesson.name} are now in {place}."
        if was_used and version == content:
            record.editions[lesson.name] = fingerprint(committed)  # They were typed into the current edition.
        record.rescued.append(fingerprint(version))

    if is_damaged:
        keep(folder, f"{lesson.name}.damaged.txt", content)
    if is_damaged and is_merging:
        yield f"To finish the update, run: git checkout --theirs notebooks/{lesson.name}   and then: git commit -a"
    elif is_damaged or was_used:
        record.write(folder)
        clone.git("checkout", "HEAD", "--", lesson.name)


def rescue_untracked_files(folder: Path) -> None:
    for name in clone.untracked_files():
        path = lessons.FOLDER / name
        is_litter = any(part.startswith((".", "__")) for part in Path(name).parts)
        if not (is_litter or name.startswith("assignments/") or path in lessons.paths()) and path.is_file():
            keep(folder, name, path.read_bytes())


def rescue(folder: Path) -> list[str]:
    """Do this before the folder is brought up to date. Return what to tell the learner."""
    is_first_start = not (folder / RECORD).exists()
    prepare(folder)
    record, news = Record.read(folder), list[str]()
    is_merging = clone.git("rev-parse", "--verify", "--quiet", "MERGE_HEAD") is not None
    if is_first_start:
        rescue_untracked_files(folder)
    for lesson in lessons.paths():
        news += rescue_lesson(lesson, folder, record, is_first_start, is_merging)
    record.write(folder)
    return news
