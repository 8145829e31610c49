"""The HTML pages. They are self-contained, and every value in them is escaped."""

import base64
import contextlib
import hashlib
import html
import re
import statistics
from pathlib import Path
from typing import Any

import mistune
from latex2mathml.converter import convert
from markupsafe import Markup

from pcalab.files.text import as_number
from pcalab.instructor import templates_beside
from pcalab.instructor.grading.reporting.marking import Pile, piles_of
from pcalab.instructor.grading.scoring.gradebook import Result, commonest_mistakes
from pcalab.instructor.grading.scoring.likeness import likenesses
from pcalab.instructor.grading.scoring.saved_marks import Taken
from pcalab.instructor.grading.source.assignment import Assignment


def formula(_: Any, latex: str) -> str:
    with contextlib.suppress(Exception):  # The converter has no one kind of error.
        mathml = convert(latex)
        if "<" not in latex and not re.search(r"href|style=|src=", mathml):
            return mathml
    return html.escape(f"${latex}$")


class Renderer(mistune.HTMLRenderer):
    def link(self, text: str, url: str, title: str | None = None) -> str:
        return f"{text} ({html.escape(url)})"

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return f"[picture: {text}]"


def rendered(text: str) -> Markup:
    renderer = Renderer(escape=True)
    markdown = mistune.create_markdown(renderer=renderer, plugins=["table", "math"])
    renderer.register("inline_math", formula)
    renderer.register("block_math", formula)
    return Markup(markdown(text))


def rendered_line(text: str) -> Markup:
    """A title such as "1. Fit" is no list."""
    return Markup(rendered(re.sub(r"^(\d+)\.", r"\1\\.", text)).strip().removeprefix("<p>").removesuffix("</p>"))


TEMPLATES = templates_beside(__file__)
TEMPLATES.filters["number"] = as_number
TEMPLATES.filters["markdown"] = rendered
TEMPLATES.filters["inline"] = rendered_line


def feedback_page(assignment: Assignment, result: Result) -> str:
    # Names, titles and points only, so that no template can reach the text of the source.
    questions = [(each.name, assignment.title_of(each), each.points) for each in assignment.questions]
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
        questions=questions,
        warnings=warnings,
    )


def row_for(result: Result, pile: Pile) -> dict[str, Any]:
    """Return what the marking script needs to know of one answer."""
    subject, mark = result.rows[pile.name]
    unless_marked = as_number(result.points.get(pile.name))  # as a blank answer, or a test, has it
    which = {"student": result.student, "question": pile.name, "what": subject.what}
    scale = {"lowest": subject.lowest, "highest": subject.highest, "unless_marked": unless_marked}
    return which | scale | {"marks": mark.typed, "comment": mark.comment, "flag": mark.flag}


def answers_page(assignment: Assignment, results: list[Result], folder_id: str, taken: Taken) -> str:
    script = (Path(__file__).with_name("templates") / "marking.js").read_text(encoding="utf-8")
    return TEMPLATES.get_template("answers.html").render(
        title=f"{assignment.name}: answers to mark",
        piles=piles_of(assignment, results),
        about={"assignment": assignment.name, "folder": folder_id, "taken": taken},
        row_for=row_for,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
