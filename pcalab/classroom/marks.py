"""marks.csv, the one output that the instructor edits. Whatever was typed there is carried over as typed."""

import csv
import re
from dataclasses import dataclass, field
from pathlib import Path

from pcalab.classroom.answers import Answer
from pcalab.classroom.assignment import SourceCell
from pcalab.classroom.errors import ClassroomError
from pcalab.classroom.fingerprints import digest
from pcalab.spreadsheet import as_number, as_text, from_csv, to_csv

COLUMNS = ["student", "question", "mark", "max_mark", "comment", "recheck", "answer", "key"]
TYPED_BY_US = {"student", "question", "max_mark", "recheck", "answer", "key"}
# The key is FORMAT-whose-what. It identifies a row even after a spreadsheet has turned the student 007 into 7.
FORMAT = "v1"
KEY = re.compile(rf"{FORMAT}-([0-9a-f]{{16}})-([0-9a-f]{{16}})")
CHANGED = "The answer changed after it was marked. Check the mark, then clear this cell."
VANISHED = "The last run found no answer for this row. The mark is kept."
LONGEST_ANSWER = 5000  # answers.html has the rest.

Row = dict[str, str]


@dataclass(frozen=True)
class Mark:
    points: float | None
    comment: str
    flag: str = ""


@dataclass
class MarkSheet:
    columns: list[str] = field(default_factory=COLUMNS.copy)
    delimiter: str = ","
    unclaimed: dict[str, Row] = field(default_factory=dict)
    claimed: list[Row] = field(default_factory=list)

    def has_mark(self, student: str, question: SourceCell) -> bool:
        return bool(self.unclaimed.get(row_id(student, question.name), {}).get("mark", "").strip())

    def claim(self, student: str, question: SourceCell, answer: Answer) -> Mark:
        """Bring the row for this answer up to date, and return its mark."""
        whose, what = row_id(student, question.name), digest(answer.text.split())
        row = self.unclaimed.pop(whose, {})
        typed, recheck = row.get("mark", "").strip(), row.get("recheck", "").strip()
        marked = KEY.fullmatch(row.get("key", ""))
        recheck = recheck.replace(VANISHED, "").strip()
        if typed and marked and marked[2] != what:
            recheck = CHANGED
        shown = answer.text or ("(blank)" if answer.is_blank else "(nothing here; look in the notebook)")
        self.claimed.append(
            row
            | {
                "student": student,
                "question": question.name,
                "max_mark": as_number(question.points),
                "recheck": recheck,
                "answer": " ".join(shown.split())[:LONGEST_ANSWER],
                "key": f"{FORMAT}-{whose}-{what}",
            }
        )
        comment = row.get("comment", "").strip()
        if not typed:
            return Mark(0, comment) if answer.is_blank else Mark(None, comment, "needs marking")
        if not re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", typed) or float(typed.replace(",", ".")) > question.points:
            return Mark(None, comment, "invalid mark")
        return Mark(float(typed.replace(",", ".")), comment, "recheck mark" if recheck else "")

    def orphans(self) -> list[Row]:
        """Return the rows that no answer has claimed, but in which the instructor has typed something."""
        return [row for row in self.unclaimed.values() if typed_in(row)]

    def as_csv(self) -> bytes:
        kept = [
            row | {"recheck": f"{row.get('recheck', '').replace(VANISHED, '').strip()} {VANISHED}".strip()}
            for row in self.orphans()
        ]
        rows = [
            [as_text(row.get(name, "")) if name in TYPED_BY_US else row.get(name, "") for name in self.columns]
            for row in sorted(self.claimed + kept, key=lambda row: row["question"])
        ]
        return to_csv([self.columns, *rows], self.delimiter)


def row_id(student: str, question: str) -> str:
    return digest(student.casefold(), question)


def typed_in(row: Row) -> Row:
    return {name: value for name, value in row.items() if name not in TYPED_BY_US and value.strip()}


def read_marks(path: Path) -> MarkSheet:
    """Read the sheet, or refuse it whole: a sheet half understood would be half lost when it is written again."""
    if not path.exists():
        return MarkSheet()
    try:
        table, delimiter = from_csv(path.read_bytes())
    except csv.Error as error:
        raise ClassroomError(f"{path} is not sound CSV ({error}). Save it again as CSV and rerun.") from error
    header = [name.strip() or f"column {n}" for n, name in enumerate(table[0] if table else [], start=1)]
    if not {"student", "question", "mark"} <= set(header) or len(set(header)) < len(header):
        raise ClassroomError(f"The first row of {path} must name each column once: {', '.join(COLUMNS)}. Restore it.")
    sheet = MarkSheet(header + [name for name in COLUMNS if name not in header], delimiter)
    for number, values in enumerate(table[1:], start=2):
        if any(values[len(header) :]):
            raise ClassroomError(f'{path}, row {number}, has too many cells. Quote text with commas, as in "1,5".')
        row = dict.fromkeys(sheet.columns, "") | dict(zip(header, values, strict=False))
        key = KEY.fullmatch(row["key"])
        if row["key"] and not key:
            raise ClassroomError(
                f"{path}, row {number}: the key was edited, or comes from a newer pcalab. Clear it, or upgrade."
            )
        whose = key[1] if key else row_id(row["student"].removeprefix("'"), row["question"].removeprefix("'"))
        earlier = sheet.unclaimed.get(whose, {})
        if typed_in(earlier) and typed_in(row) and typed_in(earlier) != typed_in(row):
            raise ClassroomError(f"{path}, row {number}, marks an answer a second time. Delete one of the two rows.")
        if not typed_in(earlier):
            sheet.unclaimed[whose] = row
    return sheet
