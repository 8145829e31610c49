"""Class lists as the platforms write them, and whose each download is."""

# ruff: noqa: E402

from pathlib import PurePosixPath

import pytest
from instructor.grading.examples import require_nbgrader

require_nbgrader()

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.collecting.enrolment import enrol, former_names
from pcalab_instructor.grading.collecting.layouts import owners
from pcalab_instructor.grading.collecting.platforms import Owner
from pcalab_instructor.grading.collecting.roster import read_roster
from pcalab_instructor.grading.collecting.submissions import Submission

CANVAS = 'Student,ID,Section,{} (8)\n    Points Possible,,,"{}"\n"Ash, Zoë",101,A,{}\n"Student, Test",9,A,7\n'
GERMAN = """Kennung,Vollständiger Name,E-Mail-Adresse,Status,Gruppe,Bewertung,{0},Zuletzt geändert (Bewertung)
Teilnehmer/in41,Zoë Ash,z@example.invalid,Abgegeben,Pond_crew: A,,"{1}",-
Teilnehmer/in42,Bo Birch,b@example.invalid,Abgegeben,Pond_crew: A,,"{1}","Montag, 5. Oktober 2026, 09:27"
Teilnehmer/in43,Cy Cedar,c@example.invalid,Abgegeben,Lake crew,,"{1}",-
"""
MOODLE = GERMAN.format("Bestwertung", "20,00")
TWO_ANNS = "First name,Last name,Email\nAnn,Ash,aa1@example.invalid\nAnn,Birch,ab2@example.invalid\n"


@pytest.fixture
def read(tmp_path):
    def read(text, column=None):
        (tmp_path / "roster.csv").write_text(text, encoding="utf-8")
        return read_roster(tmp_path / "roster.csv", column, ["3_twws", "Assignment 3 · Peeling"])

    return read


@pytest.mark.parametrize(
    ("title", "mark", "column"),
    [("3 TWWS", "5", None), ("Assignment 3: Peeling", "5", None), ("Quiz", "", None), ("Quiz", "5", "quiz")],
)
def test_canvass_one_column_is_taken_if_it_fits_is_empty_or_is_named(read, title, mark, column):
    assert read(CANVAS.format(title, 20, mark), column).column == 3


@pytest.mark.parametrize("maximum", ["1,000.00", "1.000,00", "1\u202f000,00", "1'000.00", "1,000", "1000"])
def test_a_maximum_of_a_thousand(read, maximum):
    assert float(read(CANVAS.format("Quiz", maximum, "")).out_of) == 1000


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CANVAS.format("Quiz", 20, "0.00"), '--column "Quiz .8."'),
        (CANVAS.format("3_twws quiz", 20, "EX"), "--column"),
        (CANVAS.format("Quiz", "many", ""), "no number"),
        (CANVAS.format("Quiz", 20, "").replace("Section", "Class"), "Export it again"),
        (GERMAN.format("Skala", "Nicht bestanden\nBestanden"), "on a scale"),
        (GERMAN.format("Skala", "1\n2\n3").replace("Lake crew", "1").replace("Pond_crew: A", "1"), "on a scale"),
        (GERMAN.format("Skala", "Schlecht, Gut"), "on a scale"),
        (GERMAN.format("Scale", "Done").replace("Bewertung,", "Grade,"), "on a scale"),
    ],
)
def test_a_roster_that_would_misplace_marks_is_refused(read, text, words):
    with pytest.raises(ClassroomError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("text", "files", "expected"),
    [
        (TWO_ANNS, ["ann_ash", "Birch, Ann"], {"Ann Ash": 0, "Ann Birch": 1}),
        ("Email,First,Last\na@example.invalid,Ann,Ash", ["Ann Ash"], {"a@example.invalid": 0}),
        (MOODLE, ["Pond crew A"], {"Zoë Ash": 0, "Bo Birch": 0}),
        (TWO_ANNS, ["ab2", "ash"], {"Ann Ash": 1, "Ann Birch": 0}),
        (TWO_ANNS, ["ann", "ann_ash"], {}),
        (TWO_ANNS, ["ann_ash", "ann_cedar"], {"Ann Ash": 0}),
        (TWO_ANNS, ["aa1", "ab2", "Ann Ash corrected"], {"Ann Birch": 1}),
        (TWO_ANNS, ["aa1", "aa1_v2"], {}),
        (TWO_ANNS.replace("Birch", "Ash"), ["ab2"], {"Ann Ash (ab2@example.invalid)": 0}),
        ("Nachname;Vorname;Gruppe\nAsh;Ann;a\nAsh;Bo;b", ["ash_bo", "a"], {"Bo Ash": 0}),
        ("Imię,Nazwisko,E-mail\nAnn,Ash,a@example.invalid\nAnn,Elm,e@example.invalid", ["Ann Elm"], {"Ann Elm": 0}),
        ("ID,First name,Last name,Year\nS1,Ann,Ash,2\nS2,Ann,Elm,2", ["ann ash", "s2"], {"S1": 0, "S2": 1}),
        ("ID,Name\n7,Ann Ash\n8,Bo Elm", ["Cy Cedar_7_assignsubmission_file/hw"], {}),
        (MOODLE, ["Zoë Ash_41_assignsubmission_file/hw"], {"Zoë Ash": 0}),
        (MOODLE, ["Teilnehmerin_42_assignsubmission_file_/hw"], {"Bo Birch": 0}),
        (MOODLE, ["Pond crew A_43_assignsubmission_file/hw"], {"Zoë Ash": 0, "Bo Birch": 0}),
        (MOODLE, ["Pond crew A_43_assignsubmission_file/hw", "Pond crew A"], {}),
        (MOODLE, ["Zoë Ash_41"], {"Zoë Ash": 0}),
        (MOODLE.replace("Lake crew", "Pond crew (A)"), ["Pond crew A_5_assignsubmission_file/hw"], {}),
    ],
)
def test_whose_mark_it_is(read, text, files, expected):
    roster, paths = read(text), [PurePosixPath(f"{name}.ipynb") for name in files]
    found = owners(paths, "hw")
    enrol(
        roster,
        [Submission(found[path].student, [name], owner=found[path]) for name, path in zip(files, paths, strict=True)],
    )
    matched = {each.name: each.submission.files for each in roster.members if each.submission and each.submission.files}
    assert matched == {name: [files[place]] for name, place in expected.items()}


@pytest.mark.parametrize(
    ("text", "student", "expected"),
    [
        (MOODLE, "Pond crew A", {"Pond crew A_7": "Pond crew A"}),
        (MOODLE, "Zoë Ash corrected", {}),
        (TWO_ANNS, "aa1", {"Ann Ash_12": "aa1"}),
    ],
)
def test_earlier_marks_follow_their_student_but_not_from_one_member_to_a_team(read, text, student, expected):
    roster = read(text)
    enrol(roster, [Submission(student, [student], owner=Owner(student, "a file"))])
    assert former_names(roster, {"Zoë Ash", "Pond crew A_7", "Ann Ash_12"}) == expected
