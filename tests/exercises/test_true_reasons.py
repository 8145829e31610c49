"""A refusal names the fault that the answer has, and a right answer is not refused."""

import numpy as np
import pytest

from pcalab import datasets
from pcalab.exercises import EXERCISES, Function, Word, check, example
from pcalab.exercises.machinery.functions import ROUNDED

WHOLE_NUMBER_RESULTS = {"axes_to_keep", "oddest_row"}
FUNCTIONS = [
    name for name, each in EXERCISES.items() if isinstance(each.task, Function) and name not in WHOLE_NUMBER_RESULTS
]


def changed(name, change):
    """Return the solution, with this change made to each of its results."""
    task = EXERCISES[name].task

    def answer(*case):
        results = task.solution(*case)
        return change(results) if len(task.returns) == 1 else [change(each) for each in results]

    return answer


def written(code, **above):
    names = {"np": np, **above}
    exec(code, names)
    return names["answer"]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_rounding_is_called_the_only_fault_exactly_when_it_is(name):
    task = EXERCISES[name].task
    for decimals in (1, 3):
        verdict = task.judge(changed(name, lambda result, decimals=decimals: np.round(result, decimals)))
        assert (verdict.status, verdict.headline) == ("wrong", ROUNDED)
        assert not verdict.is_known  # In an assignment, the marker decides what this costs.
    for change in (
        lambda result: np.round(1.02 * result, 3),
        lambda result: np.trunc(100 * result) / 100,
        lambda result: result + 0.004,
        lambda result: 0 * result,
        lambda result: result * np.inf,
    ):
        assert task.judge(changed(name, change)).headline != ROUNDED


def test_one_rounded_result_beside_a_flipped_one_is_named_and_beside_a_wrong_one_is_not():
    def decompose(C, order=-1):
        L, U = np.linalg.eigh(C)
        return L[::-1].round(2), -U[:, ::order]

    assert check("decompose", decompose).message == ROUNDED
    assert check("decompose", lambda C: decompose(C, 1)).message != ROUNDED


def test_a_single_whole_number_near_the_answer_is_not_called_rounded():
    assert example(x=[1, 2, 3, 4], gives=5 / 3).judge(lambda x: 2).headline != ROUNDED


def test_sum_down_may_write_into_the_gaps_but_must_still_be_right():
    def sum_down(Y, t, known, filler=0):
        Y[~known] = filler
        return Y.T @ t / (known.T @ t**2)

    assert check("sum_down", sum_down).passed
    assert not check("sum_down", lambda *case: sum_down(*case, filler=1)).passed


def test_refill_once_may_not_overwrite_the_table_which_its_question_forbids():
    def refill_once(table, known, k):
        table[:] = EXERCISES["refill_once"].task.solution(table, known, k)
        return table

    assert "in place" in check("refill_once", refill_once).message


BY_SVD = "def answer(Y):\n    T, d, Vt = np.linalg.svd(Y, full_matrices=False)\n    return d**2 / {}, Vt.T\n"


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("axes_by_svd", BY_SVD.format("(len(X) - 1)"), "`X` comes from a cell above"),
        ("axes_by_svd", BY_SVD.format("(X.shape[0] - 1)"), "`X` comes from a cell above"),
        ("axes_by_svd", BY_SVD.format("len(X)"), "takes `X` from a cell above"),
        ("axes_by_svd", BY_SVD.format("rows()") + "rows = lambda: len(X) - 1", "takes `X` from a cell above"),
        ("covariance", "answer = lambda Y, ddof: Y.T @ Y / (len(X) - ddof)", "`X` comes from a cell above"),
        ("standardize", "answer = lambda table: (table - table.mean(0)) / X.std()", "takes `X` from a cell above"),
    ],
)
def test_a_borrowed_table_is_named_and_no_pitfall_is(name, code, words):
    feedback = check(name, written(code, X=datasets.quadrats()))
    assert not feedback.passed and words in feedback.message
    assert not any(each.message.partition("{")[0] in feedback.message for each in EXERCISES[name].task.pitfalls)


def test_a_table_that_the_function_does_not_use_hides_no_pitfall():
    message = check("axes_by_svd", written(BY_SVD.format("len(Y)"), X=datasets.quadrats())).message
    assert "by the same factor" in message and "cell above" not in message


@pytest.mark.parametrize(
    ("task", "right", "wrong"),
    [
        (Word("bill length"), ["The bill length", " the  Bill-length."], ["The bill depth", "the", "thebill length"]),
        (Word("PB", synonyms={"pocket mouse": "PB"}), ["the pocket mouse", "The PB"], ["the mouse"]),
        (Word("A", among=["A", "B"]), ["A", "a", "the A"], ["B", "the", "A B"]),
        (Word("B"), ["B"], ["A B"]),
        (Word("The Wash", among=["The Wash", "Wash"]), ["The Wash", "the wash"], ["Wash"]),
        (Word("Wash", among=["The Wash", "Wash"]), ["Wash"], ["The Wash"]),
        (Word("ta", among=["ta"]), ["ta"], ["theta"]),
        (Word("The"), ["the"], ["a"]),
    ],
)
def test_a_name_may_follow_the_word_the(task, right, wrong):
    assert {task.judge(answer).status for answer in right} == {"right"}
    assert {task.judge(answer).status for answer in wrong} == {"wrong"}
