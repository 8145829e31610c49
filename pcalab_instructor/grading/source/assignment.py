"""Read an nbgrader source, and derive the student copy from it."""

import copy
import json
import logging
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors, utils
from nbgrader.nbgraderformat import MetadataValidator, SchemaTooNewError, ValidationError
from traitlets.config import Config

from pcalab.still import KEPT
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.source.delimiters import course_delimiters, standardized
from pcalab_instructor.grading.source.lesson import is_lesson, lesson_cells
from pcalab_instructor.grading.source.source_cell import Role, SourceCell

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
NO_STUB = "no-stub"  # An answer cell with this tag gets no `raise NotImplementedError()` in place of its solution.
EMPTY_STUB = Config({"ClearSolutions": {"code_stub": {"python": ""}}})
# nbgrader logs what it then raises; once is enough.
SILENT = logging.Logger("nbgrader", logging.CRITICAL)


@dataclass(frozen=True)
class Files:
    """What a source uses, by path relative to it."""

    handed_out: dict[str, bytes] = field(default_factory=dict)
    held_back: dict[str, bytes] = field(default_factory=dict)
    # The held-back files that the model answers read while each cell runs, as when a test passes one to them.
    inputs: dict[SourceCell, set[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Assignment:
    path: Path
    cells: list[SourceCell]
    student_copy: str
    is_lesson: bool
    off_limits: list[Path]  # Nothing under these counts as one of its files.
    files: Files = field(default_factory=Files)  # The survey finds them.

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def titles(self) -> list[str]:
        prose = "\n".join(cell.released_text for cell in self.cells if cell.kind == "markdown")
        return [self.name, *re.findall(r"^# (.+)", prose, re.MULTILINE)[:1]]

    @property
    def questions(self) -> list[SourceCell]:
        return [cell for cell in self.cells if cell.role == "test" or cell.is_marked_by_hand]

    def title_of(self, question: SourceCell) -> str:
        """Return the nearest heading or bold opening above it, in words that the student has seen."""
        above = self.cells[: self.cells.index(question) + (question.role == "task")]
        prose = "\n\n".join(cell.released_text for cell in above if cell.kind == "markdown")
        titles = ["".join(found) for found in re.findall(r"^##+ (.+)|^\*\*(\d+\. [^*]+)\*\*", prose, re.MULTILINE)]
        return re.sub(r" *\(\d[^)]*(point|mark)s?\)|\.$", "", titles[-1]) if titles else question.name

    @property
    def max_score(self) -> float:
        return sum(question.points for question in self.questions)


def load_assignment(path: Path, off_limits: list[Path]) -> Assignment:
    source, for_staff = read_source(path)
    delimiters = course_delimiters(path)
    for number, cell in enumerate(source.cells, start=1):
        cell.source = standardized(cell.source, delimiters)
        if cell.id not in for_staff:
            check_cell(cell, f"{path}, cell {number}")
    released = release(source, path.name, for_staff)
    cells = [describe(*pair) for pair in zip(source.cells, released.cells, strict=True)]
    cells = [as_staff_cell(cell, for_staff[cell.cell_id]) if cell.cell_id in for_staff else cell for cell in cells]
    released.cells = [cell for cell in released.cells if cell.id not in for_staff]
    if is_lesson(source):
        cells = lesson_cells(source)
    barred = [place.resolve() for place in off_limits if not path.parent.resolve().is_relative_to(place.resolve())]
    assignment = Assignment(path, cells, nbformat.writes(released) + "\n", is_lesson(source), barred)
    if not assignment.questions:
        raise ClassroomError(
            f"{path.name} has no graded cells, and no `check`. "
            "Mark its answers and tests with nbgrader's Create Assignment panel."
        )
    return assignment


def as_staff_cell(cell: SourceCell, name: str) -> SourceCell:
    return replace(cell, name=name, role=cell.role if cell.points else "staff", released_text="", is_for_staff=True)


def take_staff_marks(source: NotebookNode) -> dict[str, str]:
    """Return the grade id of each cell that CoCalc marks `remove`, by cell id. nbgrader itself rejects that key."""
    found = {}
    for cell in source.cells:
        marks = cell.metadata.get("nbgrader", {})
        if marks.pop("remove", False):
            found[cell.id] = marks.get("grade_id", "")
            if not marks.get("points") or marks.get("solution"):
                del cell.metadata["nbgrader"]
    return found


def read_source(path: Path) -> tuple[NotebookNode, dict[str, str]]:
    if not path.is_file():
        raise ClassroomError(f"{path} is not a file. SOURCE is the .ipynb notebook that holds the solutions.")
    if path.suffix.lower() == ".zip":
        raise ClassroomError(f"{path} is a zip. Name the source notebook first, and the submissions second.")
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
    validator, for_staff = MetadataValidator(), take_staff_marks(source)
    try:
        validator.validate_nb(validator.upgrade_notebook_metadata(source))
    except (ValidationError, SchemaTooNewError, KeyError) as error:
        raise ClassroomError(
            f"{path.name} has faulty nbgrader metadata: {str(error).splitlines()[0]}. "
            "Correct it in nbgrader's Create Assignment panel."
        ) from error
    return source, for_staff


def check_cell(cell: NotebookNode, place: str) -> None:
    """Refuse what nbgrader's preprocessors would let through, to the students' gain."""
    if "checksum" in cell.metadata.get("nbgrader", {}) and "YOUR CODE HERE" in cell.source:
        raise ClassroomError(f"{place}: this is a student copy. SOURCE is the notebook that holds the solutions.")
    for region in REGIONS:
        if cell.source.count(f"BEGIN {region}") != cell.source.count(f"END {region}"):
            raise ClassroomError(f"{place}: BEGIN {region} and END {region} do not pair up. Check their spelling.")
    if utils.is_grade(cell) and re.search(r"^\s*#+\s*(HASHED\s+)?AUTOTEST\b", cell.source, re.MULTILINE):
        raise ClassroomError(f"{place}: AUTOTEST lines are not expanded. Write the tests out as assert statements.")


def release(source: NotebookNode, name: str, for_staff: dict[str, str]) -> NotebookNode:
    book = copy.deepcopy(source)
    book.metadata.pop("widgets", None)  # Saved widget state is output too.
    book.metadata.pop("celltoolbar", None)
    steps = [step(log=SILENT) for step in RELEASE_STEPS]
    without_stub = [step(log=SILENT, config=EMPTY_STUB) for step in RELEASE_STEPS]
    for index, cell in enumerate(book.cells):
        if cell.id in for_staff:
            continue
        try:
            for step in without_stub if NO_STUB in cell.metadata.get("tags", []) else steps:
                step.preprocess_cell(cell, {"language": "python"}, index)
        except RuntimeError as error:
            raise ClassroomError(f"{name}, cell {index + 1}: {' '.join(str(error).split())}") from error
        cell.metadata.pop("execution", None)
        cell.metadata.pop(KEPT, None)
        cell.metadata.get("cocalc", {}).pop("outputs", None)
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


@dataclass(eq=False)
class Question:
    """Answer cells, with the tests that follow them."""

    answers: list[SourceCell] = field(default_factory=list)
    tests: list[SourceCell] = field(default_factory=list)


def questions_of(assignment: Assignment) -> list[Question]:
    found = [Question()]
    for cell in assignment.cells:
        if cell.role == "answer" and cell.kind == "code":
            if found[-1].tests:
                found.append(Question())
            found[-1].answers.append(cell)
        elif cell.role == "test":
            found[-1].tests.append(cell)
    return [question for question in found if question.tests]
