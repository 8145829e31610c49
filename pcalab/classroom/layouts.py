"""Tell whose file it is from its name."""

import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import PurePosixPath

# Full Name_123_assignsubmission_file, as a folder or as the start of a file name.
MOODLE = re.compile(r"(?P<student>.+?)_assignsubmission_[a-z]+(_|$)")
# surnamefirstname_LATE_userid_fileid_original; without an upload, text.html or link.html follows the user id.
CANVAS = re.compile(r"(?P<name>.+?)(?P<late>_LATE|_late)?_(?P<id>\d+)_(\d+_.+|(text|link)\.html)$")
CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]{5})_(\d+_.+|(text|link)\.html)$")
# Some browsers add an ending of their own.
NOTEBOOK_ENDING = re.compile(r"\.ipynb(\.json|\.txt)?$", re.IGNORECASE)
HANDED_IN_BY_MISTAKE = (".pdf", ".html", ".py", ".docx", ".zip")
COPY_MARK = re.compile(r"( ?\(\d+\)|-Copy\d+| - Copy| copy( \d+)?)$")


@dataclass(frozen=True)
class Owner:
    student: str
    is_late: bool = False


def is_notebook(path: PurePosixPath) -> bool:
    return bool(NOTEBOOK_ENDING.search(path.name))


def is_litter(path: PurePosixPath) -> bool:
    return (
        any(part in ("__MACOSX", "__pycache__") or part.startswith(".") for part in path.parts[:-1])
        or path.name.startswith("._")
        or path.name in (".DS_Store", "Thumbs.db", "desktop.ini")
    )


def owners(paths: list[PurePosixPath], assignment_name: str) -> dict[PurePosixPath, Owner]:
    """Return the owner of each path that has one."""
    # Folders that hold every notebook say nothing about whose each is.
    wrapping = len(os.path.commonprefix([path.parts[:-1] for path in paths if is_notebook(path)]))
    found, plain = {}, {}
    for path in paths:
        folders = path.parts[wrapping:-1]
        stem = NOTEBOOK_ENDING.sub("", path.name) if is_notebook(path) else path.stem
        if owner := owner_on_platform(path):
            found[path] = owner
        elif (
            is_notebook(path)
            and stem.startswith(assignment_name)
            and path.parent.name
            and (folders or stem == assignment_name)
        ):
            found[path] = Owner(folders[0] if folders else path.parent.name)
        elif is_notebook(path) or (path.suffix.lower() in HANDED_IN_BY_MISTAKE and not folders):
            plain[path] = COPY_MARK.sub("", stem) or path.name
    names = set(plain.values())
    for path, name in plain.items():
        # student-1 is a student, unless it is a second upload beside student.
        first_upload = re.sub(r"-\d$", "", name)
        found[path] = Owner(first_upload if first_upload in names else name)
    return {path: Owner(tidy(owner.student), owner.is_late) for path, owner in found.items()}


def owner_on_platform(path: PurePosixPath) -> Owner | None:
    for part in path.parts:
        if match := MOODLE.match(part):
            return Owner(match["student"])
    if match := CANVAS_ANONYMOUS.match(path.name) or CANVAS.match(path.name):
        return Owner(f"{match['name']}_{match['id']}", bool(match["late"]))  # The id tells namesakes apart.
    return None


def tidy(student: str) -> str:
    """Spell accents the same way on every system, and keep control characters off the terminal."""
    return "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", student))
