"""Run a submission and score its tests. A failed test is tried again, with the earlier slips mended."""

from dataclasses import dataclass, replace
from pathlib import Path

from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.grading.scoring.verdicts import Verdict, judge_tests
from pcalab_instructor.grading.scoring.work import has_any_work, is_attempted, later_changes, own_cells
from pcalab_instructor.grading.source.assignment import Assignment, Question, questions_of
from pcalab_instructor.grading.source.source_cell import SourceCell

NOT_ATTEMPTED = "Not attempted."


@dataclass(frozen=True)
class SecondTry:
    cells: list[Cell]
    replaced: dict[str, list[str]]  # For each test that gets one, the earlier tests whose answers were replaced.


def second_try(assignment: Assignment, cells: list[Cell], outcomes: list[Outcome], failed: set[str]) -> SecondTry:
    """Plan one run that serves all: after each failed question's tests comes its model answer."""
    replaced: dict[str, list[str]] = {}
    models: dict[SourceCell | None, list[Cell]] = {}
    slips: list[str] = []
    for question in questions_of(assignment):
        lost = [test for test in question.tests if test.name in failed]
        if slips:
            replaced |= {test.name: list(slips) for test in lost if is_attempted(test, question, cells)}
        if lost and question.answers:
            slips.append(lost[0].name)
            models[question.tests[-1]] = [Cell("code", answer.text, answer) for answer in question.answers]

    planned, to_come = [], set(replaced)
    for cell, outcome in zip(cells, outcomes, strict=True):
        if not to_come:
            break
        is_retried = cell.origin is not None and cell.origin.name in replaced
        would_only_stop_again = outcome.stop and not is_retried and cell.role != "answer"
        planned.append(replace(cell, text="") if would_only_stop_again else cell)
        planned += models.get(cell.origin, [])
        to_come -= {cell.origin.name} if cell.origin else set()
    return SecondTry(planned, replaced)


@dataclass(frozen=True)
class Run:
    outcomes: list[Outcome]
    verdicts: dict[str, Verdict]
    is_recalled: bool
    cut_short: list[str]  # the tests that reached a limit only at their second try


def run_submission(assignment: Assignment, cells: list[Cell], runner: Runner, saved: Path) -> Run:
    outcomes, is_recalled = runner.run_or_recall(cells, saved)
    verdicts = judge_tests(cells, outcomes, runner.limits)
    plan = second_try(assignment, cells, outcomes, {name for name, verdict in verdicts.items() if verdict.heading})
    cut_short = set()
    if plan.replaced:
        again, is_also_recalled = runner.run_or_recall(plan.cells, saved.parent / "second" / saved.name)
        is_recalled = is_recalled and is_also_recalled
        cut_short = (stopped(plan.cells, again) - stopped(cells, outcomes)) & plan.replaced.keys()
        second_verdicts = judge_tests(plan.cells, again, runner.limits)
        for name, slips in plan.replaced.items():
            first, second = verdicts[name], second_verdicts[name]
            if (second.points, second.is_final) > (first.points, first.is_final):
                # No detail: it could quote the model answer.
                verdicts[name] = replace(second, detail="", tried_with=tuple(slips))
    for question in questions_of(assignment):
        for test in question.tests:
            verdicts[test.name] = in_view_of_the_work(verdicts[test.name], question, cells)
    return Run(outcomes, verdicts, is_recalled, sorted(cut_short))


def in_view_of_the_work(verdict: Verdict, question: Question, cells: list[Cell]) -> Verdict:
    """A blank answer needs no marker. Even a known mistake does, if it may come from the order of the cells."""
    if not verdict.heading:
        return verdict
    if not has_any_work(question, cells):
        is_wrong_by_deleting = verdict.is_final and own_cells(question, cells)  # as where a line was uncommented
        return verdict if is_wrong_by_deleting else replace(verdict, heading=NOT_ATTEMPTED, detail="", is_final=True)
    if later_changes(question, cells):
        return replace(verdict, is_changed_later=True, is_final=False)
    return verdict


def stopped(cells: list[Cell], outcomes: list[Outcome]) -> set[str]:
    return {cell.origin.name for cell, outcome in zip(cells, outcomes, strict=True) if cell.origin and outcome.stop}
