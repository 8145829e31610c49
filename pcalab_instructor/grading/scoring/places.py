"""A student works in any order, so a test that failed at its own place may pass at another."""

from dataclasses import replace

from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.rebuilding.scopes import answered_names, names_in, parsed
from pcalab_instructor.grading.source.assignment import Assignment, Question, questions_of
from pcalab_instructor.grading.source.lesson import checked_in, noting_checks
from pcalab_instructor.grading.source.source_cell import SourceCell


def sets_any(cells: list[Cell], names: set[str]) -> bool:
    return any(cell.is_runnable and answered_names(cell.text) & names for cell in cells)


def places_for(test: SourceCell, question: Question, cells: list[Cell]) -> list[int]:
    """Return the cells after which the test is worth another try."""
    own = next(index for index, cell in enumerate(cells) if cell.origin is test)
    asked = {name for answer in question.answers for name in answered_names(answer.text)} & names_in(parsed(test.text))
    answering = [i for i, cell in enumerate(cells[:own]) if cell.origin in question.answers]
    start = min(answering, default=own)
    between = [i for i in range(start, own) if cells[i].is_students and sets_any([cells[i]], asked)]
    places = between[:-1]  # before a name is used again for something else

    later = cells[own + 1 :]
    needed = asked.union(*(names_in(parsed(cell.text)) for cell in cells[:own] if cell.is_students))
    is_asked_again = sets_any([cell for cell in later if cell.role == "answer"], asked)
    if sets_any([cell for cell in later if cell.origin is None], needed) and not is_asked_again:
        places.append(len(cells) - 1)  # after a helper, or the answer itself, that stands further down
    return places


def at_other_places(assignment: Assignment, cells: list[Cell], failed: set[str]) -> list[Cell]:
    """Return the notebook with each of these tests wherever else it may pass, or nothing if there is no such place."""
    extras: dict[int, list[Cell]] = {}
    for question in questions_of(assignment):
        for test in (test for test in question.tests if test.name in failed):
            again = Cell("code", test.text, test)
            for place in places_for(test, question, cells):
                answers = [cell for cell in cells if cell.origin in question.answers and cell.is_students]
                extras.setdefault(place, []).extend([again, *answers, again] if place == len(cells) - 1 else [again])
            for place, cell in enumerate(cells if assignment.is_lesson else []):
                if cell.origin is None and cell.is_runnable and test.name in checked_in(cell.text):
                    answer = checked_in(question.answers[0].released_text)[test.name]
                    extras.setdefault(place, []).extend(
                        [Cell("code", f"{answer} = _checked.get({test.name!r}, ...)", None), again]
                    )
    if not extras:
        return []
    plan = []
    for place, cell in enumerate(cells[: max(extras) + 1]):
        is_noted = assignment.is_lesson and cell.origin is None and cell.is_runnable
        plan += [replace(cell, text=noting_checks(cell.text)) if is_noted else cell, *extras.get(place, [])]
    return plan
