"""The mechanism of the exercises, and every solution and stub."""

import importlib
import re
import subprocess
import sys
from dataclasses import replace

import nbformat
import numpy as np
import pytest
from common import A_VALUES, A_VECTORS, LESSONS, A, aligned, lesson_numbered
from numpy.testing import assert_allclose

import pcalab
from pcalab.exercises import EXERCISES, Choice, Exercise, Function, Mistake, Numbers, Word, check, require
from pcalab.exercises.machinery.feedback import prose

CELLS = [
    (path.stem, name, cell.source)
    for path in LESSONS
    for cell in nbformat.read(path, as_version=4).cells
    if cell.cell_type == "code"
    for name in re.findall(r'^check\("?(\w+)', cell.source, flags=re.M)
]


@pytest.fixture(scope="module")
def solutions():
    """The solutions as a learner sees them, run in course order with only what the lessons import."""
    names, answers = {"np": np, "pcalab": pcalab}, {}
    for _, name, _ in CELLS:
        exercise = EXERCISES[name]
        if isinstance(exercise.task, Function):
            exec(exercise.task.worked(), names)
            answers[name] = names[name]
        else:
            answers[name] = eval(exercise.task.worked())
    return answers


def test_every_exercise_is_in_one_lesson_and_each_has_three_to_six():
    assert sorted(name for _, name, _ in CELLS) == sorted(EXERCISES)
    lessons = [lesson for lesson, _, _ in CELLS]
    assert all(lessons.count(lesson_numbered(number).stem) in range(3, 7) for number in range(1, 11))


@pytest.mark.parametrize("name", EXERCISES)
def test_the_displayed_solution_passes(name, solutions):
    feedback = check(name, solutions[name])
    assert feedback.passed, feedback.message
    assert EXERCISES[name].hints
    assert EXERCISES[name].reasoning


@pytest.mark.parametrize(("lesson", "name", "source"), CELLS, ids=[name for _, name, _ in CELLS])
def test_the_stub_is_not_attempted(lesson, name, source):
    results = []
    exec(source, {"np": np, name: EXERCISES[name], "check": lambda *arguments: results.append(check(*arguments))})
    assert not results[0].passed
    assert results[0].verdict.status == "untouched"
    assert "Not attempted yet" in results[0].message


@pytest.mark.parametrize("name", EXERCISES)
def test_no_pitfall_is_hidden_by_another_or_by_the_solution(name):
    task = EXERCISES[name].task
    if isinstance(task, Numbers):
        for message, value in task.pitfalls.items():
            assert callable(value) or check(name, value).message == message
    elif isinstance(task, Choice | Word):
        assert [check(name, letter.upper()).message for letter in task.pitfalls] == list(task.pitfalls.values())
    else:
        for pitfall in filter(lambda pitfall: pitfall.code, task.pitfalls):
            assert check(name, pitfall.code).message.startswith(pitfall.message.partition("{")[0])


def test_chained_solutions_give_the_checking_tables_known_answers(solutions):
    Y = solutions["center"](A)
    for L, U in (solutions["decompose"](solutions["covariance"](Y, 1)), solutions["axes_by_svd"](Y)):
        assert_allclose(L, A_VALUES)
        assert_allclose(aligned(U, A_VECTORS), A_VECTORS)
    expected = (A - [30, 40, 50]) @ A_VECTORS[:, :2]
    for F in solutions["pca_both_ways"](A):
        assert_allclose(aligned(F, expected), expected, atol=1e-9)
        assert_allclose(aligned(F, expected), pcalab.pca(A, 2).scores, atol=1e-9)


def test_an_unknown_mistake_shows_a_small_input_with_expected_and_actual():
    message = check("center", lambda X: X - np.median(X, axis=0)).message
    assert re.search(r"Given X =\n\[\[45\..*Expected Y:\n\[\[ 15\.  19\..*Actual Y:\n\[\[ 15\.  20\.", message, re.S)


def test_a_crash_is_reported_with_its_line():
    def center(X):
        return X - np.mean(X, axis=7)

    message = check("center", center).message
    assert f"Line {center.__code__.co_firstlineno + 1}, in center:  return X - np.mean(X, axis=7)" in message
    assert "AxisError" in message


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("center", lambda X: print(X), "returns nothing"),
        ("center", lambda: 1, "called as f(X)"),
        ("center", A, "the function itself"),
        ("center", lambda X: "text", "only numbers"),
        ("center", lambda X: X * np.nan, "wrong result"),
        ("center", lambda X: [], "wrong result"),
        ("center", lambda X: sys.exit(), "SystemExit"),
        ("center", lambda X: None, "Not attempted"),
        ("decompose", np.linalg.eigvalsh, "L and U, in that order"),
        ("decompose", lambda C: (np.linalg.eigvalsh(C)[::-1], 0 * C), "wrong result"),
        ("center_by_hand", [[1, 2], [3]], "should be a 3 × 2 table"),
        ("center_by_hand", [[-3, -1, 4], [-10, 10, 0]], "yours is a 2 × 3 table"),
        ("center_by_hand", [[-3, -10], [-1, 10], [5, 0]], "row 3, column 1"),
        ("read_the_scree", float("nan"), "not the right number"),
        ("read_the_scree", "60%", "without quotes"),
        ("predict_shift", np.arange(3), "one letter"),
    ],
)
def test_odd_answers_get_a_message_and_no_exception(name, answer, words):
    feedback = check(name, answer)
    assert not feedback.passed
    assert words in feedback.message


def test_an_unknown_name_suggests_the_right_one():
    with pytest.raises(ValueError, match="center"):
        check("centre", None)


def test_the_page_folds_the_solution_inside_the_hints_and_escapes_text():
    def crash(X):
        raise ValueError("<script>")

    feedback = check("center", crash)
    page = feedback._repr_html_()
    assert "<script>" not in page
    assert page.index("Hint 1") < page.index("Hint 2") < page.index("def center(X):") < page.index("</details>")
    assert "axis=0" not in feedback.message


def test_an_exercise_of_ones_own():
    trace = Exercise(Numbers(150, {"That is the sum of all four entries.": 246}))
    assert check(trace, 150).passed
    assert "all four" in check(trace, 246).message


def test_checking_needs_no_grader():
    code = "import sys, pcalab.exercises; assert not {'nbgrader', 'ipywidgets'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def by_loops(Y, ddof):
    def cov(a, b):
        return sum(x * y for x, y in zip(a, b, strict=True)) / (len(a) - ddof)

    return [[cov(a, b) for a in Y.T] for b in Y.T]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (pcalab.covariance, "pcalab"),
        (lambda Y, ddof, alias=pcalab.covariance: alias(Y, ddof), "pcalab"),
        (lambda Y, ddof, alias=np.cov: alias(Y.T, ddof=ddof), "`cov`"),
        (lambda Y, ddof: Y.T @ Y / (len(Y) - ddof), "matrix product"),
        (lambda Y, ddof: np.matmul(Y.T, Y) / (len(Y) - ddof), "matrix product"),
        (lambda Y, ddof: Y.T.dot(Y) / (len(Y) - ddof), "`dot`"),
        (lambda Y, ddof: np.dot(Y.T, Y) / (len(Y) - ddof), "`dot`"),
        (lambda Y, ddof: np.einsum("ij,ik", Y, Y) / (len(Y) - ddof), "`einsum`"),
    ],
)
def test_shortcuts_are_refused_only_where_barred(answer, words):
    task = replace(EXERCISES["covariance"].task, route=None)
    require(task, answer)
    require(task, by_loops, without=["cov", "@"])
    with pytest.raises(Mistake, match=words):
        require(task, answer, without=["cov", "@"])


def test_a_new_lessons_module_needs_no_registration(tmp_path, monkeypatch):
    text = "from pcalab.exercises import Exercise, Numbers\nEXERCISES = {{{!r}: Exercise(Numbers(1))}}"
    (tmp_path / "mine.py").write_text(text.format("one"))
    monkeypatch.setattr(pcalab.exercises, "__path__", [*pcalab.exercises.__path__, str(tmp_path)])
    assert pcalab.exercises.gather().keys() == {*EXERCISES, "one"}
    (tmp_path / "again.py").write_text(text.format("center"))
    importlib.invalidate_caches()
    with pytest.raises(ValueError, match="repeats the exercise name 'center'"):
        pcalab.exercises.gather()


ENDLESS = [
    "while True: pass",
    "while X.sum() > -1e300 or True:\n        print(X)",
    "while True:\n        try:\n            np.linalg.norm(X)\n        except Exception:\n            pass",
    "while True:\n        try:\n            np.linalg.norm(X)\n        except:\n            pass",
    "while True:\n        try:\n            while True: X + 1\n        except:\n            continue",
    "try:\n        while True: X + 1\n    except:\n        return X",
    "return [x for x in iter(int, 1) if x]",
    "def inner():\n        while True: yield 1\n    return sum(inner())",
]


@pytest.mark.parametrize("body", ENDLESS)
def test_an_endless_loop_comes_back_as_feedback(body, monkeypatch, capsys):
    monkeypatch.setattr("pcalab.exercises.machinery.endless.SECONDS", 0.3)
    names = {"np": np, "__name__": "__main__"}
    exec(f"def center(X):\n    {body}", names)
    assert "still running" in check("center", names["center"]).message
    assert len(capsys.readouterr().out) < 21_000
    monkeypatch.undo()
    assert check("center", lambda X: X - X.mean(axis=0)).passed


def test_the_time_allowed_starts_afresh_for_each_input(monkeypatch):
    clock = [0]
    monkeypatch.setattr("pcalab.exercises.machinery.endless.time", type("Clock", (), {"monotonic": lambda: clock[0]}))

    def slow(X):
        clock[0] += 4
        return X - X.mean(axis=0)

    assert check("center", slow).passed


def test_feedback_shows_code_as_code_and_all_else_as_text():
    assert str(prose("<b> & `a < b`")) == '<p style="margin: 4px 0">&lt;b&gt; &amp; <code>a &lt; b</code></p>'
