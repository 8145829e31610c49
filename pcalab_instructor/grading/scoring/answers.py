"""Collect the work that a person has to mark, wherever the student wrote it."""

from dataclasses import dataclass

from pcalab_instructor.grading.rebuilding.rebuild import FOR_THE_MARKER, Cell, end_of_answer
from pcalab_instructor.grading.rebuilding.scopes import parsed
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.source.assignment import Assignment
from pcalab_instructor.grading.source.source_cell import SourceCell


@dataclass(frozen=True)
class Answer:
    kind: str  # code or markdown
    text: str
    elsewhere: list[str]  # Writing outside the answer's cell, which may or may not belong to it.
    output: str
    pictures: list[str]
    pasted: list[str]  # The pictures that are attached to its Markdown cells.
    is_blank: bool  # Certainly so. Where a cell is missing, or the question is a task, the work may be elsewhere.

    @property
    def everything(self) -> str:
        return "\n\n".join(filter(None, [self.text, *self.elsewhere]))


def span_of(question: SourceCell, cells: list[Cell]) -> set[int]:
    """Return the places of every copy of the question's cell, and of the cells that the student added below each."""
    copies = [index for index, cell in enumerate(cells) if cell.origin is question]
    return {index for start in copies for index in range(start, end_of_answer(cells, start))}


def writing_in(cell: Cell) -> str:
    """Return what the student wrote in a cell that no test can credit: prose, or a cell of comments or of no Python."""
    if cell.origin is not None:
        return cell.added_words
    return "" if cell.kind == "code" and parsed(cell.text).body else cell.text.strip()


def stray_writing(assignment: Assignment, cells: list[Cell]) -> dict[SourceCell | None, list[int]]:
    """Give each piece to the next question that is marked by hand, else to the last, else to None."""
    by_hand = [question for question in assignment.questions if question.is_marked_by_hand]
    collected = {index for question in by_hand for index in span_of(question, cells)}
    found: dict[SourceCell | None, list[int]] = {}
    question, is_just_above = by_hand[-1] if by_hand else None, False
    for index, cell in reversed(list(enumerate(cells))):
        if cell.origin in by_hand:
            question, is_just_above = cell.origin, True
        elif cell.role in ("answer", "test"):
            is_just_above = False
        is_own_cell = cell.origin is None and bool(cell.text.strip())
        is_stray = writing_in(cell) or (is_just_above and is_own_cell)
        if is_stray and (index not in collected or cell.added_words):
            found.setdefault(question, []).insert(0, index)
    return found


def stray_texts(indices: list[int], cells: list[Cell]) -> list[str]:
    return [writing_in(cells[index]) or cells[index].text.strip() for index in indices]


def collect_answer(question: SourceCell, cells: list[Cell], outcomes: list[Outcome], strays: list[int]) -> Answer:
    span = sorted(span_of(question, cells))
    own = [i for i in span if cells[i].role != "task" and cells[i].text.strip() and not cells[i].is_untouched]
    shown = [outcomes[index] for index in [*strays, *own]]
    output = [text for outcome in shown for text in (outcome.text, outcome.stop or str(outcome.error or ""))]
    is_in_place = all(cell.number for cell in cells if cell.origin is question)
    return Answer(
        kind=question.kind,
        text="\n\n".join(dict.fromkeys(cells[index].text.strip() for index in own)),
        elsewhere=stray_texts(strays, cells),
        output="\n".join(filter(None, output)),
        # What could not be drawn here is shown as the student saved it.
        pictures=[picture for i in [*strays, *own] for picture in outcomes[i].pictures or cells[i].pictures],
        pasted=[picture for i in [*strays, *own] if cells[i].kind != "code" for picture in cells[i].pictures],
        is_blank=not own and not strays and question.role == "answer" and is_in_place,
    )


def facts_for_the_marker(cells: list[Cell], outcomes: list[Outcome]) -> list[str]:
    printed = "\n".join(outcome.text for cell, outcome in zip(cells, outcomes, strict=True) if cell.role == "test")
    return [
        line.removeprefix(FOR_THE_MARKER).strip() for line in printed.split("\n") if line.startswith(FOR_THE_MARKER)
    ]


def marking_guide(assignment: Assignment, question: SourceCell) -> list[SourceCell]:
    """Return the question's cell in the source, with the prose above it and any mark scheme beside it."""
    index = assignment.cells.index(question)
    above = [cell for cell in assignment.cells[:index] if cell.role != "staff"]
    before = [cell for cell in above[-1:] if cell.kind == "markdown" and not cell.is_marked_by_hand]
    after = [cell for cell in assignment.cells[index + 1 :][:1] if cell.role in ("task", "staff") and not cell.points]
    return [*(before if question.role == "answer" else []), question, *after]
