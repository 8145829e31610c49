"""Run a source among the files beside it, to learn which are the students' and which are held back."""

import os
import re
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Literal, NamedTuple

from pcalab.files.companions import code_of, files_below, is_imported, is_spelled, named_in
from pcalab.instructor.grading import ClassroomError
from pcalab.instructor.grading.rebuilding.rebuild import Cell, solved_cells
from pcalab.instructor.grading.running.limits import MB
from pcalab.instructor.grading.running.messages import Opening, Outcome
from pcalab.instructor.grading.running.runner import Runner
from pcalab.instructor.grading.scoring.verdicts import judge_tests
from pcalab.instructor.grading.source.assignment import Assignment, Files
from pcalab.instructor.grading.source.source_cell import SourceCell

LARGEST_TOTAL_MB = 500
MOST_FILES = 5000
Opener = Literal["given", "solution", "hidden"]


class Uses(NamedTuple):
    opened: dict[Opener, set[str]]
    inputs: dict[SourceCell, set[str]]  # what the model answers read while each cell runs
    products: set[str]  # what the source writes


def with_its_files(runner: Runner, saved: Path) -> Runner:
    assignment = runner.assignment
    beside = list(files_below(assignment.path.parent, assignment.off_limits))
    if not beside:
        return runner
    shown = named_in("\n".join(cell.released_text for cell in assignment.cells), beside)
    named = named_in("\n".join(cell.text for cell in assignment.cells), beside)
    by_answers = named_in("\n".join(cell.text for cell in assignment.cells if cell.role == "answer"), beside)
    contents, cells = read_files(assignment, beside, named), solved_cells(assignment)

    def survey(keys: set[str], label: str) -> list[Outcome]:
        files = Files(
            {name: contents[name] for name in contents.keys() - keys}, {name: contents[name] for name in keys}
        )
        surveyor = replace(runner, assignment=replace(assignment, files=files), purpose="survey")
        return surveyor.run_or_recall(cells, saved / f"survey-{label}.json")[0]

    def has_failed(outcomes: list[Outcome]) -> bool:
        return any(verdict.heading for verdict in judge_tests(cells, outcomes, runner.limits).values())

    outcomes = survey(set(), "all")
    uses = uses_in(assignment, cells, outcomes, contents)
    keys = (named | uses.opened["hidden"]) - shown - by_answers - uses.products
    # A given cell's glob may have swept up a key. If the source does as well without them, they stay keys.
    if keys & (uses.opened["given"] | uses.opened["solution"]) or (keys and has_failed(outcomes)):
        outcomes = survey(keys, "without-keys")
        given = [outcome for cell, outcome in zip(cells, outcomes, strict=True) if cell.role not in ("test", "staff")]
        if not has_failed(outcomes) and not any(each.name in keys for outcome in given for each in outcome.openings):
            uses = uses_in(assignment, cells, outcomes, contents)
            uses.opened["given"] -= keys
    return replace(runner, assignment=replace(assignment, files=sorted_files(assignment, uses, contents, shown, named)))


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


def uses_in(assignment: Assignment, cells: list[Cell], outcomes: list[Outcome], contents: dict[str, bytes]) -> Uses:
    opened: dict[Opener, set[str]] = {"given": set(), "solution": set(), "hidden": set()}
    inputs, products = {}, set()
    for index, (origin, outcome) in enumerate(zip(assignment.cells, outcomes, strict=True)):
        inputs[origin] = named_in(origin.text, contents) if origin.role == "answer" else set()
        for opening in (each for each in outcome.openings if each.name in contents):
            if opening.is_created and not any(opening.name in names for names in opened.values()):
                products.add(opening.name)  # What lies there is left from a run of the solutions.
            openers: list[Opener] = ["given"] if assignment.is_lesson else openers_of(opening, cells, index)
            opened["hidden" if "hidden" in openers else openers[-1]].add(opening.name)
            if "solution" in openers:
                inputs[origin].add(opening.name)
    return Uses(opened, inputs, products)


def sorted_files(
    assignment: Assignment, uses: Uses, contents: dict[str, bytes], shown: set[str], named: set[str]
) -> Files:
    opened, inputs, products = uses
    handed_out = shown | opened["given"]
    new, text = handed_out, "\n".join(cell.released_text for cell in assignment.cells)
    while code := code_of(assignment.path.parent, new):  # A module may have been imported first by a hidden line.
        new = {name for name in contents if is_imported(name, code)} - handed_out
        handed_out, text = handed_out | new, f"{text}\n{code}"
    handed_out |= {name for name in opened["solution"] if is_pointed_at(name, text)}
    held_back = named.union(*opened.values()) - handed_out - products
    return Files(
        {name: contents[name] for name in sorted(handed_out - products)},
        {name: contents[name] for name in sorted(held_back)},
        {origin: names & held_back for origin, names in inputs.items()},
        sorted(
            (opened["hidden"] & handed_out) - products - opened["given"].union(opened["solution"], *inputs.values())
        ),
    )


def is_pointed_at(name: str, text: str) -> bool:
    """As in "read each file in sites/", or "lakes.csv is in the data folder"."""
    path = PurePosixPath(name)
    return any(is_spelled(each, text) for each in (name, path.name, f"{path.parent}/"))


def openers_of(opening: Opening, cells: list[Cell], index: int) -> list[Opener]:
    """Return whose each line on the stack was, outermost first."""
    return [opener_at(cells[place], line) for place, line in opening.frames or [(index, 0)]]


def opener_at(cell: Cell, line: int) -> Opener:
    assert cell.origin
    secret: Opener = "solution" if cell.role == "answer" else "hidden"
    marks = [re.findall(r"(BEGIN|END) (?:SOLUTION|HIDDEN TESTS)", text) for text in cell.code.split("\n")]
    if cell.origin.is_for_staff or (cell.role == "answer" and not any(marks)):
        return secret
    if not line or cell.code.startswith("%%"):  # In a thread, or under a cell magic, the line is not known.
        return secret if any(marks) else "given"
    above = [mark for found in marks[:line] for mark in found]
    return secret if above[-1:] == ["BEGIN"] else "given"
