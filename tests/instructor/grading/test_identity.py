"""Who is asked about their table, and who only shares one."""

import pytest
from instructor.grading.examples import answer_cell, answered, checking_cell, save_source
from instructor.grading.scripted_runs import graded
from nbformat.v4 import new_code_cell

from pcalab_instructor.grading.collecting.enrolment import enrol
from pcalab_instructor.grading.collecting.platforms import Owner
from pcalab_instructor.grading.collecting.roster import read_roster
from pcalab_instructor.grading.collecting.submissions import Submission
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.scoring.identity import doubts_about_names, shared_tables
from pcalab_instructor.grading.source.assignment import load_assignment

NAMES = "ann\nbo\ncy"
NUMBERS = "name,Matrikelnummer\nann,12345\nbo,12354\ncy,777"
LOGINS = "name,login\nann,ab12\nbo,ba12\ncy,a1b2"


@pytest.mark.parametrize(
    ("typed", "listed", "doubted", "sharing"),
    [
        (["Chen Ling", "Cheng Lin", "Cy"], None, [], ["ann", "bo"]),
        (["김민수", "김수민", "Cy"], None, [], ["ann", "bo"]),
        (["ab12", "ba12", "a1b2"], None, [], ["ann", "bo", "cy"]),
        (["ab12", "ba12", "a1b2"], LOGINS, [], ["ann", "bo", "cy"]),
        (["ab12", "ab12", "a1b2"], LOGINS, ["bo"], ["ann", "bo", "cy"]),
        (["12345", "12354", ""], None, ["cy"], []),
        (["12345", "12 345", "777"], None, ["ann", "bo"], ["ann", "bo"]),
        (["Di Dunn", "dunn, di", "777"], None, ["ann", "bo"], ["ann", "bo"]),
        (["Ann", "Ann", "Cy"], None, ["bo"], ["ann", "bo"]),
        (["12345", "12354", "777"], NAMES, [], []),
        (["12345", "12354", "Cy"], NAMES, [], []),
        (["12345", "12345", "Ann"], NAMES, ["ann", "bo", "cy"], ["ann", "bo"]),
        (["12345", "12354", "00777"], NUMBERS, [], []),
        (["12345", "12345", "777"], NUMBERS, ["bo"], ["ann", "bo"]),
        (["12345", "12354", "70"], NUMBERS.replace("777", "070"), [], []),
        (["12345", "12354", "778"], NUMBERS, ["cy"], []),
    ],
)
def test_only_a_table_that_may_be_anothers_is_doubted(tmp_path, typed, listed, doubted, sharing):
    used = {student: [me] for student, me in zip(NAMES.split(), typed, strict=True)}
    submissions, roster = [Submission(student, []) for student in used], None
    if listed:
        (tmp_path / "roster.csv").write_text(listed)
        roster = read_roster(tmp_path / "roster.csv", None, [])
        enrol(roster, submissions)
    assert list(dict(doubts_about_names(submissions, used, roster))) == doubted
    assert [student for group in shared_tables(used).values() for student in group] == sharing


def test_a_platforms_id_does_not_hide_that_the_file_is_under_the_students_name():
    submissions = [Submission("ashann_101", [], owner=Owner("ashann_101", platform_id="101")), Submission("bo", [])]
    typed = {"ashann_101": ["Ann Ash"], "bo": ["Ann Ash"]}
    assert list(dict(doubts_about_names(submissions, typed, None))) == ["bo"]


def test_a_student_who_changes_me_halfway_is_asked_about(tmp_path):
    (tmp_path / "roster.csv").write_text(NUMBERS)
    submissions, roster = [Submission("ann", [])], read_roster(tmp_path / "roster.csv", None, [])
    enrol(roster, submissions)
    [(_, reason)] = doubts_about_names(submissions, {"ann": ["12345", "777"]}, roster)
    assert reason == "me is '777', which is the name of another student, cy."


def test_me_is_taken_from_each_test_below_its_cell_that_ran_to_its_end(tmp_path):
    tests = [checking_cell(name, f"assert f(), '{name}'", 1) for name in ("above", "first", "stopped", "last")]
    cells = [tests[0], new_code_cell('me = "..."'), answer_cell("f", "f()", "return 1"), *tests[1:]]
    source = save_source(tmp_path / "hw.ipynb", cells)
    endings = {name: Outcome(me=name) for name in ("above", "f", "first", "last")} | {"stopped": Outcome("crashed")}
    used = [
        graded(load_assignment(source, []), endings, book=answered(source, [code], me="7")).me
        for code in ("f = int", None)
    ]
    assert used == [["first", "last"], []]
