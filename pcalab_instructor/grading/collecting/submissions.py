"""Gather the submissions in a folder or a zip. Nothing is unpacked, and nothing there is written to."""

import contextlib
import io
import lzma
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from pcalab_instructor.grading import ClassroomError, Ungradable
from pcalab_instructor.grading.collecting.layouts import Layout, Owners, is_litter, is_notebook, owners, tidy
from pcalab_instructor.grading.collecting.own_files import files_used_by
from pcalab_instructor.grading.collecting.platforms import Owner
from pcalab_instructor.grading.rebuilding.rebuild import PROTECTED, Cell, rebuild
from pcalab_instructor.grading.running.limits import MB
from pcalab_instructor.grading.source.assignment import Assignment

LARGEST_NOTEBOOK_MB = 50
LARGEST_ZIP_MB = 500
MOST_ZIP_ENTRIES = 10_000
MOST_IN_A_ZIP = 100  # a student's own
UNREADABLE = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)

Entry = tuple[PurePosixPath, Callable[[], IO[bytes]]]


@dataclass
class Submission:
    student: str
    files: list[str]
    cells: list[Cell] = field(default_factory=list)  # Empty if it cannot be graded.
    flags: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    owner: Owner = Owner("")
    is_late: bool = False
    own_files: dict[str, bytes] = field(default_factory=dict)  # those that the notebook imports or names

    @property
    def other_names(self) -> list[str]:
        """The names that the first release gave this student, under which marks may stand."""
        stems = [PurePosixPath(name).stem for name in self.files]
        return [*self.owner.other_names, *stems, self.student.encode().decode("cp437")]


def gather(
    place: Path, assignment: Assignment, layout: Layout = "auto", known_ids: Collection[str] = ()
) -> tuple[list[Submission], list[str]]:
    """Return one submission for each student, and the names of the files that belong to nobody."""
    with entries_in(place, assignment.path) as everything:
        entries = sorted((entry for entry in everything if not is_litter(entry[0])), key=lambda entry: entry[0])
        # For telling whose it is, a zip that holds notebooks counts as one notebook.
        zips = {path: inside for path, opener in entries if (inside := files_in_zip(path, opener))}
        stand_ins = {path: path.with_suffix(".ipynb") if path in zips else path for path, _ in entries}
        if not any(map(is_notebook, stand_ins.values())):
            raise ClassroomError(f"{place} holds no .ipynb files. Give the folder or zip that holds the submissions.")
        found = owners(list(dict.fromkeys(stand_ins.values())), assignment.name, layout, known_ids)
        owner_of = {path: found[stand_in] for path, stand_in in stand_ins.items() if stand_in in found}
        by_student: dict[str, list[Entry]] = {}
        for entry in entries:
            if owner := owner_of.get(entry[0]):
                by_student.setdefault(owner.student.casefold(), []).append(entry)
        submissions = [last_attempt(own, owner_of, zips, assignment) for _, own in sorted(by_student.items())]
    return submissions, [tidy(str(path)) for path, _ in entries if path not in owner_of]


def files_in_zip(path: PurePosixPath, opener: Callable[[], IO[bytes]]) -> list[Entry]:
    """Return nothing unless it holds a notebook."""

    def open_member(name: str) -> IO[bytes]:
        with opener() as file, zipfile.ZipFile(file) as archive, archive.open(name) as member:
            return io.BytesIO(member.read(LARGEST_NOTEBOOK_MB * MB + 1))

    if path.suffix.lower() != ".zip":
        return []
    try:
        with opener() as file, zipfile.ZipFile(file) as archive:
            members = {path / spelled(each).replace("\\", "/").lstrip("/"): each for each in archive.infolist()}
    except UNREADABLE:
        return []
    inside = sorted((name for name in members if not is_litter(name)), key=lambda name: not is_notebook(name))
    entries: list[Entry] = [(name, partial(open_member, members[name].filename)) for name in inside[:MOST_IN_A_ZIP]]
    return entries if any(map(is_notebook, inside)) else []


def last_attempt(
    entries: list[Entry], owner_of: Owners, zips: dict[PurePosixPath, list[Entry]], assignment: Assignment
) -> Submission:
    work = [entry for entry in entries if is_notebook(entry[0]) or entry[0] in zips] or entries
    attempts = sorted({owner_of[path].attempt for path, _ in work})
    counted = [entry for entry in work if owner_of[entry[0]].attempt == attempts[-1] or not attempts[0]]
    owner = owner_of[counted[0][0]]
    unpacked = [inner for entry in counted for inner in zips.get(entry[0], [entry])]
    submission = read_submission(owner.student, unpacked, assignment)
    submission.owner, submission.is_late = owner, any(owner_of[path].is_late for path, _ in counted)
    beside = [entry for entry in entries if owner_of[entry[0]].attempt == owner.attempt or not attempts[0]]
    code = [cell.text for cell in submission.cells if cell.is_students and cell.is_runnable]
    readers = {path: partial(read_bounded, opener) for path, opener in [*beside, *unpacked] if not is_notebook(path)}
    submission.own_files = files_used_by(code, readers)
    if len(counted) < len(work):
        submission.notes.append(f"Of {len(attempts)} attempts, the last is graded.")
    return submission


def describe_layout(submissions: list[Submission]) -> str:
    layouts = Counter(each.owner.platform for each in submissions).most_common()
    found = "; ".join(f"{layout} ({count})" for layout, count in layouts)
    return f"Layout found: {found}. The first students are {', '.join(each.student for each in submissions[:3])}."


def read_submission(student: str, entries: list[Entry], assignment: Assignment) -> Submission:
    notebooks = [entry for entry in entries if is_notebook(entry[0])]
    submission = Submission(student, [tidy(str(path)) for path, _ in notebooks or entries])
    readings: list[list[Cell]] = []
    refusals = [] if notebooks else [Ungradable("unreadable", "No .ipynb file was handed in.")]
    for _, opener in notebooks:
        try:
            readings.append(rebuild(assignment, read_bounded(opener)))
        except Ungradable as refusal:
            refusals.append(refusal)

    readings = [cells for cells in readings if not is_untouched_handout(cells)] or readings
    if len(notebooks) > 1:
        submission.flags.append("duplicate")
        submission.notes.append(f"{len(notebooks)} notebooks were handed in: {', '.join(submission.files)}.")
        # A damaged file might be the one that was meant to count.
        if any(each != readings[0] for each in readings) or any(each.status == "unreadable" for each in refusals):
            submission.notes.append("They differ, so none is graded until only the one that counts is left.")
            return submission
    if readings:
        submission.cells = readings[0]
    else:
        submission.flags.append(refusals[0].status)
        submission.notes.append(str(refusals[0]))
    return submission


def is_untouched_handout(cells: list[Cell]) -> bool:
    written = [cell for cell in cells if cell.text.strip() and not cell.is_untouched]
    return not any(cell.added_words for cell in cells) and all(cell.role in PROTECTED for cell in written)


def read_bounded(opener: Callable[[], IO[bytes]]) -> bytes:
    try:
        with opener() as file:
            content = file.read(LARGEST_NOTEBOOK_MB * MB + 1)
    except UNREADABLE as error:
        raise Ungradable("unreadable", "The file is damaged, encrypted or not open to reading.") from error
    if len(content) > LARGEST_NOTEBOOK_MB * MB:
        raise Ungradable("unreadable", f"The file is over {LARGEST_NOTEBOOK_MB} MB. Clear its outputs and save it.")
    return content


@contextlib.contextmanager
def entries_in(place: Path, source: Path) -> Iterator[list[Entry]]:
    if place.is_dir():
        # A broken link is kept, to be reported as unreadable.
        paths = [path for path in place.rglob("*") if path.is_file() or not path.exists()]
        yield [
            (PurePosixPath(path.relative_to(place).as_posix()), partial(open_binary, path))
            for path in paths
            if path.is_symlink() or path.resolve() != source.resolve()
        ]
        return
    if not place.exists():
        raise ClassroomError(f"{place} does not exist. SUBMISSIONS is a folder or a zip of notebooks.")
    try:
        archive = zipfile.ZipFile(place)
    except (zipfile.BadZipFile, NotImplementedError, UnicodeDecodeError) as error:
        raise ClassroomError(
            f"{place} is neither a folder nor a sound zip. Download it again, or put the notebooks in a folder."
        ) from error
    with archive:
        check_zip(place, archive.infolist())
        yield [
            (PurePosixPath(name), partial(archive.open, member))
            for member in archive.infolist()
            if not (name := spelled(member).replace("\\", "/")).endswith("/")
        ]


def spelled(member: zipfile.ZipInfo) -> str:
    """Some zips hold UTF-8 names without the flag that says so."""
    with contextlib.suppress(UnicodeError):
        return member.filename if member.flag_bits & 0x800 else member.filename.encode("cp437").decode()
    return member.filename


def open_binary(path: Path) -> IO[bytes]:
    return path.open("rb")


def check_zip(place: Path, members: list[zipfile.ZipInfo]) -> None:
    if len(members) > MOST_ZIP_ENTRIES or sum(member.file_size for member in members) > LARGEST_ZIP_MB * MB:
        raise ClassroomError(
            f"{place} is too large: it unpacks to more than {LARGEST_ZIP_MB} MB or {MOST_ZIP_ENTRIES:,} files. "
            "If you trust it, unpack it yourself and grade the folder."
        )
    for member in members:
        if re.search(r"^[/\\]|^[A-Za-z]:|(^|[/\\])\.\.([/\\]|$)", member.filename):
            raise ClassroomError(
                f"{place} holds a path that leads outside it: {member.filename!r}. Do not unpack it; download it again."
            )
