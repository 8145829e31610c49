"""Marking in answers.html, in a real browser, and taking the marks in."""

import pytest
from common import unavailable
from instructor.grading.examples import filled, grade_class, hand_in, read_csv, require_nbgrader, write_source

require_nbgrader()

from pcalab.cli import main  # noqa: E402
from pcalab_instructor.grading.source.assignment import load_assignment  # noqa: E402

try:
    from playwright.sync_api import expect
except ImportError:
    unavailable("playwright")

RUBRIC = "Why can a mean mislead?\\n\\n| Marks | For |\\n|---|---|\\n| 1 | outliers |\\n| 3 | an example |"
MARKUP = "<img src=x onerror=document.title=1></script> and five more words"

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("same_code_runs_once")]


class Course:
    def __init__(self, folder, browser):
        self.folder, self.browser, self.files = folder, browser, 0
        self.source = write_source(folder / "source")
        self.source.write_text(self.source.read_text().replace("Why can a mean mislead?", RUBRIC))
        self.handout = load_assignment(self.source, []).student_copy
        books = {"annika.ipynb": filled(self.handout, why=MARKUP), "bo.ipynb": filled(self.handout, why="Bo's reason")}
        books["cy.ipynb"] = filled(self.handout, why="Cy's reason", spread="spread = lambda values: 1 / 0")
        grade_class(self.source, books, folder)

    def marker(self, context=None):
        page = (context or self.browser.new_context()).new_page()
        page.goto((self.folder / "out/answers.html").as_uri())
        page.wait_for_selector("header")
        return page

    def saved(self, page):
        self.files += 1
        with page.expect_download() as download:
            page.click("#save")
        download.value.save_as(path := self.folder / f"marks{self.files}.json")
        return str(path)

    def grade(self, *files, books=None):
        rows = grade_class(self.source, books or {}, self.folder, *(["--marks", *files] if files else []))
        return {student: (row["status"], row["score"]) for student, row in rows.items()}

    def rows(self, student, question="why"):
        rows = read_csv(self.folder / "out/marks.csv")
        return [
            (row["mark"], row["comment"]) for row in rows if (row["student"], row["question"]) == (student, question)
        ]


@pytest.fixture
def course(tmp_path, browser):
    return Course(tmp_path, browser)


def reload(page):
    page.reload()
    page.wait_for_selector("header")


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def go_to(page, words):
    press(page, "Escape " + "ArrowLeft " * 4)
    for _ in range(4):
        if words in page.inner_text("article:visible") + page.inner_text("#fault"):
            return
        press(page, "ArrowRight")
    raise AssertionError(f"No answer has {words}")


def test_a_class_is_marked_by_keyboard_over_two_sittings(course):
    page = course.marker()
    expect(page.locator("article:visible")).to_contain_text("ZeroDivisionError")
    press(page, "9 Enter")
    expect(page.locator("#fault")).to_have_text("Give a number from 0 to 3.")
    press(page, "2 Enter")
    press(page, "1 2 Tab")
    page.keyboard.type("=Say why, 1 more time")
    press(page, "Enter Shift+ArrowLeft")
    expect(page.locator("article:visible")).to_contain_text("ZeroDivisionError")
    press(page, "Shift+ArrowRight")
    reload(page)
    expect(page.locator("#progress")).to_have_text("1 of 3 marked here, 2 of 4 in all")
    press(page, "1 / 1 Enter")
    page.close()
    page = course.marker(page.context)
    press(page, "0 Enter")
    expect(page.locator("#save")).to_be_focused()
    grades = course.grade(course.saved(page))
    assert {status for status, _ in grades.values()} == {"graded"}
    given = sorted(row for student in grades for row in course.rows(student))
    assert given == [("0", ""), ("1", "'=Say why, 1 more time"), ("4", "'=Say why, 1 more time")]
    assert course.rows("cy", "test_spread") == [("2", "")]
    assert sum(float(score) for _, score in grades.values()) == 5 + 5 + 2 + 2 + 1 + 4


def test_text_stays_text_and_names_are_hidden_until_asked_for(course):
    page = course.marker()
    go_to(page, "onerror")
    assert (
        MARKUP in page.inner_text("body") and "7 words" in page.inner_text("body") and not page.locator("img").count()
    )
    assert "annika" not in page.inner_text("body")
    page.check("#names")
    assert "annika" in page.inner_text("body")


def test_two_markers_share_the_work_and_a_disagreement_is_shown_until_settled(course):
    first, second = course.marker(), course.marker()
    press(first, "3")
    for page, keys in ((first, "1"), (second, "2")):
        go_to(page, "Bo's")
        press(page, keys)
    go_to(second, "Cy's")
    press(second, "*")
    files = course.saved(first), course.saved(second)
    for _ in range(2):
        grades = course.grade(*files)
        assert grades["cy"] == ("graded", "9") and grades["bo"] == ("conflicting marks", "5")
        assert course.rows("bo") == [("1", ""), ("3", "")]
    reload(first)
    go_to(first, "Marks disagree: 1 and 3")
    press(first, "# 2 Enter")
    assert course.grade(*files, course.saved(first))["bo"] == ("graded", "7")


def test_a_mark_typed_in_the_sheet_outlasts_an_old_file_and_a_changed_answer_is_marked_again(course):
    page = course.marker()
    go_to(page, "Bo's")
    press(page, "1")
    old = course.saved(page)
    course.grade(old)
    sheet = course.folder / "out/marks.csv"
    sheet.write_bytes(sheet.read_bytes().replace(b"bo,why,1,", b"bo,why,2.5,"))
    assert course.grade(old)["bo"] == ("graded", "7.5")
    reload(page)
    expect(page.locator("#mark")).to_have_value("2.5")
    press(page, "*")
    late = {"bo.ipynb": filled(course.handout, why="Bo's second thoughts")}
    assert course.grade(course.saved(page), books=late)["bo"][0] == "recheck mark"
    reload(page)
    go_to(page, "Mark it again")
    press(page, "*")
    assert course.grade(course.saved(page))["bo"] == ("graded", "9")


def test_a_mark_is_typed_whole_and_an_earlier_file_does_not_undo_a_later_one(course):
    page = course.marker()
    press(page, "2 . 0")
    earlier = course.saved(page)
    press(page, "Escape 1 . 5")
    course.grade(course.saved(page))
    course.grade(earlier)
    assert course.rows("cy", "test_spread") == [("1.5", "")]


@pytest.mark.parametrize("words", ["A mess, 2 of 4 + more, can't see [it]", "3 slips"])
def test_typed_words_go_into_the_comment_and_every_change_can_be_undone(course, words):
    page = course.marker()
    for answer in ("ZeroDivisionError", "Bo's"):  # without a rubric, and with one
        go_to(page, answer)
        press(page, "1 Tab")
        page.keyboard.type(words)
        shown = [("1", words.strip()), ("1", ""), ("", "")]
        for mark, comment in shown:
            reload(page)
            assert (page.input_value("#mark"), page.input_value("#comment")) == (mark, comment)
            press(page, "Control+z")
    expect(page.locator("#undo")).to_be_disabled()


def shown_in(page):
    return page.input_value("#mark"), page.input_value("#comment")


def test_the_page_asks_whether_the_first_keys_are_a_mark_or_the_start_of_the_comment(course):
    page = course.marker()
    for answer in ("ZeroDivisionError", "Bo's"):  # without a rubric, and with one
        go_to(page, answer)
        for typed, choice, meant in [
            ("2 axes are enough", "Enter", ("", "2 axes are enough")),
            ("- too short", "Enter", ("", "- too short")),
            ("0.45 is the share", "Enter", ("", "0.45 is the share")),
            ("2/3 of it", "Enter", ("", "2/3 of it")),
            ("#2 is missing", "Escape Escape Enter", ("", "#2 is missing")),
            ("2nd axis", "Shift+Tab Enter", ("", "2nd axis")),
            ("*Very* good", "Shift+Tab Enter", ("", "*Very* good")),
            ("12 axes", "Tab Enter", ("1", "2 axes")),
            ("1Too vague", "Enter", ("1", "Too vague")),
            ("[see the notes]", "", ("", "[see the notes]")),
        ]:
            page.keyboard.type(typed)
            press(page, "Escape")
            assert page.is_visible("#doubt") == bool(choice), typed
            press(page, choice)
            assert shown_in(page) == meant
            press(page, "Control+z Control+z")
            assert shown_in(page) == ("", "") and page.is_disabled("#undo")
    page.on("dialog", lambda warning: warning.accept())
    page.keyboard.type("2 axes")
    reload(page)
    assert shown_in(page) == ("", "2 axes")


def test_a_comment_that_begins_with_a_number_leaves_the_mark_to_other_markers_and_tabs(course):
    hand_in(course.folder / "out", {"marks.csv": "student,question,mark,comment\nbo,why,1,Short."})
    course.grade()
    page = course.marker()
    go_to(page, "Bo's")
    page.keyboard.type("2 axes are enough")
    page.click("#save")
    expect(page.locator("#doubt")).to_be_visible()
    other_tab = course.marker(page.context)
    go_to(other_tab, "Cy's")
    press(other_tab, "*")
    page.click("#readings button:first-child")
    assert shown_in(page) == ("1", "Short. 2 axes are enough")
    sheet = course.folder / "out/marks.csv"
    sheet.write_bytes(sheet.read_bytes().replace(b"bo,why,1,", b"bo,why,3,"))
    course.grade(course.saved(page))
    assert course.rows("bo") == [("3", "Short. 2 axes are enough")] and course.rows("cy") == [("4", "")]


def test_with_storage_blocked_the_page_says_so_and_its_marks_can_be_saved(course):
    context = course.browser.new_context()
    context.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw new Error('Denied'); } })")
    page = course.marker(context)
    expect(page.locator("#blocked")).to_be_visible()
    go_to(page, "Bo's")
    press(page, "2")
    assert course.grade(course.saved(page))["bo"] == ("graded", "8")
    expect(course.marker().locator("#blocked")).to_be_hidden()


def test_a_percentage_and_a_file_that_is_not_for_this_class(course, capsys):
    hand_in(course.folder / "out", {"marks.csv": "student,question,mark\nbo,why,50%\nbo,adjustment,-10%"})
    assert course.grade()["bo"] == ("graded", "6.1")
    for text, reason in (("a,b", "no file of marks"), ('{"format": 1, "assignment": "x", "marks": []}', "for x, not")):
        file = hand_in(course.folder, {"other.json": text}) / "other.json"
        places = [course.source, course.folder / "class", "--out", course.folder / "out", "--marks", file]
        assert main(["grade", *map(str, places)]) != 0 and reason in "".join(capsys.readouterr())
