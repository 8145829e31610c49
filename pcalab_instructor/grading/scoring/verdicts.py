"""Turn what happened in a cell into points, and into words that give no hidden test away."""

import re
from dataclasses import dataclass, replace

from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.messages import Fault, Outcome

UNFINISHED = "The test found no result. Your answer stops early, needs one that does, or stands outside its cell."
LEFTOVER_RAISE = "The line `raise NotImplementedError()` is still there."


@dataclass(frozen=True)
class Verdict:
    points: float
    heading: str = ""  # The same for all who made the same mistake; empty for full marks.
    detail: str = ""
    tried_with: tuple[str, ...] = ()  # The earlier questions whose model answers stood in, if that earned more.
    is_changed_later: bool = False  # by a cell further down
    is_final: bool = True  # False if points are lost, and neither a blank nor a known mistake explains it
    letters: tuple[str, ...] = ()  # The student's option in each lettered question that the test judged, or "".


def judge_tests(cells: list[Cell], outcomes: list[Outcome], limits: Limits) -> dict[str, Verdict]:
    tests = {cell.origin.name: index for index, cell in enumerate(cells) if cell.origin and cell.role == "test"}
    return {name: judge(cells, index, outcomes[index], limits) for name, index in tests.items()}


def judge(cells: list[Cell], index: int, outcome: Outcome, limits: Limits) -> Verdict:
    return replace(score(cells, index, outcome, limits), letters=tuple(outcome.letters))


def score(cells: list[Cell], index: int, outcome: Outcome, limits: Limits) -> Verdict:
    """Score the test cell at index. Unlike nbgrader, ignore warnings, and take a final False for a failure."""
    origin = cells[index].origin
    assert origin
    if outcome.stop or outcome.error:
        credit = outcome.error.credit if outcome.error and outcome.error.is_mistake and not outcome.stop else 0
        points = round(origin.points * credit, 2) if 0 < credit <= 1 else 0
        is_known = bool(outcome.error and outcome.error.is_mistake and outcome.error.is_known and not outcome.stop)
        return Verdict(points, *explain(cells, index, outcome, limits), is_final=is_known)
    if outcome.value is False:
        return Verdict(0, "The test came out false.", is_final=False)
    if outcome.value is None or outcome.value is True or outcome.value == origin.points:
        return Verdict(origin.points)
    if 0 <= outcome.value < origin.points:  # nbgrader's convention for partial credit.
        heading = "Only part of the test passed." if outcome.value else "The test gave no credit."
        return Verdict(outcome.value, heading, is_final=outcome.value > 0)
    return Verdict(0, f"The test ended in a number that is no score between 0 and {origin.points:g}.", is_final=False)


def explain(cells: list[Cell], index: int, outcome: Outcome, limits: Limits) -> tuple[str, str]:
    """Return a heading and a detail for a cell that failed or was stopped."""
    error = outcome.error or Fault("", "", is_mistake=False, frames=[])
    frames = frames_of(cells, error)
    in_own_code = bool(frames) and is_own_line(cells, *frames[-1])
    if outcome.stop:
        return limits.explain(outcome.stop), quote(*frames[-1]) if in_own_code else ""
    if found_no_answer(cells, error):
        return UNFINISHED, ""

    # Without a frame to go by, assume the worst.
    is_hidden = any(is_hidden_line(*frame) for frame in frames or [(cells[index], len(cells[index].code))])
    if error.is_mistake:
        heading, _, rest = error.message.partition("\n")
        return heading or "A test failed.", own_crash(cells, error.cause) if is_hidden else rest.strip()
    if error.type == "NotImplementedError" and frames and frames[-1][0].role == "answer":
        return LEFTOVER_RAISE, quote(*frames[-1])
    if in_own_code:
        return f"Your code raised {error.type}.", own_crash(cells, error)
    if cells[index].role == "test" and is_in_the_handout(error.undefined_name, cells[:index]):
        advice = "Either you gave it another name, or its cell stopped with an error."
        return f"The test needs {error.undefined_name}, which is not defined. {advice}", ""
    if is_hidden:
        return "A hidden test failed.", ""
    place = f"{source_line(*frames[-1])}\n" if frames else ""
    what = "A visible test failed" if cells[index].role == "test" else "A given cell failed"
    return f"{what} with {error.type}.", place + str(error)


def found_no_answer(cells: list[Cell], error: Fault) -> bool:
    """Whether the error comes from a stub that the student has not filled in."""
    frames = frames_of(cells, error)
    is_in_a_stub = bool(frames) and frames[-1][0].role == "answer" and not frames[-1][0].has_work
    return error.is_blank or (error.type == "NotImplementedError" and is_in_a_stub)


def frames_of(cells: list[Cell], error: Fault) -> list[tuple[Cell, int]]:
    return [(cells[index], line) for index, line in error.frames if index < len(cells)]


def own_crash(cells: list[Cell], error: Fault | None) -> str:
    """Return the place and the error if it arose in the student's own code, and otherwise nothing."""
    if error and (frames := frames_of(cells, error)) and is_own_line(cells, *frames[-1]):
        return f"{quote(*frames[-1])}\n{error}"
    return ""


def is_in_the_handout(name: str, cells: list[Cell]) -> bool:
    handout = "\n".join(cell.origin.released_text for cell in cells if cell.origin)
    return name in re.findall(r"\w+", handout)


def is_hidden_line(cell: Cell, line: int) -> bool:
    """Tell whether the line is in a hidden region or after one, where it can handle hidden values."""
    if cell.origin and cell.origin.is_for_staff:
        return True
    before, marker, _ = cell.code.partition("BEGIN HIDDEN TESTS")
    # A cell magic renumbers the lines below it.
    return cell.role == "test" and bool(marker) and (line > before.count("\n") or before.startswith("%%"))


def is_own_line(cells: list[Cell], cell: Cell, line: int) -> bool:
    """Tell whether the student wrote the line. A checking helper can sit in a cell that students may edit."""
    if cell.role not in ("added", "plain"):
        return cell.role == "answer"
    given = (each.origin.text for each in cells if each.origin and each.role != "answer" and each.kind == "code")
    return not any(source_line(cell, line) in map(str.strip, text.split("\n")) for text in given)


def source_line(cell: Cell, line: int) -> str:
    return "".join(cell.code.split("\n")[line - 1 : line]).strip()[:500]


def quote(cell: Cell, line: int) -> str:
    blank_lines = cell.text.count("\n") - cell.code.count("\n")
    return f"Cell {cell.number} of your notebook, line {line + blank_lines}:\n    {source_line(cell, line)}"
