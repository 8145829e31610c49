"""marks.csv as people and spreadsheets leave it, with no kernel."""

import pytest
from instructor.grading.examples import answered, checking_cell, hand_in, read_csv, save_source
from instructor.grading.marking_desk import Desk
from instructor.grading.scripted_runs import graded

from pcalab.files.text import from_csv, to_csv
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.collecting.submissions import Submission
from pcalab_instructor.grading.scoring import gradebook
from pcalab_instructor.grading.scoring.identity import typed_by_another
from pcalab_instructor.grading.scoring.marks import COLUMNS, Given, MarkSheet, Subject, key_for, read_marks
from pcalab_instructor.grading.source.assignment import load_assignment

UNMARKED = ("needs marking", 0)


def save(desk, rows):
    (desk.out / "marks.csv").write_bytes(to_csv([list(rows[0]), *(row.values() for row in rows)]))


@pytest.mark.parametrize(
    ("student", "saved_as"), [("007", "7"), ("1e5", "1,00E+05"), ("3-4", "04-Mar"), ("zoë", "zo?"), ("ann", " ANN")]
)
def test_a_mark_finds_its_student_after_a_spreadsheet_has_changed_the_name(tmp_path, student, saved_as):
    desk = Desk(tmp_path, None, {student: "A reason", "7": "Another"})
    desk.edit_sheet(student, student=saved_as, mark="3")
    assert desk.grade() == {student: ("graded", 3), "7": UNMARKED}


def test_a_copied_row_counts_for_the_name_that_was_typed_in_it(tmp_path):
    desk = Desk(tmp_path, None, {"ann": "A reason", "bo": "Another", "12": "A third"})
    [row] = desk.rows("ann")
    copies = [{"student": "bo", "mark": "2"}, {"student": "12", "mark": "1"}, {"student": "cy", "mark": "4"}]
    copies += [{"student": "", "mark": "4"}, {"question": "adjustment", "mark": "-1"}]
    save(desk, [row | {"mark": "3"}, *(row | copy for copy in copies)])
    for _ in range(2):
        assert desk.grade() == {
            "ann": ("graded", 2),
            "bo": ("graded", 2),
            "12": ("graded", 1),
            "cy": ("missing", None),
            "(no name)": ("missing", None),
        }


def test_joined_rows_keep_every_comment_and_the_instructors_own_columns(tmp_path):
    desk = Desk(tmp_path, None, {"ann": "A reason"})
    [row] = desk.rows("ann")
    first, second = {"comment": "Good.", "marker": "A"}, {"mark": "3", "comment": "Short.", "marker": "B"}
    save(desk, [row | first, row | second, row | {"mark": "3.0"}])
    assert desk.grade() == {"ann": ("graded", 3)}
    [row] = read_csv(desk.out / "marks.csv")
    assert (row["mark"], row["comment"], row["marker"]) == ("3", "Good.\nShort.", "A B")


def test_an_adjustment_with_a_reason_and_no_mark_holds_the_upload_back(tmp_path):
    desk = Desk(tmp_path, None, {"ann": "A reason"})
    [row] = desk.rows("ann")
    save(desk, [row | {"mark": "3"}, row | {"question": "adjustment", "comment": "Late: -2"}])
    assert desk.grade() == {"ann": ("needs marking", 3)}


@pytest.mark.parametrize(
    ("mark", "status", "score"),
    [("", "needs marking", 8), ("0", "graded", 8), ("-50%", "graded", 3.5), ("1", "invalid mark", 8)],
)
def test_a_doubt_about_whose_table_it_is_can_only_take_points_off(assignment, mark, status, score):
    result = graded(assignment, marks=[("why", "4"), ("adjustment", "-1")])
    sheet = MarkSheet(unclaimed={("ann", gradebook.NAME): [dict.fromkeys(COLUMNS, "") | {"mark": mark}]})
    gradebook.add_doubt_about_name(result, "me is blank.", sheet, assignment.max_score)
    assert (result.status, result.score) == (status, score)
    assert ("me is blank." in result.notes) == (status != "graded")


def test_only_a_score_that_has_changed_since_an_earlier_run_is_reported(assignment, tmp_path):
    before, after = graded(assignment), graded(assignment, marks=[("why", "1.5")])
    assert gradebook.changed_scores(gradebook.scores_in(tmp_path / "grades.csv"), [before]) == []
    (tmp_path / "grades.csv").write_bytes(gradebook.grades_csv(assignment, [before]))
    earlier = gradebook.scores_in(tmp_path / "grades.csv")
    assert gradebook.changed_scores(earlier, [before]) == []
    assert gradebook.changed_scores(earlier, [after]) == ["ann: 5 -> 6.5"]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "first row"),
        ("student,question,points\na,why,1", "first row"),
        ("student,question,mark\na,why,1,5", "row 2, has too many cells"),
        ("student,question,mark\na,why,1\nstudent;question;mark", "another separator"),
        ('student,question,mark\na,why,"1\nb,why,2', "not sound CSV"),
        ("student,question,mark,key\na,why,1,v2-abc", "newer pcalab"),
    ],
)
def test_a_sheet_that_cannot_be_understood_is_refused(tmp_path, text, complaint):
    (tmp_path / "marks.csv").write_text(text)
    with pytest.raises(ClassroomError, match=complaint):
        read_marks(tmp_path / "marks.csv")


def test_a_mark_that_settled_whose_table_it_is_stands_until_there_is_a_new_doubt(assignment):
    def status(doubt):
        result, row = graded(assignment, marks=[("why", "4")]), dict.fromkeys(COLUMNS, "") | {"mark": "0"}
        result.me = ["first", "Ann"]
        settled = Subject("", -9, 0, typed_by_another("Ann"))
        row["key"] = key_for("ann", gradebook.NAME, Given("0", settled.what))
        gradebook.add_doubt_about_name(result, doubt, MarkSheet(unclaimed={("ann", gradebook.NAME): [row]}), 9)
        return result.status, result.to_read[gradebook.NAME]

    assert status(None) == ("graded", ["me is no longer in doubt."])
    assert status("me is blank.") == ("recheck mark", ["me is blank."])


def test_a_sheet_that_is_pasted_below_another_keeps_the_rows_and_columns_of_both(tmp_path):
    (tmp_path / "marks.csv").write_text(
        "student,question,mark,first\nann,why,1,A\nmark,second,student,question\n2,B,bo,why"
    )
    rows = read_marks(tmp_path / "marks.csv").rows
    assert [[row[name] for name in ("student", "mark", "first", "second", "comment")] for row in rows] == [
        ["ann", "1", "A", "", ""],
        ["bo", "2", "", "B", ""],
    ]


def test_the_sheet_guards_our_cells_against_formulas_and_leaves_the_instructors_alone(tmp_path):
    desk = Desk(tmp_path, None, {"=ann": "=1+1 " + "x" * 9000})
    desk.edit_sheet("'=ann", mark="3", comment="=A1", key="")
    assert desk.grade() == {"=ann": ("graded", 3)}
    [row] = desk.rows("'=ann")
    assert row["comment"] == "=A1" and row["answer"].startswith("'=1+1")
    assert row["answer"].endswith("has the rest.]") and len(row["answer"]) < 6000


def test_a_mark_counts_under_an_earlier_name_only_if_that_name_is_one_students(assignment):
    submissions = [Submission("ann", ["ann/own.ipynb", "ann/hw.ipynb"]), Submission("bo", ["bo/hw.ipynb"])]
    blank = dict.fromkeys(COLUMNS, "")
    sheet = MarkSheet(rows=[blank | {"student": name, "question": "WHY", "mark": "1"} for name in ("own", "hw", "Bob")])
    gradebook.address(sheet, assignment, submissions, {"Bob": "bo"})
    assert list(sheet.unclaimed) == [("ann", "why"), ("hw", "why"), ("bo", "why")]


def test_a_zero_for_missing_work_needs_a_recheck_when_the_work_arrives(tmp_path):
    desk = Desk(tmp_path, None, {"ann": "A reason"})
    hand_in(tmp_path / "class", {"ann.ipynb": "damaged"})
    hand_in(desk.out, {"marks.csv": "student,question,mark\nann,adjustment,0"})
    assert desk.grade() == {"ann": ("unreadable", 0)}
    desk.hand_in("ann", "A reason")
    assert desk.grade() == {"ann": ("needs marking; recheck mark", 0)}


def test_a_question_may_have_the_name_of_one_of_our_columns(tmp_path):
    source = save_source(tmp_path / "hw.ipynb", [checking_cell(name, "pass", 2) for name in ("score", "adjustment")])
    assignment = load_assignment(source, [])
    result = graded(assignment, marks=[("adjustment", "1"), ("(adjustment)", "-0.5")], book=answered(source, []))
    row = dict(zip(*from_csv(gradebook.grades_csv(assignment, [result]))[0], strict=True))
    assert [row[name] for name in ("score", "score (question)", "adjustment (question)", "adjustment")] == [
        "2.5",
        "2",
        "1",
        "-0.5",
    ]


@pytest.mark.parametrize(("marks", "status"), [(["50%", "50,0%"], "graded"), (["good", "poor"], "conflicting marks")])
def test_two_marks_are_equal_by_their_value(assignment, marks, status):
    assert graded(assignment, marks=[("why", mark) for mark in marks]).status == status
