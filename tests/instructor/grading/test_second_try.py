"""What is run again after a slip, with no kernel."""

import json

import pytest
from instructor.grading.examples import add_after, answer_cell, answered, checking_cell, save_source
from instructor.grading.scripted_runs import CRASH, graded

from pcalab_instructor.grading.rebuilding.rebuild import rebuild
from pcalab_instructor.grading.running.messages import Outcome
from pcalab_instructor.grading.scoring.tries import second_try
from pcalab_instructor.grading.source.assignment import load_assignment

NAMES = "abcd"


@pytest.fixture(scope="module")
def four(tmp_path_factory):
    """Four questions of one point, and a notebook that answers them all."""
    pairs = [(answer_cell(x, f"{x}()", "return 1"), checking_cell(f"test_{x}", f"assert {x}()", 1)) for x in NAMES]
    source = save_source(tmp_path_factory.mktemp("source") / "hw.ipynb", [cell for pair in pairs for cell in pair])
    return load_assignment(source, []), add_after(answered(source, [f"{x} = int" for x in NAMES]), "a", "slow()")


def test_each_later_question_gets_its_second_try(four):
    assignment, book = four
    result = graded(assignment, {f"test_{x}": CRASH for x in "abd"}, book=book)
    assert result.points == {"test_a": 0, "test_b": 1, "test_c": 1, "test_d": 1}
    assert result.verdicts["test_d"].tried_with == ("test_a", "test_b")


def test_a_model_answer_follows_its_test_and_what_would_only_stop_again_is_left_out(four):
    assignment, book = four
    cells = rebuild(assignment, json.dumps(book).encode())
    stopped = {"slow()", "assert a()", "b = int", "assert c()"}
    outcomes = [Outcome("time limit" if cell.text in stopped else "") for cell in cells]
    plan = second_try(assignment, cells, outcomes, {"test_a", "test_c"})
    model = {cell.name: cell.text for cell in assignment.cells}
    assert [cell.text for cell in plan.cells if cell.text] == [
        *("a = int", model["a"]),
        *("b = int", "assert b()"),
        *("c = int", "assert c()", model["c"]),
    ]
