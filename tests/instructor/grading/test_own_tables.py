"""Assignment 5: answers are judged on the student's own table, and a doubtful name goes to the marker."""

import pytest
from common import ROOT
from instructor.grading.examples import answered, grade_class, hand_in, read_csv, require_nbgrader
from instructor.grading.right_answers import RIGHT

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


def test_a_neighbours_answers_are_wrong_and_another_transformation_is_charged_once(tmp_path):
    neighbours = "counts = own_community('Student 1').data\n" + WORK[0]
    books = {
        "copier.ipynb": answered(SOURCE, [neighbours, *WORK[1:]], "Student 2"),
        "standardized.ipynb": answered(SOURCE, [WORK[0], "prepared = pcalab.standardize(counts)", *WORK[2:]], "Ann"),
    }
    rows = grade_class(SOURCE, books, tmp_path)
    assert float(rows["copier"]["score"]) < 8
    assert rows["standardized"]["score"] == "9"
