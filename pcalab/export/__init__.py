"""`pcalab export`: the lessons as reading pages and, if asked, as a site on which they run."""

from collections.abc import Callable
from pathlib import Path

from pcalab.course import clone, lessons
from pcalab.export import pages, site
from pcalab.files import write_atomically


def as_published(lesson: Path, report: Callable[[str], None]) -> bytes:
    """Return a lesson without whatever a learner has run or typed in the clone."""
    content, committed = lesson.read_bytes(), clone.stored("HEAD", lesson)
    if committed is not None and clone.was_only_used(content, committed):
        report(f"{lesson.name} was run or answered since its commit, so that version is used. Commit to publish this.")
        return committed
    if not lessons.written_cells(content):
        raise OSError(f"{lesson} is empty or damaged. Restore it, or move it away.")
    return content


def export(
    folder: Path, report: Callable[[str], None] = print, *, live: bool = False, pyodide: Path | None = None
) -> Path:
    """Write the pages and the files that they name, replacing only those of an earlier export. Return the first."""
    if live:
        site.check_ready(folder / site.FOLDER, pyodide)
    contents = {path.stem: as_published(path, report) for path in lessons.paths()}
    data = {name: path.read_bytes() for name, path in lessons.data_files(list(contents.values())).items()}
    if live:
        contents = {stem: site.for_the_browser(content) for stem, content in contents.items()}
    for path in (folder / f"{stem}.html" for stem in ("index", *contents)):
        if path.exists() and pages.OUR_MARK.encode() not in path.read_bytes():
            raise FileExistsError(f"{path} is not from an earlier export. Move it, or choose another folder.")
    files = data | pages.fonts()
    listing = folder / ".pcalab-export"  # These files have no room for our mark, so their checksums are kept here.
    ours = listing.read_text(encoding="utf-8").split() if listing.exists() else []
    for name, content in files.items():
        path = folder / name
        if path.exists() and lessons.fingerprint(path.read_bytes()) not in (*ours, lessons.fingerprint(content)):
            raise FileExistsError(f"{path} is not from an earlier export. Move it, or choose another folder.")

    made = pages.pages(contents, live)
    if live:
        report("Building the live site")
        site.build(folder / site.FOLDER, {f"{stem}.ipynb": text for stem, text in contents.items()} | data, pyodide)
    for name, page in made.items():
        write_atomically(folder / name, page)
    write_atomically(listing, "\n".join(sorted({*ours, *map(lessons.fingerprint, files.values())})))
    for name, content in files.items():
        write_atomically(folder / name, content)
    return folder / "index.html"
