"""Rebuild a submission for grading: the student's own cells in their order, and the source's tests, once each."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pcalab_instructor.grading import Ungradable
from pcalab_instructor.grading.outputs import picture_in
from pcalab_instructor.grading.rebuilding.additions import added_code, added_words
from pcalab_instructor.grading.rebuilding.scopes import answered_names
from pcalab_instructor.grading.source.assignment import Assignment
from pcalab_instructor.grading.source.lesson import only_shows, with_what_was_checked
from pcalab_instructor.grading.source.source_cell import SourceCell

PROTECTED = ("test", "task", "locked", "staff")
FOR_THE_MARKER = "For the marker:"  # A test prints this before a fact about the student's own data.


@dataclass(frozen=True)
class Cell:
    kind: str
    text: str
    origin: SourceCell | None  # None for a cell that the student added.
    number: int | None = None  # Its place in the student's file; None if it had to be put back.
    added_words: str = ""  # What the student typed into a cell of the instructor's prose.
    pictures: tuple[str, ...] = field(default=(), compare=False)  # as saved in the student's file

    @property
    def role(self) -> str:
        return self.origin.role if self.origin else "added"

    @property
    def code(self) -> str:
        """The text without leading blank lines, which IPython leaves out when it counts lines."""
        return re.sub(r"\A\s*\n", "", self.text)

    @property
    def is_runnable(self) -> bool:
        return self.kind == "code" and bool(self.text.strip())

    @property
    def is_untouched(self) -> bool:
        return self.origin is not None and self.text.split() == self.origin.released_text.split()

    @property
    def is_students(self) -> bool:
        return self.origin is None or (self.role in ("answer", "plain") and self.has_work)

    @property
    def has_work(self) -> bool:
        """Whether the student has done more than delete from the cell, or put `pass` there."""
        given = self.origin.released_text if self.origin else ""
        added = Counter(re.findall(r"\w+|[-+*/@]", self.text)) - Counter(re.findall(r"\w+|[-+*/@]", given))
        return bool(added.keys() - {"pass", "return", "None"})

    @property
    def is_for_marker(self) -> bool:
        return self.origin is None or self.origin.is_marked_by_hand or FOR_THE_MARKER in self.origin.text


def rebuild(assignment: Assignment, content: bytes) -> list[Cell]:
    handed_in = identify(assignment, parse(content))
    cells = restore(assignment, drop_spare_stubs(handed_in))
    return [as_homework(cell, assignment) for cell in with_additions(cells, handed_in)]


def solved_cells(assignment: Assignment) -> list[Cell]:
    cells = [Cell(cell.kind, cell.text, cell, number) for number, cell in enumerate(assignment.cells, start=1)]
    return [as_homework(cell, assignment) for cell in cells]


def as_homework(cell: Cell, assignment: Assignment) -> Cell:
    """In a lesson, skip what only shows something, and take the answer that `check` was given."""
    if not assignment.is_lesson:
        return cell
    if cell.origin and cell.role == "answer":
        return replace(cell, text=with_what_was_checked(cell.text, cell.origin.released_text))
    if cell.added_words and not sets_an_exercise(cell, assignment):  # They are another edition's, not the student's.
        return replace(cell, added_words="")
    return replace(cell, text="") if cell.role == "plain" and only_shows(cell.text) else cell


def sets_an_exercise(cell: Cell, assignment: Assignment) -> bool:
    after = next(place for place, origin in enumerate(assignment.cells, start=1) if origin is cell.origin)
    return any(origin.role == "answer" for origin in assignment.cells[after : after + 2])


def with_additions(cells: list[Cell], handed_in: list[Cell]) -> list[Cell]:
    """Keep what was typed into the instructor's cells: code in a cell of its own, and words for the marker."""
    found, asked = [], set[str]()
    for cell in cells:
        asked = answered_names(cell.origin.text) if cell.origin and cell.role == "answer" else asked
        origin = None if cell.origin and cell.origin.is_for_staff else cell.origin
        copies = [each for each in handed_in if each.origin is origin and not each.is_untouched] if origin else []
        if origin and origin.kind != "code" and origin.role != "answer":
            words = (added_words(origin.released_text, each.text) for each in copies)
            cell = replace(cell, added_words=" … ".join(filter(None, dict.fromkeys(words))))
        found.append(cell)
        if origin and origin.kind == "code" and origin.role in PROTECTED:
            extras = [Cell("code", added_code(origin, each.text, asked), None, each.number) for each in copies]
            found += [extra for extra in extras if extra.text.strip()]
    return found


@dataclass(frozen=True)
class HandedIn:
    """A cell as it stands in the student's file."""

    kind: str
    text: str
    cell_id: str
    grade_id: str
    pictures: tuple[str, ...]


def read_cell(cell: dict[str, Any]) -> HandedIn:
    metadata = cell.get("metadata") or {}
    shown = [
        *(output.get("data") or {} for output in cell.get("outputs") or []),
        *(cell.get("attachments") or {}).values(),
    ]
    return HandedIn(
        kind=str(cell["cell_type"]),
        text="".join(cell.get("source") or ""),
        cell_id=str(cell.get("id") or metadata.get("id")),  # Colab uses the latter.
        grade_id=str((metadata.get("nbgrader") or {}).get("grade_id") or ""),
        pictures=tuple(filter(None, map(picture_in, shown))),
    )


def parse(content: bytes) -> list[HandedIn]:
    """Read the cells leniently. Outputs, kernel name and faults of schema have no bearing on the grade."""
    try:
        return [read_cell(cell) for cell in json.loads(content)["cells"]]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        reason = "is damaged or is not a Jupyter notebook" if content.strip() else "is empty"
        raise Ungradable("unreadable", f"The file {reason}.") from None


def identify(assignment: Assignment, raw_cells: list[HandedIn]) -> list[Cell]:
    """Match cells to the source by grade id or, where an editor has dropped that, by their text or cell id."""
    by_name = {cell.name: cell for cell in assignment.cells if cell.name}
    repeats = Counter(cell.released_text.strip() for cell in assignment.cells)
    by_text = {text: cell for cell in assignment.cells if (text := cell.released_text.strip()) and repeats[text] == 1}
    landmarks = [cell for cell in assignment.cells if cell.landmark]
    origins = []
    for raw in raw_cells:
        marked = [cell for cell in landmarks if re.search(cell.landmark, raw.text)]
        # A cell that gathers several checks is the student's own.
        by_landmark = marked[0] if len(marked) == 1 else None
        origins.append(by_name.get(raw.grade_id) or by_landmark or by_text.get(raw.text.strip()))

    if not is_this_assignment(assignment, origins):  # Asked before cell ids, which unrelated notebooks can share.
        raise Ungradable("wrong notebook", f"The file lacks most of the answer and test cells of {assignment.name}.")

    by_id = {cell.cell_id: cell for cell in assignment.cells if cell not in origins}
    cells = []
    for number, (raw, origin) in enumerate(zip(raw_cells, origins, strict=True), start=1):
        origin = origin or (None if raw.grade_id else by_id.get(raw.cell_id) or prose_within(assignment, raw))
        cells.append(Cell(raw.kind, raw.text, origin, number, pictures=raw.pictures))
    # A stray key may have turned an answer into Markdown. Among several copies, though, that is a way to shelve one.
    copies = Counter(cell.origin for cell in cells)
    for index, cell in enumerate(cells):
        if cell.origin and cell.role == "answer" and copies[cell.origin] == 1:
            cells[index] = replace(cell, kind=cell.origin.kind)
    return cells


def prose_within(assignment: Assignment, raw: HandedIn) -> SourceCell | None:
    """Know a cell of prose by its first line, where its id is lost and its text has changed."""
    first = raw.text.strip().partition("\n")[0]
    if raw.kind == "code" or not first:
        return None
    prose = [cell for cell in assignment.cells if cell.role == "plain" and cell.kind == raw.kind]
    found = [cell for cell in prose if cell.released_text.strip().partition("\n")[0] == first]
    return found[0] if len(found) == 1 else None


def is_this_assignment(assignment: Assignment, origins: list[SourceCell | None]) -> bool:
    """Tell whether most of the answer cells are there, or else most of the graded ones, or of a lesson's prose."""
    answers = [cell for cell in assignment.cells if cell.role == "answer"]
    prose = [cell for cell in assignment.cells if assignment.is_lesson and cell.kind == "markdown"]
    groups = (answers, assignment.questions, prose)
    return any(2 * sum(cell in origins for cell in group) > len(group) for group in groups)


def drop_spare_stubs(cells: list[Cell]) -> list[Cell]:
    """Drop an untouched copy of an answer cell where another copy is filled in, lest it undo the answer."""
    answered = {cell.origin for cell in cells if cell.role == "answer" and not cell.is_untouched}
    return [cell for cell in cells if not (cell.origin in answered and cell.is_untouched)]


def restore(assignment: Assignment, cells: list[Cell]) -> list[Cell]:
    """Walk through the source, putting back what is missing and replacing what the student may not edit."""
    cells = list(cells)
    position = -1  # the index in cells of the furthest source cell dealt with so far
    for done, origin in enumerate(assignment.cells, start=1):
        copies = [index for index, cell in enumerate(cells) if cell.origin is origin]
        later = [index for index in copies if index > position]
        if origin.role in PROTECTED:
            if origin.role == "test":
                chosen = copy_of_test(cells, later, position, assignment.cells[done:])
            else:
                chosen = next(iter(later or copies), None)
            cells, position = with_one_original(cells, origin, chosen, position)
        elif not copies:
            position += 1
            # A missing answer holds its place, empty: the stub could undo an answer given in another cell.
            cells.insert(position, Cell(origin.kind, "" if origin.role == "answer" else origin.text, origin))
        elif later and (origin.role == "answer" or later[0] == end_of_answer(cells, position)):
            position = later[0]  # Prose moved far down must not drag the tests along.
    return cells


def copy_of_test(cells: list[Cell], copies: list[int], position: int, to_come: Sequence[SourceCell]) -> int | None:
    """Choose the last copy before the next source cell, so that the test follows a student's second try too."""
    following = [index for index in range(position + 1, len(cells)) if cells[index].origin in to_come]
    in_place = [index for index in copies if index < min(following, default=len(cells))]
    return in_place[-1] if in_place else min(copies, default=None)


def with_one_original(
    cells: list[Cell], origin: SourceCell, chosen: int | None, position: int
) -> tuple[list[Cell], int]:
    """Replace the chosen copy by the original, or insert that, and drop other copies. Return the position too."""
    if chosen is None:
        chosen = end_of_answer(cells, position) if origin.role in ("test", "staff") else position + 1
        cells.insert(chosen, Cell(origin.kind, origin.text, origin))
    else:
        cells[chosen] = Cell(origin.kind, origin.text, origin, cells[chosen].number)
    kept = [index for index, cell in enumerate(cells) if cell.origin is not origin or index == chosen]
    kept_so_far = [index for index in kept if index <= max(position, chosen)]
    return [cells[index] for index in kept], len(kept_so_far) - 1


def end_of_answer(cells: list[Cell], position: int) -> int:
    """Return the index just past the cell at position, its copies, and the cells that the student added after it."""
    origin = cells[position].origin if position >= 0 else None
    end = position + 1
    while end < len(cells) and cells[end].origin in (None, origin):
        end += 1
    return end
