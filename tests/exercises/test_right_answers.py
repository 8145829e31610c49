"""Right work passes, however it is written. Handing the step to the helper does not."""

import linecache
import random

import numpy as np
import pytest
from exercises.right_answers import RIGHT, RIGHT_VALUES
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

import pcalab
from pcalab.exercises import EXERCISES, Function, Numbers, check


def run(*cells):
    """As in a notebook, where the source of a cell can be looked up."""
    names = {"np": np, "pcalab": pcalab, "__name__": "__main__"}
    for cell in cells:
        file = f"<cell {hash(cell)}>"
        linecache.cache[file] = len(cell), None, cell.splitlines(keepends=True), file
        exec(compile(cell, file, "exec"), names)
    return names


def test_every_exercise_has_several_right_answers():
    assert {name for name, answers in (RIGHT | RIGHT_VALUES).items() if len(answers) >= 3} == EXERCISES.keys()


@pytest.mark.parametrize("name", sorted(RIGHT.keys() - {"pca_both_ways"}))
def test_a_right_function_passes(name):
    for cell in RIGHT[name]:
        assert (feedback := check(name, run(cell)[name])).passed, f"{cell}\n{feedback}"


@pytest.mark.parametrize("name", RIGHT_VALUES)
def test_a_right_value_passes(name):
    for text in RIGHT_VALUES[name]:
        assert check(name, run(f"answer = {text}")["answer"]).passed, text


@pytest.mark.parametrize("seed", range(14))
def test_what_one_lesson_accepts_a_later_one_accepts(seed):
    steps = ("center", "covariance", "decompose", "project", "twws_round", "second_axis", "pca_both_ways")
    cells = [
        random.Random(f"{name}{seed // 7}").sample(RIGHT[name], len(RIGHT[name]))[seed % len(RIGHT[name])]
        for name in steps
    ]
    assert (feedback := check("pca_both_ways", run(*cells)["pca_both_ways"])).passed, "\n".join(
        [*cells, feedback.message]
    )


SECOND_BY_THE_LESSON = """
def find_axis(Y, earlier):
    T, s, _ = np.linalg.svd(Y)
    return T[:, len(earlier)], s[len(earlier)] ** 2
answer = lambda Y, t1: find_axis(Y, [t1])"""
OF_C = "def answer(Y):\n    C = Y.T @ Y / (len(Y) - 1)\n    "


@pytest.mark.parametrize(
    ("name", "cell", "words"),
    [
        ("center", "answer = lambda X: pcalab.center(X)", "`pcalab.center`"),
        ("center", "from pcalab.steps import center as answer", "`pcalab.center`"),
        ("center", "answer = lambda X: next(map(pcalab.center, [X]))", "`pcalab.center`"),
        ("center", "answer = lambda X: X - pcalab.pca(X).mean", "`pcalab.pca`"),
        ("column_means", "answer = pcalab.steps.column_means", "`pcalab.column_means`"),
        ("covariance", "import functools\nanswer = functools.partial(pcalab.covariance)", "`pcalab.covariance`"),
        ("standardize", "answer = pcalab.standardize", "`pcalab.standardize`"),
        ("decompose", "answer = pcalab.decompose", "`pcalab.decompose`"),
        ("project", "answer = pcalab.project", "`pcalab.project`"),
        ("hellinger", "from pcalab import hellinger as h\nanswer = lambda X: h(X)", "`pcalab.hellinger`"),
        ("twws_round", "answer = lambda Y, t: pcalab.twws.one_round(Y, t, Y[:, :0])[1:]", "`pcalab.one_round`"),
        ("axes_by_svd", OF_C + "L, U = np.linalg.eigh(C)\n    return L[::-1], U[:, ::-1]", "without forming C"),
        ("axes_by_svd", OF_C + "U, L, _ = np.linalg.svd(C)\n    return L, U", "without forming C"),
        ("axes_by_svd", OF_C + "import scipy.linalg as a\n    return a.svd(C)[1::-1]", "without forming C"),
        ("second_axis", SECOND_BY_THE_LESSON, "`find_axis`"),
        ("align", "answer = lambda new, U: new * np.where(np.sign(new * U).sum(0) < 0, -1, 1)", "how many weights"),
        ("align", "answer = lambda new, U: new * np.where(np.sign(new * U).sum(0) > 0, 1, -1)", "how many weights"),
        ("center", "def answer(X):\n    Y = X - X.mean(axis=0)\n    return ...", "still returns `...`"),
        ("project", "answer = lambda X, m, U: (X - m) @ U * np.sign(U[0])", "only in the sign of whole columns"),
        ("score_by_hand", "answer = [5, 10]", "number 2 has the wrong sign"),
        ("center_by_hand", "answer = [[3, 10], [1, 10], [4, 0]]", "3 numbers have the wrong sign"),
        ("center_by_hand", "answer = [[-3, 10], [-1, 10], [4, 0]]", "row 1, column 2 has the wrong sign"),
    ],
)
def test_a_refusal_gives_its_true_reason(name, cell, words):
    feedback = check(name, run(cell)["answer"])
    assert not feedback.passed and words in feedback.message


@pytest.mark.parametrize(
    ("ending", "is_own"),
    [
        ("expected = pcalab.center(X); assert np.allclose(Y, expected); return Y", True),
        ("expected = pcalab.center(X); gap = abs(Y - expected).max(); print(gap); return Y", True),
        ("expected = pcalab.center(X); assert np.allclose(Y, expected); return expected", False),
        ("Y[:] = pcalab.center(X); print(Y.shape); return Y", False),
    ],
)
def test_the_helper_may_check_a_result_but_not_give_it(ending, is_own):
    cell = "\n    ".join(["def center(X):", "Y = X - X.mean(axis=0)", *ending.split("; ")])
    assert check("center", run(cell)["center"]).passed == is_own


def test_a_step_may_use_the_helpers_earlier_steps():
    assert check("standardize", lambda X: pcalab.center(X) / X.std(axis=0, ddof=1)).passed


@pytest.mark.parametrize(
    ("cell", "verdicts"),
    [
        ("{}", 1),
        ("{};", 1),
        ("{}\nx = 1", 1),
        ("print({})", 1),
        ("kept = {}\nkept", 1),
        ("{0}\n{0}", 2),
        ("{}\n1 / 0", 1),
    ],
)
def test_check_shows_its_verdict_once_wherever_it_stands(cell, verdicts):
    shell = InteractiveShell.instance()
    try:
        pcalab.exercises.feedback.watch_notebook()
        with capture_output() as shown:
            shell.run_cell("from pcalab.exercises import check\n" + cell.format("check('predict_shift', 'c')"))
    finally:
        InteractiveShell.clear_instance()
    assert shown.stdout.count("Right.") + sum("Right." in each.data["text/plain"] for each in shown.outputs) == verdicts


def test_the_other_sign_is_named_and_left_to_the_marker():
    def first_axis(C):
        return np.linalg.eigh(C)[1][:, -1]

    task = Function(first_axis, [(np.array([[89.0, 48], [48, 61]]),)])
    flipped, swapped = task.judge(lambda C: -first_axis(C)), task.judge(lambda C: first_axis(C)[::-1])
    assert "sign" in flipped.headline and not flipped.is_known
    assert swapped.status == "wrong" and "sign" not in swapped.headline


def test_a_fraction_for_a_percentage_is_left_to_the_marker_and_a_real_mistake_is_not():
    task = Numbers(60, {"That is a fraction.": 0.6, "That is the eigenvalue.": 12})
    assert not task.judge(0.6).is_known and task.judge(12).is_known
