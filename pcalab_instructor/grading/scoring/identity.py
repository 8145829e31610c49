"""Where each student has their own data, check that what they typed for `me` is theirs."""

import re
from collections.abc import Iterator

from pcalab.exercises.machinery.answers import plain
from pcalab.exercises.own_data import letters_of
from pcalab_instructor.grading.collecting.enrolment import spellings, spellings_of
from pcalab_instructor.grading.collecting.roster import Member, Roster, spelling
from pcalab_instructor.grading.collecting.submissions import Submission
from pcalab_instructor.grading.scoring.tries import Run

Typed = dict[str, list[str]]  # what each student typed for `me`

UNCHECKED = (
    "The roster does not hold what most students typed for `me`, so it cannot show whose table each of them used. "
    "To have that checked, give a roster with a column of student numbers or logins."
)


def names_used(submission: Submission, run: Run) -> list[str]:
    """Return what `me` was in each test that follows the cell which asks for it, if any of those was attempted."""
    start = next((i for i, cell in enumerate(submission.cells) if cell.origin and cell.origin.asks_for_a_name), None)
    later = list(zip(submission.cells, run.outcomes, strict=True))[start:] if start is not None else []
    if not any(cell.is_students and cell.has_work for cell, _ in later[1:]):
        return []
    return list(dict.fromkeys(outcome.me for cell, outcome in later if cell.role == "test" and not outcome.stop))


def shared_tables(typed: Typed) -> dict[str, dict[str, str]]:
    """For each table that several students drew, return those students with what each of them typed."""
    groups: dict[str, dict[str, str]] = {}
    for student, names in typed.items():
        for name in filter(letters_of, names):
            groups.setdefault(letters_of(name), {})[student] = name
    return {letters: group for letters, group in groups.items() if len(group) > 1}


def listed_as(roster: Roster, typed: Typed) -> dict[str, list[Member]]:
    """Return the members that the roster has under each `me`."""
    found: dict[str, list[Member]] = {name: [] for names in typed.values() for name in names if letters_of(name)}
    # A student number may stand in any column, and a spreadsheet may have dropped its leading zeros.
    wanted = {name: spelling(name).lstrip("0") for name in found}
    for member in roster.members:
        forms = {form.lstrip("0") for form in [*spellings_of(member), *map(spelling, member.row)]} - {""}
        for name in found:
            if wanted[name] in forms:
                found[name].append(member)
    return found


def can_check(roster: Roster, typed: Typed) -> bool:
    """A roster of names alone says nothing about student numbers."""
    listed = listed_as(roster, typed)
    return 2 * sum(map(bool, listed.values())) >= len(listed)


def words_of(name: str) -> list[str]:
    return sorted(map(plain, re.findall(r"[^\s,]+", name)))


def are_the_same(one: str, other: str) -> bool:
    """Of two that draw one table: true of "Ann Ash" and "ash, ann", but not of "Chen Ling" and "Cheng Lin"."""
    return plain(one) == plain(other) or words_of(one) == words_of(other)


def is_filed_under(submission: Submission, name: str) -> bool:
    filed_as = submission.student.removesuffix(f"_{submission.owner.platform_id}")
    return spelling(filed_as) in spellings(name)


def typed_by_another(name: str) -> str:
    return f"me is {name!r}, which draws the same table as another student's."


def doubts_about_names(submissions: list[Submission], typed: Typed, roster: Roster | None) -> Iterator[tuple[str, str]]:
    """Yield each student whose table may not be their own, with the reason. A reworded reason asks for a recheck."""
    members = roster.members if roster else []
    listed = listed_as(roster, typed) if roster else {}
    is_checked = roster is not None and can_check(roster, typed)
    groups = shared_tables(typed)
    for submission in submissions:
        student = submission.student
        own = [member for member in members if member.submission is submission]
        for name in typed.get(student, []):
            sharers = groups.get(letters_of(name), {})
            by_others = [theirs for other, theirs in sharers.items() if other != student]
            if not letters_of(name):
                yield student, "me is blank, or its cell has an error, so no table of their own was drawn."
            elif any(member in listed[name] for member in own):
                continue
            elif own and listed[name]:
                yield student, f"me is {name!r}, which is the name of another student, {listed[name][0].name}."
            elif own and is_checked:
                yield student, f"me is {name!r}, and the roster has this student as {own[0].name}."
            elif any(are_the_same(name, other) for other in by_others) and not is_filed_under(submission, name):
                yield student, typed_by_another(name)
