"""The arithmetic of marks, with no kernel: what a test earns, what a person's mark changes, and the total."""

# ruff: noqa: E402

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from instructor.grading.examples import (
    RIGHT,
    add_after,
    answered,
    checking_cell,
    filled,
    find,
    require_nbgrader,
    save_source,
    statement_cell,
)
from instructor.grading.scripted_runs import CRASH, assessed, graded, mistake
from nbformat.v4 import new_code_cell

require_nbgrader()

from pcalab.files.text import from_csv
from pcalab_instructor.grading.collecting.submissions import Submission
from pcalab_instructor.grading.running.messages import Fault, Outcome
from pcalab_instructor.grading.scoring import gradebook
from pcalab_instructor.grading.source.assignment import load_assignment

WRONG_MEAN = "def mean(values):\n    return middle(values)"


@pytest.mark.parametrize(
    ("ending", "points", "is_final"),
    [
        (Outcome(), 3, True),
        (Outcome(value=True), 3, True),
        (Outcome(value=3.0), 3, True),
        (Outcome(value=False), 0, False),
        (Outcome(value=0.0), 0, False),
        (Outcome(value=0.5), 0.5, True),
        (Outcome(value=1.0), 1, True),
        (Outcome(value=3.01), 0, False),
        (Outcome(value=-0.5), 0, False),
        (Outcome(value=math.nan), 0, False),
        (CRASH, 0, False),
        (Outcome(error=Fault("ValueError", "", False, [], credit=0.5)), 0, False),
        (mistake(), 0, True),
        (mistake(0.5), 1.5, True),
        (mistake(1 / 7), 0.43, True),
        (mistake(1), 3, True),
        (mistake(1.5), 0, True),
        (mistake(-0.5), 0, True),
        (mistake(0.5, is_known=False), 1.5, False),
        (Outcome("time limit"), 0, False),
        (Outcome("time limit", mistake(0.5).error), 0, False),
    ],
)
def test_what_a_test_of_three_points_earns(assignment, ending, points, is_final):
    result = graded(assignment, {"test_spread": ending}, marks=[("why", "4")])
    assert result.points == {"test_mean": 2, "test_spread": points, "why": 4}
    assert (result.score, result.is_final) == (6 + points, is_final)


@pytest.mark.parametrize(
    ("marks", "status", "score"),
    [
        ([], "needs marking", 5),
        ([("why", "0")], "graded", 5),
        ([("why", "4")], "graded", 9),
        ([("why", "2,5")], "graded", 7.5),
        ([("why", "25%")], "graded", 6),
        ([("why", "0%")], "graded", 5),
        ([("why", "4.01")], "invalid mark", 5),
        ([("why", "-0.5")], "invalid mark", 5),
        ([("why", "good")], "invalid mark", 5),
        ([("why", "3"), ("why", "3,0")], "graded", 8),
        ([("why", "3"), ("why", "2")], "conflicting marks", 5),
        ([("why", "3"), ("why", "3%")], "conflicting marks", 5),
        ([("why", "4"), ("test_spread", "0")], "graded", 6),
        ([("why", "4"), ("test_spread", "1.5")], "graded", 7.5),
        ([("why", "4"), ("test_spread", "3.5")], "invalid mark", 9),
        ([("why", "4"), ("test_spread", "-1")], "invalid mark", 9),
        ([("why", "4"), ("test_spraed", "0")], "uncounted mark", 9),
        ([("why", "4"), ("adjustment", "-2")], "graded", 7),
        ([("why", "0"), ("adjustment", "-10%")], "graded", 4.1),
        ([("why", "0"), ("adjustment", "-9")], "graded", 0),
        ([("why", "0"), ("adjustment", "-9.5")], "invalid mark", 5),
        ([("why", "0"), ("adjustment", "1")], "graded", 6),
    ],
)
def test_what_a_persons_marks_make_of_five_tested_points(assignment, marks, status, score):
    result = graded(assignment, marks=marks)
    assert (result.status, result.score, result.is_final) == (status, pytest.approx(score), status == "graded")
    assert result.needs_attention == (status not in ("graded", "needs marking"))


def test_a_mark_settles_a_doubtful_zero_and_overrules_a_known_mistake(assignment):
    marks = [("why", "1"), ("test_spread", "2.5")]
    for ending in (CRASH, mistake(0.5)):
        result = graded(assignment, {"test_spread": ending}, marks=marks)
        assert (result.status, result.score) == ("graded", 5.5)


def test_late_work_loses_only_what_the_instructor_takes_off(assignment):
    late = graded(assignment, marks=[("why", "4")], is_late=True)
    assert (late.status, late.score) == ("graded", 9) and "adjustment" in late.rows
    assert "adjustment" not in graded(assignment).rows
    late = graded(assignment, {"test_spread": mistake(0.5)}, marks=[("why", "3"), ("adjustment", "-20%")], is_late=True)
    assert from_csv(gradebook.grades_csv(assignment, [late]))[0] == [
        ["student", "status", "score", "max_score", "test_mean", "test_spread", "why", "late", "adjustment"],
        ["ann", "graded", "4.7", "9", "2", "1.5", "3", "yes", "-1.8"],
    ]


def test_only_a_bonus_takes_a_score_above_the_maximum_and_the_run_says_so(assignment):
    assert not graded(assignment, marks=[("why", "3"), ("adjustment", "1")]).needs_attention
    result = graded(assignment, marks=[("why", "4"), ("adjustment", "2")])
    assert result.score == 11 and "above the maximum" in result.notes[0]


def test_without_work_there_is_no_score_until_a_person_gives_one(assignment):
    nothing = assessed(assignment, Submission("ann", []), None, [])
    assert (nothing.score, nothing.is_final) == (None, False)
    zero = assessed(assignment, Submission("ann", []), None, [("adjustment", "0")])
    assert (zero.score, zero.is_final) == (0, True)


NUMBERS = st.floats(-12, 12) | st.sampled_from([math.nan, math.inf])
ENDINGS = NUMBERS.map(lambda value: Outcome(value=value)) | NUMBERS.map(lambda credit: mistake(credit / 8))
MARKS = st.lists(st.tuples(st.sampled_from(["test_mean", "test_spread", "why"]), NUMBERS.map("{:.2f}".format)))


@given(ENDINGS, ENDINGS, MARKS, st.integers(0, 120))
def test_a_score_stays_between_zero_and_the_points(assignment, mean, spread, marks, percent):
    endings = {"test_mean": mean, "test_spread": spread}
    result = graded(assignment, endings, endings, [*marks, ("adjustment", f"-{percent}%")])
    for question in assignment.questions:
        assert 0 <= (result.points[question.name] or 0) <= question.points
    assert 0 <= result.score <= 9


@pytest.mark.parametrize(
    ("first", "second", "points", "tried_with"),
    [
        (CRASH, Outcome(), 3, ("test_mean",)),
        (CRASH, mistake(0.5), 1.5, ("test_mean",)),
        (CRASH, mistake(), 0, ("test_mean",)),
        (CRASH, CRASH, 0, ()),
        (mistake(0.5), mistake(0.25), 1.5, ()),
        (mistake(0.5), Outcome("time limit"), 1.5, ()),
    ],
)
def test_after_an_earlier_slip_the_better_of_two_tries_counts(assignment, first, second, points, tried_with):
    result = graded(assignment, {"test_mean": mistake(), "test_spread": first}, {"test_spread": second})
    assert (result.points["test_mean"], result.points["test_spread"]) == (0, points)
    assert result.verdicts["test_spread"].tried_with == tried_with
    assert bool(result.notes) == bool(second.stop)


def test_a_blank_answer_scores_zero_by_itself_and_gets_no_second_try(assignment):
    book = filled(assignment.student_copy, spread=None, why=None)
    result = graded(assignment, {"test_mean": mistake(), "test_spread": CRASH}, book=book)
    assert (result.status, result.score) == ("graded", 0)
    assert result.verdicts["test_spread"].heading == "Not attempted."


@pytest.mark.parametrize(
    ("answer", "added", "is_final"),
    [
        (WRONG_MEAN, {}, True),
        (WRONG_MEAN, {"setup": "middle = max"}, True),
        (WRONG_MEAN, {"mean": "print(mean([1]))\nvalues = 3"}, True),
        (None, {"mean": WRONG_MEAN}, True),
        (WRONG_MEAN, {"mean": "for mean in range(3): pass"}, False),
        (WRONG_MEAN, {"test_mean": RIGHT["mean"]}, False),
        (WRONG_MEAN, {"rubric": "def middle(values): return sum(values) / len(values)"}, False),
        (None, {"setup": RIGHT["mean"]}, False),
        (None, {"rubric": RIGHT["mean"]}, False),
    ],
)
def test_a_known_mistake_goes_to_the_marker_if_the_order_of_cells_may_explain_it(assignment, answer, added, is_final):
    book = filled(assignment.student_copy, mean=answer)
    for name, code in added.items():
        add_after(book, name, code)
    result = graded(assignment, {"test_mean": mistake()}, book=book)
    assert result.verdicts["test_mean"].is_final == is_final
    assert result.verdicts["test_mean"].heading == "You took the median."
    assert (gradebook.CHANGED_LATER in result.what_happened("test_mean")) != is_final
    assert is_final or all(code in result.code["test_mean"] for code in added.values())


def test_a_corrected_copy_of_the_answers_cell_below_the_test_goes_to_the_marker(assignment):
    book = filled(assignment.student_copy, mean=WRONG_MEAN)
    book["cells"].insert(book["cells"].index(find(book, "spread")), find(book, "mean") | {"source": RIGHT["mean"]})
    result = graded(assignment, {"test_mean": mistake()}, book=book)
    assert not result.verdicts["test_mean"].is_final and RIGHT["mean"] in result.code["test_mean"]


@pytest.mark.parametrize(
    ("second", "given", "is_final"),
    [
        ("k += 1\nn = 2", "n = n\nprint(k)", True),
        ("k += 1\nn = 2", "n = abs(n)", True),
        ("k += 1\nn = 2", "n = n\nk = 3", False),
        ("k += 1\nfor m in range(3): n = m", "n = n", False),
    ],
)
def test_a_name_that_is_used_again_in_a_cell_of_the_source_goes_to_the_marker(tmp_path, second, given, is_final):
    cells = [statement_cell("first", "k = m = 1"), statement_cell("second", "k += 1\nn = 2"), new_code_cell("n = n")]
    source = save_source(tmp_path / "hw.ipynb", [*cells, checking_cell("test", "assert k == n == m + 1", 1)])
    assignment = load_assignment(source, [])
    book = answered(source, ["k = m = 1", second])
    book["cells"][2]["source"] = given
    assert graded(assignment, {"test": mistake()}, book=book).is_final == is_final


def test_an_answer_that_was_typed_into_a_given_cell_is_not_taken_for_a_blank(assignment):
    book = filled(assignment.student_copy, mean=None)
    helper = book["cells"][book["cells"].index(find(book, "setup")) + 1]
    helper["source"] = "".join(helper["source"]) + "\n" + RIGHT["mean"]
    result = graded(assignment, {"test_mean": CRASH}, book=book)
    assert not result.verdicts["test_mean"].is_final and RIGHT["mean"] in result.code["test_mean"]


@pytest.mark.parametrize(
    ("after", "kind", "is_attempted"),
    [("test_mean", "markdown", True), ("spread", "markdown", True), ("spread", "code", True), ("mean", "code", False)],
)
def test_work_in_a_cell_beside_a_blank_answer_goes_to_the_marker(assignment, after, kind, is_attempted):
    book = add_after(filled(assignment.student_copy, spread=None), after, "my_spread = max", kind)
    result = graded(assignment, {"test_spread": CRASH}, book=book)
    assert result.verdicts["test_spread"].is_final != is_attempted
    assert ("my_spread" in result.code["test_spread"]) == is_attempted


@pytest.mark.parametrize(
    ("answer", "ending", "heading"),
    [
        ("def mean(values):\n    pass", mistake(), "You took the median."),
        ("def mean(values):\n    pass", CRASH, "Not attempted."),
        (None, mistake(), "Not attempted."),
    ],
)
def test_an_answer_that_was_made_by_deleting_keeps_its_named_mistake(assignment, answer, ending, heading):
    result = graded(assignment, {"test_mean": ending}, book=filled(assignment.student_copy, mean=answer))
    assert (result.verdicts["test_mean"].heading, result.verdicts["test_mean"].is_final) == (heading, True)


@pytest.mark.parametrize(
    ("stop", "flag"), [("memory limit", "memory limit"), ("crashed", "crashed"), ("out of time", "time limit")]
)
def test_the_status_names_the_limit(assignment, stop, flag):
    assert graded(assignment, {"mean": Outcome(stop)}, marks=[("why", "4")]).status == flag


def test_a_blank_written_answer_has_0_points_and_work_on_time_has_no_adjustment(assignment):
    result = graded(assignment, book=filled(assignment.student_copy, why=None))
    assert from_csv(gradebook.grades_csv(assignment, [result]))[0][1] == [
        "ann",
        "graded",
        "5",
        "9",
        "2",
        "3",
        "0",
        "",
        "",
    ]


def test_the_marker_sees_the_cells_that_were_added_since_the_last_test_and_no_others(assignment):
    book = filled(assignment.student_copy)
    for name in ("mean", "test_mean", "spread", "test_spread"):
        add_after(book, name, f"below_{name} = 1")
    book["cells"].insert(0, {"cell_type": "code", "source": "at_the_top = 1", "metadata": {}})
    assert graded(assignment, book=book).code == {
        "test_mean": f"at_the_top = 1\n\n{RIGHT['mean']}\n\nbelow_mean = 1",
        "test_spread": f"below_test_mean = 1\n\n{RIGHT['spread']}\n\nbelow_spread = 1",
    }


def test_a_helper_is_still_followed_past_another_cell_of_the_answer(assignment):
    book = add_after(filled(assignment.student_copy, mean=WRONG_MEAN), "mean", "print(1)")
    add_after(book, "rubric", "middle = max")
    assert not graded(assignment, {"test_mean": mistake()}, book=book).verdicts["test_mean"].is_final


def test_a_later_answer_may_use_the_same_name(assignment):
    book = filled(assignment.student_copy, mean=WRONG_MEAN, spread=f"middle = 0\n{RIGHT['spread']}")
    assert graded(assignment, {"test_mean": mistake()}, book=book).verdicts["test_mean"].is_final


def test_an_answer_with_the_sources_markers_needs_attention(assignment):
    book = filled(assignment.student_copy, mean=f"### BEGIN SOLUTION\n{RIGHT['mean']}")
    result = graded(assignment, book=book)
    assert result.needs_attention and "BEGIN SOLUTION" in result.notes[0]


@pytest.mark.parametrize(("code", "is_final"), [("", True), ("x = 2", False)])
def test_a_failed_test_with_no_answer_cell_is_doubtful_if_the_student_wrote_anything(tmp_path, code, is_final):
    source = save_source(
        tmp_path / "hw.ipynb", [checking_cell("test", "### BEGIN HIDDEN TESTS\nassert x\n### END HIDDEN TESTS", 1)]
    )
    book = add_after(answered(source, []), "test", code)
    assert graded(load_assignment(source, []), {"test": CRASH}, book=book).is_final == is_final
