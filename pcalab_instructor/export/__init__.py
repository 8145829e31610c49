"""`pcalab export`: the lessons as reading pages and, if asked, as a site on which they run."""

import compileall
import re
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from pcalab import datasets
from pcalab.course import clone, lessons
from pcalab.course.editions import written_cells
from pcalab_instructor.export import outfolder, reading, site, tags, wheels
from pcalab_instructor.export.reading.course import before_running, read_course
from pcalab_instructor.export.recording.running import Books, Workplace, record_all, run_all, stop_at_failures

Report = Callable[[str], None]
REMEDY = (
    "Correct the cell, and commit every file that it reads. If the cell is meant to fail, tag it raises-exception. "
    "To leave a cell off the site, tag it notebook-only. Such a cell is not run, so no other cell may depend on it."
)
LIVE_REMEDY = (
    "The cell works for the reading pages, but it would fail in the live edition. That edition has only the files "
    "that the published code names in full, so name the missing file in a comment. It also lacks the code of cells "
    "that are tagged remove-cell or remove-input, so take the tag off a cell that other cells depend on."
)
DEAD_LINKS = "These links lead to nothing that is published. The pages keep their words:"
MAY_LEAVE_ITS_FOLDER = re.compile(r"(?<!\.)\.\.(?!\.)|\.parent\b|pardir|dirname")  # as in "../data/lakes.csv"


@dataclass(frozen=True)
class Course:
    """What may be published."""

    paths: list[Path]
    root: Path  # Each lesson runs in its own copy of this folder.
    package: Path = lessons.PACKAGE
    data: Path = datasets.FOLDER


def last_commit(scratch: Path, report: Report) -> Course:
    root = clone.check_out(scratch)
    left_out = clone.uncommitted(lessons.FOLDER.name, "data", "pcalab", "pcalab_instructor")
    committed = lessons.paths(root / lessons.FOLDER.name)
    ignored = {path.name for path in lessons.paths(lessons.FOLDER)} - {path.name for path in committed}
    if names := sorted({*left_out, *(f"{lessons.FOLDER.name}/{name}" for name in ignored)}):
        report(
            "\n  ".join(["The last commit is published. These changes are not committed, and are left out:", *names])
        )
    if not (root / "pcalab").is_dir():
        return Course(committed, root)
    compileall.compile_dir(root / "pcalab", quiet=2)  # once, and not in each lesson's copy
    return Course(committed, root, root / "pcalab", root / "data")


def course_to_publish(scratch: Path, report: Report) -> Course:
    if lessons.are_installed():
        return Course(lessons.paths(lessons.FOLDER), lessons.FOLDER)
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
    """Write the pages and the files that they need, in place of an earlier export's. Return the first page."""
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
    books = read_lessons(course.paths)
    folder = course.paths[0].parent
    beside = lessons.files_beside(folder, [path.read_bytes() for path in course.paths])
    # A slip in the text should cost seconds, so the pages are read once before any lesson runs.
    foreseen = read_course({stem: before_running(book) for stem, book in books.items()}, beside)
    report_dead_links(foreseen.dead_links, report)
    report("Running the lessons, and drawing every frame of their widgets")
    # From here on, every output comes from this run. A stored one may show a private file, or an answer.
    books = record_all(books, Workplace(course.root, folder, course.package))
    stop_at_failures(books, REMEDY)
    pages = read_course(books, beside)
    report_dead_links([line for line in pages.dead_links if line not in foreseen.dead_links], report)
    sent = pages.files
    files: dict[str, bytes | Path] = {**reading.site_of(pages.lessons, live)}
    names = [path.name for path in course.paths] + sent
    if live:
        report("Building the live site")
        in_browser = {stem: tags.for_the_browser(book) for stem, book in books.items()}
        notebooks = {f"{stem}.ipynb": tags.as_file(book) for stem, book in in_browser.items()}
        needed = lessons.needed_files(folder, notebooks.values())
        lacks_files = bool(set(beside) - set(needed))
        in_doubt = {stem: in_browser[stem] for stem, book in books.items() if lacks_files or may_fail_live(book)}
        trial = copy_of(folder, needed, scratch / "try")
        stop_at_failures(run_all(in_doubt, Workplace(trial, trial, course.package)), LIVE_REMEDY)
        tables = wheels.needed_data(course.package, course.data, notebooks.values())
        contents = notebooks | {name: (folder / name).read_bytes() for name in needed}
        files |= site.build(scratch / "lite", contents, wheels.own_package(course.package, tables), pyodide)
        names += [f"{name} (in the live edition)" for name in needed if name not in sent]
        names += [f"{path.name} (in the live edition, from the package's data)" for path in tables]
    report("\n  ".join(["These lessons and files go onto the site:", *names]))
    return {name: folder / name for name in sent} | files


def report_dead_links(lines: list[str], report: Report) -> None:
    if lines:
        report("\n  ".join([DEAD_LINKS, *dict.fromkeys(lines)]))


def may_fail_live(book: NotebookNode) -> bool:
    """Whether to try the lesson as the live edition has it: without its hidden code, or the rest of the commit."""
    code_cells = [cell for cell in book.cells if cell.cell_type == "code"]
    return any(tags.hides_its_code(cell) or MAY_LEAVE_ITS_FOLDER.search(cell.source) for cell in code_cells)


def read_lessons(paths: list[Path]) -> Books:
    if not paths:
        raise OSError(f"{lessons.FOLDER} has no lesson that can be published.")
    for path in paths:
        if not written_cells(path.read_bytes()):
            raise OSError(f"{path.name} is empty or damaged. Restore it, or remove it.")
    return {path.stem: tags.read(path.name, path.read_bytes()) for path in paths}


def copy_of(folder: Path, names: list[str], target: Path) -> Path:
    target.mkdir()
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(folder / name, target / name)
    return target
