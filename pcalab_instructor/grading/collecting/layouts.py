"""Tell whose each file is, judging from the whole download."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Literal

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.collecting import platforms
from pcalab_instructor.grading.collecting.platforms import Owner

Layout = Literal["auto", "files", "folders", "canvas"]
Owners = dict[PurePosixPath, Owner]

# Some browsers add an ending of their own.
NOTEBOOK_ENDING = re.compile(r"\.ipynb(\.json|\.txt)?$", re.IGNORECASE)
HANDED_IN_BY_MISTAKE = (".pdf", ".html", ".py", ".docx", ".zip")
COPY_MARK = re.compile(r"( ?\(\d+\)|-Copy\d+| - Copy| copy( \d+)?)$")
LATE_FOLDER = re.compile(r"late([ _-]?(work|submissions?))?", re.IGNORECASE)
ON_TIME_FOLDER = re.compile(r"on[ _-]?time", re.IGNORECASE)
PART_OF_A_CLASS = re.compile(r"(section|sec|group|class|lab|tutorial|batch)([\W_]+\w+|\d+)", re.IGNORECASE)
BY_FILE, BY_FOLDER = "a file named after each student", "a folder for each student"


def is_notebook(path: PurePosixPath) -> bool:
    return bool(NOTEBOOK_ENDING.search(path.name))


def is_litter(path: PurePosixPath) -> bool:
    return (
        any(part in ("__MACOSX", "__pycache__") or part.startswith(".") for part in path.parts[:-1])
        or path.name.startswith("._")
        or path.name in (".DS_Store", "Thumbs.db", "desktop.ini")
    )


def tidy(student: str) -> str:
    """Spell accents the same way on every system, and keep control characters off the terminal."""
    return "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", student))


@dataclass(frozen=True)
class Plain:
    """A file that no platform has named."""

    path: PurePosixPath
    folders: tuple[str, ...]  # without those that say nothing about whose it is
    stem: str


def plain_files(paths: list[PurePosixPath]) -> list[Plain]:
    found = []
    for path in paths:
        folders = [
            each for each in path.parts[:-1] if not (LATE_FOLDER.fullmatch(each) or ON_TIME_FOLDER.fullmatch(each))
        ]
        stem = NOTEBOOK_ENDING.sub("", path.name) if is_notebook(path) else path.stem
        found.append(Plain(path, tuple(folders), COPY_MARK.sub("", stem) or path.name))
    return found


def unclear(first: PurePosixPath, second: PurePosixPath, choices: str) -> ClassroomError:
    return ClassroomError(
        f"It is unclear whose files these are, such as {tidy(str(first))} and {tidy(str(second))}. "
        f"Rearrange them, or add {choices}. Nothing was graded."
    )


FILES_OR_FOLDERS = "--layout files if each file is named after a student, or --layout folders if each folder is"


def has_class_folders(notebooks: list[Plain], depth: int) -> bool:
    """Whether a folder at this depth holds several folders and no notebook, as section_a/ holds ana/ and ben/."""
    subfolders: dict[tuple[str, ...], set[str]] = {}
    for each in notebooks:
        if len(each.folders) > depth + 1:
            subfolders.setdefault(each.folders[: depth + 1], set()).add(each.folders[depth + 1])
    with_a_notebook = {each.folders for each in notebooks}
    return any(len(names) > 1 and folder not in with_a_notebook for folder, names in subfolders.items())


def student_depth(notebooks: list[Plain], wrapping: int) -> int:
    """Return the depth of the students' own folders, below any that only group them."""
    depth = wrapping
    while has_class_folders(notebooks, depth):
        depth += 1
        if shallow := [each for each in notebooks if len(each.folders) <= depth]:
            deep = max(notebooks, key=lambda each: len(each.folders))
            raise unclear(shallow[0].path, deep.path, FILES_OR_FOLDERS)
    return depth


def folders_are_students(notebooks: list[Plain], depth: int, assignment_name: str, loose: list[Plain]) -> bool:
    contents: dict[str, dict[str, Plain]] = {}
    for each in notebooks:
        contents.setdefault(each.folders[depth], {})[each.stem.casefold()] = each
    crowded = [list(files.values()) for files in contents.values() if len(files) > 1]
    if crowded and all(map(PART_OF_A_CLASS.fullmatch, contents)):
        return False
    stems = Counter(stem for files in contents.values() for stem in files)
    if max(stems.values()) > 1 or any(stem == assignment_name.casefold() for stem in stems):
        return True
    if crowded:
        raise unclear(crowded[0][0].path, crowded[0][1].path, FILES_OR_FOLDERS)
    if len(loose) > len(notebooks) and not all(each.stem.startswith(assignment_name) for each in notebooks):
        raise unclear(loose[0].path, notebooks[0].path, FILES_OR_FOLDERS)
    return True


def plain_owners(paths: list[PurePosixPath], wrapping: int, assignment_name: str, layout: Layout) -> Owners:
    files = plain_files(paths)
    notebooks = [each for each in files if is_notebook(each.path)]
    nested = [each for each in notebooks if len(each.folders) > wrapping]
    loose = [each for each in notebooks if each not in nested]
    depth = wrapping if layout in ("files", "folders") else student_depth(nested, wrapping)
    by_folder = layout == "folders" or (
        layout != "files" and bool(nested) and folders_are_students(nested, depth, assignment_name, loose)
    )
    found, stems = {}, {each.stem for each in files}
    for each in files:
        if not is_notebook(each.path) and each.path.suffix.lower() not in HANDED_IN_BY_MISTAKE:
            continue
        if by_folder and len(each.folders) > depth:
            found[each.path] = Owner(each.folders[depth], BY_FOLDER, other_names=(each.stem,))
        elif is_notebook(each.path) or len(each.folders) == wrapping:
            # student-1 is a student, unless it is a second upload beside student.
            first_upload = re.sub(r"-\d$", "", each.stem)
            found[each.path] = Owner(first_upload if first_upload in stems else each.stem, BY_FILE)
    return found


def are_scattered(found: Owners, paths: list[PurePosixPath]) -> bool:
    """Canvas puts a class side by side. Alone in its folder, ann/lab_1_2024_x.ipynb only looks like its work."""
    folders = {each.path: each.folders for each in plain_files(paths)}
    users_in = Counter(folder for folder, _ in {(folders[path], owner.student) for path, owner in found.items()})
    has_several_folders = len({folders[path] for path in paths if is_notebook(path)}) > 1
    return has_several_folders and max(users_in.values(), default=0) < 2


def canvas_owners(paths: list[PurePosixPath], known_ids: Collection[str], layout: Layout) -> Owners:
    found = {path: owner for path in paths if (owner := platforms.on_canvas(path, known_ids))}
    if layout == "canvas":
        return found
    if not platforms.is_canvas_download(found) or are_scattered(found, paths):
        return {}
    notebooks = [path for path in found if is_notebook(path)]
    if len(notebooks) > 1 and len({found[path].student for path in notebooks}) == 1:
        choices = "--layout canvas if they are one student's uploads, or --layout files if each is a student"
        raise unclear(notebooks[0], notebooks[1], choices)
    return found


def owners(
    paths: list[PurePosixPath], assignment_name: str, layout: Layout = "auto", known_ids: Collection[str] = ()
) -> Owners:
    """Return the owner of each path that has one. Work sent by mail may lie among a platform's files."""
    found: Owners = {}
    if layout in ("auto", "canvas"):
        found = {
            path: owner for path in paths if (owner := platforms.on_moodle(path) or platforms.on_brightspace(path))
        }
        found |= platforms.on_blackboard([path for path in paths if path not in found])
        found |= canvas_owners([path for path in paths if path not in found], known_ids, layout)

    # Folders that hold every notebook say nothing about whose each is, unless there is only one student.
    notebooks = plain_files([path for path in paths if is_notebook(path)])
    wrapping = len(os.path.commonprefix([each.folders for each in notebooks]))
    is_one_student = len({each.folders for each in notebooks}) == 1
    if wrapping and is_one_student and (layout == "folders" or {each.stem for each in notebooks} == {assignment_name}):
        wrapping -= 1
    rest = [path for path in paths if path not in found and path.name != "index.html"]
    found |= plain_owners(rest, wrapping, assignment_name, layout)

    for path, owner in found.items():
        is_late = owner.is_late or any(map(LATE_FOLDER.fullmatch, path.parts[:-1]))
        found[path] = replace(owner, student=tidy(owner.student), is_late=is_late)
    return found
