"""Run one submission, and score its tests."""

from dataclasses import dataclass, replace
from pathlib import Path

from pcalab.instructor.grading.rebuilding.questions import second_try
from pcalab.instructor.grading.rebuilding.rebuild import Cell
from pcalab.instructor.grading.running.messages import Outcome
from pcalab.instructor.grading.running.runner import Runner
from pcalab.instructor.grading.scoring.verdicts import Verdict, judge_tests
from pcalab.instructor.grading.source.assignment import Assignment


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
    cut_short = []
    if plan.replaced:
        again, is_also_recalled = runner.run_or_recall(plan.cells, saved.parent / "second" / saved.name)
        is_recalled = is_recalled and is_also_recalled
        for name, verdict in judge_tests(plan.cells, again, runner.limits).items():
            if name in plan.replaced and verdict.points > verdicts[name].points:
                # No detail: it could quote the model answer.
                verdicts[name] = replace(verdict, detail="", tried_with=tuple(plan.replaced[name]))
        cut_short = sorted((stopped(plan.cells, again) - stopped(cells, outcomes)) & plan.replaced.keys())
    return Run(outcomes, verdicts, is_recalled, cut_short)


def stopped(cells: list[Cell], outcomes: list[Outcome]) -> set[str]:
    return {cell.origin.name for cell, outcome in zip(cells, outcomes, strict=True) if cell.origin and outcome.stop}
