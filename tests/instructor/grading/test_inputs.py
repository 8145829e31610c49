"""Zips, rearranged notebooks, and sources of other people's making."""

# ruff: noqa: E402

import io
import json
import zipfile

import pytest
from instructor.grading.examples import (
    add_after,
    answer_cell,
    checking_cell,
    duplicate,
    filled,
    find,
    graded,
    hand_in,
    read_csv,
    require_nbgrader,
    save_source,
    without,
)
from nbformat.v4 import new_code_cell, new_markdown_cell

require_nbgrader()


from pcalab import cli
from pcalab.cli import main
from pcalab_instructor.grading import ClassroomError, Ungradable
from pcalab_instructor.grading.collecting import submissions
from pcalab_instructor.grading.fingerprints import file_stem
from pcalab_instructor.grading.rebuilding.rebuild import Cell, rebuild
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.grading.scoring.answers import collect_answer
from pcalab_instructor.grading.scoring.verdicts import judge
from pcalab_instructor.grading.source.assignment import load_assignment

LOOSE = "from pcalab.exercises import *\n{}"

pytestmark = pytest.mark.usefixtures("same_code_runs_once")


def test_pages_get_safe_and_distinct_names():
    stems = [file_stem(name) for name in ["<b>", ">b<", "..", "a/b", "CON", "nul.x", "x" * 300, "x" * 301]]
    assert len(set(stems)) == len(stems)
    assert all(stem.replace("_", "").replace("-", "").isalnum() and 8 < len(stem) < 64 for stem in stems)


@pytest.mark.parametrize("name", ["../a.ipynb", "top/../../a.ipynb", "/a.ipynb", "C:\\a.ipynb", "..\\a.ipynb"])
def test_a_zip_that_leads_outside_is_refused(tmp_path, assignment, name):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr(name, "{}")
    with pytest.raises(ClassroomError, match="leads outside"):
        submissions.gather(tmp_path / "class.zip", assignment)


def test_what_is_oversized_is_refused(tmp_path, assignment, monkeypatch):
    with zipfile.ZipFile(tmp_path / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.ipynb", assignment.student_copy + " " * 2_000_000)
    monkeypatch.setattr(submissions, "LARGEST_NOTEBOOK_MB", 1)
    [submission], _ = submissions.gather(tmp_path / "class.zip", assignment)
    assert submission.flags == ["unreadable"]
    monkeypatch.setattr(submissions, "LARGEST_ZIP_MB", 1)
    with pytest.raises(ClassroomError, match="too large"):
        submissions.gather(tmp_path / "class.zip", assignment)


@pytest.mark.parametrize(("name", "complaint"), [("absent", "not exist"), ("x.zip", "sound zip"), (".", "no .ipynb")])
def test_a_place_without_submissions_is_refused(tmp_path, assignment, name, complaint):
    (tmp_path / "x.zip").write_text("cut short")
    with pytest.raises(ClassroomError, match=complaint):
        submissions.gather(tmp_path / name, assignment)


def test_two_files_are_graded_only_if_there_is_no_doubt(tmp_path, assignment):
    right = filled(assignment.student_copy)
    files = {"a_1_1_x.ipynb": right, "a_1_2_x.ipynb": right, "b_2_3_x.ipynb": right, "b_2_4_y.ipynb": {"cells": []}}
    files |= {"c_3_5_x.ipynb": right, "c_3_6_x.ipynb": "damaged", "notes.txt": ""}
    found, strays = submissions.gather(hand_in(tmp_path, files), assignment)
    assert [(each.flags, bool(each.cells)) for each in found] == [(["duplicate"], ok) for ok in (True, True, False)]
    assert strays == ["notes.txt"]


@pytest.mark.parametrize("content", [b"[]", b"null", b"\xff\x00", b'{"cells": 3}', b'{"cells": [1]}', b"[" * 10**5])
def test_what_is_no_notebook_is_unreadable(assignment, content):
    with pytest.raises(Ungradable, match="damaged"):
        rebuild(assignment, content)


def order(assignment, book):
    cells = rebuild(assignment, json.dumps(book).encode())
    return " ".join(cell.origin.name or "-" if cell.origin else "own" for cell in cells if cell.is_runnable)


def test_tests_run_once_each_and_after_what_they_test(assignment):
    copy = assignment.student_copy
    usual = "setup - mean test_mean spread test_spread"
    book = add_after(without(filled(copy), "test_mean"), "mean", "helper = 1")
    assert order(assignment, book) == "setup - mean own test_mean spread test_spread"

    book = filled(copy)
    book["cells"].insert(0, find(book, "test_spread"))
    book["cells"].append(find(book, "test_mean"))
    assert order(assignment, book) == usual

    book = filled(copy)
    book["cells"][5:5] = book["cells"][3:5]  # A second try, with its test.
    assert order(assignment, book) == "setup - mean mean test_mean spread test_spread"

    book = filled(copy)
    del book["cells"][:3]
    find(book, "mean")["cell_type"] = "markdown"
    assert order(assignment, book) == usual


def test_a_written_answer_is_found_in_copies_and_below_its_cell(assignment):
    def answer(book):
        cells = rebuild(assignment, json.dumps(book).encode())
        found = collect_answer(assignment.questions[-1], cells, [Outcome()] * len(cells), [])
        return found.text, found.is_blank

    copy = assignment.student_copy
    assert answer(filled(copy, why=None)) == ("", True)
    assert answer(add_after(filled(copy, why=None), "why", "Below.", "markdown")) == ("Below.", False)
    assert answer(duplicate(filled(copy, why="One."), "why", "Two.")) == ("One.\n\nTwo.", False)
    assert answer(without(filled(copy), "why")) == ("", False)


@pytest.mark.parametrize(
    ("cells", "complaint"),
    [
        ([new_code_cell("1")], "no graded cells"),
        ([checking_cell("a", "pass", 1), checking_cell("a", "pass", 1)], "Duplicate grade id: a"),
        ([checking_cell("a", "### BEGIN HIDEN TESTS\npass\n### END HIDDEN TESTS", 1)], "do not pair up"),
        ([new_code_cell("### BEGIN SOLUTION\n1\n### END SOLUTION")], "cell 1: Solution region"),
        ([checking_cell("a", "### AUTOTEST f(1)", 1)], "AUTOTEST"),
        pytest.param(
            [answer_cell("f", "f()", "return 1"), checking_cell("a", "assert f() == 2", 1)],
            "cell 2 (a): AssertionError",
            marks=pytest.mark.full,
        ),
    ],
)
def test_a_faulty_source_is_refused(tmp_path, capsys, cells, complaint):
    source = save_source(tmp_path / "hw.ipynb", cells)
    assert main(["assign", str(source), "--out", str(tmp_path / "out")]) == 1
    assert complaint in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.full
def test_each_flaw_that_makes_a_source_unfit_to_hand_out_is_named(tmp_path, capsys):
    flaws = {
        "### START SECRET TESTS\npass\n### STOP SECRET TESTS": "students must not see",
        "# hidden tests\npass": "students must not see",
        "### ANFANG GEHEIM\npass\n### ENDE GEHEIM": "students must not see",
        LOOSE.format("require(Numbers(0.202, {'n': 0.223}), 0.202)"): "'n' passes as right",
        LOOSE.format("check(Exercise(Numbers(1, {'n': 1.01})), 1)"): "Lower `within`",
        LOOSE.format("require(Function(abs, [(1,)], [Pitfall('n', int)]), abs)"): "Add a case",
    }
    source = save_source(tmp_path / "hw.ipynb", [checking_cell(f"t{i}", code, 1) for i, code in enumerate(flaws)])
    assert main(["assign", str(source), "--out", str(tmp_path / "out")]) == 1
    complaints = capsys.readouterr().err.split("\n  Cell ")[1:]
    assert all(words in complaint for words, complaint in zip(flaws.values(), complaints, strict=True))
    assert not (tmp_path / "out").exists()


@pytest.mark.full
def test_a_courses_own_delimiters_are_honoured_and_ordinary_banners_pass(tmp_path):
    config = "c.ClearHiddenTests.begin_test_delimeter = 'PSST'\nc.ClearHiddenTests.end_test_delimeter = 'NO MORE PSST'"
    (tmp_path / "nbgrader_config.py").write_text(config)
    test = "### TEST 1\nassert f()\n### TEST 2\n# The marking adds hidden tests too.\n"
    test += "# PSST\nassert f() == 7\n# NO MORE PSST"
    source = save_source(
        tmp_path / "source/hw/hw.ipynb", [answer_cell("f", "f()", "return 7"), checking_cell("a", test, 1)]
    )
    assert main(["assign", str(source), "--out", str(tmp_path / "out")]) == 0
    handout = (tmp_path / "out" / "hw.ipynb").read_text(encoding="utf-8")
    assert "TEST 2" in handout and "== 7" not in handout


@pytest.mark.parametrize(
    ("name", "student"),
    [
        ("ann.zip", "ann"),
        ("ann/work.ZIP", "ann"),
        ("ashann_101_5001_work.zip", "ashann_101"),
        ("Ann Ash_7_assignsubmission_file/work.zip", "Ann Ash_7"),
        ("12-345 - Ann Ash- Sep 24, 2026 927 PM - work.zip", "Ann Ash_12"),
    ],
)
def test_a_notebook_inside_a_students_zip_is_theirs(tmp_path, assignment, name, student):
    inner = io.BytesIO()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.writestr("bo/averages.ipynb", json.dumps(filled(assignment.student_copy)))
        archive.writestr("bo/.ipynb_checkpoints/averages-checkpoint.ipynb", "damaged")
    with zipfile.ZipFile(tmp_path / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, inner.getvalue())
        archive.writestr(name.replace("nn", "l").replace("1", "2").replace("7_", "8_"), inner.getvalue()[:99])
        archive.writestr(name.replace("nn", "my").replace("1", "3").replace("7_", "9_"), inner.getvalue())
    found = {each.student: each for each in submissions.gather(tmp_path / "class.zip", assignment)[0]}
    assert found[student].cells and not found[student].flags
    assert sorted(each.flags for each in found.values()) == [[], [], ["unreadable"]]


def test_a_canvas_download_brings_a_students_module_along(tmp_path, assignment):
    book = filled(assignment.student_copy, mean="from my_pca import mean")
    files = {
        "ashann_101_5001_hw.ipynb": book,
        "ashann_101_5002_my_pca-1.py": "mean = max",
        "bob_102_5003_hw.ipynb": book,
    }
    found, _ = submissions.gather(hand_in(tmp_path, files), assignment)
    assert [each.own_files for each in found] == [{"my_pca.py": b"mean = max"}, {}]


def test_a_zip_without_the_utf8_flag_keeps_its_accents(tmp_path, assignment):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("zoXX.ipynb", assignment.student_copy)
    (tmp_path / "class.zip").write_bytes((tmp_path / "class.zip").read_bytes().replace(b"zoXX", "zoë".encode()))
    assert submissions.gather(tmp_path / "class.zip", assignment)[0][0].student == "zoë"


def test_a_student_copy_is_no_source(tmp_path, assignment):
    with pytest.raises(ClassroomError, match="student copy"):
        load_assignment(hand_in(tmp_path, {"hw.ipynb": assignment.student_copy}) / "hw.ipynb", [])


@pytest.mark.full
def test_partial_credit_false_tests_plots_and_tasks(tmp_path, capsys):
    task = new_markdown_cell("Tidy up.\n=== BEGIN MARK SCHEME ===\nOne for neatness.\n=== END MARK SCHEME ===")
    source = save_source(
        tmp_path / "hw.ipynb",
        [
            new_code_cell("%matplotlib inline\nimport numpy as np\nimport matplotlib.pyplot as plt"),
            answer_cell("f", "f(x)", "return abs(x)"),
            checking_cell("partial", "np.sum([f(1) == 1, f(-1) == 1])", 2),
            checking_cell("false", "np.isclose(f(-1), 1)", 1),
            checking_cell("quiet", "assert f(1) == 1\nf(1000);", 1),
            checking_cell("prints", "try:\n    f(1)\nexcept Exception:\n    print('wrong')", 1),
            checking_cell(
                "timed", "%%time\n### BEGIN HIDDEN TESTS\nassert f(-2) == 2, 'SECRET'\n### END HIDDEN TESTS", 1
            ),
            graded(new_code_cell("plt.plot([1, 2]);"), "plot", 2, grade=True, solution=True),
            graded(task, "tidy", 1, task=True, locked=True),
        ],
    )
    book = json.loads(load_assignment(source, []).student_copy)
    find(book, "f")["source"] = "def f(x):\n    return x"
    find(book, "plot")["source"] = "print(6 * 7)\nplt.plot([2, 1]);"
    folder, out = hand_in(tmp_path / "class", {"a.ipynb": book}), tmp_path / "out"
    assert main(["grade", str(source), str(folder), "--out", str(out)]) == 0
    said = capsys.readouterr().out
    assert said.count("Warning") == 1 and "Test prints gives points to a blank notebook" in said
    [row] = read_csv(out / "grades.csv")
    assert list(row.values()) == ["a", "needs marking", "3", "9", "1", "0", "1", "1", "0", "", "", "", ""]
    assert "SECRET" not in (out / "feedback" / "a.html").read_text(encoding="utf-8")
    answers = (out / "answers.html").read_text(encoding="utf-8")
    assert all(part in answers for part in ("<pre>42", "data:image/png;base64,iVBOR", "One for neatness."))


@pytest.mark.full
def test_a_crash_behind_a_hidden_mistake_is_shown_if_it_is_the_students_own(assignment):
    hidden = """\
### BEGIN HIDDEN TESTS
class Mistake(AssertionError): pass
try:
    {}
except Exception as error:
    raise Mistake("Your function crashed.\\nSECRET") from error
### END HIDDEN TESTS"""
    answer, test = assignment.cells[3:5]
    cells = [Cell("code", "def mean(values):\n    return 1 / len(values)", answer, 1)]
    cells += [Cell("code", hidden.format(call), test) for call in ("mean([])", "int('SECRET')")]
    outcomes = Runner(assignment, Limits()).run(cells)
    own, other = (judge(cells, index, outcomes[index], Limits()) for index in (1, 2))
    assert own.heading == other.heading == "Your function crashed."
    assert own.detail.endswith("line 2:\n    return 1 / len(values)\nZeroDivisionError: division by zero")
    assert other.detail == ""


def test_a_notebook_that_uses_up_its_time_is_cut_short(assignment, monkeypatch):
    monkeypatch.setattr(Limits, "notebook_seconds", 0)
    cells = [Cell("code", "pass", assignment.questions[0])]
    [outcome] = Runner(assignment, Limits()).run(cells)
    verdict = judge(cells, 0, outcome, Limits())
    assert verdict.points == 0 and verdict.heading.startswith("Not run")


def test_swapped_arguments_are_named_as_the_cause(tmp_path, capsys):
    (tmp_path / "submissions.zip").write_bytes(b"PK")
    (tmp_path / "source.ipynb").write_text("{}")
    arguments = [str(tmp_path / name) for name in ("submissions.zip", "source.ipynb")]
    assert cli.main(["grade", *arguments, "--out", str(tmp_path / "out")]) == 1
    assert "Name the source notebook first" in capsys.readouterr().err
