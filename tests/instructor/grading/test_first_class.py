"""docs/first-class.md, followed from the handout to the upload."""

# ruff: noqa: E402

import json
import re
import shlex
import shutil
import zipfile
from pathlib import Path

import pytest
from common import ROOT
from instructor.grading.examples import answered, find, read_csv, require_nbgrader
from instructor.grading.marking_desk import Marker, started_deno

require_nbgrader()

from pcalab.cli import main
from pcalab.files.text import to_csv
from pcalab_instructor.grading.running.isolation import ISOLATED, NOT_ISOLATED
from pcalab_instructor.grading.scoring.gradebook import UNSETTLED
from pcalab_instructor.grading.source.assignment import load_assignment

PAGE = (ROOT / "docs/first-class.md").read_text(encoding="utf-8")
SOURCES = ROOT / "notebooks/assignments"
ROSTER = """\
Student,ID,Section,Assignment 1 (7)
Points Possible,,,20.00
Student A,101,A,
Student B,102,A,
Student C,103,A,
Student D,104,A,
"""


def download(source):
    """A is right, B is right and late, C's last answer crashes, and D hands in nothing."""
    models = [cell.text for cell in load_assignment(source, []).cells if cell.role == "answer" and cell.kind == "code"]
    right = [re.sub(r".*### (BEGIN|END) SOLUTION", "", model) for model in models]
    work = {"studenta_101_5001": right, "studentb_LATE_102_5002": right, "studentc_103_5003": [*right[:-1], "r = win"]}
    with zipfile.ZipFile("submissions.zip", "w") as archive:
        for name, answers in work.items():
            book = answered(source, answers)
            find(book, "explanation")["source"] = "The cultivars differ."
            archive.writestr(f"{name}_homework.ipynb", json.dumps(book))
    Path("gradebook.csv").write_text(ROSTER)


def mark_in_the_page(file):
    with started_deno() as deno:
        marker = Marker(deno, Path("results"), "explanation")
        for student, points in (("studenta_101", 5), ("studentb_102", 4), ("studentc_103", 3)):
            marker.do("mark", student, points)
        marker.do("mark", "studentc_103", 1, question="two_correlations")
        marker.save().rename(file)


def type_the_pages_adjustments():
    rows = read_csv(Path("results/marks.csv"))
    late, absent = re.findall(r"\| (.+) \| adjustment \| (\S+) \| ?(.*?) ?\|", PAGE)
    [row] = [row for row in rows if (row["student"], row["question"]) == (late[0], "adjustment")]
    row.update(mark=late[1], comment=late[2])
    Path("results/marks.csv").write_bytes(
        to_csv([list(row), *(each.values() for each in rows), [absent[0], "adjustment", absent[1]]])
    )


@pytest.mark.full
@pytest.mark.usefixtures("same_code_runs_once")
def test_the_commands_print_what_the_page_shows_and_end_in_final_marks(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    source = Path(shutil.copy(SOURCES / "1_centering_covariance.ipynb", "."))
    assign, first, with_marks, last = re.findall(r"```sh\npcalab (.+)\n```\n\n```text\n([^`]+)```", PAGE)

    def run(command, shown):
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out.replace("\\", "/")
        assert printed.replace(f"Warning: {NOT_ISOLATED}\n", "").replace(NOT_ISOLATED, ISOLATED) == shown

    run(*assign)
    download(source)
    run(*first)
    mark_in_the_page(with_marks[0].split()[-1])
    run(*with_marks)
    type_the_pages_adjustments()
    run(*last)
    uploaded = [list(row.values())[-1] for row in read_csv(Path("results/upload/grades.csv"))]
    assert uploaded == ["20.00", "20", "17", "16", "0"]


def test_the_table_has_each_assignment_with_its_points():
    listed = {name: points for name, *points in re.findall(r"\| `(\S+\.ipynb)` .*\| (\d+) \| (\d+) \|", PAGE)}
    actual = {}
    for source in SOURCES.glob("[0-9]*.ipynb"):
        assignment = load_assignment(source, [])
        by_hand = sum(question.points for question in assignment.questions if question.is_marked_by_hand)
        actual[source.name] = [f"{assignment.max_score:g}", f"{by_hand:g}"]
    assert listed == actual


def test_each_status_that_holds_a_mark_back_has_its_remedy():
    assert all(f"| `{status}` |" in PAGE for status in UNSETTLED)
