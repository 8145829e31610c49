"""`pcalab export`: the lessons as reading pages and, if asked, as a site on which they run."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pcalab import datasets
from pcalab.course import clone, lessons
from pcalab.course.editions import written_cells
from pcalab.files.writing import write_atomically
from pcalab.instructor.export import outfolder, reading, site
from pcalab.instructor.export.recording.running import record_all

Report = Callable[[str], None]


@dataclass(frozen=True)
class Course:
    """What may be published."""

    paths: list[Path]
    package: Path = lessons.PACKAGE
    data: Path = datasets.FOLDER


def last_commit(scratch: Path, report: Report) -> Course:
    root, left_out = clone.check_out(scratch), clone.uncommitted(lessons.FOLDER.name, "data", "pcalab")
    committed = lessons.paths(root / lessons.FOLDER.name)
    ignored = {path.name for path in lessons.paths(lessons.FOLDER)} - {path.name for path in committed}
    if names := sorted({*left_out, *(f"{lessons.FOLDER.name}/{name}" for name in ignored)}):
        report(
            "\n  ".join(["The last commit is published. These changes are not committed, and are left out:", *names])
        )
    if not (root / "pcalab").is_dir():
        return Course(committed)
    return Course(committed, root / "pcalab", root / "data")


def course_to_publish(scratch: Path, report: Report) -> Course:
    if lessons.are_installed():
        return Course(lessons.paths(lessons.FOLDER))
    if not clone.exists():
        raise OSError(
            f"Only committed lessons are published, and git knows of no commit that holds {lessons.FOLDER}. "
            "Check that the lessons hold no answers. Install git if you do not have it. "
            f"Then run these commands in {lessons.FOLDER.parent}, and export again:\n"
            "  git init\n"
            "  git add .\n"
            '  git commit -m "My course"'
        )
    return last_commit(scratch, report)


def export(folder: Path, report: Report = print, *, live: bool = False, pyodide: Path | None = None) -> Path:
    """Write the pages and the files that they name, in place of an earlier export's. Return the first page."""
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file. Give --out a folder.")
    if live:
        site.check_ready(pyodide)
    with tempfile.TemporaryDirectory(prefix="pcalab-") as scratch:
        course = course_to_publish(Path(scratch), report)
        outfolder.publish(folder, site_files(course, Path(scratch), report, live, pyodide), report)
    return folder / "index.html"


def site_files(
    course: Course, scratch: Path, report: Report, live: bool, pyodide: Path | None
) -> dict[str, bytes | Path]:
    contents = {path.stem: path.read_bytes() for path in course.paths}
    if not contents:
        raise OSError(f"{lessons.FOLDER} has no lesson that can be published.")
    for stem, content in contents.items():
        if not written_cells(content):
            raise OSError(f"{stem}.ipynb is empty or damaged. Restore it, or remove it.")
    named = lessons.data_files(course.paths[0].parent, list(contents.values()))
    data = {name: path.read_bytes() for name, path in named.items()}
    if live:
        contents = {stem: site.for_the_browser(content) for stem, content in contents.items()}
    (scratch / "run").mkdir()
    for name, content in data.items():
        write_atomically(scratch / "run" / name, content)
    report("Running the lessons, and drawing every frame of their widgets")
    books = record_all(contents, scratch / "run", course.package, report)
    files: dict[str, bytes | Path] = {**data, **reading.site_of(books, live)}
    if live:
        report("Building the live site")
        notebooks = {f"{stem}.ipynb": content for stem, content in contents.items()}
        files |= site.build(scratch / "lite", notebooks | data, course.package, course.data, pyodide)
    return files
