"""Run a submission and score its tests. A failed test gets a second try, with the model answer for an earlier slip."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from pcalab.instructor.grading.rebuilding.rebuild import Cell
from pcalab.instructor.grading.rebuilding.scopes import answered_names, names_in, parsed
from pcalab.instructor.grading.running.messages import Outcome
from pcalab.instructor.grading.running.runner import Runner
from pcalab.instructor.grading.scoring.verdicts import Verdict, judge_tests
from pcalab.instructor.grading.source.assignment import Assignment
from pcalab.instructor.grading.source.source_cell import SourceCell


@dataclass(eq=False)
class Question:
    """Answer cells, with the tests that follow them."""

    answers: list[SourceCell] = field(default_factory=list)
    tests: list[SourceCell] = field(default_factory=list)


def questions_of(assignment: Assignment) -> list[Question]:
    found = [Question()]
    for cell in assignment.cells:
        if cell.role == "answer" and cell.kind == "code":
            if found[-1].tests:
                found.append(Question())
            found[-1].answers.append(cell)
        elif cell.role == "test":
            found[-1].tests.append(cell)
    return [question for question in found if question.tests]


def own_code(question: Question, cells: list[Cell]) -> list[str]:
    """Return the code that the student wrote for the question: in its cells, and in others since the last test."""
    last = max(index for index, cell in enumerate(cells) if cell.origin in question.tests)
    earlier_tests = [
        i for i, cell in enumerate(cells[:last]) if cell.role == "test" and cell.origin not in question.tests
    ]
    first = max(earlier_tests, default=-1) + 1
    return [
        cell.text.strip()
        for index, cell in enumerate(cells[:last])
        if cell.origin in question.answers or (cell.origin is None and index >= first)
        if cell.is_runnable and not cell.is_untouched
    ]


def is_attempted(test: SourceCell, question: Question, cells: list[Cell]) -> bool:
    """Whether the student's code for the question sets something that this test looks at."""
    asked = {name for answer in question.answers for name in answered_names(answer.text)}
    given = {name for code in own_code(question, cells) for name in answered_names(code)}
    return bool(asked & given & names_in(parsed(test.text)))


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
