"""marks.csv, the one output that the instructor edits. Whatever was typed there is carried over as typed."""

import csv
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from pcalab.files.numbers import read_number
from pcalab.files.text import as_number, as_text, from_csv, to_csv
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.fingerprints import digest

COLUMNS = ["student", "question", "mark", "max_mark", "comment", "recheck", "answer", "key"]
TYPED_BY_US = {"student", "question", "max_mark", "recheck", "answer", "key"}
# The key is FORMAT-whose-what. It identifies a row even after a spreadsheet has turned the student 007 into 7.
# If items of the rubric were ticked, it goes on with a fingerprint of the mark, and one of each item.
# In the file it may end in +N, which says that the sheet holds the first N batches of changes from answers.html.
FORMAT = "v1"
KEY = re.compile(rf"{FORMAT}-([0-9a-f]{{16}})-([0-9a-f]{{16}})((?:-[0-9a-f]{{8}})*)")
OUTDATED = "0" * 16  # stands for an earlier version of the answer
NUMBER_OR_DATE = re.compile(r"(?=.*\d)[\d\W]*(e|[a-z]{3})?[\d\W]*|true|false", re.IGNORECASE)
CHANGED = "The answer changed after it was marked. Check the mark, then clear this cell."
VANISHED = "The last run found no answer for this row. The mark is kept."
LONGEST_ANSWER = 5000

Row = dict[str, str]  # by heading; the instructor may add columns


@dataclass(frozen=True)
class Given:
    """A mark as it was typed, or a comment."""

    text: str
    what: str | None = None  # the fingerprint of the answer that a mark was given to, if that is known
    ticks: tuple[str, ...] = ()  # the items of the rubric that go with a mark


@dataclass(frozen=True)
class Mark:
    points: float | None
    comment: str
    flag: str = ""
    given: tuple[Given, ...] = ()  # as it stands in each of its rows

    @property
    def typed(self) -> list[str]:
        return [given.text for given in self.given]


@dataclass(frozen=True)
class Subject:
    """What a row is about."""

    shown: str
    lowest: float
    highest: float
    content: str  # If this changes, the mark needs another look.
    earlier_content: str | None = None  # what an earlier release had as the content of the same work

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


def value_of(typed: str) -> object:
    """The same for 1,5 and 1.50."""
    text = from_cell(typed)
    number = read_number(text.removesuffix("%"))
    return (number, "%" in text) if number is not None else text


def as_cell(text: str) -> str:
    """Guard text that starts like a formula, so that `from_cell` gives it back exactly."""
    return f"'{text}" if from_cell(text) != text.strip() else as_text(text)


def from_cell(cell: str) -> str:
    return re.sub(r"^'(?='*\s*[-+=@])", "", cell).strip()


def comment_in(row: Row) -> str:
    return from_cell(row["comment"])


def joined_comments(comments: Iterable[str]) -> str:
    """Put each comment below the last, without the lines that an earlier comment has too."""
    lines: list[str] = []
    for comment in comments:
        lines += [line for line in comment.splitlines() if not line.strip() or line not in lines]
    return "\n".join(lines).strip()


def recheck_in(row: Row) -> str:
    return row["recheck"].replace(VANISHED, "").strip()


def fingerprint_of_mark(typed: str) -> str:
    return digest(value_of(typed))[:8]


def key_for(student: str, question: str, given: Given) -> str:
    ticks = [fingerprint_of_mark(given.text), *given.ticks] if given.ticks else []
    return "-".join([FORMAT, row_id(student, question), given.what or OUTDATED, *ticks])


def given_in(row: Row) -> Given:
    """The ticks belong to the mark that they were saved with. They end when another mark is typed into the sheet."""
    text, key = from_cell(row["mark"]), KEY.fullmatch(row["key"])
    what, *rest = (key[2] + key[3]).split("-") if key else [""]
    ticks = rest[1:] if rest[:1] == [fingerprint_of_mark(text)] else []
    return Given(text, OUTDATED if recheck_in(row) else what or None, tuple(ticks))


def meant(typed: str, in_key: str | None, known: Mapping[str, str]) -> str | None:
    """The cell decides, so a copied row can be retyped. The key helps only where a spreadsheet has garbled the cell."""
    typed = typed.strip().removeprefix("'")
    if in_key is not None and read_number(typed) is not None and read_number(typed) == read_number(in_key):
        return in_key
    if typed.casefold() in known:
        return known[typed.casefold()]
    is_garbled = in_key is not None and (NUMBER_OR_DATE.fullmatch(typed) or ascii_part(typed) == ascii_part(in_key))
    return in_key if is_garbled and typed else None


def shortened(answer: str) -> str:
    line = " ".join(answer.split())
    return line if len(line) <= LONGEST_ANSWER else f"{line[:LONGEST_ANSWER]} [answers.html has the rest.]"


def ascii_part(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.casefold())


def merged(rows: list[Row]) -> list[Row]:
    """Join the rows for one answer, so that one row is left for each different mark."""
    first_mark = next((row["mark"] for row in rows if row["mark"].strip()), "")
    groups: dict[object, list[Row]] = {}
    for row in rows:
        groups.setdefault(value_of(row["mark"].strip() or first_mark), []).append(row)
    return [joined(group) for group in groups.values()]


def joined(rows: list[Row]) -> Row:
    """Of equal marks, prefer one that was given to the present answer, and then one with ticks."""
    best = min(rows, key=lambda row: (not row["mark"].strip(), bool(row["recheck"]), not given_in(row).ticks))
    found = dict(best)
    for name in {name for row in rows for name in typed_in(row)} - {"mark", "comment"}:
        found[name] = " ".join(dict.fromkeys(row[name].strip() for row in rows if row[name].strip()))
    commented = [row for row in rows if comment_in(row)]
    if len(commented) == 1:
        found["comment"] = commented[0]["comment"]
    elif commented:
        found["comment"] = as_cell(joined_comments(map(comment_in, commented)))
    return found


@dataclass
class MarkSheet:
    columns: list[str] = field(default_factory=COLUMNS.copy)
    delimiter: str = ","
    rows: list[Row] = field(default_factory=list)  # as read, until `address` sorts them
    batches: int | None = 0  # None if no row has a key to tell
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

    def student_called(self, name: str) -> str:
        absent = (student for student, _ in self.unclaimed if student.casefold() == name.casefold())
        return self.students.get(name.casefold()) or next(absent, name)

    def rows_of(self, student: str, question: str) -> list[Row]:
        return self.unclaimed.setdefault((self.student_called(student), question), [])

    def has_entry(self, student: str, question: str) -> bool:
        return any(map(typed_in, self.unclaimed.get((student, question), [])))

    def claim(self, student: str, question: str, subject: Subject) -> Mark:
        """Bring the row for this answer up to date, and return its mark. Without a typed mark, points are None."""
        rows = self.unclaimed.pop((student, question), None) or [dict.fromkeys(self.columns, "")]
        unchanged = {subject.what, digest((subject.earlier_content or subject.content).split())}
        for row in rows:
            key = KEY.fullmatch(row["key"])
            row["recheck"] = recheck_in(row)
            if not row["mark"].strip():
                row["recheck"] = row["recheck"].replace(CHANGED, "")
            elif key and key[2] not in unchanged:
                row["recheck"] = CHANGED
            row["student"], row["question"] = student, question
            row["max_mark"] = as_number(subject.highest)
            row["answer"] = shortened(subject.shown)
            row["key"] = key_for(student, question, replace(given_in(row), what=subject.what))
        rows = merged(rows)
        self.claimed += rows
        comment = joined_comments(map(comment_in, rows))
        given = tuple(given_in(row) for row in rows if row["mark"].strip())
        if not given:
            return Mark(None, comment)
        if len(given) > 1:
            return Mark(None, comment, "conflicting marks", given)
        points = subject.points_for(given[0].text)
        if points is None or not subject.lowest <= points <= subject.highest:
            return Mark(None, comment, "invalid mark", given)
        return Mark(points, comment, "recheck mark" if rows[0]["recheck"] else "", given)

    def orphans(self) -> list[tuple[str, Row]]:
        """Return each row that no answer has claimed but in which the instructor has typed, with its student."""
        return [(student, row) for (student, _), rows in self.unclaimed.items() for row in rows if typed_in(row)]

    def as_csv(self) -> bytes:
        kept = [row | {"recheck": f"{recheck_in(row)} {VANISHED}".strip()} for _, row in self.orphans()]
        ending = f"+{self.batches}" if self.batches else ""
        stamped = [row | {"key": row["key"] and row["key"] + ending} for row in self.claimed + kept]
        rows = [
            [as_text(row[name]) if name in TYPED_BY_US else row[name] for name in self.columns]
            for row in sorted(stamped, key=lambda row: row["question"])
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
    except PermissionError as error:
        raise ClassroomError(f"Cannot read {path}. If a spreadsheet has it open, close it, and rerun.") from error
    except csv.Error as error:
        raise ClassroomError(f"{path} is not sound CSV ({error}). Save it again as CSV and rerun.") from error
    header = as_header(table[0] if table else [])
    if header is None:
        raise ClassroomError(f"The first row of {path} must name each column once: {', '.join(COLUMNS)}. Restore it.")
    columns, rows = dict.fromkeys([*header, *COLUMNS]), []
    batches = []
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
        if not rows[-1].get("key"):
            continue
        rows[-1]["key"], _, count = rows[-1]["key"].partition("+")
        if not KEY.fullmatch(rows[-1]["key"]) or not re.fullmatch("[0-9]*", count):
            raise ClassroomError(
                f"{path}, row {number}: the key was edited, or comes from a newer pcalab. Clear it, or upgrade."
            )
        batches.append(int(count or 0))
    rows = [dict.fromkeys(columns, "") | row for row in rows]
    return MarkSheet(list(columns), delimiter, rows, max(batches, default=None))
