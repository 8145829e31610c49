"""What a learner is given: the lessons of the last commit, without anybody's work, and the files that they need."""

import tempfile
from pathlib import Path

from pcalab.course import clone, lessons
from pcalab.course.editions import fingerprint, holds_solutions, without_kept_work, written_cells


def for_learners(news: list[str]) -> dict[str, bytes]:
    """Return the files by their names in a learner's folder. Whatever the learner must be told is added to news."""
    if not clone.exists():
        return files_in(lessons.FOLDER, {}, news)
    repaired = conflicts_repaired(news)
    with tempfile.TemporaryDirectory(prefix="pcalab-") as scratch:
        found = files_in(clone.check_out(Path(scratch)) / lessons.FOLDER.name, repaired, news)
    if names := [name for name in not_committed(found) if name not in repaired]:
        heading = f"Only the last commit is copied. These files in {lessons.FOLDER} are new or changed since then:"
        news.append("\n  ".join([heading, *names]))
        news.append("If learners are to have a change, commit it. `python start.py` copies answers of your own.")
    return found


def files_in(folder: Path, repaired: dict[str, bytes], news: list[str]) -> dict[str, bytes]:
    found = {}
    for path in lessons.paths(folder):
        content = repaired.get(path.name) or path.read_bytes()
        if written_cells(content) is None:
            news.append(f"Passed over {path.name}, which is damaged. Restore it, or download the course again.")
        elif holds_solutions(content):
            news.append(f"Passed over {path.name}, which holds solutions for nbgrader. Use `pcalab assign` for it.")
        else:
            found[path.name] = without_kept_work(content)
    return found | {name: (folder / name).read_bytes() for name in lessons.needed_files(folder, found.values())}


def conflicts_repaired(news: list[str]) -> dict[str, bytes]:
    """Return git's version of each original that is no notebook any more, as after an update that met a conflict."""
    found, revision = {}, "MERGE_HEAD" if clone.is_merging() else "HEAD"
    for path in lessons.paths(lessons.FOLDER):
        if written_cells(path.read_bytes()) is None and (committed := clone.stored(revision, path)):
            found[path.name] = committed
            repair = f'git checkout {revision} -- "{path}"'
            news.append(f"The original {path.name} is damaged, so git's version is used. To repair it, run: {repair}")
    if found and clone.is_merging():
        news.append("Then finish the update with: git commit -a")
    return found


def not_committed(committed: dict[str, bytes]) -> list[str]:
    """Return the files that a learner would get, or would get in another form, if all changes were committed."""
    now = files_in(lessons.FOLDER, {}, [])
    return [name for name in now if name not in committed or fingerprint(now[name]) != fingerprint(committed[name])]
