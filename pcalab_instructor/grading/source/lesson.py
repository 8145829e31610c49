"""A lesson as homework: each `check` in it is a question worth one point."""

import ast
import re

from nbformat import NotebookNode

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.rebuilding.scopes import parsed
from pcalab_instructor.grading.source.source_cell import SourceCell


def checks_in(code: str) -> list[ast.Call]:
    statements = parsed(code).body
    calls = [each.value for each in statements if isinstance(each, ast.Expr) and isinstance(each.value, ast.Call)]
    return [call for call in calls if ast.unparse(call.func) == "check" and len(call.args) == 2]


def checked_in(code: str) -> dict[str, str]:
    """Return what the code passes to `check`, by exercise."""
    return {ast.unparse(call.args[0]).strip("'"): ast.unparse(call.args[1]) for call in checks_in(code)}


def is_lesson(source: NotebookNode) -> bool:
    has_checks = any(checks_in(cell.source) for cell in source.cells if cell.cell_type == "code")
    return has_checks and not any("nbgrader" in cell.metadata for cell in source.cells)


def only_shows(code: str) -> bool:
    """Whether a cell is a widget, a figure or a look at the helper. Nothing later needs it, and it takes time."""
    return bool(re.fullmatch(r"(#.*\n)*(((widgets|figures)\.\w+|glass_box)\(.*\)|[\w.]+\?\?)", code.strip()))


def with_what_was_checked(text: str, given: str) -> str:
    """Where a student has passed `check` something else than the lesson's own name, that is their answer."""
    theirs = checked_in(text)
    for exercise, answer in checked_in(given).items():
        if theirs.get(exercise, answer) != answer:
            text += f"\n{answer} = {theirs[exercise]}  # as given to check"
    return text


def lesson_cells(source: NotebookNode) -> list[SourceCell]:
    cells = []
    for cell in source.cells:
        checks = checks_in(cell.source) if cell.cell_type == "code" else []
        if not checks:
            cells.append(SourceCell("", cell.id, "plain", cell.cell_type, cell.source, cell.source, 0))
            continue
        names, models, tests = [], ["from pcalab.exercises import find"], []
        for call in checks:
            exercise, answer = map(ast.unparse, call.args)
            if not re.fullmatch(r"\w+|\[\w+(, \w+)*\]", answer) or answer[0].isdigit():
                raise ClassroomError(
                    f"To grade check({exercise}, {answer}), give the answer a name on a line above it."
                )
            names.append(exercise.strip("'"))
            task = f"find({exercise}).task" if exercise.startswith("'") else f"{exercise}.task"
            models.append(f"{answer} = {task}.solution")
            text = f"from pcalab.exercises import find, require\nrequire({task}, {answer})"
            tests.append(SourceCell(names[-1], f"test-{names[-1]}", "test", "code", text, "", 1))
        landmark = rf"""(?m)^check\(\s*["']?{re.escape(names[0])}\b"""
        model = "\n".join([cell.source, *models])  # The cell may also import or define what the check needs.
        cells += [SourceCell(f"{names[0]}_answer", cell.id, "answer", "code", model, cell.source, 0, landmark), *tests]
    return cells
