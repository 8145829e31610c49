"""Put test results and marks together, a result for each student."""

import contextlib
import csv
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from pcalab.files.text import as_number, as_text, from_csv, to_csv
from pcalab_instructor.grading.collecting.submissions import Submission
from pcalab_instructor.grading.fingerprints import file_stem
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.scoring.answers import (
    Answer,
    collect_answer,
    facts_for_the_marker,
    stray_texts,
    stray_writing,
)
from pcalab_instructor.grading.scoring.identity import names_used, typed_by_another
from pcalab_instructor.grading.scoring.marks import Mark, MarkSheet, Subject
from pcalab_instructor.grading.scoring.tries import Run
from pcalab_instructor.grading.scoring.verdicts import Verdict, explain, found_no_answer
from pcalab_instructor.grading.scoring.work import code_of, own_cells, shown_to_the_marker
from pcalab_instructor.grading.source.assignment import Assignment, questions_of

FIRST_COLUMNS, LAST_COLUMNS = ["student", "status", "score", "max_score"], ["late", "adjustment"]
# Rows of marks.csv that are no questions.
ADJUSTMENT, OTHER_WRITING, NAME = "adjustment", "other writing", "whose table"
UNSETTLED = {"needs marking", "invalid mark", "recheck mark", "conflicting marks", "uncounted mark"}
CHANGED_LATER = (
    "A cell further down changes this answer, or defines a name that it uses. The code here includes that cell. "
    "The answer may have been right in the order in which the student ran the cells."
)


@dataclass
class Result:
    submission: Submission
    flags: list[str]
    notes: list[str]
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    code: dict[str, str] = field(default_factory=dict)  # the student's, for each test
    answers: dict[str, Answer] = field(default_factory=dict)
    marks: dict[str, Mark] = field(default_factory=dict)
    facts: list[str] = field(default_factory=list)  # about their own data
    me: list[str] = field(default_factory=list)  # what they typed to draw that data
    adjustment: Mark = Mark(None, "")
    to_read: dict[str, list[str]] = field(default_factory=dict)  # what the rows that are no questions are about
    rows: dict[str, tuple[Subject, Mark]] = field(default_factory=dict)  # all that a person may mark
    errors: list[tuple[int | None, str, str]] = field(default_factory=list)  # Outside tests: cell, heading, detail.

    @property
    def student(self) -> str:
        return self.submission.student

    @property
    def points(self) -> dict[str, float | None]:
        found: dict[str, float | None] = {name: verdict.points for name, verdict in self.verdicts.items()}
        # Until the marker has set them, a test's points stand.
        marks = {name: mark.points for name, mark in self.marks.items()}
        return found | {name: points for name, points in marks.items() if name not in found or points is not None}

    @property
    def for_the_name(self) -> Mark:
        return self.rows[NAME][1] if NAME in self.rows else Mark(None, "")

    @property
    def adjusted_by(self) -> float | None:
        given = [mark.points for mark in (self.adjustment, self.for_the_name) if mark.points is not None]
        return sum(given) if given else None

    @property
    def score(self) -> float | None:
        if not self.points and self.adjustment.points is None:
            return None
        return max(0, sum(points or 0 for points in [*self.points.values(), self.adjusted_by]))

    @property
    def is_final(self) -> bool:
        return self.score is not None and not UNSETTLED & set(self.flags)

    @property
    def status(self) -> str:
        return "; ".join(dict.fromkeys(self.flags)) or "graded"

    @property
    def needs_attention(self) -> bool:
        return bool(self.notes or set(self.flags) - {"needs marking"})

    @property
    def page(self) -> str:
        return f"{file_stem(self.student)}.html"

    def pictures_before(self, question: str) -> list[tuple[str, str]]:
        """Return the figures of the written question just above, as the words are often about them."""
        names = list(self.answers)
        above = names[: names.index(question)][-1:]
        return [(name, picture) for name in above for picture in self.answers[name].pictures]

    def what_happened(self, test: str) -> list[str]:
        verdict = self.verdicts[test]
        errors = [f"Outside the tests: {heading} {detail}".strip() for _, heading, detail in self.errors]
        doubt = CHANGED_LATER if verdict.is_changed_later else ""
        return [text for text in (verdict.heading or "It passed.", verdict.detail, *errors, doubt) if text]

    def claim(self, sheet: MarkSheet, name: str, subject: Subject, is_needed: bool) -> Mark:
        mark = sheet.claim(self.student, name, subject)
        if is_needed and not is_set(mark):
            mark = Mark(None, mark.comment, "needs marking")
        self.rows[name] = subject, mark
        if mark.flag:
            self.flags.append(mark.flag)
        if mark.flag == "invalid mark":
            self.notes.append(f"The mark for {name} must be a number from {subject.lowest:g} to {subject.highest:g}.")
        if mark.flag == "recheck mark":
            self.notes.append(f"{name} has changed since it was marked. Look again, then clear its recheck cell.")
        if mark.flag == "conflicting marks":
            given = " and ".join(mark.typed)
            self.notes.append(f"{name} has different marks, {given}. Settle it in answers.html, or keep only one row.")
        return mark


def is_set(mark: Mark) -> bool:
    return mark.points is not None or bool(mark.flag)


def adjustment_name(assignment: Assignment) -> str:
    return f"({ADJUSTMENT})" if any(each.name == ADJUSTMENT for each in assignment.questions) else ADJUSTMENT


def address(sheet: MarkSheet, assignment: Assignment, submissions: list[Submission], former: dict[str, str]) -> None:
    aliases = Counter(name.casefold() for each in submissions for name in set(each.other_names))
    students = {name.casefold(): each.student for each in submissions for name in each.other_names}
    students = {name: student for name, student in students.items() if aliases[name] == 1}
    students |= {name.casefold(): student for name, student in former.items()}
    students |= {each.student.casefold(): each.student for each in submissions}
    sheet.address(
        students, [*(each.name for each in assignment.questions), adjustment_name(assignment), OTHER_WRITING, NAME]
    )


def assess(assignment: Assignment, submission: Submission, run: Run | None, sheet: MarkSheet, limits: Limits) -> Result:
    result = Result(submission, list(submission.flags), list(submission.notes))
    if run is not None:
        result.facts = facts_for_the_marker(submission.cells, run.outcomes)
        result.me = names_used(submission, run)
        note_accidents(result, run, limits)
        add_tests(result, assignment, run, sheet)
        add_written_answers(result, assignment, run, sheet)
    name = adjustment_name(assignment)
    if submission.is_late or sheet.has_entry(result.student, name):
        shown = (
            "Late. To take points off, type a negative mark, such as -2 or -10%."
            if submission.is_late
            else "Added to the score."
        )
        # One that was given in place of a score needs another look when there is work to score after all.
        subject = Subject(shown, -assignment.max_score, assignment.max_score, "scored" if run else "not scored")
        result.adjustment = result.claim(sheet, name, subject, is_needed=False)
        if result.adjustment.comment and not is_set(result.adjustment):
            result.flags.append("needs marking")
            result.notes.append(f"The {name} has a comment but no mark. Type one, or 0.")
        if round(result.score or 0, 4) > round(assignment.max_score, 4):
            result.notes.append(f"The {name} takes the score above the maximum. If it is a penalty, make it negative.")
    return result


def note_accidents(result: Result, run: Run, limits: Limits) -> None:
    cells = result.submission.cells
    for index, (cell, outcome) in enumerate(zip(cells, run.outcomes, strict=True)):
        if outcome.stop:
            result.flags.append("time limit" if outcome.stop == "out of time" else outcome.stop)
        has_failed = outcome.stop or (outcome.error and not found_no_answer(cells, outcome.error))
        if has_failed and cell.role not in ("test", "staff"):
            result.errors.append((cell.number, *explain(cells, index, outcome, limits)))
    for name in run.cut_short:
        result.notes.append(f"The second try at {name} reached a limit, so an earlier slip may count twice there.")
    if any(cell.role == "answer" and "BEGIN SOLUTION" in cell.text for cell in cells):
        result.notes.append("It holds BEGIN SOLUTION markers, which the student copy does not.")


def add_tests(result: Result, assignment: Assignment, run: Run, sheet: MarkSheet) -> None:
    result.verdicts, cells = run.verdicts, result.submission.cells
    own_files = result.submission.own_files.items()
    modules = [f"# {name}\n{data.decode(errors='replace')}" for name, data in own_files if name.endswith(".py")]
    for question in questions_of(assignment):
        code = code_of(own_cells(question, cells))
        all_code = "\n\n".join([code_of(shown_to_the_marker(question, cells)), *modules]).strip()
        for test in question.tests:
            result.code[test.name] = all_code
            verdict = run.verdicts[test.name]
            gave = f"The test gave {verdict.points:g}."
            shown = " ".join([gave, *result.what_happened(test.name), f"The code: {result.code[test.name]}"])
            subject = Subject(shown, 0, test.points, f"{gave} {code}", earlier_content=gave)
            if not verdict.is_final or sheet.has_entry(result.student, test.name):
                result.marks[test.name] = result.claim(sheet, test.name, subject, is_needed=not verdict.is_final)
            elif verdict.heading and code:
                result.rows[test.name] = subject, Mark(None, "")


def add_written_answers(result: Result, assignment: Assignment, run: Run, sheet: MarkSheet) -> None:
    cells = result.submission.cells
    strays = stray_writing(assignment, cells)
    for question in (each for each in assignment.questions if each.is_marked_by_hand):
        answer = result.answers[question.name] = collect_answer(question, cells, run.outcomes, strays.get(question, []))
        shown = answer.everything or ("(blank)" if answer.is_blank else "(nothing here; look in the notebook)")
        words = " ".join([answer.everything, *result.facts])
        # Jupyter calls every pasted picture image.png, so a new picture leaves the words as they were.
        subject = Subject(shown, 0, question.points, " ".join([words, *answer.pasted]), earlier_content=words)
        mark = result.claim(sheet, question.name, subject, is_needed=not answer.is_blank)
        result.marks[question.name] = mark if is_set(mark) else Mark(0, mark.comment)

    has_lost_points = any(verdict.heading for verdict in run.verdicts.values())
    if None in strays and (has_lost_points or sheet.has_entry(result.student, OTHER_WRITING)):
        result.to_read[OTHER_WRITING] = stray_texts(strays[None], cells)
        text = "\n\n".join(result.to_read[OTHER_WRITING])
        result.claim(sheet, OTHER_WRITING, Subject(f"(Type 0 once read.) {text}", 0, 0, text), has_lost_points)


def add_doubt_about_name(result: Result, doubt: str | None, sheet: MarkSheet, out_of: float) -> None:
    """Without a doubt, the row is there only because the instructor has typed in it."""
    reason = doubt or "me is no longer in doubt."
    result.to_read[NAME] = [reason]
    # An earlier release doubted everyone who shared a table. The mark that settled it still stands.
    earlier = typed_by_another(result.me[-1]) if result.me and not doubt else None
    subject = Subject(f"(Type 0 to let the score stand, or a negative mark.) {reason}", -out_of, 0, reason, earlier)
    if result.claim(sheet, NAME, subject, is_needed=bool(doubt)).points is None and doubt:
        result.notes.append(doubt)


def account_for_orphans(results: list[Result], sheet: MarkSheet) -> list[Result]:
    """Flag each mark that has lost its answer, adding a result for a student whose file is gone."""
    by_student = {result.student: result for result in results}
    for student, row in sheet.orphans():
        if student not in by_student:
            nobody = Submission(student or "(no name)", [])
            by_student[student] = Result(nobody, ["missing"], ["No submission was found under this name."])
        result = by_student[student]
        if result.points:
            result.flags.append("uncounted mark")
        result.notes.append(
            f"The mark for {row['question']} is kept in marks.csv, but not counted. Correct or delete it."
        )
    return list(by_student.values())


def grades_csv(assignment: Assignment, results: list[Result]) -> bytes:
    names = [question.name for question in assignment.questions]
    headings = [f"{name} (question)" if name in FIRST_COLUMNS + LAST_COLUMNS else as_text(name) for name in names]
    rows = [FIRST_COLUMNS + headings + LAST_COLUMNS]
    for result in results:
        numbers = [result.score, assignment.max_score, *map(result.points.get, names)]
        last = ["yes" if result.submission.is_late else "", as_number(result.adjusted_by)]
        rows.append([as_text(result.student), result.status, *map(as_number, numbers), *last])
    return to_csv(rows)


def scores_in(grades: Path) -> dict[str, str]:
    with contextlib.suppress(OSError, csv.Error):
        header, *rows = from_csv(grades.read_bytes())[0] or [[]]
        return {row[0]: row[2] for row in rows if len(row) > 2} if header[:4] == FIRST_COLUMNS else {}
    return {}


def changed_scores(earlier: dict[str, str], results: list[Result]) -> list[str]:
    scores = {result.student: (earlier.get(as_text(result.student)), as_number(result.score)) for result in results}
    return [
        f"{student}: {old or 'no score'} -> {new or 'no score'}"
        for student, (old, new) in scores.items()
        if earlier and (old or "") != new
    ]
