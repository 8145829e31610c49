"""Try a source before any student depends on it: its solutions must pass, and its blank copy must not."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.rebuilding.rebuild import Cell, rebuild, solved_cells
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.running.runner import Runner, result_of
from pcalab_instructor.grading.scoring.verdicts import judge, judge_tests
from pcalab_instructor.grading.source.assignment import Assignment
from pcalab_instructor.grading.source.delimiters import unknown_delimiter


@dataclass(frozen=True)
class Rehearsal:
    warnings: list[str]
    unfit_to_hand_out: list[str]  # `assign` refuses these. Once the work is in, they are only warnings.


def rehearse(assignment: Assignment, runner: Runner, saved: Path) -> Rehearsal:
    """Raise if the solutions fail."""
    solved = solved_cells(assignment)
    blank = rebuild(assignment, assignment.student_copy.encode())
    with ThreadPoolExecutor(2) as pool:
        try:
            solved_run = pool.submit(replace(runner, purpose="rehearsal").run_or_recall, solved, saved / "solved.json")
            blank_run = pool.submit(runner.run_or_recall, blank, saved / "blank.json")
            outcomes = result_of(solved_run)[0]
            try:
                check_solutions(assignment, solved, outcomes, runner)
            except ClassroomError:
                (saved / "solved.json").unlink(missing_ok=True)  # The remedy may be to install a package.
                raise
            blank_verdicts = judge_tests(blank, result_of(blank_run)[0], runner.limits)
        except BaseException:
            runner.cancelled.set()
            raise
    warnings = [
        f"Test {name} gives points to a blank notebook. A test must raise an error to fail; "
        "printing a complaint is not enough."
        for name, verdict in blank_verdicts.items()
        if verdict.points
    ]
    return Rehearsal(warnings, flaws(assignment, outcomes))


def is_loose(outcome: Outcome) -> bool:
    return outcome.error is not None and outcome.error.type == "LooseTask"


def flaws(assignment: Assignment, outcomes: list[Outcome]) -> list[str]:
    found = []
    for number, (cell, outcome) in enumerate(zip(assignment.cells, outcomes, strict=True), start=1):
        if outcome.error and is_loose(outcome):
            found.append(f"Cell {number} ({cell.name}): {outcome.error.message}")
        if (cell.kind == "code" or cell.role == "task") and (line := unknown_delimiter(cell.released_text)):
            found.append(
                f"Cell {number} holds {line!r}, which may open something that students must not see. Use nbgrader's "
                "standard delimiters, put your nbgrader_config.py beside the source, or reword the comment."
            )
    return found


def check_solutions(assignment: Assignment, cells: list[Cell], outcomes: list[Outcome], runner: Runner) -> None:
    faults, is_fatal = [], False
    for index, (origin, outcome) in enumerate(zip(assignment.cells, outcomes, strict=True)):
        if is_loose(outcome):
            continue
        if outcome.stop:
            fault = f"{runner.limits.explain(outcome.stop)} (--timeout and --memory raise the limits.)"
        elif outcome.error:
            fault = str(outcome.error)
            if outcome.error.type in ("FileNotFoundError", "ModuleNotFoundError"):
                fault += " (A file of your own must lie beside the source or below it, and be named in full."
                fault += " To use one from elsewhere, add --no-isolation.)" if runner.sandbox else ")"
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
