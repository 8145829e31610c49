"""Put test results and marks together, a result for each student."""

from collections import Counter
from dataclasses import dataclass, field

from pcalab.classroom.answers import Answer, collect_answer
from pcalab.classroom.assignment import Assignment
from pcalab.classroom.fingerprints import file_stem
from pcalab.classroom.limits import Limits
from pcalab.classroom.marks import Mark, MarkSheet, row_id
from pcalab.classroom.messages import Outcome
from pcalab.classroom.submissions import Submission
from pcalab.classroom.verdicts import NOT_ATTEMPTED, Verdict, explain, judge
from pcalab.spreadsheet import as_number, as_text, to_csv

FIXED_COLUMNS = ["student", "status", "score", "max_score"]


@dataclass
class Result:
    student: str
    files: list[str]
    flags: list[str]
    notes: list[str]
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    answers: dict[str, Answer] = field(default_factory=dict)
    marks: dict[str, Mark] = field(default_factory=dict)
    errors: list[tuple[int | None, str, str]] = field(default_factory=list)  # Outside tests: cell, heading, detail.

    @property
    def points(self) -> dict[str, float | None]:
        return {name: each.points for name, each in (self.verdicts | self.marks).items()}

    @property
    def score(self) -> float | None:
        return sum(points or 0 for points in self.points.values()) if self.points else None

    @property
    def status(self) -> str:
        return "; ".join(dict.fromkeys(self.flags)) or "graded"

    @property
    def needs_attention(self) -> bool:
        return bool(self.notes or set(self.flags) - {"needs marking"})

    @property
    def page(self) -> str:
        return f"{file_stem(self.student)}.html"


def assess(
    assignment: Assignment, submission: Submission, outcomes: list[Outcome], sheet: MarkSheet, limits: Limits
) -> Result:
    result = Result(submission.student, submission.files, list(submission.flags), list(submission.notes))
    cells = submission.cells
    if not cells:
        return result
    for index, (cell, outcome) in enumerate(zip(cells, outcomes, strict=True)):
        if outcome.stop:
            result.flags.append("time limit" if outcome.stop == "out of time" else outcome.stop)
        if cell.origin and cell.role == "test":
            result.verdicts[cell.origin.name] = judge(cells, index, outcome, limits)
        elif outcome.stop or outcome.error:
            heading, detail = explain(cells, index, outcome, limits)
            if heading != NOT_ATTEMPTED:
                result.errors.append((cell.number, heading, detail))
    if any(cell.role == "answer" and "BEGIN SOLUTION" in cell.text for cell in cells):
        result.notes.append("It holds BEGIN SOLUTION markers, which the student copy does not.")
    for question in assignment.questions:
        if question.is_marked_by_hand:
            answer = result.answers[question.name] = collect_answer(question, cells, outcomes)
        elif sheet.has_mark(submission.student, question):  # The instructor overrules the test.
            answer = Answer(f"The test gave {result.verdicts[question.name].points:g}.", "", [], is_blank=False)
        else:
            continue
        mark = result.marks[question.name] = sheet.claim(submission.student, question, answer)
        if mark.flag:
            result.flags.append(mark.flag)
        if mark.flag == "invalid mark":
            result.notes.append(f"The mark for {question.name} must be a number from 0 to {question.points:g}.")
    return result


def account_for_orphans(results: list[Result], sheet: MarkSheet) -> list[Result]:
    """Flag each mark that has lost its answer, adding a result for a student whose file is gone."""
    results = list(results)
    for row in sheet.orphans():
        student, question = row["student"].removeprefix("'") or "(no name)", row["question"]
        for result in results:
            if row_id(result.student, question) in row["key"] or result.student.casefold() == student.casefold():
                break
        else:
            result = Result(student, [], ["missing"], ["No submission was found."])
            results.append(result)
        result.notes.append(f"The mark for {question} is kept in marks.csv, but not counted.")
    return results


def grades_csv(assignment: Assignment, results: list[Result]) -> bytes:
    names = [question.name for question in assignment.questions]
    rows = [FIXED_COLUMNS + [f"{name} (question)" if name in FIXED_COLUMNS else as_text(name) for name in names]]
    for result in results:
        numbers = [result.score, assignment.max_score, *map(result.points.get, names)]
        rows.append([as_text(result.student), result.status, *map(as_number, numbers)])
    return to_csv(rows)


def commonest_mistakes(results: list[Result]) -> list[tuple[tuple[str, str], int]]:
    """Return each (question, mistake) with the number of students who made it, commonest first."""
    return Counter(
        (name, verdict.heading) for result in results for name, verdict in result.verdicts.items() if verdict.heading
    ).most_common()
