"""Where each student has their own data, check that the name which drew it is theirs."""

from collections import Counter
from collections.abc import Iterator

from pcalab.exercises.own_data import letters_of
from pcalab.instructor.grading.collecting.enrolment import is_called
from pcalab.instructor.grading.collecting.roster import Roster
from pcalab.instructor.grading.collecting.submissions import Submission
from pcalab.instructor.grading.scoring.tries import Run


def names_used(submission: Submission, run: Run) -> list[str]:
    """Return what `me` was in each test that follows the cell which asks for it, if any of those was attempted."""
    start = next((i for i, cell in enumerate(submission.cells) if cell.origin and cell.origin.asks_for_a_name), None)
    later = list(zip(submission.cells, run.outcomes, strict=True))[start:] if start is not None else []
    if not any(cell.is_students and cell.has_work for cell, _ in later[1:]):
        return []
    return list(dict.fromkeys(outcome.me for cell, outcome in later if cell.role == "test" and not outcome.stop))


def doubts_about_names(
    submissions: list[Submission], runs: dict[str, Run], roster: Roster | None
) -> Iterator[tuple[str, str]]:
    """Yield each student whose table may not be their own, with the reason."""
    used = {each.student: names_used(each, runs[each.student]) for each in submissions if each.student in runs}
    users = Counter(name for names in used.values() for name in set(map(letters_of, names)))
    members = roster.members if roster else []
    for student, names in used.items():
        own = [member for member in members if member.submission and member.submission.student == student]
        for name in names:
            if any(is_called(member, name) for member in own) and letters_of(name):
                continue
            others = [member.name for member in members if is_called(member, name)]
            if not letters_of(name):
                yield student, "me is blank, or its cell has an error, so no table of their own was drawn."
            elif own and others:
                yield student, f"me is {name!r}, which is the name of another student, {others[0]}."
            elif own:
                yield student, f"me is {name!r}, and the roster has this student as {own[0].name}."
            elif users[letters_of(name)] > 1:
                yield student, f"me is {name!r}, which draws the same table as another student's."
