"""Run a submission and score its tests. A failed test is tried again, elsewhere and with earlier slips mended."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import takewhile
from pathlib import Path

from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.rebuilding.scopes import answered_names, imported_names, names_in, parsed
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.grading.scoring.places import at_other_places
from pcalab_instructor.grading.scoring.verdicts import NOT_ATTEMPTED, Verdict, judge, judge_tests
from pcalab_instructor.grading.source.assignment import Assignment, Question, questions_of
from pcalab_instructor.grading.source.lesson import checked_in
from pcalab_instructor.grading.source.source_cell import SourceCell

UNFINISHED = "The test found no result. Your answer stops early, needs one that does, or stands outside its cell."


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


def code_elsewhere(question: Question, cells: list[Cell]) -> str:
    """Return the student's own cells that mention what the question asks for, wherever they stand."""
    asked = {name for answer in question.answers for name in answered_names(answer.text)}
    own = [cell.text.strip() for cell in cells if cell.origin is None and cell.is_runnable]
    return "\n\n".join(text for text in own if asked & (answered_names(text) | names_in(parsed(text))))


def work_beside(question: Question, cells: list[Cell]) -> str:
    """Return what is in the cells that the student added directly above or below the question's own."""
    places = [index for index, cell in enumerate(cells) if cell.origin in question.answers]
    runs = [run for index in places for run in (reversed(cells[:index]), cells[index + 1 :])]
    added = [cell for run in runs for cell in takewhile(lambda cell: cell.origin is None, run)]
    return "\n\n".join(cell.text.strip() for cell in cells if cell in added and cell.has_work)


def is_attempted(test: SourceCell, question: Question, cells: list[Cell]) -> bool:
    """Whether the student's code for the question sets something that this test looks at."""
    asked = {name for answer in question.answers for name in answered_names(answer.text)}
    given = {name for code in own_code(question, cells) for name in answered_names(code)}
    return bool(asked & given & names_in(parsed(test.text)))


def has_any_work(question: Question, cells: list[Cell]) -> bool:
    """Whether the student did anything for the question, in its cells or anywhere else."""
    asked = {name for answer in question.answers for name in answered_names(answer.text)}
    asked -= {name for answer in question.answers for name in imported_names(parsed(answer.text))}
    for cell in (cell for cell in cells if cell.is_students and cell.has_work):
        is_own_cell = cell.origin is None and cell.is_runnable
        if cell.origin in question.answers or not question.answers:
            return True
        if is_own_cell and any(
            asked & answered_names(cell.text) & names_in(parsed(test.text)) for test in question.tests
        ):
            return True
        if is_own_cell and any(test.name in checked_in(cell.text) for test in question.tests):
            return True
    return bool(work_beside(question, cells))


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

    def failed() -> set[str]:
        return {name for name, verdict in verdicts.items() if verdict.heading}

    def better_verdicts(plan: list[Cell], kind: str, names: Collection[str]) -> Iterator[tuple[str, Verdict]]:
        nonlocal is_recalled
        again, is_also_recalled = runner.run_or_recall(plan, saved.parent / kind / saved.name)
        is_recalled = is_recalled and is_also_recalled
        cut_short.update((stopped(plan, again) - stopped(cells, outcomes)) & set(names))
        for index, cell in enumerate(plan):
            if cell.origin and cell.role == "test" and (name := cell.origin.name) in names:
                verdict = judge(plan, index, again[index], runner.limits)
                if (verdict.points, verdict.is_final) > (verdicts[name].points, verdicts[name].is_final):
                    yield name, verdict

    cut_short: set[str] = set()
    questions = questions_of(assignment)
    attempted = {test.name for each in questions if has_any_work(each, cells) for test in each.tests}
    movable = (failed() & attempted) - stopped(cells, outcomes)
    if moved := at_other_places(assignment, without_stops(cells, outcomes), movable):
        for name, verdict in better_verdicts(moved, "moved", movable):
            verdicts[name] = verdict
    plan = second_try(assignment, cells, outcomes, failed())
    for name, verdict in better_verdicts(plan.cells, "second", plan.replaced) if plan.replaced else []:
        # No detail: it could quote the model answer.
        verdicts[name] = replace(verdict, detail="", tried_with=tuple(plan.replaced[name]))
    for name in failed():
        if name not in attempted:
            verdicts[name] = replace(verdicts[name], is_final=True)
        elif verdicts[name].heading == NOT_ATTEMPTED:
            verdicts[name] = replace(verdicts[name], heading=UNFINISHED, is_final=False)
    return Run(outcomes, verdicts, is_recalled, sorted(cut_short))


def without_stops(cells: list[Cell], outcomes: list[Outcome]) -> list[Cell]:
    return [replace(cell, text="") if outcome.stop else cell for cell, outcome in zip(cells, outcomes, strict=True)]


def stopped(cells: list[Cell], outcomes: list[Outcome]) -> set[str]:
    return {cell.origin.name for cell, outcome in zip(cells, outcomes, strict=True) if cell.origin and outcome.stop}
