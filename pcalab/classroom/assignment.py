"""Read an nbgrader source, and derive the student copy from it."""

import copy
import json
import logging
import re
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors, utils
from nbgrader.nbgraderformat import MetadataValidator, SchemaTooNewError, ValidationError

from pcalab.classroom.delimiters import course_delimiters, standardized
from pcalab.classroom.errors import ClassroomError
from pcalab.classroom.lesson import is_lesson, lesson_cells
from pcalab.classroom.limits import MB
from pcalab.classroom.source_cell import Role, SourceCell
from pcalab.companions import is_spelled, used_files, with_modules

LARGEST_TOTAL_MB = 500
REGIONS = ("SOLUTION", "HIDDEN TESTS", "MARK SCHEME")
# In nbgrader's own order.
RELEASE_STEPS = (
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearOutput,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
    preprocessors.ComputeChecksums,
)
# nbgrader logs what it then raises; once is enough.
SILENT = logging.Logger("nbgrader", logging.CRITICAL)


@dataclass(frozen=True)
class Assignment:
    path: Path
    cells: list[SourceCell]
    student_copy: str
    files: dict[str, bytes]  # Everything that grading needs, by path relative to the source.
    student_files: list[str]
    is_lesson: bool

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def questions(self) -> list[SourceCell]:
        return [cell for cell in self.cells if cell.role == "test" or cell.is_marked_by_hand]

    @property
    def max_score(self) -> float:
        return sum(question.points for question in self.questions)


def load_assignment(path: Path, off_limits: list[Path]) -> Assignment:
    """Read the source at path. Nothing under off_limits counts as one of its data files."""
    source = read_source(path)
    delimiters = course_delimiters(path)
    for number, cell in enumerate(source.cells, start=1):
        cell.source = standardized(cell.source, delimiters)
        check_cell(cell, f"{path.name}, cell {number}")
    released = release(source, path.name)
    cells = [describe(*pair) for pair in zip(source.cells, released.cells, strict=True)]
    if is_lesson(source):
        cells = lesson_cells(source)
    files, student_files = find_companions(
        path, "\n".join(cell.text for cell in cells), "\n".join(cell.released_text for cell in cells), off_limits
    )
    assignment = Assignment(path, cells, nbformat.writes(released) + "\n", files, student_files, is_lesson(source))
    if not assignment.questions:
        raise ClassroomError(
            f"{path.name} has no graded cells, and no `check`. "
            "Mark its answers and tests with nbgrader's Create Assignment panel."
        )
    return assignment


def find_companions(
    source: Path, full_text: str, released_text: str, off_limits: list[Path]
) -> tuple[dict[str, bytes], list[str]]:
    """Return the files that grading needs, with their contents, and the names of those that students get."""
    folder, barred = source.parent, [path.resolve() for path in off_limits]
    barred = [path for path in barred if not folder.resolve().is_relative_to(path)]
    full_text, released_text = (with_modules(folder, text, barred) for text in (full_text, released_text))
    needed = sorted(used_files(folder, full_text, barred))
    if sum((folder / name).stat().st_size for name in needed) > LARGEST_TOTAL_MB * MB:
        raise ClassroomError(
            f"The files that {source.name} names come to more than {LARGEST_TOTAL_MB} MB, and each submission "
            "needs its own copy. Use smaller data, or an absolute path with --no-isolation."
        )
    secret = {name for name in needed if is_spelled(name, full_text) and not is_spelled(name, released_text)}
    public = set(used_files(folder, released_text, barred)) - secret
    return {name: (folder / name).read_bytes() for name in needed}, [name for name in needed if name in public]


def read_source(path: Path) -> NotebookNode:
    if not path.is_file():
        raise ClassroomError(f"{path} is not a file. SOURCE is the .ipynb notebook that holds the solutions.")
    try:
        raw = json.loads(path.read_bytes())
        # Left to nbformat, missing ids would be random, and no two student copies alike.
        raw["nbformat_minor"] = max(raw["nbformat_minor"], 5)
        for number, cell in enumerate(raw["cells"]):
            cell.setdefault("id", f"pcalab-{number}")
        source = nbformat.v4.to_notebook(raw)
        nbformat.validate(source)
    except (ValueError, LookupError, TypeError, AttributeError, nbformat.ValidationError) as error:
        raise ClassroomError(f"{path} is not a valid notebook. Open it in JupyterLab and save it again.") from error
    if source.metadata.get("kernelspec", {}).get("language", "python") != "python":
        raise ClassroomError(f"{path.name} is not a Python notebook. Grade other languages with nbgrader itself.")
    validator = MetadataValidator()
    try:
        validator.validate_nb(validator.upgrade_notebook_metadata(source))
    except (ValidationError, SchemaTooNewError, KeyError) as error:
        raise ClassroomError(
            f"{path.name} has faulty nbgrader metadata: {str(error).splitlines()[0]}. "
            "Correct it in nbgrader's Create Assignment panel."
        ) from error
    return source


def check_cell(cell: NotebookNode, place: str) -> None:
    """Refuse what nbgrader's preprocessors would let through, to the students' gain."""
    if "checksum" in cell.metadata.get("nbgrader", {}) and "YOUR CODE HERE" in cell.source:
        raise ClassroomError(f"{place}: this is a student copy. SOURCE is the notebook that holds the solutions.")
    for region in REGIONS:
        if cell.source.count(f"BEGIN {region}") != cell.source.count(f"END {region}"):
            raise ClassroomError(f"{place}: BEGIN {region} and END {region} do not pair up. Check their spelling.")
    if utils.is_grade(cell) and re.search(r"^\s*#+\s*(HASHED\s+)?AUTOTEST\b", cell.source, re.MULTILINE):
        raise ClassroomError(f"{place}: AUTOTEST lines are not expanded. Write the tests out as assert statements.")


def release(source: NotebookNode, name: str) -> NotebookNode:
    book = copy.deepcopy(source)
    book.metadata.pop("widgets", None)  # Saved widget state is output too.
    book.metadata.pop("celltoolbar", None)
    steps = [step(log=SILENT) for step in RELEASE_STEPS]
    for index, cell in enumerate(book.cells):
        try:
            for step in steps:
                step.preprocess_cell(cell, {"language": "python"}, index)
        except RuntimeError as error:
            raise ClassroomError(f"{name}, cell {index + 1}: {' '.join(str(error).split())}") from error
        cell.metadata.pop("execution", None)
        if "attachments" in cell and cell.source != source.cells[index].source:
            # A picture pasted into a model answer would outlive the text that showed it.
            cell.attachments = {key: value for key, value in cell.attachments.items() if key in cell.source}
    return book


def role_of(cell: NotebookNode) -> Role:
    if utils.is_task(cell):
        return "task"
    if utils.is_solution(cell):
        return "answer"
    if utils.is_grade(cell):
        return "test"
    return "locked" if utils.is_locked(cell) else "plain"


def describe(cell: NotebookNode, released: NotebookNode) -> SourceCell:
    role = role_of(cell)
    metadata = cell.metadata.nbgrader if role != "plain" else {}
    points = metadata.get("points", 0) if utils.is_grade(cell) or role == "task" else 0
    return SourceCell(
        metadata.get("grade_id", ""), cell.id, role, cell.cell_type, cell.source, released.source, float(points)
    )
