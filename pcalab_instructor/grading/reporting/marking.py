"""What answers.html lets a person mark: one pile of answers for each question."""

import re
from dataclasses import dataclass, field, replace

from pcalab_instructor.grading.fingerprints import digest
from pcalab_instructor.grading.scoring.answers import marking_guide
from pcalab_instructor.grading.scoring.gradebook import NAME, OTHER_WRITING, Result
from pcalab_instructor.grading.source.assignment import Assignment
from pcalab_instructor.grading.source.source_cell import SourceCell

POINTS = r"(\d+(?:\.\d+)?)"
TABLE_ROW = re.compile(rf"^\| *{POINTS} *\| *(.+?) *\|? *$", re.MULTILINE)  # | 2 | why they differ |
LIST_ITEM = re.compile(rf"^[-*] +\(?{POINTS} (?:point|mark)s?\)?:? +(.+)$", re.MULTILINE)  # - 2 points: why they differ
ONCE_READ = "No test can credit this. Give 0 once you have read it, and overrule a test if it earns marks."
ONCE_SETTLED = (
    "The tests were scored on the table that this me draws. Give 0 to let the score stand, or take points off."
)


@dataclass(frozen=True)
class Item:
    """A row of a rubric."""

    id: str  # It comes from the wording, so a tick stays with its item when the rubric is put in another order.
    points: float
    text: str
    is_public: bool  # False in a mark scheme, which the students have not seen


@dataclass(frozen=True)
class Pile:
    name: str  # the question, in marks.csv
    title: str
    kind: str  # written, test or note
    results: list[Result]
    guide: list[SourceCell] = field(default_factory=list)
    rubric: list[Item] = field(default_factory=list)
    advice: str = ""
    is_optional: bool = False


def rubric_in(guide: list[SourceCell]) -> list[Item]:
    prose = "\n".join(cell.text for cell in guide if cell.role != "answer")
    released = "\n".join(cell.released_text for cell in guide)
    public = TABLE_ROW.findall(released) + LIST_ITEM.findall(released)
    items: list[Item] = []
    for points, text in TABLE_ROW.findall(prose) or LIST_ITEM.findall(prose):
        repeats = sum(item.text == text for item in items)
        items.append(Item(digest(text, repeats)[:8], float(points), text, (points, text) in public))
    return items


def rubric_for_student(assignment: Assignment, question: SourceCell, result: Result) -> list[tuple[Item, bool]]:
    """Return each item, and whether it was given. The wording of a mark scheme is left out."""
    mark = result.marks.get(question.name)
    if mark is None or mark.flag or not mark.given or not mark.given[0].ticks:
        return []
    ticks, rubric = mark.given[0].ticks, rubric_in(marking_guide(assignment, question))
    if not set(ticks) <= {item.id for item in rubric}:  # The rubric has been reworded since.
        return []
    return [
        (item if item.is_public else replace(item, text=f"Item {number} of the mark scheme"), item.id in ticks)
        for number, item in enumerate(rubric, start=1)
    ]


def piles_of(assignment: Assignment, results: list[Result]) -> list[Pile]:
    """The order of the students gives no name away."""
    results = sorted(results, key=lambda result: digest(assignment.name, result.student))
    piles, settled = [], []
    for question in assignment.questions:
        name, title = question.name, assignment.title_of(question)
        if question.is_marked_by_hand:
            guide = marking_guide(assignment, question)
            answered = [each for each in results if name in each.answers]
            piles.append(Pile(name, title, "written", answered, guide, rubric_in(guide)))
            continue
        failed = [each for each in results if name in each.rows]
        doubtful = [each for each in failed if not each.verdicts[name].is_final]
        known = [each for each in failed if each.verdicts[name].is_final]
        above = [cell for cell in assignment.cells[: assignment.cells.index(question)] if cell.role != "staff"]
        guide = marking_guide(assignment, above[-1]) if above and above[-1].role == "answer" else []
        piles.append(Pile(name, f"{title}: doubtful zeros", "test", doubtful, guide))
        settled.append(Pile(name, f"{title}: already scored", "test", known, guide, is_optional=True))
    for name, title, advice in (
        (NAME, "Whose table is it?", ONCE_SETTLED),
        (OTHER_WRITING, "Other writing", ONCE_READ),
    ):
        piles.append(Pile(name, title, "note", [each for each in results if name in each.to_read], advice=advice))
    return [pile for pile in piles + settled if pile.results]
