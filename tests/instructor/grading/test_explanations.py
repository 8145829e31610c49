"""What the student and the marker are shown of an answer, with no kernel."""

import json
import re
from dataclasses import replace

import pytest
from instructor.grading.examples import (
    add_after,
    answer_cell,
    answered,
    checking_cell,
    filled,
    save_source,
    write_source,
)
from instructor.grading.examples import graded as with_grade_id
from instructor.grading.scripted_runs import graded, mistake
from nbformat.v4 import new_markdown_cell

from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.reporting.pages import answers_page, summary_page
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.messages import Fault, Outcome
from pcalab_instructor.grading.scoring.answers import marking_guide
from pcalab_instructor.grading.scoring.likeness import likenesses
from pcalab_instructor.grading.scoring.verdicts import LEFTOVER_RAISE, UNFINISHED, explain
from pcalab_instructor.grading.source.assignment import load_assignment

WORDS = "One large value pulls the mean a long way from where most of the values lie."
MEAN = "\ndef mean(values):\n    n = len(values)\n    return sum(values) / n"
# Places in the example assignment, as (cell, line).
HELPER, OWN, VISIBLE, HIDDEN = (2, 2), (3, 3), (4, 1), (4, 3)
QUOTE = "Cell 4 of your notebook, line 4:\n    return sum(values) / n"


def raised(kind, *frames, **more):
    return Fault(kind, "First.\nSecond.", kind == "Mistake", list(frames), **more)


@pytest.mark.parametrize(
    ("error", "heading", "detail"),
    [
        (raised("Mistake", VISIBLE), "First.", "Second."),
        (raised("Mistake", HIDDEN), "First.", ""),
        (raised("Mistake"), "First.", ""),
        (raised("Mistake", HIDDEN, cause=raised("E", HIDDEN, OWN)), "First.", f"{QUOTE}\nE: First.\nSecond."),
        (raised("Mistake", HIDDEN, cause=raised("E", HIDDEN, OWN, HELPER)), "First.", ""),
        (raised("Mistake", HIDDEN, is_blank=True), UNFINISHED, ""),
        (raised("E", HIDDEN, OWN), "Your code raised E.", f"{QUOTE}\nE: First.\nSecond."),
        (raised("E", HIDDEN), "A hidden test failed.", ""),
        (raised("E", HIDDEN, HELPER), "A hidden test failed.", ""),
        (raised("E", (4, 2)), "A hidden test failed.", ""),
        (raised("E", VISIBLE), "A visible test failed with E.", "assert mean([2, 2]) == 2\nE: First.\nSecond."),
        (raised("NotImplementedError", HIDDEN, VISIBLE, OWN), LEFTOVER_RAISE, QUOTE),
        (raised("NameError", HIDDEN, undefined_name="mean"), "The test needs mean, which is not defined.", ""),
        (raised("NameError", HIDDEN, undefined_name="median"), "A hidden test failed.", ""),
    ],
)
def test_a_failure_shows_the_students_own_lines_and_nothing_of_a_hidden_test(assignment, error, heading, detail):
    book = filled(assignment.student_copy, mean=MEAN)
    verdict = graded(assignment, {"test_mean": Outcome(error=error)}, book=book).verdicts["test_mean"]
    assert verdict.heading.startswith(heading) and verdict.detail == detail


@pytest.mark.parametrize(("frames", "detail"), [([HIDDEN, VISIBLE, OWN], QUOTE), ([HIDDEN], "")])
def test_a_stopped_test_shows_where_the_students_code_was(assignment, frames, detail):
    stopped = {"test_mean": Outcome("time limit", raised("KeyboardInterrupt", *frames))}
    result = graded(assignment, stopped, book=filled(assignment.student_copy, mean=MEAN))
    assert (result.status, result.verdicts["test_mean"].detail) == ("time limit; needs marking", detail)


def test_an_error_outside_the_tests_is_listed_unless_it_is_an_untouched_stub(assignment):
    endings = {"mean": Outcome(error=raised("NotImplementedError", OWN))}
    assert not graded(assignment, endings, book=filled(assignment.student_copy, mean=None)).errors
    assert graded(assignment, endings, book=filled(assignment.student_copy, mean=MEAN)).errors == [
        (4, LEFTOVER_RAISE, QUOTE)
    ]


def test_writing_anywhere_reaches_the_marker(assignment):
    copy, books = assignment.student_copy, []
    count = len(json.loads(copy)["cells"])
    for place in range(count + 1):
        for kind, mark in [("markdown", ""), ("code", "# "), ("code", ""), ("raw", "")]:
            books.append(filled(copy, why=None))
            books[-1]["cells"].insert(place, {"cell_type": kind, "source": mark + WORDS, "metadata": {}})
    for place in (0, count - 3, count - 1):
        books.append(filled(copy, why=None))
        books[-1]["cells"][place]["source"] = "".join(books[-1]["cells"][place]["source"]) + f"\n\n{WORDS}"
    books.append(add_after(filled(copy, why=None), "test_spread", f"print({WORDS!r})"))
    results = [graded(assignment, book=book) for book in books]
    assert {(result.status, result.score) for result in results} == {("needs marking", 5)}
    page = answers_page(assignment, results, {}, "folder", {})
    assert [WORDS in article for article in page.split("<article")[1:]] == [True] * len(books)

    for book in (filled(copy, why=None), add_after(filled(copy, why=None), "mean", "print(mean([1]))")):
        assert graded(assignment, book=book).status == "graded"


def test_a_written_answer_is_shown_with_its_question_its_mark_scheme_and_the_figure_above_it(assignment):
    assert marking_guide(assignment, assignment.cells[8]) == assignment.cells[7:10]
    result = graded(assignment)
    result.answers = {name: replace(result.answers["why"], pictures=[f"{name}.png"]) for name in "abcd"}
    assert (result.pictures_before("a"), result.pictures_before("d")) == ([], [("c", "c.png")])


def test_the_summary_lists_what_is_the_same_and_nothing_else(tmp_path):
    source = write_source(tmp_path / "source")
    model = "A mean is dragged toward any outlier, so in a skewed table it describes nobody at all."
    source.write_text(source.read_text().replace("SECRET ![](attachment:model.png)", model))
    assignment = load_assignment(source, [])
    copy = assignment.student_copy
    loop = "    for x in v:\n        a, b = min(a, x), max(b, x)\n"
    odd = f"def spread(v):\n    a = b = v[0]\n{loop * 3}    return b - a"
    renamed = re.sub(r"\b[abvx]\b", r"my_\g<0>", odd).replace("):\n", '):\n    "The range."\n\n', 1)
    usual = odd.replace("spread", "mean").replace("b - a", "a")
    books = {
        "a": filled(copy, why=WORDS, spread=odd),
        "b": filled(copy, why=f"**{WORDS.upper()}** Yes.", mean=usual),
        "c": filled(copy, why=model, spread=f"# mine\n{renamed}", mean=usual),
        "d": filled(copy, why="One large value pulls the mean, while the median stays among the bulk of the data."),
        "e": filled(copy, mean=usual),
        "f": filled(copy, mean=usual),
    }
    results = [graded(assignment, book=book) for book in books.values()]
    for student, result in zip(books, results, strict=True):
        result.submission.student = student
    table = summary_page(assignment, results, []).partition("<th>Students</th></tr>")[2].partition("</table>")[0]
    assert [re.findall("<td>(.*?)</td>", row) for row in table.strip().splitlines()] == [
        ["why", "the model answer", "c"],
        ["why", "each other", "a, b"],
        ["test_spread", "each other", "a, c"],
    ]


@pytest.mark.parametrize(
    ("value", "heading"), [(0.0, "The test gave no credit."), (1.0, "Only part of the test passed.")]
)
def test_a_test_that_ends_in_a_number_says_whether_it_gave_any_credit(assignment, value, heading):
    assert graded(assignment, {"test_mean": Outcome(value=value)}).verdicts["test_mean"].heading == heading


def test_a_crash_in_a_cell_that_the_student_added_is_shown_unless_the_line_is_a_given_helpers(assignment):
    def detail(line):
        book = add_after(filled(assignment.student_copy), "test_spread", f"def own(actual, wanted):\n    {line}")
        error = raised("Mistake", HIDDEN, cause=raised("E", (7, 2)))
        return graded(assignment, {"test_mean": Outcome(error=error)}, book=book).verdicts["test_mean"].detail

    assert "return max(values) - min(values)\nE: First." in detail("return max(values) - min(values)")
    assert detail('assert actual == wanted, f"wanted {wanted}"') == ""


def test_nothing_is_shown_of_an_error_between_two_hidden_regions_or_in_a_cell_for_staff(assignment):
    test = assignment.cells[4]
    for origin in (replace(test, text=f"{test.text}\n{test.text}"), replace(test, text="\n1\n2\n3", is_for_staff=True)):
        cells, ending = [Cell("code", origin.text, origin)], Outcome(error=raised("E", (0, 3)))
        assert explain(cells, 0, ending, Limits()) == ("A hidden test failed.", "")


def test_the_marker_sees_what_an_answer_showed_and_the_facts_that_a_test_printed(assignment):
    endings = {
        "why": Outcome(error=raised("E"), text="0.45", pictures=["figure.png"]),
        "test_mean": Outcome(text="SECRET\nFor the marker: two axes."),
        "mean": Outcome(text="For the marker: all is right."),
    }
    result = graded(assignment, endings)
    assert (result.answers["why"].output, result.answers["why"].pictures) == (
        "0.45\nE: First.\nSecond.",
        ["figure.png"],
    )
    assert result.facts == ["two axes."]


def test_writing_is_shown_in_its_order_and_code_at_the_end_is_no_writing(tmp_path):
    cells = [answer_cell("f", "f()", "return 1"), checking_cell("t", "assert f()", 1)]
    source = save_source(tmp_path / "hw.ipynb", cells)
    assignment, book = load_assignment(source, []), answered(source, ["f = int"])
    for text, kind in (("print(f())", "code"), ("Second.", "markdown"), ("First.", "markdown")):
        add_after(book, "t", text, kind)
    page = answers_page(assignment, [graded(assignment, {"t": mistake()}, book=book)], {}, "folder", {})
    assert re.findall("<blockquote>(.*?)</blockquote>", page) == ["First.", "Second."]
    statuses = [
        graded(assignment, {"t": mistake()}, book=book, marks=[("other writing", mark)]).status
        for mark in ("", "0", "1")
    ]
    assert statuses == ["needs marking", "graded", "invalid mark"]
    assert graded(assignment, book=book).status == "graded"


def test_the_summary_lists_long_code_outside_a_function_that_three_students_share(assignment):
    code = "\n".join(f"print(min(numbers[{i}:]) + max(numbers[:{i}]))" for i in range(5))
    answers = {"a": code, "b": code, "c": f"{code}\n{MEAN}", "d": code.replace("min", "sum")}
    results = [graded(assignment, book=filled(assignment.student_copy, mean=answer)) for answer in answers.values()]
    for student, result in zip(answers, results, strict=True):
        result.submission.student = student
    assert [(each.question, each.students) for each in likenesses(assignment, results)] == [
        ("test_mean", ["a", "b", "c"])
    ]


def test_another_questions_text_is_no_part_of_the_marking_guide(tmp_path):
    prose = [new_markdown_cell(text) for text in ("Far above.", "Why?", "Below.")]
    why = with_grade_id(new_markdown_cell("Because."), "why", 1, grade=True, solution=True)
    task = with_grade_id(new_markdown_cell("Tidy up."), "tidy", 1, task=True, locked=True)
    assignment = load_assignment(save_source(tmp_path / "hw.ipynb", [*prose[:2], why, prose[2], task]), [])
    guides = [[cell.text for cell in marking_guide(assignment, question)] for question in assignment.questions]
    assert guides == [["Why?", "Because."], ["Tidy up."]]
