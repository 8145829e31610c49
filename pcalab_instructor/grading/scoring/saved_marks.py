"""Take the changes that answers.html saves into marks.csv, by the three rules in docs/grading.md."""

from dataclasses import dataclass
from typing import Literal

from pcalab_instructor.grading.scoring.marks import (
    OUTDATED,
    Given,
    MarkSheet,
    Row,
    as_cell,
    comment_in,
    given_in,
    key_for,
    value_of,
)


@dataclass(frozen=True)
class Change:
    """What one browser has done to the mark of one answer, or to its comment."""

    id: str
    edit: int  # It counts up each time that the marker changes this again.
    student: str
    question: str
    field: Literal["mark", "comment"]
    seen: list[Given]  # what marks.csv held, as the page showed it
    new: list[Given] | None  # An empty list clears it. None leaves it as it is.


@dataclass(frozen=True)
class Receipt:
    """The last edit of a change that was taken in, and what it put into the sheet."""

    edit: int = 0
    given: tuple[Given, ...] = ()


Taken = dict[str, Receipt]  # by the id of the change


@dataclass(frozen=True)
class History:
    """What has been taken in. Each run that takes changes in adds a batch, and marks.csv says how many it holds."""

    batches: list[list[Change]]
    earlier: Taken  # from a record of format 1, which had no batches

    def taken(self, count: int | None = None) -> Taken:
        """Return the receipts of the first `count` batches, or of all."""
        receipts = dict(self.earlier)
        for change in (change for batch in self.batches[:count] for change in batch):
            own = receipts.get(change.id, Receipt()).given
            receipts[change.id] = Receipt(change.edit, own if change.new is None else tuple(change.new))
        return receipts


def catch_up(sheet: MarkSheet, history: History) -> int:
    """Put in the batches that the sheet lacks, as when an older copy was saved over it. Return how many those are."""
    held = len(history.batches) if sheet.batches is None else sheet.batches
    missing = history.batches[held:]
    for number, batch in enumerate(missing, start=held):
        apply(sheet, batch, history.taken(number))
    sheet.batches = len(history.batches)
    return len(missing)


def take_in(sheet: MarkSheet, changes: list[Change], history: History) -> History:
    """Put the changes that are new into the sheet, whose rows must have been addressed."""
    taken = history.taken()
    latest = {change.id: change for change in sorted(changes, key=lambda change: change.edit)}
    fresh = [change for change in latest.values() if change.edit > taken.get(change.id, Receipt()).edit]
    if not fresh:
        return history
    apply(sheet, fresh, taken)
    sheet.batches = len(history.batches) + 1
    return History([*history.batches, fresh], history.earlier)


def apply(sheet: MarkSheet, batch: list[Change], taken: Taken) -> None:
    # Everything is withdrawn before anything is added, so that the order of the files does not matter.
    for change in batch:
        own = taken.get(change.id, Receipt()).given
        if change.new is not None:
            withdraw = withdraw_mark if change.field == "mark" else withdraw_comment
            for row in sheet.rows_of(change.student, change.question):
                withdraw(row, [*change.seen, *own])
    additions = [(given, change) for change in batch for given in change.new or []]
    for given, change in sorted(additions, key=lambda addition: addition[0].text):
        sheet.rows_of(change.student, change.question).append(row_for(change, given, sheet))


def withdraw_mark(row: Row, seen: list[Given]) -> None:
    """An equal mark that someone has given to another version of the answer is not the mark that was seen."""
    held = given_in(row)
    for given in seen:
        is_same_answer = held.what in (given.what, OUTDATED, None) or given.what is None
        if is_same_answer and value_of(held.text) == value_of(given.text):
            row.update(mark="", recheck="")


def withdraw_comment(row: Row, seen: list[Given]) -> None:
    """Several markers' comments stand on lines of their own, so the lines of the others stay."""
    seen_lines = {line.strip() for given in seen for line in given.text.splitlines()}
    lines = comment_in(row).splitlines()
    kept = [line for line in lines if not line.strip() or line.strip() not in seen_lines]
    if kept != lines:
        row["comment"] = as_cell("\n".join(kept).strip())


def row_for(change: Change, given: Given, sheet: MarkSheet) -> Row:
    row = dict.fromkeys(sheet.columns, "") | {"student": change.student, "question": change.question}
    if change.field == "comment":
        return row | {"comment": as_cell(given.text)}
    return row | {"mark": as_cell(given.text), "key": key_for(change.student, change.question, given)}
