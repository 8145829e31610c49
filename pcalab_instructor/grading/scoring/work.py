"""Find the code that a student wrote for a question, wherever it stands in the notebook."""

from itertools import takewhile

from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.rebuilding.scopes import (
    answered_names,
    bound_names,
    globals_read,
    imported_names,
    names_in,
    parsed,
)
from pcalab_instructor.grading.source.assignment import Question
from pcalab_instructor.grading.source.lesson import checked_in
from pcalab_instructor.grading.source.source_cell import SourceCell


def asked_names(question: Question) -> set[str]:
    models = [answer.text for answer in question.answers]
    return {name for model in models for name in answered_names(model) - imported_names(parsed(model))}


def own_cells(question: Question, cells: list[Cell]) -> list[Cell]:
    """Return the question's cells that the student changed, and the cells that they added since the last test."""
    last = max(index for index, cell in enumerate(cells) if cell.origin in question.tests)
    earlier_tests = [
        i for i, cell in enumerate(cells[:last]) if cell.role == "test" and cell.origin not in question.tests
    ]
    first = max(earlier_tests, default=-1) + 1
    return [
        cell
        for index, cell in enumerate(cells[:last])
        if cell.origin in question.answers or (cell.origin is None and index >= first)
        if cell.is_runnable and not cell.is_untouched
    ]


def code_of(cells: list[Cell]) -> str:
    return "\n\n".join(cell.text.strip() for cell in cells)


def cells_beside(question: Question, cells: list[Cell]) -> list[Cell]:
    """Return the cells of any kind that the student added directly above or below the question's own."""
    places = [index for index, cell in enumerate(cells) if cell.origin in question.answers]
    runs = [run for index in places for run in (reversed(cells[:index]), cells[index + 1 :])]
    added = [cell for run in runs for cell in takewhile(lambda cell: cell.origin is None, run)]
    return [cell for cell in cells if cell in added and cell.has_work]


def answers_elsewhere(question: Question, cells: list[Cell]) -> list[Cell]:
    """Return the student's code outside the answer cells that sets what the tests look at, or gives it to `check`."""
    tested = asked_names(question) & {name for test in question.tests for name in names_in(parsed(test.text))}
    exercises = {test.name for test in question.tests}
    return [
        cell
        for cell in cells
        if cell.role != "answer" and cell.is_students and cell.is_runnable
        if tested & answered_names(cell.text) or exercises & checked_in(cell.text).keys()
    ]


def has_any_work(question: Question, cells: list[Cell]) -> bool:
    """Whether the student did anything for the question, in its cells or anywhere else."""
    worked_in = [cell for cell in cells if cell.is_students and cell.has_work]
    if not question.answers:
        return bool(worked_in)
    has_answer = any(cell.origin in question.answers for cell in worked_in)
    return has_answer or bool(answers_elsewhere(question, cells) or cells_beside(question, cells))


def is_attempted(test: SourceCell, question: Question, cells: list[Cell]) -> bool:
    """Whether the student's code for the question sets something that this test looks at."""
    given = {name for cell in own_cells(question, cells) for name in answered_names(cell.text)}
    return bool(asked_names(question) & given & names_in(parsed(test.text)))


def later_changes(question: Question, cells: list[Cell]) -> list[Cell]:
    """Return the cells further down that set a name of the student's answer, or that give `check` another answer.

    Students run cells in any order. With such a cell, the test may not have seen the answer that the student meant.
    """
    own = own_cells(question, cells) + answers_elsewhere(question, cells)
    exercises = {test.name for test in question.tests}
    found = []
    answered: set[str] = set()  # the asked names that the student has set, or that a test has seen, so far
    used: set[str] = set()  # the names that their answer reads, such as that of a helper function
    is_below_a_test = False
    for cell in (cell for cell in cells if cell.is_runnable):
        tree = parsed(cell.text)
        is_answer = cell.origin in question.answers
        is_addition = cell.is_students and cell.role != "answer"
        changes = answered & answered_names(cell.text) | used & (bound_names(tree) - imported_names(tree))
        is_spare_copy = is_answer and (cell.is_untouched or is_below_a_test)
        if cell.origin and not is_spare_copy:
            changes -= answered_names(cell.origin.text)  # The source changes these names here too.
        checks_again = is_addition and exercises & checked_in(cell.text).keys()
        if (changes and (is_answer or is_addition)) or checks_again:
            found.append(cell)
        if cell in own:
            answered |= asked_names(question) & answered_names(cell.text)
            used |= globals_read(tree)
        elif cell.origin in question.tests:
            answered |= asked_names(question)
            is_below_a_test = True
    return found


def shown_to_the_marker(question: Question, cells: list[Cell]) -> list[Cell]:
    own = own_cells(question, cells) or cells_beside(question, cells)
    related = [*own, *answers_elsewhere(question, cells), *later_changes(question, cells)]
    return [cell for cell in cells if cell in related]
