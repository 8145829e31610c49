"""Try a source before any student depends on it: its solutions must pass, and its blank copy must not."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pcalab.classroom.assignment import Assignment
from pcalab.classroom.errors import ClassroomError
from pcalab.classroom.messages import Outcome
from pcalab.classroom.rebuild import Cell, rebuild
from pcalab.classroom.runner import Runner
from pcalab.classroom.verdicts import judge


def rehearse(assignment: Assignment, runner: Runner, saved: Path) -> list[str]:
    """Raise if the solutions fail. Return a warning for each test that rewards an empty answer."""
    solved = [Cell(cell.kind, cell.text, cell, number) for number, cell in enumerate(assignment.cells, start=1)]
    blank = rebuild(assignment, assignment.student_copy.encode())
    with ThreadPoolExecutor(2) as pool:
        try:
            solved_run = pool.submit(runner.run_or_recall, solved, saved / "solved.json")
            blank_run = pool.submit(runner.run_or_recall, blank, saved / "blank.json")
            try:
                check_solutions(assignment, solved, solved_run.result()[0], runner)
            except ClassroomError:
                (saved / "solved.json").unlink(missing_ok=True)  # The remedy may be to install a package.
                raise
            outcomes = blank_run.result()[0]
        except BaseException:
            runner.cancelled.set()
            raise
    return [
        f"Test {cell.origin.name} gives points to a blank notebook. A test must raise an error to fail; "
        "printing a complaint is not enough."
        for index, cell in enumerate(blank)
        if cell.origin and cell.role == "test" and judge(blank, index, outcomes[index], runner.limits).points
    ]


def check_solutions(assignment: Assignment, cells: list[Cell], outcomes: list[Outcome], runner: Runner) -> None:
    faults, is_fatal = [], False
    for index, (origin, outcome) in enumerate(zip(assignment.cells, outcomes, strict=True)):
        if outcome.stop:
            fault = f"{runner.limits.explain(outcome.stop)} (--timeout and --memory raise the limits.)"
        elif outcome.error:
            fault = str(outcome.error)
            if outcome.error.type in ("FileNotFoundError", "ModuleNotFoundError"):
                fault += " (A file of your own must lie beside the source or below it, and be named in it.)"
        elif origin.role == "test" and judge(cells, index, outcome, runner.limits).heading:
            fault = f"It ends in {outcome.value}, which counts as its score. (A final semicolon prevents that.)"
        else:
            continue
        # Elsewhere an error can be a deliberate demonstration.
        is_fatal = is_fatal or origin.role == "test" or bool(outcome.stop)
        faults.append(f"  cell {index + 1}{origin.name and f' ({origin.name})'}: {fault}")
    if is_fatal:
        raise ClassroomError(
            f"The solutions in {assignment.path.name} do not pass its own tests. Correct it and rerun.\n"
            + "\n".join(faults[:8])
        )
