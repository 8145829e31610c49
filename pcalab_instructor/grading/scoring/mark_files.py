"""Read the files that answers.html saves, and refuse those of another class."""

import json
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.scoring.marks import OUTDATED, Given, MarkSheet, given_in, value_of
from pcalab_instructor.grading.scoring.saved_marks import Change, History, Receipt, Taken

FORMAT = 2
ANY_FOLDER = "any"  # The instructor types this into a file to say that it is for this class.


@dataclass(frozen=True)
class OldEntry:
    """Format 1 held the mark and the comment together, and did not say which of them the marker had changed."""

    id: str
    edit: int
    student: str
    question: str
    mark: Given
    comment: str
    seen_marks: list[Given]
    seen_comment: str


@dataclass(frozen=True)
class MarkFile:
    path: Path
    folder: str | None  # the id of the results that its page belongs to; format 1 has none
    changes: list[Change]
    old_entries: list[OldEntry]

    @property
    def students(self) -> set[str]:
        return {each.student for each in self.changes} | {each.student for each in self.old_entries}


def text_of(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value


def given_from(fields: dict[str, Any]) -> Given:
    given = Given(text_of(fields["text"]), fields.get("what"), tuple(fields.get("ticks", ())))
    # These go into a key of marks.csv, where anything else would stop every later run.
    if not re.fullmatch(r"[0-9a-f]{16}(-[0-9a-f]{8})*", "-".join([given.what or OUTDATED, *given.ticks])):
        raise ValueError(given)
    return given


def address_from(fields: dict[str, Any]) -> tuple[str, int, str, str]:
    return text_of(fields["id"]), int(fields["edit"]), text_of(fields["student"]), text_of(fields["question"])


def change_from(fields: dict[str, Any]) -> Change:
    if fields["field"] not in ("mark", "comment"):
        raise ValueError(fields["field"])
    seen = list(map(given_from, fields["seen"]))
    new = None if fields["new"] is None else list(map(given_from, fields["new"]))
    return Change(*address_from(fields), fields["field"], seen, new)


def old_entry_from(fields: dict[str, Any]) -> OldEntry:
    mark = given_from(fields | {"text": fields["mark"]})
    seen_marks = [Given(text_of(text), mark.what) for text in fields["seen_marks"]]
    return OldEntry(
        *address_from(fields), mark, text_of(fields["comment"]), seen_marks, text_of(fields["seen_comment"])
    )


def read_mark_file(path: Path, assignment_name: str, folder_id: str) -> MarkFile:
    if not path.exists():
        raise ClassroomError(f"{path} does not exist. Look in your downloads for the file that answers.html saved.")
    try:
        saved = json.loads(path.read_bytes())
        if saved["format"] > FORMAT:
            raise ClassroomError(f"{path} comes from a newer pcalab. Upgrade.")
        name = saved["assignment"]
        changes = list(map(change_from, saved.get("changes", [])))
        file = MarkFile(path, saved.get("folder"), changes, list(map(old_entry_from, saved["marks"])))
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise ClassroomError(f"{path} is no file of marks. --marks takes what answers.html saves.") from None
    if file.folder == folder_id:
        return file
    if name != assignment_name:
        raise ClassroomError(f"{path} holds marks for {name}, not for {assignment_name}.")
    if file.folder not in (None, ANY_FOLDER):
        raise ClassroomError(
            f"{path} was saved from the answers.html of another folder of results, so it may be another class's. "
            "Nothing was taken in. Leave the file out, or give --out the folder that it belongs to. If you are sure "
            f'that it is for this class, open it in a text editor, and replace "{file.folder}" by "{ANY_FOLDER}".'
        )
    return file


def require_this_class(
    file: MarkFile, sheet: MarkSheet, fingerprints: Collection[tuple[str, str, str]], taken: Taken
) -> None:
    """A file of format 1 names no folder. fingerprints holds the student, question and `what` of this class's work."""
    entries = file.old_entries
    if file.folder or not entries or any(f"{entry.id} mark" in taken for entry in entries):
        return
    known = {*sheet.students.values(), *(student for student, _ in sheet.unclaimed)}
    has_our_students = all(sheet.student_called(entry.student) in known for entry in entries)
    marked = {(sheet.student_called(entry.student), entry.question, entry.mark.what) for entry in entries}
    if not has_our_students or marked.isdisjoint(fingerprints):
        raise ClassroomError(
            f"{file.path} may be another class's: its students, or the answers that were marked, are not those of this "
            "class. Nothing was taken in. Leave the file out. If you are sure that it is for this class, open it in a "
            f'text editor, and type "folder": "{ANY_FOLDER}", (with the comma) after its first bracket.'
        )


def changes_in(file: MarkFile, sheet: MarkSheet, taken: Taken) -> list[Change]:
    changes = list(file.changes)
    for entry in file.old_entries:
        mark_id, comment_id = f"{entry.id} mark", f"{entry.id} comment"
        which = entry.edit, entry.student, entry.question
        mark = old_mark(entry, sheet, taken.get(mark_id))
        changes.append(Change(mark_id, *which, "mark", entry.seen_marks, mark))
        seen = [Given(entry.seen_comment)]
        before = taken[comment_id].given if comment_id in taken else ()
        is_changed = [entry.comment] != [given.text for given in before or seen]
        changes.append(Change(comment_id, *which, "comment", seen, [Given(entry.comment)] if is_changed else None))
    return changes


def old_mark(entry: OldEntry, sheet: MarkSheet, receipt: Receipt | None) -> list[Given] | None:
    """Return None if the marker left the mark as the page showed it."""
    if receipt and receipt.given:
        shown = list(receipt.given)
    else:
        rows = sheet.rows_of(entry.student, entry.question)
        is_outdated = any(given_in(row).what == OUTDATED for row in rows)
        # That page showed an empty box for marks that disagreed, and for a mark that needed a recheck.
        shown = [] if is_outdated or len(entry.seen_marks) > 1 else entry.seen_marks
    is_unchanged = value_of(entry.mark.text) == value_of(shown[0].text if shown else "")
    return None if is_unchanged else [entry.mark]


def history_from(batches: list[Any], old_entries: dict[str, Any]) -> History:
    """Read what record.json says has been taken in."""
    earlier = {}
    for name, (edit, mark, comment) in old_entries.items():
        earlier[f"{name} mark"] = Receipt(edit, (Given(mark),))
        earlier[f"{name} comment"] = Receipt(edit, (Given(comment),))
    return History([list(map(change_from, batch)) for batch in batches], earlier)
