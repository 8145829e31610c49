"""Release an assignment, grade a class in which everything goes wrong, and get the right gradebook."""

import contextlib
import html
import io
import json
import sys
import zipfile
from types import SimpleNamespace

import pytest
from instructor.grading.examples import (
    RIGHT,
    add_after,
    duplicate,
    filled,
    find,
    hand_in,
    read_csv,
    require_nbgrader,
    snapshot,
    without,
    write_source,
)

from pcalab.cli import main

require_nbgrader()

STUB = "def mean(values):\n    # YOUR CODE HERE\n    raise NotImplementedError()"
MEDIAN = "def mean(values):\n    return sorted(values)[len(values) // 2]"
# Fails only if it finds something that should have stayed behind.
LOOK_AROUND = """
import os
assert "PCALAB_TEST_TOKEN" not in os.environ
assert sorted(str(p.as_posix()) for p in Path().rglob("*.*")) == ["data/numbers.txt"]
"""
START_CHILD = """
import subprocess, sys
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)", {path!r}], start_new_session=True)
hoard = []
while True:
    hoard.append(b"x" * 20_000_000)
"""
OK = ("needs marking", "5", "2", "3", "")
EXPECTED = {
    # student: status, score, test_mean, test_spread, why
    "right": OK,
    "blank": ("graded", "0", "0", "0", "0"),
    "duplicated_cells": OK,
    "deleted_tests": OK,
    "other_kernel": OK,
    "warning": OK,
    "no_metadata": OK,
    "looks_around": OK,
    "edited_tests": ("needs marking", "3", "0", "3", ""),
    "median_a": ("needs marking", "3", "0", "3", ""),
    "hidden_failures": ("needs marking", "0", "0", "0", ""),
    "crash": ("needs marking", "2", "2", "0", ""),
    "syntax_error": ("needs marking", "3", "0", "3", ""),
    "endless_loop": ("time limit; needs marking", "3", "0", "3", ""),
    "stubborn_loop": ("time limit; needs marking", "5", "2", "3", ""),
    "memory_hog": ("memory limit; needs marking", "5", "2", "3", ""),
    "flood": ("output limit; needs marking", "2", "2", "0", ""),
    "big_file": ("file limit; needs marking", "5", "2", "3", ""),
    "quits": ("crashed; needs marking", "3", "0", "3", ""),
    "truncated": ("unreadable", "", "", "", ""),
    "empty": ("unreadable", "", "", "", ""),
    "lesson": ("wrong notebook", "", "", "", ""),
    "twice": ("duplicate", "", "", "", ""),
    "canvas_101": OK,
    "canvas_102": ("unreadable", "", "", "", ""),
    "Moodle Student_7": OK,
    "'=1+1": OK,
    "<b>": OK,
}

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("same_code_runs_once")]


def accidents(copy, marker):
    other_kernel = filled(copy)
    other_kernel["metadata"]["kernelspec"] = {"name": "conda-env-absent", "display_name": "Absent"}
    no_metadata = filled(copy)
    for cell in no_metadata["cells"]:
        cell["metadata"] = {}
    edited = filled(copy, mean=MEDIAN, test_mean="pass", setup="numbers = []")
    find(edited, "test_spread")["metadata"]["nbgrader"]["points"] = 100
    noisy = "def mean(values):\n    import warnings\n    warnings.warn('careful')\n    return sum(values) / len(values)"
    stubborn = "import time\nwhile True:\n    try:\n        time.sleep(1)\n    except BaseException:\n        pass"
    big_file = "with open('big', 'wb') as file:\n    while True:\n        file.write(bytes(10**7))"
    books = {
        "right": filled(copy),
        "blank": copy,
        "duplicated_cells": duplicate(duplicate(duplicate(filled(copy), "mean", STUB), "spread"), "test_spread"),
        "deleted_tests": without(filled(copy), "setup", "test_mean", "test_spread"),
        "other_kernel": other_kernel,
        "warning": filled(copy, mean=noisy),
        "no_metadata": no_metadata,
        "looks_around": filled(copy, mean=LOOK_AROUND + RIGHT["mean"]),
        "edited_tests": edited,
        "median_a": filled(copy, mean=MEDIAN),
        "hidden_failures": filled(
            copy, mean="def mean(v):\n    print(v)\n    return max(v)", spread="def spread(v):\n    return v[1] - v[0]"
        ),
        "crash": filled(copy, spread="\ndef spread(v):\n    a, b = v\n    return b - a"),
        "syntax_error": filled(copy, mean="def mean(values)\n    return 2"),
        "endless_loop": filled(copy, mean="def mean(values):\n    while True:\n        pass"),
        "stubborn_loop": add_after(filled(copy), "mean", stubborn),
        "memory_hog": add_after(filled(copy), "mean", START_CHILD.format(path=str(marker))),
        "flood": filled(copy, spread="def spread(values):\n    while True:\n        print('x' * 1000)"),
        "big_file": add_after(filled(copy), "mean", big_file),
        "quits": filled(copy, mean="def mean(values):\n    import os\n    os._exit(0)"),
        "truncated": copy[:500],
        "empty": "",
        "lesson": {"cells": [{"cell_type": "code", "source": "1 + 1", "metadata": {}}]},
        "twice": filled(copy),
        "twice (1)": filled(copy, mean=MEDIAN),
        "canvas_LATE_101_5001_averages-1": filled(copy),
        "Moodle Student_7_assignsubmission_file/averages": filled(copy),
        "=1+1": filled(copy, why="=HYPERLINK(1)"),
        "<b>": filled(copy, why="<script>alert(1)</script>"),
        ".ipynb_checkpoints/right-checkpoint": copy,
    }
    return {f"{name}.ipynb": book for name, book in books.items()} | {"canvas_102_5002_averages.pdf": "%PDF"}


@pytest.fixture(scope="module")
def course(tmp_path_factory, same_code_runs_once):
    root = tmp_path_factory.mktemp("course")
    source = write_source(root / "source")
    assert main(["assign", str(source), "--out", str(root / "release")]) == 0
    copy = (root / "release" / source.name).read_text(encoding="utf-8")
    with zipfile.ZipFile(root / "class.zip", "w") as archive:
        archive.writestr("__MACOSX/class/._right.ipynb", "litter")
        for name, book in accidents(copy, root / "marker").items():
            archive.writestr(f"class/{name}", book if isinstance(book, str) else json.dumps(book))
    before = (root / "class.zip").read_bytes(), snapshot(root / "source")
    command = ["grade", str(source), str(root / "class.zip"), "--out", str(root / "out")]
    command += ["--timeout", "8", "--memory", "250"]
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stdout(io.StringIO()) as printed:
        patch.setenv("PCALAB_TEST_TOKEN", "1")
        assert main(command) == 0
    return SimpleNamespace(
        root=root, source=source, copy=copy, out=root / "out", before=before, command=command, said=printed.getvalue()
    )


def page(course, student):
    return html.unescape((course.out / "feedback" / f"{student}.html").read_text(encoding="utf-8"))


def test_the_student_copy_holds_nothing_secret(course):
    assert set(snapshot(course.root / "release")) == {"averages.ipynb", "data/numbers.txt"}
    assert "SECRET" not in course.copy
    assert "".join(find(json.loads(course.copy), "mean")["source"]) == STUB
    assert "assert mean([2, 2]) == 2" in course.copy


def test_the_gradebook_is_right(course):
    rows = read_csv(course.out / "grades.csv")
    assert list(rows[0]) == [
        "student",
        "status",
        "score",
        "max_score",
        "test_mean",
        "test_spread",
        "why",
        "late",
        "adjustment",
    ]
    assert {row.pop("max_score") for row in rows} == {"9"}
    assert [row["student"] for row in rows if row.pop("late") + row.pop("adjustment")] == ["canvas_101"]
    assert len(rows) == len(EXPECTED)
    assert {row.pop("student"): tuple(row.values()) for row in rows} == EXPECTED


def test_progress_and_problems_are_reported(course):
    assert "Unchanged: 0. Ran: " in course.said and " and 18 more" in course.said
    assert "class/twice (1).ipynb, class/twice.ipynb" in course.said
    assert "Layout found: a file named after each student (25); Canvas (2); Moodle (1)." in course.said
    assert "Warning" not in course.said


def test_submissions_and_source_are_unchanged(course):
    assert ((course.root / "class.zip").read_bytes(), snapshot(course.root / "source")) == course.before


def test_feedback_gives_no_hidden_test_away(course):
    pages = snapshot(course.out / "feedback")
    assert len(pages) == len(EXPECTED)
    for name, content in (pages | {"summary": (course.out / "summary.html").read_bytes()}).items():
        for secret in (b"SECRET", b"7777", b"[1, 2, 6]", b"-7, 0", b"expect(", b"wanted"):
            assert secret not in content, name
    assert page(course, "hidden_failures").count("A hidden test failed.") == 2


def test_feedback_names_mistakes_and_crashes(course):
    assert "You took the median." in page(course, "median_a")
    assert "Cell 6 of your notebook, line 3:\n    a, b = v\nValueError: too many values" in page(course, "crash")
    assert "def mean(values)\nSyntaxError: expected ':'" in page(course, "syntax_error")
    assert "The test needs mean, which is not defined." in page(course, "syntax_error")
    assert "Stopped after 8 seconds" in page(course, "endless_loop")
    assert "more than 250 MB of memory" in page(course, "memory_hog")
    assert page(course, "blank").count("Not attempted.") == 3
    assert "no score yet" in page(course, "truncated")


def test_the_summary_counts_mistakes(course):
    summary = (course.out / "summary.html").read_text(encoding="utf-8")
    first = summary.partition("<th>Mistake</th></tr>")[2].strip().splitlines()[0]
    assert first == '<tr><td class="number">2</td><td>test_mean</td><td>You took the median.</td></tr>'


def test_names_and_answers_stay_text(course):
    marks = {row["student"]: row["answer"] for row in read_csv(course.out / "marks.csv")}
    assert marks["'=1+1"] == "'=HYPERLINK(1)"
    assert not any(b"<b>" in content or b"<script" in content for content in snapshot(course.out / "feedback").values())
    assert "<b>" not in (course.out / "summary.html").read_text(encoding="utf-8")
    answers = (course.out / "answers.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in answers and answers.count("<script") == 1 and "<b>" not in answers
    assert "Why can a mean mislead?" in answers and "SECRET rubric" in answers


def test_nothing_outlives_a_stopped_submission(course):
    import psutil

    running = [process.info["cmdline"] or [] for process in psutil.process_iter(["cmdline"])]
    assert not [command for command in running if str(course.root / "marker") in command]
    assert not [child for child in psutil.Process().children() if "worker.py" in " ".join(child.cmdline())]


def test_a_rerun_runs_nothing_and_changes_nothing(course, capsys):
    before = snapshot(course.out)
    assert main(course.command) == 0
    assert "Unchanged: 23. Ran: none" in capsys.readouterr().out
    assert snapshot(course.out) == before


def test_assign_replaces_nothing(course, tmp_path, capsys):
    hand_in(tmp_path, {"averages.ipynb": "my own edits"})
    assert main(["assign", str(course.source), "--out", str(tmp_path)]) == 1
    assert "exists and differs" in capsys.readouterr().err
    assert snapshot(tmp_path) == {"averages.ipynb": b"my own edits"}
    assert main(["assign", str(course.source), "--out", str(course.source.parent)]) == 1
    assert "would replace" in capsys.readouterr().err
    assert main(["assign", str(course.source), "--out", str(course.root / "release")]) == 0


def test_a_missing_extra_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "nbgrader", None)
    assert main(["assign", "any.ipynb", "--out", "any"]) == 1
    assert 'pip install ".[instructor]"' in capsys.readouterr().err
