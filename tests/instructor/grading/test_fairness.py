"""In any source: tests and students keep their own names, and a slip is charged once."""

import json

import pytest
from instructor.grading.examples import (
    add_after,
    answer_cell,
    checking_cell,
    filled,
    find,
    grade_class,
    graded,
    page,
    require_nbgrader,
    save_source,
    statement_cell,
    write_source,
)
from nbformat.v4 import new_code_cell

require_nbgrader()

from pcalab_instructor.grading.source.assignment import load_assignment  # noqa: E402

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("same_code_runs_once")]


def with_answers(source, **answers):
    book = json.loads(load_assignment(source, []).student_copy)
    for name, text in answers.items():
        find(book, name)["source"] = text
    return book


def test_what_a_source_means_to_share_between_test_and_answer_stays_shared(tmp_path):
    takes_away = "kept = inner\ndel inner\ntry:\n    outer()\nexcept NameError:\n    pass\n"
    takes_away += "else:\n    assert 0\nfinally:\n    inner = kept"
    source = save_source(
        tmp_path / "hw.ipynb",
        [
            graded(new_code_cell("from math import *\nrows, base, cut = [3, 1], 1, [1, 2]"), "setup", locked=True),
            statement_cell("one", "rows.sort()\ncut = cut[:1]\ndef inner(): return base\ndef outer(): return inner()"),
            checking_cell(
                "changed", "import json\nhelper = lambda: floor(1.5)\nassert (rows, cut) == ([1, 3], [1])", 1
            ),
            checking_cell("calls", takes_away, 1),
            checking_cell("sets", "base = 5\nassert inner() == 5", 1),
            statement_cell("two", "text = '1'"),
            checking_cell("later", "assert helper() == len(text) == int(text)", 1),
        ],
    )
    one = "rows = sorted(rows)\ncut = [1]\ninner = lambda: base\nouter = lambda: inner()\nfloor = len = helper = None"
    books = {
        "right.ipynb": with_answers(source, one=one, two="text = json.dumps(1)"),
        "wrong.ipynb": with_answers(
            source, one="inner = outer = lambda: 1", two="text = '22'\nlen = int = lambda _: 1"
        ),
    }
    assert [row["score"] for row in grade_class(source, books, tmp_path).values()] == ["4", "0"]


def test_a_second_try_credits_only_what_the_student_wrote(tmp_path):
    source = save_source(
        tmp_path / "hw.ipynb",
        [
            statement_cell("a", "def double(x): return 2 * x\nresult = 8"),
            checking_cell("first", "assert double(1) == 2", 1),
            checking_cell("first_again", "assert double(2) == 4", 1),
            statement_cell("b", "result = double(4)"),
            checking_cell("second", "assert result == 8", 1),
            checking_cell("first_once_more", "assert double(3) == 6", 1),
        ],
    )
    slip = "def double(x): return 3 * x"
    answers = {"follows": "result = double(4)", "blank": "", "scribble": "x = 1", "wrong": "result = double(5)"}
    books = {f"{name}.ipynb": with_answers(source, a=slip, b=text) for name, text in answers.items()}
    scores = {name: row["score"] for name, row in grade_class(source, books, tmp_path).items()}
    assert scores == {"follows": "1", "blank": "0", "scribble": "0", "wrong": "0"}


def test_an_untouched_handout_beside_the_work_does_not_hold_it_up(tmp_path):
    source = write_source(tmp_path / "source")
    handout = load_assignment(source, []).student_copy
    books = {"ann/a.ipynb": handout, "ann/b.ipynb": filled(handout), "bo/b.ipynb": filled(handout)}
    books["bo/a.ipynb"] = add_after(json.loads(handout), "mean", "mean = max")
    rows = grade_class(source, books, tmp_path, "--layout", "folders")
    assert (rows["ann"]["score"], rows["bo"]["score"]) == ("5", "")


def test_a_second_try_that_runs_out_of_time_is_reported(tmp_path):
    cells = [answer_cell("one", "one(n)", "return __import__('time').sleep(n) or 1")]
    cells += [checking_cell("first", "assert one(0) == 1", 1), answer_cell("two", "two()", "return 2")]
    source = save_source(tmp_path / "hw.ipynb", [*cells, checking_cell("second", "assert two() == 2", 1)])
    book = with_answers(source, one="def one(n): return 0", two="def two(): return 2 * one(99)")
    assert grade_class(source, {"a.ipynb": book}, tmp_path, "--timeout", "5")["a"]["score"] == "0"
    assert "The second try at second reached a limit" in page(tmp_path, "summary")
