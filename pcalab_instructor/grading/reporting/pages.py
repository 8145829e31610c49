"""The HTML pages. They are self-contained, and every value in them is escaped."""

import base64
import hashlib
import statistics
from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from pcalab.files.text import as_number
from pcalab.widgets.machinery.scripts import script
from pcalab_instructor import templates_beside
from pcalab_instructor.grading.reporting.marking import Pile, piles_of, rubric_for_student
from pcalab_instructor.grading.reporting.mistakes import commonest_mistakes
from pcalab_instructor.grading.scoring.gradebook import Result
from pcalab_instructor.grading.scoring.identity import shared_tables
from pcalab_instructor.grading.scoring.likeness import likenesses
from pcalab_instructor.grading.scoring.saved_marks import Taken
from pcalab_instructor.grading.source.assignment import Assignment
from pcalab_instructor.rendering import rendered_safely

TEMPLATES = templates_beside(__file__)
TEMPLATES.filters["number"] = as_number
TEMPLATES.filters["markdown"] = rendered_safely
TEMPLATES.filters["inline"] = partial(rendered_safely, is_one_line=True)  # A title such as "1. Fit" is no list.


def feedback_page(assignment: Assignment, result: Result) -> str:
    # Only what the student may see, so that no template can reach the text of the source.
    questions = [
        (each.name, assignment.title_of(each), each.points, rubric_for_student(assignment, each, result))
        for each in assignment.questions
    ]
    return TEMPLATES.get_template("feedback.html").render(
        title=f"{assignment.name}: {result.student}", questions=questions, out_of=assignment.max_score, result=result
    )


def summary_page(assignment: Assignment, results: list[Result], warnings: list[str]) -> str:
    questions = []
    for question in assignment.questions:
        scores = [points for result in results if (points := result.points.get(question.name)) is not None]
        mean = round(statistics.mean(scores), 2) if scores else None
        questions.append((question, mean, scores.count(question.points), len(scores)))
    return TEMPLATES.get_template("summary.html").render(
        title=f"{assignment.name}: class summary",
        out_of=assignment.max_score,
        results=results,
        scores=[result.score for result in results if result.score is not None],
        mistakes=commonest_mistakes(results),
        unmarked=sum(mark.flag == "needs marking" for result in results for mark in result.marks.values()),
        likenesses=likenesses(assignment, results),
        shared_tables=shared_tables({result.student: result.me for result in results}),
        questions=questions,
        warnings=warnings,
    )


def row_for(result: Result, pile: Pile) -> dict[str, Any]:
    """Return what the marking script needs to know of one answer."""
    subject, mark = result.rows[pile.name]
    is_scored_by_itself = not mark.given and not mark.flag  # as a blank answer is, or a known mistake
    return {
        "student": result.student,
        "question": pile.name,
        "what": subject.what,
        "lowest": subject.lowest,
        "highest": subject.highest,
        "rubric": [{"id": item.id, "points": item.points} for item in pile.rubric],
        "automatic": as_number(result.points.get(pile.name)) if is_scored_by_itself else "",
        "mark": [asdict(given) for given in mark.given],
        "comment": [{"text": mark.comment}] if mark.comment else [],
    }


def answers_page(
    assignment: Assignment, results: list[Result], aliases: Mapping[str, str], folder_id: str, taken: Taken
) -> str:
    code = script(Path(__file__).with_name("templates") / "marking.js")
    edits = {name: receipt.edit for name, receipt in taken.items()}
    return TEMPLATES.get_template("answers.html").render(
        title=f"{assignment.name}: answers to mark",
        piles=piles_of(assignment, results),
        about={"assignment": assignment.name, "folder": folder_id, "taken": edits, "aliases": list(aliases.items())},
        row_for=row_for,
        script=code,
        script_hash=base64.b64encode(hashlib.sha256(code.encode()).digest()).decode(),
    )
