"""The grader records which option each student chose."""

import json

import pytest
from common import ROOT
from instructor.grading.examples import (
    answered,
    checking_cell,
    find,
    grade_class,
    graded,
    page,
    read_csv,
    require_nbgrader,
    save_source,
)
from nbformat.v4 import new_code_cell

require_nbgrader()

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("same_code_runs_once")]

TEST = """\
### BEGIN HIDDEN TESTS
from pcalab.exercises import Choice, require
require(Choice("b", {"a": "=1+1 <i>", "c": "Size is shape."}), pick)
### END HIDDEN TESTS"""
TYPED = {
    "right": 'pick = " (B) "',
    "=formula": 'pick = "a"',
    "wrong": 'pick = "c"',
    "blank": None,
    "two_letters": 'pick = "bc"',
    "no_quotes": "pick = b",
}


def test_the_letter_and_its_mistake_reach_the_csv_file_and_the_summary(tmp_path):
    answer = new_code_cell(
        'pick = ""\n### BEGIN SOLUTION\npick = "b"\n### END SOLUTION', metadata={"tags": ["no-stub"]}
    )
    cells = [graded(answer, "pick", solution=True), checking_cell("lettered", TEST, 2)]
    cells += [graded(new_code_cell("x = 1"), "x", solution=True), checking_cell("other", "assert x == 1", 1)]
    source = save_source(tmp_path / "source/quiz.ipynb", cells)
    books = {f"{student}.ipynb": answered(source, [text]) for student, text in TYPED.items()}
    assert "".join(find(books["blank.ipynb"], "pick")["source"]).strip() == 'pick = ""'
    assert "NotImplementedError" in "".join(find(books["blank.ipynb"], "x")["source"])

    grade_class(source, books, tmp_path)
    rows = read_csv(tmp_path / "out/choices.csv")
    assert {row["question"] for row in rows} == {"lettered"}
    assert {row["student"]: (row["option"], row["points"]) for row in rows} == {
        "right": ("b", "2"),
        "'=formula": ("a", "0"),
        "wrong": ("c", "0"),
        "blank": ("", "0"),
        "two_letters": ("", "0"),
        "no_quotes": ("", "0"),
    }
    mistakes = {row["student"]: row["mistake"] for row in rows}
    assert [mistakes[name] for name in ("right", "'=formula", "wrong")] == ["", "'=1+1 <i>", "Size is shape."]
    assert "Option c. Size is shape." in page(tmp_path, "summary")
    assert "<i>" not in (tmp_path / "out/summary.html").read_text(encoding="utf-8")


def test_a_lessons_letters_are_recorded_too(tmp_path):
    lesson = ROOT / "notebooks/01_centering.ipynb"
    book = json.loads(lesson.read_text(encoding="utf-8").replace("letter = ...", "letter = 'a'"))
    grade_class(lesson, {"ann.ipynb": book}, tmp_path)
    [row] = read_csv(tmp_path / "out/choices.csv")
    assert (row["student"], row["option"], row["points"]) == ("ann", "a", "0")
