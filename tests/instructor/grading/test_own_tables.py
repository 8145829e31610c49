"""Assignment 5: answers are judged on the student's own table, and a doubtful name goes to the marker."""

import pytest
from common import ROOT
from instructor.grading.examples import answered, grade_class, hand_in, page, read_csv, require_nbgrader
from instructor.grading.right_answers import RIGHT

from pcalab.exercises import own_community

require_nbgrader()

SOURCE = ROOT / "notebooks/assignments/5_community.ipynb"
WORK = RIGHT["5_community"][0]

pytestmark = pytest.mark.full


def test_the_name_is_checked_against_the_roster(tmp_path):
    typed = {"Zoë Peña": " zoe  PENA", "Ann Ash": "Ash, Ann", "Bo Berg": "Ann Ash", "Cy Cole": "...", "Di Dunn": "D"}
    books = {f"{student}.ipynb": answered(SOURCE, WORK, me) for student, me in typed.items()}
    books["Ed Eng.ipynb"] = answered(SOURCE, [])
    roster = hand_in(tmp_path, {"roster.txt": "\n".join([*typed, "Ed Eng"])}) / "roster.txt"
    rows = grade_class(SOURCE, books, tmp_path, "--roster", str(roster))
    assert {name: rows[name]["score"] for name in typed} == dict.fromkeys(typed, "11")
    marks = read_csv(tmp_path / "out/marks.csv")
    doubts = {row["student"]: row["answer"] for row in marks if row["question"] == "whose table"}
    assert doubts.keys() == {"Bo Berg", "Cy Cole", "Di Dunn"}
    assert "another student, Ann Ash" in doubts["Bo Berg"] and "blank" in doubts["Cy Cole"]
    assert {row["student"] for row in read_csv(tmp_path / "out/upload/grades.csv")}.isdisjoint(doubts)
    totals = own_community("Zoë Peña").data.sum(axis=1)
    assert f"Totals run from {totals.min()} to {totals.max()}." in page(tmp_path, "answers")
    assert "Totals run" not in page(tmp_path, "feedback/Di Dunn")

    sheet = tmp_path / "out/marks.csv"
    marked = sheet.read_bytes().replace(b"Bo Berg,whose table,,", b"Bo Berg,whose table,-5,")
    sheet.write_bytes(marked.replace(b"Bo Berg,biplot,,", b"Bo Berg,biplot,1,"))
    grade_class(SOURCE, {"Bo Berg.ipynb": answered(SOURCE, WORK, "Bo Berg")}, tmp_path, "--roster", str(roster))
    assert {row["question"] for row in read_csv(sheet) if row["recheck"]} == {"whose table", "biplot"}


def test_a_neighbours_answers_are_wrong_and_another_transformation_is_charged_once(tmp_path):
    neighbours = "counts = own_community('Student 1').data\n" + WORK[0]
    books = {
        "copier.ipynb": answered(SOURCE, [neighbours, *WORK[1:]], "Student 2"),
        "standardized.ipynb": answered(SOURCE, [WORK[0], "prepared = pcalab.standardize(counts)", *WORK[2:]], "Ann"),
    }
    rows = grade_class(SOURCE, books, tmp_path)
    assert float(rows["copier"]["score"]) < 8
    assert rows["standardized"]["score"] == "9"


def test_the_summary_names_honest_students_who_share_a_table(tmp_path):
    books = {f"{student}.ipynb": answered(SOURCE, WORK[:1], me) for student, me in (("s1", "ab12"), ("s2", "ba12"))}
    grade_class(SOURCE, books, tmp_path)
    assert "s1 (typed <code>ab12</code>), s2 (typed <code>ba12</code>)" in page(tmp_path, "summary")
    assert "whose table" not in {row["question"] for row in read_csv(tmp_path / "out/marks.csv")}
