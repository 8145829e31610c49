"""Bring along work that was typed into a clone's originals, and leave the clone fit for `git pull`."""

from collections.abc import Iterator
from pathlib import Path

from pcalab.course import clone, lessons
from pcalab.course.copying import FIRST_RELEASE, RECORD, Record, place_for, prepare
from pcalab.course.lessons import fingerprint
from pcalab.files import write_atomically


def answered_versions(lesson: Path, committed: bytes) -> Iterator[bytes]:
    """Yield the lesson as it stands, as a failed `git stash pop` left it, and as each stash has it, where typed in."""
    versions = [(lesson.read_bytes(), committed), (clone.stored(":3", lesson), clone.stored(":1", lesson))]
    versions += [(clone.stored(stash, lesson), clone.stored(f"{stash}^1", lesson)) for stash in clone.stashes()]
    for content, base in versions:
        if content is None or base is None or lessons.written_cells(content) is None:
            continue
        if fingerprint(content) not in (fingerprint(base), fingerprint(committed), *FIRST_RELEASE):
            yield content


def keep(folder: Path, name: str, content: bytes) -> Path | None:
    place = place_for(folder, name, content, None)
    if place:
        write_atomically(folder / place, content)
    return folder / place if place else None


def rescue(folder: Path) -> list[str]:
    """Do this once, before the folder gets its first lessons. Return what to tell the learner."""
    if (folder / RECORD).exists():
        return []
    prepare(folder)
    record, news = Record(), []
    is_merging = clone.git("rev-parse", "--verify", "--quiet", "MERGE_HEAD") is not None
    for lesson in lessons.paths():
        content, committed = lesson.read_bytes(), clone.stored("HEAD", lesson)
        if committed is None:
            continue
        is_damaged = lessons.written_cells(content) is None
        if not is_damaged and clone.prose_of(content) != clone.prose_of(committed):
            news.append(f"{lesson} has changes to its text, so it is left as it is. They are in your copy too.")
            continue
        for version in answered_versions(lesson, committed):
            if place := keep(folder, lesson.name, version):
                news.append(f"Your answers in {lesson.name} are now in {place}.")
            if version == content:
                record.editions[lesson.name] = fingerprint(committed)  # They were typed into the current edition.
        if is_damaged:
            keep(folder, f"{lesson.name}.damaged.txt", content)
        if not is_merging and (is_damaged or clone.was_only_used(content, committed)):
            clone.git("checkout", "HEAD", "--", lesson.name)

    for name in clone.untracked_files():
        path = lessons.FOLDER / name
        is_litter = any(part.startswith((".", "__")) for part in Path(name).parts)
        if not (is_litter or name.startswith("assignments/") or path in lessons.paths()) and path.is_file():
            keep(folder, name, path.read_bytes())
    record.write(folder)
    return news
