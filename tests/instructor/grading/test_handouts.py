"""What students are given, and what stays out of their reach."""

# ruff: noqa: E402

import json

import pytest
from instructor.grading.examples import (
    answer_cell,
    checking_cell,
    find,
    grade_class,
    graded,
    hand_in,
    page,
    require_nbgrader,
    save_source,
    snapshot,
)
from nbformat.v4 import new_code_cell, new_markdown_cell, new_raw_cell

require_nbgrader()

from pcalab.cli import main

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("same_code_runs_once")]


def hidden(*lines):
    return "\n".join(["### BEGIN HIDDEN TESTS", *lines, "### END HIDDEN TESTS"])


def assigned(source, out):
    assert main(["assign", str(source), "--out", str(out)]) == 0
    return snapshot(out)


def answered(handout, **answers):
    book = json.loads(handout)
    for name, text in answers.items():
        find(book, name)["source"] = text
    return book


def test_students_get_what_given_cells_open_and_what_their_text_links_to(tmp_path, capsys):
    given = ["helper.py", "inner.py", "lookup.json", "raw/a.csv", "site_1.csv", "my map.png", "data/notes.txt"]
    given += ["visible.dat", "data/lakes.csv", "plots/one.csv", "kit/__init__.py", "kit/draw.py"]
    held_back = ["raw/key.csv", "secret_1.dat", "model.py", "data/expected.txt", "kit/answers.py", "raw/other.csv"]
    unused = ["scores/2025.csv", "scores.csv", "notes.txt", "site_2.csv", "out.csv", "data/old.csv", "raw/x.ipynb"]
    files = dict.fromkeys([*given, *held_back, *unused], "1")
    hand_in(tmp_path / "source", files | {"helper.py": "import inner", "inner.py": "open('lookup' + '.json')"})
    setup = """import glob, helper
from kit import draw
column, folders = "scores", glob.glob("*")
tables = [open(name).read() for name in glob.glob("raw/*.csv")] + [open(f"site_{n}.csv") for n in [1]]
def load(name):
    return open(f"data/{name}").read()"""
    solution = (
        'import model; open("out.csv", "w"); return load("lak" + "es.csv") + open(glob.glob("plots/*")[0]).read()'
    )
    test = hidden('open("raw/key.csv"), open(f"secret_{1}.dat"), load("expected" + ".txt"), open("out.csv")')
    test += "\n" + hidden("import os, kit.answers", 'open(os.path.join("raw", "other.csv"))')
    prose = "![](my%20map.png) Read [this](data/notes.txt) and [that](plots/one.csv). Save the scores as out.csv."
    cells = [
        new_markdown_cell(prose),
        new_code_cell(setup),
        answer_cell("f", "f()", solution),
        checking_cell("a", f"assert f()\n{test}\nopen('visible' + '.dat');", 1),
    ]
    handout = assigned(save_source(tmp_path / "source/hw.ipynb", cells), tmp_path / "out")
    assert set(handout) == {"hw.ipynb", *given}
    said = capsys.readouterr().out
    assert all(f"Wrote {tmp_path / 'out' / name}" in said for name in given)
    assert all(f"Held back {name}" in said for name in held_back)


def test_a_mention_sends_no_file_and_a_link_does(tmp_path, capsys):
    sent = [".hw.ipynb.upload/paste-1.png", "tables/lakes.csv"]
    keys = ["results.csv", "comment.csv", "variable.csv", "model.png"]
    hand_in(tmp_path / "source", dict.fromkeys([*sent, *keys, "grades.csv", ".hw.ipynb.upload/paste-2.png"], "1"))
    given = """import os
DATA, OUT = os.path.join("tables", "lakes.csv"), "variable.csv"  # Or use comment.csv, but never grades.csv.
print("This is not grades.csv")"""
    cells = [
        new_markdown_cell(
            "You may save your numbers in results.csv, not `grades.csv`. ![](.hw.ipynb.upload/paste-1.png)"
        ),
        new_raw_cell("[grades](grades.csv)"),
        new_code_cell(given),
        answer_cell("f", "f()", "return open(DATA).read()"),
        checking_cell("a", hidden("assert f() == open('results.csv').read()", "open(OUT), open('comment.csv');"), 1),
        graded(new_markdown_cell("![](model.png)"), "why", 1, grade=True, solution=True),
    ]
    assert set(assigned(save_source(tmp_path / "source/hw.ipynb", cells), tmp_path / "out")) == {"hw.ipynb", *sent}
    said = capsys.readouterr().out
    assert all(f"Held back {name}" in said for name in keys)


def test_a_file_that_the_model_answer_reads_is_handed_out_only_if_the_question_names_it(tmp_path):
    hand_in(tmp_path / "source", {"my lakes.csv": "7", "unnamed.csv": "8"})
    solution = answer_cell("f", "f()", "return open('my lakes.csv').read() + open('unnamed.csv').read()")
    cells = [new_markdown_cell("Read my lakes.csv."), solution, checking_cell("a", hidden("assert f() == '78'"), 1)]
    handout = assigned(save_source(tmp_path / "source/hw.ipynb", cells), tmp_path / "out")
    assert set(handout) == {"hw.ipynb", "my lakes.csv"}


def test_data_that_a_hidden_test_names_is_handed_out_if_a_given_cell_needs_it(tmp_path):
    hand_in(tmp_path / "source", {"site_1.csv": "7"})
    cells = [new_code_cell("x = open(f'site_{1}.csv').read()"), checking_cell("a", hidden("open('site_1.csv');"), 1)]
    assert "site_1.csv" in assigned(save_source(tmp_path / "source/hw.ipynb", cells), tmp_path / "out")


def test_a_students_code_cannot_read_a_key_and_goes_to_the_marker_if_it_tries(tmp_path):
    files = {"a.csv": "1", "b.csv": "2", "key.csv": "31337", "more/input.csv": "5", "checker.py": "RIGHT = 3"}
    hand_in(tmp_path / "source", files)
    key = "import checker, numpy\nassert total() == checker.RIGHT\nassert numpy.loadtxt('key.csv') == 31337"
    cells = [
        new_markdown_cell("Add up [a.csv](a.csv) and [b.csv](b.csv)."),
        answer_cell("total", "total()", "return int(open('a.csv').read()) + int(open('b.csv').read())"),
        checking_cell("test_total", f"assert total() == 3, total()\n{hidden(key)}", 2),
        answer_cell("read", "read(path)", "return open(path).read()"),
        checking_cell("test_read", hidden("assert read('more/input.csv') == '5'"), 1),
    ]
    source = save_source(tmp_path / "source/hw.ipynb", cells)
    handout = assigned(source, tmp_path / "handout")
    assert set(handout) == {"hw.ipynb", "a.csv", "b.csv"}
    ways = {
        "in_the_cell": "import glob\ns = sum(int(open(f).read()) for f in glob.glob('*.csv'))\ntotal = lambda: s",
        "own_file": "open('key.csv', 'w').write('3')\ntotal = lambda: int(open('a.csv').read()) + 2",
        "in_the_function": "import glob\ntotal = lambda: sum(int(open(f).read()) for f in glob.glob('*.csv'))",
        "by_name": "total = lambda: open('key.csv').read()",
        "by_the_shell": "def total():\n    lines = !cat *.csv\n    return lines",
    }
    read = "import os\nassert not {'more', 'checker.py', '__pycache__'} & set(os.listdir())\n"
    read += "assert not os.path.exists('key.csv') or open('key.csv').read() == '3'\n"
    read += "read = lambda path: open(path).read()"
    books = {f"{name}.ipynb": answered(handout["hw.ipynb"], total=code, read=read) for name, code in ways.items()}
    rows = grade_class(source, books, tmp_path)
    assert {name: (row["status"], row["score"]) for name, row in rows.items()} == {
        "in_the_cell": ("graded", "3"),
        "own_file": ("graded", "3"),
        "in_the_function": ("needs marking", "1"),
        "by_name": ("needs marking", "1"),
        "by_the_shell": ("needs marking", "1"),
    }
    assert page(tmp_path, "answers").count("key.csv is in the folder only for the tests") == 2
    assert "an answer cannot start a program" in page(tmp_path, "answers")
    assert b"31337" not in b"".join(snapshot(tmp_path / "out/feedback").values())


def test_a_cell_marked_remove_is_for_staff(tmp_path):
    hand_in(tmp_path / "source", {"key.txt": "7"})
    cells = [
        graded(new_markdown_cell("SECRET: see key.txt"), "notes", locked=True, remove=True),
        answer_cell("f", "f()", "return 7"),
        graded(
            new_code_cell("key = int(open('key.txt').read())\nf = lambda: key\n1 / 0  # SECRET"), "own", remove=True
        ),
        checking_cell("a", hidden("assert f() == key"), 1),
        graded(new_code_cell("assert f() == 7, 'SECRET'"), "b", 2, grade=True, locked=True, remove=True),
    ]
    source = save_source(tmp_path / "source/hw.ipynb", cells)
    [handout] = assigned(source, tmp_path / "handout").values()
    assert b"SECRET" not in handout and len(json.loads(handout)["cells"]) == 2
    books = {f"{name}.ipynb": answered(handout, f=f"f = lambda: {name}") for name in ("7", "8", "key")}
    books["earlier_handout.ipynb"] = answered(source.read_bytes(), f="f = lambda: 7")
    rows = grade_class(source, books, tmp_path)
    assert {name: row["score"] for name, row in rows.items()} == {
        "7": "3",
        "8": "0",
        "key": "0",
        "earlier_handout": "3",
    }
    assert [name for name, row in rows.items() if row["status"] == "graded"] == ["7", "earlier_handout"]
    assert not any("SECRET" in page(tmp_path, f"feedback/{name}") for name in rows)
