"""From a platform's download and class list to the files that it imports."""

# ruff: noqa: E402

import csv
import io
import json
import re
import zipfile

import nbformat
import pytest
from instructor.grading.examples import filled, grade_class, hand_in, page, read_csv, require_nbgrader, write_source

require_nbgrader()

from pcalab.cli import main
from pcalab_instructor.grading.source.assignment import load_assignment

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),Averages lab (8),Current Score
    Points Possible,,,,,10.00,9.00,(read only)
"Ash, Zoë",101,s1,zash,A,9,,90
"Birch, Bo",102,s2,bbirch,A,8,3,80
"Cedar, Cy",103,s3,ccedar,B,7,,70
"Dale, Di",107,s4,ddale,B,6,,60
"Elm, Ed",108,s5,eelm,B,6,,60
"""
MOODLE = """\
Kennung;Vollständiger Name;E-Mail-Adresse;Status;Gruppe;Bewertung;Bestwertung;Zuletzt geändert (Bewertung);Feedback
Teilnehmer/in 7;Zoë Ash;z@example.invalid;Abgegeben;;;90,00;-;- my own comment
Teilnehmer/in 8;Bo Birch;b@example.invalid;Abgegeben;;12,00;90,00;-;
Teilnehmer/in 9;Cy Cedar;c@example.invalid;Keine Abgabe;;;90,00;-;
Teilnehmer/in 10;Di Dale;d@example.invalid;Abgegeben;Team X;;90,00;-;
Teilnehmer/in 11;Ed Elm;e@example.invalid;Abgegeben;Team X;;90,00;-;
"""

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("same_code_runs_once")]


@pytest.fixture
def course(tmp_path):
    source = write_source(tmp_path / "source")
    copy = load_assignment(source, []).student_copy

    def run(roster, names, *options, marks=""):
        """Birch wrote an answer, which needs marking. The rest are final, at 5 of 9."""
        books = {name: filled(copy, why="Because $1 *and*\n\n<b>" if "irch" in name else None) for name in names}
        if marks:
            hand_in(tmp_path / "out", {"marks.csv": f"student,question,mark,comment\n{marks}"})
        hand_in(tmp_path, {"roster.csv": roster})
        return grade_class(source, books, tmp_path, "--roster", str(tmp_path / "roster.csv"), *options)

    return run


def uploaded(folder, delimiter=","):
    text = (folder / "out/upload/grades.csv").read_text(encoding="utf-8-sig")
    with zipfile.ZipFile(folder / "out/upload/feedback.zip") as archive:
        return list(csv.reader(io.StringIO(text), delimiter=delimiter)), {
            n: archive.read(n) for n in archive.namelist()
        }


def test_canvas(course, tmp_path):
    names = ["ashzoe_LATE_101_5001_hw.ipynb", "birchbo_102_5002_hw.ipynb", "lab_1_107_5010_x.ipynb"]
    names += ["stranger_999_5003_hw.ipynb", "eelm.ipynb"]
    rows = course(CANVAS, names, "--column", "averages LAB")
    assert (rows["Cedar, Cy_103"]["status"], rows["Cedar, Cy_103"]["score"]) == ("no submission", "")
    assert (rows["stranger_999"]["status"], rows["ashzoe_101"]["late"]) == ("not on the roster", "yes")
    assert uploaded(tmp_path)[0] == [
        ["Student", "ID", "Section", "Averages lab (8)"],
        ["Points Possible", "", "", "9.00"],
        ["Ash, Zoë", "101", "A", "5"],
        ["Dale, Di", "107", "B", "5"],
        ["Elm, Ed", "108", "B", "5"],
    ]
    marks = 'ashzoe_101,adjustment,-1.5,Two days late.\nbirchbo_102,why,4\n"Cedar, Cy_103",adjustment,0\neelm,why,99'
    course(CANVAS, names, "--column", "Averages lab (8)", marks=marks)
    sheet, feedback = uploaded(tmp_path)
    assert {row[1]: row[3] for row in sheet[2:]} == {"101": "3.5", "102": "9", "103": "0", "107": "5"}
    ids = [[field for field in name.split("_") if field.isdigit()][:2] for name in feedback]
    assert ids == [["101", "5001"], ["102", "5002"], ["107", "5010"]]
    texts = [nbformat.reads(content.decode(), 4).cells[0].source for content in feedback.values()]
    assert "adjustment of -1.5. Your work was handed in late." in texts[0] and ">Two days late.</pre>" in texts[0]
    assert not re.search(r"[$\n]|<b>|SECRET", texts[1]) and "Because" in texts[1]
    rows = course(CANVAS, names, "--column", "Averages lab (8)", marks="ashzoe_101,adjustment,,Two days late: -2")
    assert "needs marking" in rows["ashzoe_101"]["status"]
    assert "101" not in [row[1] for row in uploaded(tmp_path)[0]]

    grade_class(tmp_path / "source/averages.ipynb", {}, tmp_path)
    assert not list((tmp_path / "out/upload").iterdir())


def test_moodle_in_another_language_with_a_team_and_another_maximum(course, tmp_path, capsys):
    folders = ["Zoë Ash_7", "Bo Birch_8", "Team X_9"]  # The team's id is also Cy's.
    rows = course(MOODLE, [f"{folder}_assignsubmission_file/hw.ipynb" for folder in folders])
    assert rows["Cy Cedar_9"]["status"] == "no submission"
    said = capsys.readouterr().out
    assert "scaled from 9" in said and "Allow updating records that have been modified more recently" in said
    sheet, feedback = uploaded(tmp_path, ";")
    given = [line.split(";") for line in MOODLE.splitlines()]
    assert [row[5] for row in sheet[1:]] == ["50", "", "", "50", "50"]
    assert [row[:5] + row[6:] for row in sheet] == [row[:5] + row[6:] for row in given]
    assert list(feedback) == [
        f"{who}_assignsubmission_file/feedback.html" for who in ("Zoë Ash_7", "Di Dale_10", "Ed Elm_11")
    ]


def test_canvas_with_split_names_an_excused_student_a_test_student_and_a_zip(course, tmp_path):
    roster = """LastName,FirstName,ID,SIS Login ID,Section,Averages (8)
    Points Possible,,,,,"1,800.00"
Ash,Zoë,101,zash,A,
Ash,Al,102,aash,A,EX
Cedar,Cy,103,ccedar,A,ex
Student,Test,999,,A,"""
    (tmp_path / "class").mkdir()
    with zipfile.ZipFile(tmp_path / "class/ashzoe_101_5001_work.zip", "w") as archive:
        copy = load_assignment(tmp_path / "source/averages.ipynb", []).student_copy
        archive.writestr("hw.ipynb", json.dumps(filled(copy, why=None)))
    rows = course(roster, ["ashal_102_5002_hw.ipynb"], marks='"Cedar, Cy_103",adjustment,0')
    assert [row["status"] for row in rows.values()] == ["excused", "graded", "excused"]
    sheet, feedback = uploaded(tmp_path)
    assert sheet == [
        ["LastName", "FirstName", "ID", "Section", "Averages (8)"],
        ["Points Possible", "", "", "", "1800.00"],
        ["Ash", "Zoë", "101", "A", "1000"],
    ]
    assert zipfile.ZipFile(io.BytesIO(feedback.pop("ashzoe_101_5001_work.zip"))).namelist() == ["feedback.html"]
    assert not feedback


def test_a_corrected_notebook_holds_back_the_old_mark_and_then_takes_over_its_rows(course, tmp_path):
    def sent(*names, marks=""):
        course(CANVAS, names, "--column", "Averages lab", marks=marks)
        return {row[1]: row[3] for row in uploaded(tmp_path)[0][2:]}

    old = ["ashzoe_LATE_101_5001_hw.ipynb", "daledi_107_5002_hw.ipynb"]
    marks = 'ashzoe_101,adjustment,-1\n"Cedar, Cy_103",adjustment,0'
    assert sent(*old, marks=marks) == {"101": "4", "103": "0", "107": "5"}
    assert sent("Ash, Zoë_101.ipynb", "Cy Cedar final.ipynb") == {"107": "5"}
    (tmp_path / "class" / old[0]).unlink()
    (tmp_path / "class/Cy Cedar final.ipynb").rename(tmp_path / "class/Cy Cedar.ipynb")
    assert sent() == {"101": "4", "107": "5"}
    assert {row["student"]: row["status"] for row in read_csv(tmp_path / "out/grades.csv")}[
        "Cy Cedar"
    ] == "recheck mark"


@pytest.mark.parametrize("roster", ["Ash, Zoë\nzed\nCy Cedar\nCy Cedar\n", "Name\nZoë Ash\nzed\nCy Cedar\nCy Cedar"])
def test_a_plain_list_matches_only_without_doubt(course, tmp_path, roster):
    rows = course(roster, ["zoe_ash.ipynb", "cedar cy.ipynb"])
    assert (rows["zoe_ash"]["status"], rows["cedar cy"]["status"]) == ("graded", "not on the roster")
    assert [row["status"] for row in rows.values()].count("no submission") == 3
    assert [row["score"] for row in read_csv(tmp_path / "out/upload/grades.csv")] == ["5"]


@pytest.mark.parametrize(
    "pattern", ["Lab_1001_attempt_2026-09-24-{}-00-00_hw.ipynb", "1001-5 - A B - Sep 24, 2026 {}00 AM/hw.ipynb"]
)
def test_of_several_attempts_the_last_counts(tmp_path, pattern):
    source = write_source(tmp_path / "source")
    copy, hours = load_assignment(source, []).student_copy, ("09", "10") if "Lab" in pattern else ("9", "10")
    [row] = grade_class(
        source, {pattern.format(hours[0]): copy, pattern.format(hours[1]): filled(copy)}, tmp_path
    ).values()
    assert row["score"] == "5" and "the last is graded" in page(tmp_path, "summary")


@pytest.mark.parametrize(
    ("roster", "options", "words"),
    [
        (CANVAS, [], '"Quiz (7)", "Averages lab (8)"'),
        (CANVAS, ["--column", "Lab"], "--column TITLE"),
        ("", [], "is empty"),
    ],
)
def test_a_doubtful_roster_stops_the_run_before_anything_is_written(tmp_path, capsys, roster, options, words):
    source, folder = write_source(tmp_path / "source"), hand_in(tmp_path / "class", {"a.ipynb": "", "../r.csv": roster})
    assert main(
        [
            "grade",
            str(source),
            str(folder),
            "--out",
            str(tmp_path / "out"),
            "--roster",
            str(tmp_path / "r.csv"),
            *options,
        ]
    )
    assert words in capsys.readouterr().err and not (tmp_path / "out").exists()
