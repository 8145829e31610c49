"""marks.csv, the one output that the instructor edits. Whatever was typed there is carried over as typed."""

import csv
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from pcalab.files.text import as_number, as_text, from_csv, to_csv
from pcalab.instructor.grading import ClassroomError
from pcalab.instructor.grading.fingerprints import digest

COLUMNS = ["student", "question", "mark", "max_mark", "comment", "recheck", "answer", "key"]
TYPED_BY_US = {"student", "question", "max_mark", "recheck", "answer", "key"}
# The key is FORMAT-whose-what. It identifies a row even after a spreadsheet has turned the student 007 into 7.
FORMAT = "v1"
KEY = re.compile(rf"{FORMAT}-([0-9a-f]{{16}})-([0-9a-f]{{16}})")
NUMBER_OR_DATE = re.compile(r"(?=.*\d)[\d\W]*(e|[a-z]{3})?[\d\W]*|true|false", re.IGNORECASE)
CHANGED = "The answer changed after it was marked. Check the mark, then clear this cell."
VANISHED = "The last run found no answer for this row. The mark is kept."
LONGEST_ANSWER = 5000  # answers.html has the rest.

Row = dict[str, str]  # by heading; the instructor may add columns


@dataclass(frozen=True)
class Mark:
    points: float | None
    comment: str
    flag: str = ""
    typed: tuple[str, ...] = ()  # as it stands in each of its rows


@dataclass(frozen=True)
class Subject:
    """What a row is about."""

    shown: str
    lowest: float
    highest: float
    content: str  # If this changes, the mark needs another look.
    content_in_first_release: str | None = None

    @property
    def what(self) -> str:
        return digest(self.content.split())

    def points_for(self, typed: str) -> float | None:
        """A percentage is of the most that can be given or taken."""
        if not typed.strip().endswith("%"):
            return read_number(typed)
        percent = read_number(typed.strip().removesuffix("%"))
        return percent and round(percent * max(self.highest, -self.lowest) / 100, 4)


def row_id(student: str, question: str) -> str:
    return digest(student.casefold(), question)


def typed_in(row: Row) -> Row:
    return {name: value.strip() for name, value in row.items() if name not in TYPED_BY_US and value.strip()}


def read_number(typed: str) -> float | None:
    typed = typed.strip().replace("−", "-").replace(",", ".")
    return float(typed) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", typed) else None


def value_of(typed: str) -> object:
    """The same for 1,5 and 1.50."""
    number = read_number(typed.strip().removesuffix("%"))
    return (number, "%" in typed) if number is not None else typed.strip()


def comment_in(row: Row) -> str:
    return re.sub(r"^'(?=\s*[-+=@])", "", row["comment"]).strip()


def meant(typed: str, in_key: str | None, known: Mapping[str, str]) -> str | None:
    """The cell decides, so a copied row can be retyped. The key helps only where a spreadsheet has garbled the cell."""
    typed = typed.strip().removeprefix("'")
    if in_key is not None and read_number(typed) is not None and read_number(typed) == read_number(in_key):
        return in_key
    if typed.casefold() in known:
        return known[typed.casefold()]
    is_garbled = in_key is not None and (NUMBER_OR_DATE.fullmatch(typed) or ascii_part(typed) == ascii_part(in_key))
    return in_key if is_garbled and typed else None


def ascii_part(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.casefold())


def merged(rows: list[Row]) -> list[Row]:
    """Join several markers' rows for one answer. Rows whose marks disagree stay apart."""
    marked = [row for row in rows if row["mark"].strip()]
    if len({value_of(row["mark"]) for row in marked}) > 1:
        return [row for row in rows if typed_in(row)]
    joined = dict((marked or rows)[0])
    for name in {name for row in rows for name in typed_in(row)} - {"mark"}:
        joined[name] = " ".join(dict.fromkeys(row[name].strip() for row in rows if row[name].strip()))
    return [joined]


@dataclass
class MarkSheet:
    columns: list[str] = field(default_factory=COLUMNS.copy)
    delimiter: str = ","
    rows: list[Row] = field(default_factory=list)  # as read, until `address` sorts them
    unclaimed: dict[tuple[str, str], list[Row]] = field(default_factory=dict)
    claimed: list[Row] = field(default_factory=list)
    students: Mapping[str, str] = field(default_factory=dict)

    def address(self, students: Mapping[str, str], questions: Collection[str]) -> None:
        """Decide whose and which answer each row is for. students maps each casefolded name or alias to a student."""
        owners = {row_id(name, question): (name, question) for name in students for question in questions}
        known_questions = {question.casefold(): question for question in questions}
        for row in self.rows:
            key = KEY.fullmatch(row["key"])
            key_name, key_question = owners.get(key[1], (None, None)) if key else (None, None)
            name = meant(row["student"], key_name, {name: name for name in students})
            question = meant(row["question"], key_question, known_questions)
            if name is not None and question is not None and key_name and (name, question) != (key_name, key_question):
                row = row | {"key": "", "recheck": ""}  # Both belong to the row that this one was copied from.
            student = row["student"].strip().removeprefix("'") if name is None else students[name]
            self.unclaimed.setdefault((student, question or row["question"]), []).append(row)
        self.rows, self.students = [], students

    def has_entry(self, student: str, question: str) -> bool:
        return any(map(typed_in, self.unclaimed.get((student, question), [])))

    def claim(self, student: str, question: str, subject: Subject) -> Mark:
        """Bring the row for this answer up to date, and return its mark. Without a typed mark, points are None."""
        rows = merged(self.unclaimed.pop((student, question), [dict.fromkeys(self.columns, "")]))
        what = subject.what
        unchanged = {what, digest((subject.content_in_first_release or subject.content).split())}
        for row in rows:
            key, recheck = KEY.fullmatch(row["key"]), row["recheck"].replace(VANISHED, "").strip()
            row["recheck"] = CHANGED if row["mark"].strip() and key and key[2] not in unchanged else recheck
            row["student"], row["question"] = student, question
            row["max_mark"] = as_number(subject.highest)
            row["answer"] = " ".join(subject.shown.split())[:LONGEST_ANSWER]
            row["key"] = f"{FORMAT}-{row_id(student, question)}-{what}"
        self.claimed += rows
        row, *others = rows
        comment, points = comment_in(row), subject.points_for(row["mark"])
        typed = tuple(row["mark"].strip() for row in rows if row["mark"].strip())
        if others:
            return Mark(None, "\n".join(dict.fromkeys(filter(None, map(comment_in, rows)))), "conflicting marks", typed)
        if not typed:
            return Mark(None, comment)
        if points is None or not subject.lowest <= points <= subject.highest:
            return Mark(None, comment, "invalid mark", typed)
        return Mark(points, comment, "recheck mark" if row["recheck"] else "", typed)

    def orphans(self) -> list[tuple[str, Row]]:
        """Return each row that no answer has claimed but in which the instructor has typed, with its student."""
        return [(student, row) for (student, _), rows in self.unclaimed.items() for row in rows if typed_in(row)]

    def as_csv(self) -> bytes:
        kept = [
            row | {"recheck": f"{row['recheck'].replace(VANISHED, '').strip()} {VANISHED}".strip()}
            for _, row in self.orphans()
        ]
        rows = [
            [as_text(row[name]) if name in TYPED_BY_US else row[name] for name in self.columns]
            for row in sorted(self.claimed + kept, key=lambda row: row["question"])
        ]
        return to_csv([self.columns, *rows], self.delimiter)


def as_header(values: list[str]) -> list[str] | None:
    names = [name.strip('\ufeff" ') or f"column {n}" for n, name in enumerate(values, start=1)]
    return names if {"student", "question", "mark"} <= set(names) and len(set(names)) == len(names) else None


def read_marks(path: Path) -> MarkSheet:
    """Read the sheet, or refuse it whole: a sheet half understood would be half lost when it is written again."""
    if not path.exists():
        return MarkSheet()
    try:
        table, delimiter = from_csv(path.read_bytes())
    except csv.Error as error:
        raise ClassroomError(f"{path} is not sound CSV ({error}). Save it again as CSV and rerun.") from error
    header = as_header(table[0] if table else [])
    if header is None:
        raise ClassroomError(f"The first row of {path} must name each column once: {', '.join(COLUMNS)}. Restore it.")
    columns, rows = dict.fromkeys([*header, *COLUMNS]), []
    for number, values in enumerate(table[1:], start=2):
        if another := as_header(values):  # A second marker's sheet, joined on below.
            header = another
            columns |= dict.fromkeys(header)
            continue
        if len(values) == 1 and as_header(re.split(r"[,;\t]", values[0])):
            raise ClassroomError(f"{path}, row {number}: this sheet has another separator. Join them in a spreadsheet.")
        if any(values[len(header) :]):
            raise ClassroomError(f'{path}, row {number}, has too many cells. Quote text with commas, as in "1,5".')
        rows.append(dict(zip(header, values, strict=False)))
        if rows[-1].get("key") and not KEY.fullmatch(rows[-1]["key"]):
            raise ClassroomError(
                f"{path}, row {number}: the key was edited, or comes from a newer pcalab. Clear it, or upgrade."
            )
    return MarkSheet(list(columns), delimiter, [dict.fromkeys(columns, "") | row for row in rows])
