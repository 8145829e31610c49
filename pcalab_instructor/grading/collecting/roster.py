"""Read a class list: Canvas's gradebook export, Moodle's grading worksheet, or plain names."""

import csv
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from pcalab.exercises.machinery.answers import plain
from pcalab.files.numbers import read_number
from pcalab.files.text import from_csv
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.collecting.layouts import tidy
from pcalab_instructor.grading.collecting.submissions import Submission

CANVAS_NAMES = (["Student"], ["LastName", "FirstName"])
CANVAS_ASSIGNMENT = re.compile(r"(.+) \(\d+\)")
MOODLE_IDENTIFIER = re.compile(r"(\D+)(\d+)")  # Participant 7, Teilnehmer/in41
MOODLE_TIME = re.compile(r"-|.*\d{4}.*\d[:.h]\d\d.*|.*\d[:.]\d\d.*\d{4}.*", re.DOTALL)  # "-" stands for never.
# Headings of a plain list, as `spelling` writes them.
LOGIN = re.compile(r"(sis|student|user|orgdefined)?(id|number|idnumber|login|loginid|username)|e?mail.*|student(no|nr)")
SURNAME = re.compile(r"(last|family|sur|nach|achter|efter|etter)na(me|am|vn|mn)|last|nom|apellidos?|cognome")
NAME = re.compile(
    r"(full|first|given|fore|middle|student|vor|voor|for)?na(mes?|am|vn|mn)|first|students?|(pre)?nom(e|bre)?"
)


@dataclass(eq=False)
class Member:
    name: str
    platform_id: str
    row: list[str]
    known_as: list[str]  # the name, with any login or address
    is_excused: bool = False
    submission: Submission | None = None


@dataclass(frozen=True)
class Roster:
    platform: Literal["Canvas", "Moodle", ""]
    header: list[str]
    members: list[Member]
    delimiter: str = ","
    column: int = 0  # where the marks go
    out_of: str = ""  # the platform's maximum, without a thousands separator
    ids: set[str] = field(default_factory=set)


def spelling(name: str) -> str:
    """The same for "Ash, Zoë" and "ashzoe"."""
    return plain(name.partition("@")[0])


def read_roster(path: Path, column: str | None, titles: Collection[str]) -> Roster:
    """titles are what the assignment is called: its file's name, and its heading."""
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
    if canvas_identity(header):
        return canvas_roster(path, header, rows, column, titles)
    if any(row[0].strip() == "Points Possible" for row in rows):
        raise ClassroomError(f"{path} is Canvas's gradebook, but lacks Student, ID or Section. Export it again.")
    if is_moodle_worksheet(header, rows):
        return moodle_roster(path, header, rows, delimiter, column)
    if column:
        raise ClassroomError(f"--column is for Canvas's gradebook, but {path} reads as a plain list. Leave it out.")
    if any(pattern.fullmatch(spelling(heading)) for heading in header for pattern in (NAME, SURNAME, LOGIN)):
        return list_with_headings(header, rows)
    cells = [[cell.strip() for cell in row if cell.strip()] for row in table]
    return Roster(
        "",
        [],
        [Member(tidy(f"{delimiter} ".join(row)), "", row, [" ".join(row), " ".join(row[:2]), *row]) for row in cells],
    )


def list_with_headings(header: list[str], rows: list[list[str]]) -> Roster:
    def columns(pattern: re.Pattern[str]) -> list[int]:
        return [j for j, heading in enumerate(header) if pattern.fullmatch(spelling(heading))]

    name_parts = [j for j in columns(NAME) if j not in columns(SURNAME)] + columns(SURNAME)
    logins = columns(LOGIN)
    if not name_parts:  # in a language that we do not know
        name_parts = [j for j in range(min(2, len(header))) if j < min(logins)] or logins[:1]
    members = []
    for row in rows:
        parts = [row[j].strip() for j in name_parts if row[j].strip()]
        name = " ".join(parts)
        known_as = [name, " ".join(parts[:1] + parts[-1:]), *parts, *(row[j] for j in logins)]
        members.append(Member(tidy(row[0].strip() if 0 in logins else name), "", row, known_as))
    counts = Counter(member.name for member in members)
    for member in members:
        if counts[member.name] > 1 and logins:
            member.name += f" ({tidy(member.row[logins[-1]].strip())})"
            member.known_as.append(member.name)
    return Roster("", header, members)


def canvas_identity(header: list[str]) -> list[str]:
    """Return the columns that Canvas's import requires, or none if this is not its export."""
    forms = ([*names, "ID", "Section"] for names in CANVAS_NAMES)
    return next((form for form in forms if set(form) <= set(header)), [])


def canvas_roster(
    path: Path, header: list[str], rows: list[list[str]], column: str | None, titles: Collection[str]
) -> Roster:
    *names, identity, _ = map(header.index, canvas_identity(header))
    logins = [j for j, heading in enumerate(header) if heading.startswith("SIS ")]
    members = []
    for row in rows:
        name = ", ".join(row[j].strip() for j in names if row[j].strip())
        # The account behind Student View has a login of 40 hexadecimal digits, whatever the language.
        is_test_student = name == "Student, Test" or any(re.fullmatch("[0-9a-f]{40}", row[j]) for j in logins)
        if row[identity].strip() and not is_test_student:
            members.append(Member(tidy(name), row[identity].strip(), row, [name, *(row[j] for j in logins)]))
    place = canvas_column(path, header, members, column, titles)
    for member in members:
        member.is_excused = member.row[place].strip().upper() in ("EX", "EXCUSED")
    written = next((row[place].strip() for row in rows if row[names[0]].strip() == "Points Possible"), "")
    out_of = without_thousands(written)
    if written and read_number(out_of) is None:
        raise ClassroomError(f'{path} gives "{written}" as Points Possible, which is no number. Export it again.')
    return Roster("Canvas", header, members, ",", place, out_of, {member.platform_id for member in members})


def canvas_column(
    path: Path, header: list[str], members: list[Member], column: str | None, titles: Collection[str]
) -> int:
    offered = {j: match[1] for j, heading in enumerate(header) if (match := CANVAS_ASSIGNMENT.fullmatch(heading))}
    if column:
        wanted = [j for j, title in offered.items() if column.casefold() in (title.casefold(), header[j].casefold())]
    else:
        wanted = [j for j, title in offered.items() if spelling(title) in set(map(spelling, titles)) - {""}]
    if not column and not wanted and len(offered) == 1:
        [only] = offered
        if any(member.row[only].strip() for member in members):
            raise ClassroomError(
                f'The one assignment in {path}, "{header[only]}", has another title and holds marks, which ours would '
                f'replace. If it is this assignment, add --column "{header[only]}". If not, export the right one.'
            )
        return only
    if len(wanted) != 1:
        choices = ", ".join(f'"{header[j]}"' for j in offered) or "none; create the assignment and export again"
        raise ClassroomError(f"Say which assignment of {path} this is, with --column TITLE. It has {choices}.")
    return wanted[0]


def without_thousands(number: str) -> str:
    """Canvas writes at most two decimals, so 1,000.00 and 1.000,00 and 1 000 are all a thousand."""
    return re.sub(r"[,.'’\s](?=\d{3}(\D|$))", "", number).replace(",", ".")


def is_moodle_worksheet(header: list[str], rows: list[list[str]]) -> bool:
    """The headings are translated. A list whose first column is S1001, S1002 has no column of times."""
    identifiers = [MOODLE_IDENTIFIER.fullmatch(row[0].strip()) for row in rows]
    if not rows or not all(identifiers) or len({match[1] for match in identifiers if match}) > 1:
        return False
    has_times = any(all(MOODLE_TIME.fullmatch(row[j]) for row in rows) for j in range(3, len(header)))
    has_a_maximum = any(read_number(value) for value in constant_columns(header, rows).values())
    return header[0] == "Identifier" or has_times or (has_a_maximum and len(header) > 5)


def constant_columns(header: list[str], rows: list[list[str]]) -> dict[int, str]:
    return {j: rows[0][j].strip() for j in range(2, len(header)) if len({row[j] for row in rows}) == 1}


def moodle_roster(path: Path, header: list[str], rows: list[list[str]], delimiter: str, column: str | None) -> Roster:
    # In every language the grade is followed by its maximum or its scale, the same in each row, and then by times.
    times = [j for j in range(3, len(header)) if all(MOODLE_TIME.fullmatch(row[j]) for row in rows)]
    constants = {j: value for j, value in constant_columns(header, rows).items() if j < min(times, default=len(header))}
    scales = [j for j, value in constants.items() if re.search(r"\n|\D,", value)]
    maxima = [j for j, value in constants.items() if read_number(value)]
    if "Scale" in header or max(scales, default=0) > max(maxima, default=0):
        raise ClassroomError(
            f"{path} is for an assignment that Moodle grades on a scale, and Moodle would skip points. Set its grade "
            "type to Point and download the worksheet again, or leave out --roster and choose each grade yourself."
        )
    named = [j for j, heading in enumerate(header) if heading == (column or "Grade")]
    grades = named or ([] if column else [j - 1 for j in maxima[-1:]])
    if not grades:
        raise ClassroomError(f"Say which column of {path} holds the grade, with --column TITLE: {', '.join(header)}.")
    out_of = rows[0][grades[0] + 1] if grades[0] + 1 in maxima else ""
    is_anonymous = len({row[1] for row in rows}) < len(rows) / 2  # Then the second column is the status.
    members = [
        Member(tidy(row[0] if is_anonymous else row[1]), re.sub(r"\D", "", row[0]), row, row[: grades[0]])
        for row in rows
    ]
    return Roster("Moodle", header, members, delimiter, grades[0], out_of)
