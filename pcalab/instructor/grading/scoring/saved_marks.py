"""Take the files that answers.html saves into marks.csv. A mark replaces only one that its marker had seen."""

import json
from dataclasses import dataclass
from pathlib import Path

from pcalab.files.text import as_text
from pcalab.instructor.grading import ClassroomError
from pcalab.instructor.grading.scoring.marks import FORMAT, MarkSheet, comment_in, row_id, value_of

Taken = dict[str, tuple[int, str, str]]  # by an entry's id: the edit, mark and comment that were last taken in


@dataclass(frozen=True)
class Entry:
    id: str  # one marker's work on one answer
    edit: int  # counts the changes to it
    student: str
    question: str
    what: str  # the fingerprint of the answer that was marked
    mark: str
    comment: str
    seen_marks: list[str]
    seen_comment: str


def read_entries(path: Path, assignment_name: str) -> list[Entry]:
    try:
        saved = json.loads(path.read_bytes())
        version, name, entries = saved["format"], saved["assignment"], [Entry(**each) for each in saved["marks"]]
    except (OSError, ValueError, LookupError, TypeError):
        raise ClassroomError(f"{path} is no file of marks. --marks takes what answers.html saves.") from None
    if version != 1:
        raise ClassroomError(f"{path} comes from a newer pcalab. Upgrade.")
    if name != assignment_name:
        raise ClassroomError(f"{path} holds marks for {name}, not for {assignment_name}.")
    return entries


def take_in(sheet: MarkSheet, entries: list[Entry], taken: Taken) -> Taken:
    """Change the sheet, whose rows must have been addressed. Return what has been taken now."""
    taken = dict(taken)
    for entry in entries:
        student = sheet.students.get(entry.student.casefold(), entry.student)
        rows = sheet.unclaimed.setdefault((student, entry.question), [])
        marks = {value_of(row["mark"]) for row in rows if row["mark"].strip()}
        last_edit, last_mark, last_comment = taken.get(entry.id, (0, "", ""))
        if entry.edit < last_edit or (entry.edit == last_edit and marks):
            continue  # Whatever the sheet says now is newer.
        seen = set(map(value_of, [*entry.seen_marks, last_mark, entry.mark]))
        has_seen_all = marks <= seen
        for row in rows:
            if has_seen_all:
                row.update(mark="", recheck="")
            if comment_in(row) and comment_in(row) in f"{entry.seen_comment}\n{last_comment}" and has_seen_all:
                row["comment"] = ""
        key = f"{FORMAT}-{row_id(student, entry.question)}-{entry.what}"
        new = {"student": student, "question": entry.question, "mark": entry.mark, "key": key}
        rows.append(dict.fromkeys(sheet.columns, "") | new | {"comment": as_text(entry.comment)})
        taken[entry.id] = (entry.edit, entry.mark, entry.comment)
    return taken
