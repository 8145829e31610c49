"""The folder of a site. It lists what was exported to it, so that a later export replaces or removes only that."""

import contextlib
import hashlib
import json
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from pcalab.course import lessons
from pcalab.course.editions import fingerprint
from pcalab.files.writing import write_atomically
from pcalab_instructor.export import reading, site

LISTING = ".pcalab-export"
Listing = dict[str, list[str]]  # A file has a second checksum while an export is replacing it.


def checksum(content: bytes | Path) -> str:
    data = content.read_bytes() if isinstance(content, Path) else content
    return hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:16]  # git may change a site's line ends.


def written_by_a_release(folder: Path, fingerprints: list[str]) -> Iterator[Path]:
    """Those exports listed no names. They marked their pages, owned the live folder, and fingerprinted the rest."""
    named = [path for path in folder.glob("*.html") if lessons.LESSON.fullmatch(f"{path.stem}.ipynb")]
    marked = [path for path in [*named, *folder.glob("index.html")] if reading.OUR_MARK.encode() in path.read_bytes()]
    yield from marked
    if (folder / site.FOLDER / site.OURS / "site.json").exists():
        yield from (path for path in (folder / site.FOLDER).rglob("*") if path.is_file())
    text = "".join(path.read_text(encoding="utf-8", errors="replace") for path in marked)
    for path in folder.rglob("*") if fingerprints else []:
        is_mentioned = Path(path.relative_to(folder).parts[0]).stem in text
        if is_mentioned and path.is_file() and fingerprint(path.read_bytes()) in fingerprints:
            yield path


def read_listing(folder: Path) -> Listing:
    text = (folder / LISTING).read_text(encoding="utf-8") if (folder / LISTING).exists() else ""
    if not text.startswith("{"):
        return {
            path.relative_to(folder).as_posix(): [checksum(path)] for path in written_by_a_release(folder, text.split())
        }
    try:
        listing: Listing = json.loads(text)["files"]
    except (ValueError, LookupError) as error:
        raise OSError(f"{folder / LISTING} is damaged. Restore it, or choose another folder.") from error
    return {name: sums for name, sums in listing.items() if (folder / name).resolve().is_relative_to(folder.resolve())}


def write_listing(folder: Path, listing: Listing) -> None:
    write_atomically(folder / LISTING, json.dumps({"format": 1, "files": listing}, indent=0, sort_keys=True))


def publish(folder: Path, files: Mapping[str, bytes | Path], report: Callable[[str], None]) -> None:
    earlier = read_listing(folder)
    now = {name: [checksum(content)] for name, content in files.items()}
    both = {name: [*earlier.get(name, []), *now.get(name, [])] for name in earlier | now}

    def is_ours(name: str) -> bool:
        return (folder / name).is_file() and checksum(folder / name) in both[name]

    for name in files:
        if (folder / name).exists() and not is_ours(name):
            raise FileExistsError(
                f"{folder / name} is not from an earlier export, or was changed since. "
                "Move it, or choose another folder."
            )
    write_listing(folder, both)
    for name in sorted(earlier.keys() - now.keys()):
        if is_ours(name):
            remove(folder, name)
            if not name.startswith(f"{site.FOLDER}/"):
                report(f"Removed {name}, which is no longer part of the course.")
        elif (folder / name).exists():
            report(f"{folder / name} is no longer part of the course. You have changed it, so delete it yourself.")
    for name, content in files.items():
        write_atomically(folder / name, content.read_bytes() if isinstance(content, Path) else content)
    write_listing(folder, now)


def remove(folder: Path, name: str) -> None:
    (folder / name).unlink()
    with contextlib.suppress(OSError):  # at the first folder that is not empty
        for parent in Path(name).parents[:-1]:
            (folder / parent).rmdir()
