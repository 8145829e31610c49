"""The marks that release 55dced7 stored: in its sheet, its record, its files of marks and the browser."""

import json
import shutil

import pytest
from common import ROOT
from instructor.grading.examples import read_csv
from instructor.grading.marking_desk import Marker

from pcalab_instructor.grading.collecting.enrolment import enrol
from pcalab_instructor.grading.collecting.roster import read_roster
from pcalab_instructor.grading.collecting.submissions import gather
from pcalab_instructor.grading.grade import Work, write_results
from pcalab_instructor.grading.reporting.outfolder import OutFolder
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.scoring.mark_files import read_mark_file
from pcalab_instructor.grading.scoring.tries import Run
from pcalab_instructor.grading.scoring.verdicts import judge_tests
from pcalab_instructor.grading.source.assignment import load_assignment

STORED = ROOT / "tests/released/format_3"
TAKEN_IN, NOT_TAKEN_IN = STORED / "marking/taken_in.json", STORED / "marking/not_taken_in.json"
STORAGE = json.loads((STORED / "marking/local_storage.json").read_bytes())
A = ("2", "Say why they differ.")
C = ("3", "Use the means of the cultivars.")
D = ("3", "When does each apply?")


@pytest.fixture(scope="module")
def work():
    """The class, with the runs that the release saved, so that no kernel is needed."""
    assignment = load_assignment(STORED / "sources/1_centering_covariance.ipynb", [])
    submissions, runs = gather(STORED / "submissions", assignment)[0], {}
    for each in submissions:
        saved = json.loads((STORED / f"results/runs/students/{each.student}.json").read_bytes())
        outcomes = [Outcome.from_json(outcome) for outcome in saved["outcomes"]]
        runs[each.student] = Run(outcomes, judge_tests(each.cells, outcomes, Limits()), True, [])
    roster = read_roster(STORED / "roster.csv", None, [])
    return Work(assignment, enrol(roster, submissions), runs, roster, Limits())


@pytest.fixture
def out(tmp_path):
    return shutil.copytree(STORED / "results", tmp_path / "results")


def grade(work, out, *paths):
    """Return the mark and the comment of each explanation."""
    folder = OutFolder(out, work.assignment.name)
    write_results(work, [read_mark_file(path, work.assignment.name, folder.id) for path in paths], folder, [])
    rows = [row for row in read_csv(out / "marks.csv") if row["question"] == "explanation"]
    assert len(rows) == 4
    return {row["student"][-1]: (row["mark"], row["comment"]) for row in rows}


def edit_sheet(out, old, new):
    text = (out / "marks.csv").read_bytes()
    assert old in text
    (out / "marks.csv").write_bytes(text.replace(old, new))


def later_edit(out, **fields):
    """Return the file that the old page saves after one more change to student_a."""
    saved = json.loads(TAKEN_IN.read_bytes())
    saved["marks"] = [saved["marks"][0] | {"edit": 23} | fields]
    (path := out.parent / f"later{len(list(out.parent.iterdir()))}.json").write_text(json.dumps(saved))
    return path


def test_the_sheet_is_unchanged_and_the_other_file_is_taken_in(work, out):
    grade(work, out, TAKEN_IN)
    assert read_csv(out / "marks.csv") == read_csv(STORED / "results/marks.csv")
    for _ in range(2):
        assert grade(work, out, NOT_TAKEN_IN, TAKEN_IN) == {"a": A, "b": ("3", ""), "c": C, "d": ("", "")}


def test_the_browser_keeps_its_marks_ticks_and_comments(work, out, deno):
    grade(work, out)
    marker = Marker(deno, out, "explanation", STORAGE)
    for student, (mark, comment), ticks in (("a", A, [1, 3]), ("c", C, [1, 3, 4]), ("d", D, [1, 2])):
        assert marker.do("look", f"student_{student}") == {"mark": mark, "ticks": ticks, "comment": comment}
    assert grade(work, out, marker.save()) == {"a": A, "b": ("3", ""), "c": C, "d": D}
    assert Marker(deno, out, "explanation").do("look", "student_d")["ticks"] == [1, 2]


def test_a_new_change_comes_after_an_old_file(work, out, deno):
    grade(work, out)
    marker = Marker(deno, out, "explanation", STORAGE)
    marker.do("tick", "student_c", 2)
    marker.do("mark", "student_d", None)
    file = marker.save()
    for files in ([file], [NOT_TAKEN_IN], [TAKEN_IN, NOT_TAKEN_IN, file]):
        assert grade(work, out, *files) == {"a": A, "b": ("3", ""), "c": ("5", C[1]), "d": ("", D[1])}


def test_a_mark_that_was_cleared_in_the_sheet_does_not_come_back(work, out, deno):
    edit_sheet(out, b"student_a,explanation,2,", b"student_a,explanation,,")
    assert grade(work, out, TAKEN_IN)["a"] == ("", A[1])
    marker = Marker(deno, out, "explanation", STORAGE)
    assert marker.do("look", "student_a")["mark"] == ""
    assert grade(work, out, marker.save(), later_edit(out, comment="Why?"))["a"] == ("", "Why?")


def test_the_old_page_can_still_clear_a_mark_and_give_it_again(work, out):
    assert grade(work, out, later_edit(out, mark=""))["a"] == ("", A[1])
    assert grade(work, out, later_edit(out, edit=24))["a"] == A
    assert grade(work, out, later_edit(out, edit=25, mark="4"))["a"] == ("4", A[1])


def test_a_comment_from_the_old_page_does_not_erase_a_mark_that_needs_a_recheck(work, out):
    edit_sheet(out, b"Say why they differ.,,", b"Say why they differ.,Check.,")
    file = later_edit(out, id="7", edit=4, mark="", comment="Why?", seen_marks=["2"], seen_comment=A[1])
    assert grade(work, out, file)["a"] == ("2", "Why?")


def test_an_old_file_changes_only_the_field_that_its_marker_changed(work, out):
    edit_sheet(out, b"Say why they differ.", b"Typed in the sheet.")
    assert grade(work, out, later_edit(out, mark="4"))["a"] == ("4", "Typed in the sheet.")
    another_marker = later_edit(out, id="7", mark="2", seen_marks=["2"], comment=A[1], seen_comment=A[1])
    assert grade(work, out, another_marker)["a"] == ("4", "Typed in the sheet.")
