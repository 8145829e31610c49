"""Run a source among the files beside it, to learn which are the students' and which are held back."""

import os
import re
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Literal, NamedTuple

from pcalab.files.companions import code_of, files_below, is_imported, is_spelled, named_in_code
from pcalab.files.links import linked_in_markdown
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.rebuilding.rebuild import Cell, solved_cells
from pcalab_instructor.grading.running.limits import MB
from pcalab_instructor.grading.running.messages import Opening, Outcome
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.grading.scoring.verdicts import judge_tests
from pcalab_instructor.grading.source.assignment import Assignment, Files
from pcalab_instructor.grading.source.source_cell import SourceCell

LARGEST_TOTAL_MB = 500
MOST_FILES = 5000
Opener = Literal["given", "solution", "hidden"]


class Uses(NamedTuple):
    opened: dict[Opener, set[str]]
    inputs: dict[SourceCell, set[str]]  # what the model answers read while each cell runs
    products: set[str]  # what the source writes


class Names(NamedTuple):
    """What the source says about the files, before it is run."""

    linked: set[str]  # by the text that students see
    given: set[str]  # named by the code that students see
    anywhere: set[str]  # named or linked by any cell, with its solutions and hidden tests


def names_in(assignment: Assignment, beside: list[str]) -> Names:
    code = [cell for cell in assignment.cells if cell.kind == "code"]
    prose = [cell for cell in assignment.cells if cell.kind == "markdown"]
    return Names(
        linked_in_markdown([cell.released_text for cell in prose], beside),
        # A lesson's files reach its learners through `start`, for which a comment counts.
        named_in_code([cell.released_text for cell in code], beside, mentions=assignment.is_lesson),
        named_in_code([cell.text for cell in code], beside) | linked_in_markdown([cell.text for cell in prose], beside),
    )


def with_its_files(runner: Runner, saved: Path) -> Runner:
    assignment = runner.assignment
    text = "\n".join(cell.text for cell in assignment.cells)
    beside = list(files_below(assignment.path.parent, assignment.off_limits, text))
    if not beside:
        return runner
    names, cells = names_in(assignment, beside), solved_cells(assignment)
    contents = read_files(assignment, beside, names.anywhere | names.given | names.linked)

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
    by_answers = named_in_code(
        [cell.text for cell in assignment.cells if is_code_answer(cell)], contents, mentions=False
    )
    keys = (names.anywhere | uses.opened["hidden"]) - names.linked - names.given - by_answers - uses.products
    # A given cell's glob may have swept up a key. If the source does as well without them, they stay keys.
    if keys & (uses.opened["given"] | uses.opened["solution"]) or (keys and has_failed(outcomes)):
        outcomes = survey(keys, "without-keys")
        given = [outcome for cell, outcome in zip(cells, outcomes, strict=True) if cell.role not in ("test", "staff")]
        if not has_failed(outcomes) and not any(each.name in keys for outcome in given for each in outcome.openings):
            uses = uses_in(assignment, cells, outcomes, contents)
            uses.opened["given"] -= keys
    return replace(runner, assignment=replace(assignment, files=sorted_files(assignment, uses, contents, names)))


def is_code_answer(cell: SourceCell) -> bool:
    return cell.role == "answer" and cell.kind == "code"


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
        inputs[origin] = named_in_code([origin.text], contents, mentions=False) if is_code_answer(origin) else set()
        for opening in (each for each in outcome.openings if each.name in contents):
            if opening.is_created and not any(opening.name in names for names in opened.values()):
                products.add(opening.name)  # What lies there is left from a run of the solutions.
            openers: list[Opener] = ["given"] if assignment.is_lesson else openers_of(opening, cells, index)
            opened["hidden" if "hidden" in openers else openers[-1]].add(opening.name)
            if "solution" in openers:
                inputs[origin].add(opening.name)
    return Uses(opened, inputs, products)


def sorted_files(assignment: Assignment, uses: Uses, contents: dict[str, bytes], names: Names) -> Files:
    opened, inputs, products = uses
    read_by_solutions = opened["solution"].union(*inputs.values())
    read_by_hidden_tests_alone = opened["hidden"] - opened["given"] - read_by_solutions
    # Python reports no opening by a library written in C, so a name in the students' code counts too.
    needed = opened["given"] | (names.given - read_by_hidden_tests_alone)
    code = [cell.released_text for cell in assignment.cells if cell.kind == "code"]
    new = needed
    while modules := code_of(assignment.path.parent, new):  # A module may have been imported first by a hidden line.
        new = {name for name in contents if is_imported(name, "\n".join(modules))} - needed
        needed, code = needed | new, code + modules
    needed |= named_in_code(code, read_by_solutions, mentions=False)

    text = "\n".join([*(cell.released_text for cell in assignment.cells), *code])
    # The students' own code needs a file that the question tells them about, if the model answer reads it.
    needed |= {name for name in read_by_solutions if is_pointed_at(name, text)}
    handed_out = (needed | names.linked) - products
    held_back = names.anywhere.union(*opened.values()) - handed_out - products
    return Files(
        {name: contents[name] for name in sorted(handed_out)},
        {name: contents[name] for name in sorted(held_back)},
        {origin: used & held_back for origin, used in inputs.items()},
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
