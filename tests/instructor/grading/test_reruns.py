"""A rerun does only what is new, and never loses what the instructor typed."""

# ruff: noqa: E402

import csv
import io
from concurrent.futures import CancelledError
from types import SimpleNamespace

import pytest
from instructor.grading.examples import filled, hand_in, read_csv, require_nbgrader, snapshot, write_source

require_nbgrader()

from pcalab.files.writing import write_atomically
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.grade import Options, grade
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.grading.source.assignment import load_assignment

LIMITS = Limits()

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("same_code_runs_once")]


@pytest.fixture
def course(tmp_path):
    source = write_source(tmp_path / "source")
    copy = load_assignment(source, []).student_copy
    folder = hand_in(tmp_path / "class", {"007.ipynb": filled(copy), "étudiant_b.ipynb": filled(copy)})
    out = tmp_path / "out"

    def run(limits=LIMITS):
        """Grade, and return who had to be run."""
        said.clear()
        grade(source, folder, out, Options(limits), report=said.append)
        [ran] = [line.partition("Ran: ")[2] for line in said if line.startswith("Unchanged: ")]
        return set(ran.split(", ")) - {"none"}

    def grades():
        return {row["student"]: (row["status"], row["score"], row["why"]) for row in read_csv(out / "grades.csv")}

    said = []
    return SimpleNamespace(source=source, copy=copy, folder=folder, out=out, run=run, grades=grades, said=said)


def resave(path, rows, delimiter=";", encoding="utf-8-sig"):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    path.write_bytes(text.getvalue().encode(encoding))


def test_marks_survive_a_spreadsheet_a_changed_answer_and_a_lost_file(course):
    before = snapshot(course.folder)
    course.run()
    assert snapshot(course.folder) == before
    sheet = course.out / "marks.csv"
    a, b = read_csv(sheet)
    a |= {"student": "7", "mark": "3,5", "comment": "Très <i>bien</i>; go on", "marker": "first"}
    b |= {"mark": "2"}
    for delimiter, encoding in [(",", "utf-8"), ("\t", "utf-16"), (";", "cp1252"), (";", "utf-8-sig")]:
        resave(sheet, [a, b], delimiter, encoding)
        assert course.run() == set()
        assert course.grades() == {"007": ("graded", "8.5", "3.5"), "étudiant_b": ("graded", "7", "2")}
        assert "Très &lt;i&gt;bien" in (course.out / "feedback" / "007.html").read_text(encoding="utf-8")

    hand_in(course.folder, {"007.ipynb": filled(course.copy, why="Second thoughts.")})
    (course.folder / "étudiant_b.ipynb").unlink()
    for _ in range(2):
        course.run()
        assert course.grades() == {"007": ("recheck mark", "8.5", "3.5"), "étudiant_b": ("missing", "", "")}
    a, b = read_csv(sheet, ";")
    assert (a["mark"], a["marker"], a["answer"], b["mark"]) == ("3,5", "first", "Second thoughts.", "2")

    resave(sheet, [a | {"recheck": ""}, b])
    hand_in(course.folder, {"étudiant_b.ipynb": filled(course.copy)})
    course.run()
    assert course.grades() == {"007": ("graded", "8.5", "3.5"), "étudiant_b": ("graded", "7", "2")}

    a, b = read_csv(sheet, ";")
    resave(sheet, [a | {"mark": "40"}, b | {"mark": "nan"}])
    (course.out / "grades.csv").write_text("typed in the wrong file")
    course.run()
    assert set(course.grades().values()) == {("invalid mark", "5", "")}
    assert [row["mark"] for row in read_csv(sheet, ";")] == ["40", "nan"]
    [backup] = (course.out / "backups").glob("*-grades.csv")
    assert backup.read_text() == "typed in the wrong file"
    assert str(backup) in "".join(course.said)


def test_a_row_added_to_the_marks_overrules_a_test(course):
    course.run()
    question = next(each for each in load_assignment(course.source, []).questions if not each.is_marked_by_hand)
    with (course.out / "marks.csv").open("a", encoding="utf-8") as sheet:
        sheet.write(f"007,{question.name},0.5,,Copied\n")
    for _ in range(2):
        course.run()
        first, second = read_csv(course.out / "grades.csv")
        assert (float(first["score"]), second["score"]) == (5.5 - question.points, "5")
        feedback = (course.out / "feedback" / "007.html").read_text(encoding="utf-8")
        assert "has set these points." in feedback and ">Copied</pre>" in feedback


def test_an_overruled_test_needs_a_recheck_only_when_its_own_code_changes(course):
    course.run()
    with (course.out / "marks.csv").open("a", encoding="utf-8") as sheet:
        sheet.write("007,test_mean,0.5\n007,test_spread,,,Neat.\n007,test_maen,2\n")
    course.run()
    assert "007: 5 -> 3.5" in "".join(course.said) and "étudiant_b: 5" not in "".join(course.said)
    assert "uncounted mark" in course.grades()["007"][0]
    assert "Neat." in (course.out / "feedback" / "007.html").read_text(encoding="utf-8")
    hand_in(course.folder, {"007.ipynb": filled(course.copy, spread="spread = lambda v: max(v) - min(v)")})
    course.run()
    assert "recheck" not in course.grades()["007"][0]
    hand_in(course.folder, {"007.ipynb": filled(course.copy, mean="mean = lambda v: sum(v) / len(v)")})
    course.run()
    assert "recheck mark" in course.grades()["007"][0]


def test_two_markers_sheets_can_be_joined(course):
    course.run()
    sheet = course.out / "marks.csv"
    a, b = read_csv(sheet)
    resave(sheet, [a | {"mark": "3", "comment": "Good."}, b | {"mark": "1"}], ",")
    first = sheet.read_bytes()
    resave(sheet, [{"marker": "B"} | a | {"comment": "Short."}, {"marker": "B"} | b | {"mark": "2"}], ",")
    sheet.write_bytes(first + sheet.read_bytes())
    for _ in range(2):
        course.run()
        assert course.grades() == {"007": ("graded", "8", "3"), "étudiant_b": ("conflicting marks", "5", "")}
        assert [(row["mark"], row["comment"]) for row in read_csv(sheet)] == [
            ("3", "Good.\nShort."),
            ("1", ""),
            ("2", ""),
        ]


def test_a_failed_write_is_not_taken_for_the_instructors_edit(course, monkeypatch):
    def refuse_the_summary(path, *rest):
        if path.name == "summary.html":
            raise PermissionError("It is open.")
        write_atomically(path, *rest)

    course.run()
    a, b = read_csv(course.out / "marks.csv")
    resave(course.out / "marks.csv", [a | {"mark": "1"}, b])
    with monkeypatch.context() as patch, pytest.raises(PermissionError):
        patch.setattr("pcalab_instructor.grading.reporting.outfolder.write_atomically", refuse_the_summary)
        course.run()
    resave(course.out / "marks.csv", [a | {"mark": "2"}, b])
    course.run()
    assert course.grades()["007"] == ("graded", "7", "2")
    assert "you had edited" not in "".join(course.said)


@pytest.mark.parametrize("moment", ["record.json", "marks.csv", "summary.html"])
def test_marks_saved_in_a_runs_last_moments_are_kept_and_counted(course, monkeypatch, moment):
    def save_meanwhile(path, *rest):
        if path.name == moment and edits:
            resave(course.out / "marks.csv", edits.pop())
        write_atomically(path, *rest)

    course.run()
    a, b = read_csv(course.out / "marks.csv")
    edits = [[a | {"mark": "3", "comment": "Just in time."}, b]]
    hand_in(course.folder, {"late.ipynb": filled(course.copy)})
    monkeypatch.setattr("pcalab_instructor.grading.reporting.outfolder.write_atomically", save_meanwhile)
    course.run()
    assert course.grades()["007"] == ("graded", "8", "3")
    assert [row["comment"] for row in read_csv(course.out / "marks.csv", ";")] == ["Just in time.", "", ""]


def test_an_interrupted_run_resumes_and_only_changes_are_run(course, monkeypatch):
    def interrupted(finished, **_):
        yield next(finished)
        raise KeyboardInterrupt

    run = Runner.run

    def only_the_first_ends(runner, cells):
        if (course.out / "runs/students/007.json").exists():
            runner.cancelled.wait()
            raise CancelledError
        return run(runner, cells)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Runner, "run", only_the_first_ends)
        patch.setattr("pcalab_instructor.grading.grade.tqdm", interrupted)
        grade(course.source, course.folder, course.out, Options(jobs=1))
    assert not (course.out / "grades.csv").exists()
    assert course.run() == {"étudiant_b"}

    hand_in(course.folder, {"007.ipynb": filled(course.copy, mean="mean = max")})
    assert course.run() == {"007"}
    assert course.grades()["007"][1] == "3"
    (course.out / "runs" / "students" / "007.json").write_text('{"format"')
    assert course.run() == {"007"}
    course.source.write_text(course.source.read_text().replace("[5, -7, 0]", "[0, -7, 5]"))
    assert course.run() == {"007", "étudiant_b"}
    assert course.run(Limits(cell_seconds=20)) == {"007", "étudiant_b"}

    with pytest.raises(ClassroomError, match="holds the results of averages"):
        grade(course.source.rename(course.source.with_name("next.ipynb")), course.folder, course.out, Options())


def test_results_are_never_written_among_the_submissions(course):
    with pytest.raises(ClassroomError, match="among the submissions"):
        grade(course.source, course.folder, course.folder / "out", Options())
