"""Collect the work that a person has to mark."""

from dataclasses import dataclass

from pcalab.classroom.assignment import Assignment, SourceCell
from pcalab.classroom.messages import Outcome
from pcalab.classroom.rebuild import Cell, end_of_answer


@dataclass(frozen=True)
class Answer:
    text: str
    output: str
    pictures: list[str]
    is_blank: bool  # Certainly so. Where a cell is missing, or the question is a task, the work may be elsewhere.


def collect_answer(question: SourceCell, cells: list[Cell], outcomes: list[Outcome]) -> Answer:
    """Return every copy of the question's cell, with the cells that the student added below each."""
    copies = [index for index, cell in enumerate(cells) if cell.origin is question]
    span = sorted({index for start in copies for index in range(start, end_of_answer(cells, start))})
    own = [i for i in span if cells[i].role != "task" and cells[i].text.strip() and not cells[i].is_untouched]
    output = []
    for outcome in (outcomes[index] for index in own):
        output += [outcome.text, outcome.stop or (str(outcome.error) if outcome.error else "")]
    return Answer(
        text="\n\n".join(dict.fromkeys(cells[index].text.strip() for index in own)),
        output="\n".join(filter(None, output)),
        pictures=[picture for index in own for picture in outcomes[index].pictures],
        is_blank=not own and question.role == "answer" and all(cells[index].number for index in copies),
    )


def marking_guide(assignment: Assignment, question: SourceCell) -> list[str]:
    """Return the question's cell in the source, with the prose above it and any mark scheme beside it."""
    index = assignment.cells.index(question)
    before = [cell for cell in assignment.cells[:index][-1:] if cell.kind == "markdown" and not cell.is_marked_by_hand]
    after = [cell for cell in assignment.cells[index + 1 :][:1] if cell.role == "task" and not cell.points]
    return [cell.text for cell in [*(before if question.role == "answer" else []), question, *after]]
