"""The final marks and feedback, as the platform imports them."""

import json
import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from pcalab.files.numbers import read_number
from pcalab.files.text import as_number, as_text, to_csv
from pcalab.files.writing import zipped
from pcalab_instructor.grading.collecting.roster import Member, Roster, canvas_identity
from pcalab_instructor.grading.reporting.pages import feedback_page
from pcalab_instructor.grading.scoring.gradebook import Result
from pcalab_instructor.grading.source.assignment import Assignment

MOODLE_ADVICE = (
    "Upload the marks before the feedback. Moodle skips a mark without a word if it has changed there since the "
    'worksheet was downloaded, so for a correction tick "Allow updating records that have been modified more recently '
    'in Moodle than in the spreadsheet".'
)


@dataclass(frozen=True)
class Upload:
    files: dict[str, bytes]
    remarks: list[str]


def prepare_upload(assignment: Assignment, roster: Roster, results: list[Result]) -> Upload:
    by_student = {result.student: result for result in results if result.is_final}
    final = {
        member: by_student[member.submission.student]
        for member in roster.members
        if member.submission and member.submission.student in by_student and not member.is_excused
    }
    remarks = [f"upload/ has the final marks of {len(final)} of the {len(roster.members)} students on the roster."]
    out_of = read_number(roster.out_of) or assignment.max_score
    if out_of != assignment.max_score:
        remarks.append(
            f"{roster.platform} marks it out of {out_of:g}, so they are scaled from {assignment.max_score:g}."
        )
    if excused := [member.name for member in roster.members if member.is_excused]:
        remarks.append(f"Excused on Canvas, and so left out of the upload: {'; '.join(excused)}")
    if roster.platform == "Moodle":
        remarks.append(MOODLE_ADVICE)
    factor = out_of / (assignment.max_score or 1)
    marks = {member: as_number(round((result.score or 0) * factor, 2)) for member, result in final.items()}

    sheet = {"Canvas": canvas_marks, "Moodle": moodle_marks, "": plain_marks}[roster.platform](roster, marks)
    pages = {}
    for member, result in final.items():
        name = feedback_name(roster, member, result)
        if name and result.submission.files:
            page = feedback_page(assignment, result)
            pages[name] = in_the_form_of(name, page)
        elif result.submission.files:
            remarks.append(f"{result.student} did not hand in through Canvas, so send feedback/{result.page} yourself.")
    return Upload({"upload/grades.csv": to_csv(sheet, roster.delimiter), "upload/feedback.zip": zipped(pages)}, remarks)


def canvas_marks(roster: Roster, marks: dict[Member, str]) -> list[list[str]]:
    """Only this assignment's column, and no empty score: either would change marks that Canvas holds."""
    identity = canvas_identity(roster.header)
    places = [roster.header.index(name) for name in identity]
    rows = [[*identity, roster.header[roster.column]]]
    if roster.out_of:
        rows.append(["Points Possible", *[""] * (len(identity) - 1), roster.out_of])
    return rows + [[*(as_text(member.row[j]) for j in places), mark] for member, mark in marks.items()]


def moodle_marks(roster: Roster, marks: dict[Member, str]) -> list[list[str]]:
    """The instructor's own worksheet. Moodle skips a blank grade, and takes the last column as feedback, as it is."""
    rows = [roster.header]
    for member in roster.members:
        row = [cell if cell == "-" else as_text(cell) for cell in member.row[:-1]] + member.row[-1:]
        mark = marks.get(member, "")
        row[roster.column] = mark.replace(".", ",") if "," in roster.out_of else mark
        rows.append(row)
    return rows


def plain_marks(_: Roster, marks: dict[Member, str]) -> list[list[str]]:
    return [["student", "score"], *([as_text(member.name), mark] for member, mark in marks.items())]


def feedback_name(roster: Roster, member: Member, result: Result) -> str:
    owner = result.submission.owner
    if roster.platform == "Moodle":
        name = re.sub(r"[_/\\]", " ", member.name).lstrip(".~ ")
        return f"{name}_{member.platform_id}_assignsubmission_file/feedback.html"
    if roster.platform != "Canvas":
        return result.page
    if not owner.attachment:
        return ""
    ids = f"_{owner.platform_id}_{owner.attachment}_"
    download = next(part for path in result.submission.files for part in PurePosixPath(path).parts if ids in part)
    head, _, file = download.partition(ids)
    file = file if file.lower().endswith(".zip") else file.partition(".ipynb")[0] + ".ipynb"
    # Canvas takes the first two fields of digits for the ids, so a group's number must join its name.
    return re.sub(r"(^|_)(?=\d+(_|$))", "-", head) + ids + file


def in_the_form_of(name: str, page: str) -> bytes:
    """Canvas shows the feedback under the name of the student's own file, so it has to be that kind of file."""
    if name.lower().endswith(".zip"):
        return zipped({"feedback.html": page.encode(errors="replace")})
    return (as_notebook(page) if name.endswith(".ipynb") else page).encode(errors="replace")


def as_notebook(page: str) -> str:
    body = page.partition("<body>")[2].partition("</body>")[0].strip()
    # As one line of HTML, nothing in it is read as Markdown or mathematics.
    body = re.sub(r">\s*\n\s*<", "><", body).replace("\r", "").replace("\n", "&#10;")
    body = body.replace("$", "&#36;").replace("\\", "&#92;")
    cell = {"cell_type": "markdown", "id": "feedback", "metadata": {}, "source": f"<div>{body}</div>"}
    return json.dumps({"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}, indent=1)
