"""Read a class list: Canvas's gradebook export, Moodle's grading worksheet, or plain names."""

import csv
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from pcalab.classroom.errors import ClassroomError
from pcalab.classroom.layouts import tidy
from pcalab.classroom.marks import read_number
from pcalab.classroom.submissions import Submission
from pcalab.spreadsheet import from_csv

CANVAS_REQUIRED = ["Student", "ID", "Section"]
CANVAS_ASSIGNMENT = re.compile(r"(.+) \(\d+\)")
HEADINGS = {"name", "student", "students", "id", "studentid", "username", "login", "email", "fullname", "lastname"}


@dataclass(eq=False)
class Member:
    name: str
    platform_id: str
    row: list[str]
    known_as: list[str]  # the name, with any login or address
    submission: Submission | None = None


@dataclass(frozen=True)
class Roster:
    platform: Literal["Canvas", "Moodle", ""]
    header: list[str]
    members: list[Member]
    delimiter: str = ","
    column: int = 0  # where the marks go
    out_of: str = ""  # the platform's maximum, as written
    ids: set[str] = field(default_factory=set)


def spelling(name: str) -> str:
    """The same for "Ash, Zoë" and "ashzoe"."""
    letters = unicodedata.normalize("NFKD", name.partition("@")[0]).casefold()
    return "".join(letter for letter in letters if letter.isalnum())


def spellings(name: str) -> set[str]:
    """With the surname first or last."""
    words = re.split(r"[\s,_]+", name.strip())
    return {spelling("".join(words[j:] + words[:j])) for j in range(len(words))} - {""}


def read_roster(path: Path, column: str | None, assignment_name: str) -> Roster:
    if not path.is_file():
        raise ClassroomError(
            f"{path} is not a file. --roster takes a CSV file from Canvas or Moodle, or a list of names."
        )
    content = path.read_bytes()
    try:
        table, delimiter = from_csv(content)
    except csv.Error:
        table = []
    table = [row for row in table if "".join(row).strip()]
    if not table or content.startswith((b"PK\x03\x04", b"\xd0\xcf")):
        raise ClassroomError(f"{path} is empty, or is not CSV text. Download it again, or save it as CSV.")
    header = [name.strip() for name in table[0]]
    rows = [row + [""] * (len(header) - len(row)) for row in table[1:]]
    if set(CANVAS_REQUIRED) <= set(header):
        return canvas_roster(path, header, rows, column, assignment_name)
    if len(header) > 3 and rows and all(re.fullmatch(r"\D+ \d+", row[0]) for row in rows):
        return moodle_roster(path, header, rows, delimiter, column)
    if column:
        raise ClassroomError(f"--column is for Canvas's gradebook, but {path} reads as a plain list. Leave it out.")
    if HEADINGS & set(map(spelling, header)):
        return Roster("", header, [Member(tidy(row[0].strip()), "", row, [*row, " ".join(row[:2])]) for row in rows])
    names = [f"{delimiter} ".join(filter(None, map(str.strip, row))) for row in table]
    return Roster("", [], [Member(tidy(name), "", row, [name, *row]) for name, row in zip(names, table, strict=True)])


def canvas_roster(path: Path, header: list[str], rows: list[list[str]], column: str | None, name: str) -> Roster:
    titles = {j: match[1] for j, heading in enumerate(header) if (match := CANVAS_ASSIGNMENT.fullmatch(heading))}
    wanted = [
        j for j, title in titles.items() if (column or name).casefold() in (title.casefold(), header[j].casefold())
    ]
    if not column and len(titles) == 1:
        wanted = list(titles)
    if len(wanted) != 1:
        choices = ", ".join(f'"{header[j]}"' for j in titles) or "none; create the assignment and export again"
        raise ClassroomError(f"Say which assignment of {path} this is, with --column TITLE. It has {choices}.")
    student, identity = header.index("Student"), header.index("ID")
    logins = [j for j, heading in enumerate(header) if heading.startswith("SIS ")]
    members = [
        Member(tidy(row[student].strip()), row[identity].strip(), row, [row[j] for j in (student, *logins)])
        for row in rows
        if row[identity].strip()
    ]
    out_of = next((row[wanted[0]] for row in rows if row[student].strip() == "Points Possible"), "")
    return Roster("Canvas", header, members, ",", wanted[0], out_of, {member.platform_id for member in members})


def moodle_roster(path: Path, header: list[str], rows: list[list[str]], delimiter: str, column: str | None) -> Roster:
    # The headings are translated. In every language, the grade is followed by its maximum, the same in each row.
    maxima = [j for j in range(2, len(header)) if len({row[j] for row in rows}) == 1 and read_number(rows[0][j])]
    named = [j for j, heading in enumerate(header) if heading == (column or "Grade")]
    grades = named or ([] if column else [j - 1 for j in maxima[-1:]])
    if not grades:
        raise ClassroomError(f"Say which column of {path} holds the grade, with --column TITLE: {', '.join(header)}.")
    out_of = rows[0][grades[0] + 1] if grades[0] + 1 in maxima else ""
    is_anonymous = len({row[1] for row in rows}) < len(rows) / 2  # Then the second column is the status.
    members = [
        Member(tidy(row[0] if is_anonymous else row[1]), row[0].rpartition(" ")[2], row, row[: grades[0]])
        for row in rows
    ]
    return Roster("Moodle", header, members, delimiter, grades[0], out_of)


def members_for(submission: Submission, roster: Roster) -> list[Member]:
    """Return the one member whose work this is, or all those of a Moodle team, or none if there is any doubt."""
    owner = submission.owner
    name = submission.student.removesuffix(f"_{owner.platform_id}")

    def is_called(member: Member, *names: str) -> bool:
        return any(spelling(each) in spellings(known) for each in names for known in member.known_as)

    if owner.platform == roster.platform:
        by_id = [member for member in roster.members if member.platform_id == owner.platform_id]
        if roster.platform == "Canvas":
            return by_id
        # A team's folder carries the group's id, which some participant may happen to have too.
        own = [member for member in by_id if is_called(member, name, submission.student)]
        return own or [member for member in roster.members if name in member.known_as[2:]]
    found = [member for member in roster.members if is_called(member, name, submission.student, owner.platform_id)]
    return found if len(found) == 1 else []


def enrol(roster: Roster, submissions: list[Submission]) -> list[Submission]:
    """Match the submissions to the members, and return them with one more for each who handed in nothing."""
    claims: dict[Member, list[Submission]] = {member: [] for member in roster.members}
    for submission in submissions:
        members = members_for(submission, roster)
        for member in members:
            claims[member].append(submission)
        if not members:
            submission.flags.append("not on the roster")
            submission.notes.append("No one student on the roster matches, so this mark is not in the upload.")
    everyone, taken = list(submissions), {each.student.casefold() for each in submissions}
    for number, (member, claimed) in enumerate(claims.items(), start=1):
        if not claimed:
            name = f"{member.name}_{member.platform_id}" if member.platform_id else member.name
            name = f"{name} (roster line {number})" if name.casefold() in taken else name
            taken.add(name.casefold())
            member.submission = Submission(name, [], flags=["no submission"])
            everyone.append(member.submission)
        elif len(claimed) == 1:
            member.submission = claimed[0]
            if roster.platform == "Moodle" and any(re.search(r" - .*\blate\b", cell) for cell in member.known_as):
                claimed[0].is_late = True
        else:
            for submission in claimed:
                submission.flags.append("duplicate")
                submission.notes.append(f"{len(claimed)} submissions match {member.name}, so none is in the upload.")
    return everyone
