"""Run a source among the files beside it, to learn which are the students' and which are held back."""

import os
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Literal

from pcalab.files.companions import code_of, files_below, is_imported, is_spelled, named_in_code
from pcalab.files.links import linked_in_markdown
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.rebuilding.rebuild import Cell, solved_cells
from pcalab_instructor.grading.running.limits import MB
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.grading.scoring.verdicts import judge_tests
from pcalab_instructor.grading.source.assignment import Assignment, Files
from pcalab_instructor.grading.source.source_cell import SourceCell

LARGEST_TOTAL_MB = 500
MOST_FILES = 5000
Part = Literal["given", "solution", "hidden"]  # of the source: what students see, a model answer, or a hidden test


@dataclass
class Facts:
    """What is known about one file beside the source."""

    is_linked: bool = False  # by the text that students see
    named_by: set[Part] = field(default_factory=set)
    opened_by: set[Part] = field(default_factory=set)
    is_written: bool = False  # The source makes it, so the copy that lies there is left from a run of the solutions.
    is_input_of: set[SourceCell] = field(default_factory=set)  # A model answer reads it while these cells run.


def is_for_students(name: str, facts: Facts, handout: str) -> bool:
    """The rule that docs/grading.md gives as a table."""
    if facts.is_linked or "given" in facts.opened_by:
        return True
    if "given" in facts.named_by:
        is_read_only_by_hidden_tests = facts.opened_by == {"hidden"} and not facts.is_input_of
        return not is_read_only_by_hidden_tests
    return bool(facts.is_input_of) and is_mentioned(name, handout)


def is_mentioned(name: str, text: str) -> bool:
    """As in "read each file in sites/", or "lakes.csv is in the data folder"."""
    path = PurePosixPath(name)
    return any(is_spelled(each, text) for each in (name, path.name, f"{path.parent}/"))


def with_its_files(runner: Runner, saved: Path) -> Runner:
    """Return the runner with an assignment that knows which files it hands out, and which it holds back."""
    assignment = runner.assignment
    text = "\n".join(cell.text for cell in assignment.cells)
    beside = list(files_below(assignment.path.parent, assignment.off_limits, text))
    if not beside:
        return runner
    written_down = facts_in_the_text(assignment, beside)
    contents = read_files(assignment, beside, set(written_down))
    outcomes = trial(runner, contents, set(), saved / "survey-all.json")
    facts = with_openings(assignment, outcomes, beside)

    # A given cell that reads raw/*.csv also opens raw/key.csv, which a hidden test reads. Whether the given cell
    # needs that file is shown by a second trial, in which only the tests have it.
    keys = {name for name in contents if name in facts and may_be_a_key(facts[name])}
    is_swept_up = any(facts[name].opened_by - {"hidden"} for name in keys)
    if is_swept_up or (keys and has_failed(runner, outcomes)):
        outcomes = trial(runner, contents, keys, saved / "survey-without-keys.json")
        if not has_failed(runner, outcomes) and keys.isdisjoint(wanted_outside_tests(assignment, outcomes)):
            facts = with_openings(assignment, outcomes, beside)
            for name in keys:
                facts[name].opened_by.discard("given")
    return replace(runner, assignment=replace(assignment, files=sorted_files(assignment, facts, contents)))


def may_be_a_key(facts: Facts) -> bool:
    is_used_by_hidden_tests = "hidden" in facts.named_by | facts.opened_by
    return is_used_by_hidden_tests and not (facts.is_linked or facts.is_written or facts.named_by - {"hidden"})


def trial(runner: Runner, contents: dict[str, bytes], keys: set[str], saved: Path) -> list[Outcome]:
    """Run the solutions among all the files. The keys are there only while a test runs."""
    files = Files({name: contents[name] for name in contents.keys() - keys}, {name: contents[name] for name in keys})
    surveyor = replace(runner, assignment=replace(runner.assignment, files=files), purpose="survey")
    return surveyor.run_or_recall(solved_cells(runner.assignment), saved)[0]


def has_failed(runner: Runner, outcomes: list[Outcome]) -> bool:
    verdicts = judge_tests(solved_cells(runner.assignment), outcomes, runner.limits)
    return any(verdict.heading for verdict in verdicts.values())


def wanted_outside_tests(assignment: Assignment, outcomes: list[Outcome]) -> set[str]:
    pairs = zip(assignment.cells, outcomes, strict=True)
    return {each.name for cell, outcome in pairs if cell.role not in ("test", "staff") for each in outcome.openings}


def facts_in_the_text(assignment: Assignment, beside: list[str]) -> dict[str, Facts]:
    """Python reports no opening by a library that is written in C, so the names in the code count too."""
    facts: dict[str, Facts] = defaultdict(Facts)
    code = [cell for cell in assignment.cells if cell.kind == "code"]
    prose = [cell for cell in assignment.cells if cell.kind == "markdown"]
    for name in linked_in_markdown([cell.released_text for cell in prose], beside):
        facts[name].is_linked = True
    # A lesson's files reach its learners through `start`, for which a comment counts.
    for name in named_in_code([cell.released_text for cell in code], beside, mentions=assignment.is_lesson):
        facts[name].named_by.add("given")
    for answer in (cell for cell in code if cell.role == "answer"):
        for name in named_in_code([answer.text], beside, mentions=False):
            facts[name].named_by.add("solution")
            facts[name].is_input_of.add(answer)
    named = named_in_code([cell.text for cell in code], beside)
    for name in (named | linked_in_markdown([cell.text for cell in prose], beside)) - facts.keys():
        facts[name].named_by.add("hidden")
    return facts


def with_openings(assignment: Assignment, outcomes: list[Outcome], beside: list[str]) -> dict[str, Facts]:
    """Return the facts in the text, together with those that a trial has shown."""
    facts, cells, names = facts_in_the_text(assignment, beside), solved_cells(assignment), set(beside)
    for index, (origin, outcome) in enumerate(zip(assignment.cells, outcomes, strict=True)):
        for opening in (each for each in outcome.openings if each.name in names):
            file = facts[opening.name]
            if opening.is_created and not file.opened_by:
                file.is_written = True
            # A test may call an answer, which may call a given function. There is one part for each of those calls.
            parts = [part_at(cells[place], line) for place, line in opening.frames or [(index, 0)]]
            if assignment.is_lesson:
                parts = ["given"]
            file.opened_by.add("hidden" if "hidden" in parts else parts[-1])
            if "solution" in parts:
                file.is_input_of.add(origin)
    return facts


def part_at(cell: Cell, line: int) -> Part:
    assert cell.origin
    secret: Part = "solution" if cell.role == "answer" else "hidden"
    marks = [re.findall(r"(BEGIN|END) (?:SOLUTION|HIDDEN TESTS)", text) for text in cell.code.split("\n")]
    if cell.origin.is_for_staff or (cell.role == "answer" and not any(marks)):
        return secret
    if not line or cell.code.startswith("%%"):  # In a thread, or under a cell magic, the line is not known.
        return secret if any(marks) else "given"
    above = [mark for found in marks[:line] for mark in found]
    return secret if above[-1:] == ["BEGIN"] else "given"


def sorted_files(assignment: Assignment, facts: dict[str, Facts], contents: dict[str, bytes]) -> Files:
    used = {name: facts[name] for name in sorted(contents) if name in facts and not facts[name].is_written}
    handout = "\n".join(cell.released_text for cell in assignment.cells)
    handed_out: set[str] = set()
    modules = ""
    # A module that is handed out may import or name further files.
    while new := {
        name
        for name in used.keys() - handed_out
        if is_for_students(name, used[name], handout + modules) or is_imported(name, modules)
    }:
        handed_out |= new
        modules = "\n".join(["", *code_of(assignment.path.parent, handed_out)])
    held_back = [name for name in used if name not in handed_out]
    return Files(
        {name: contents[name] for name in sorted(handed_out)},
        {name: contents[name] for name in held_back},
        {cell: {name for name in held_back if cell in used[name].is_input_of} for cell in assignment.cells},
    )


def read_files(assignment: Assignment, beside: list[str], named: set[str]) -> dict[str, bytes]:
    """Read the named files, and of the others as many as there is room for, the nearest and smallest first."""
    folder, room, contents = assignment.path.parent, LARGEST_TOTAL_MB * MB, {}
    sizes = {name: (folder / name).stat().st_size for name in beside}
    if sum(sizes[name] for name in named) > room:
        raise ClassroomError(
            f"The files that {assignment.path.name} names come to more than {LARGEST_TOTAL_MB} MB, and each "
            "submission needs its own copy. Use smaller data, or an absolute path with --no-isolation."
        )
    for name in sorted(beside, key=lambda name: (name not in named, name.count("/"), sizes[name]))[:MOST_FILES]:
        if name in named or (sizes[name] <= room and os.access(folder / name, os.R_OK)):
            contents[name] = (folder / name).read_bytes()
            room -= sizes[name]
    return contents
