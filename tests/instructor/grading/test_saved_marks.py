"""Particular cases of taking marks in: ticks, undo, other classes, and what the student then reads."""

import json

import pytest
from bs4 import BeautifulSoup
from instructor.grading.marking_desk import RUBRIC, Desk

from pcalab.files.writing import write_atomically
from pcalab_instructor.grading import ClassroomError

UNMARKED = ("needs marking", 0)


@pytest.fixture
def desk(tmp_path, deno):
    return Desk(tmp_path, deno, {"ann": "Ann's reason", "bo": "Bo's reason"})


def rubric_in_feedback(desk, student):
    rows = BeautifulSoup(desk.page(f"feedback/{student}"), "html.parser").select("tr")
    return [tuple(cell.text for cell in row.select("td")[:2]) for row in rows]


def test_a_file_that_is_not_there_is_to_be_looked_for_among_the_downloads(desk, tmp_path):
    with pytest.raises(ClassroomError, match="does not exist. Look in your downloads"):
        desk.grade(tmp_path / "marks.json")


def test_a_withdrawn_mark_stays_withdrawn(desk):
    marker = desk.marker()
    marker.do("mark", "ann", 1)
    marker.do("mark", "bo", 2)
    first = marker.save()
    assert desk.grade(first) == {"ann": ("graded", 1), "bo": ("graded", 2)}
    marker.reload()
    marker.do("mark", "ann", None)
    second = marker.save()
    desk.edit_sheet("bo", mark="")
    for files in ([first, second], [first, second], [second, first], [first]):
        assert desk.grade(*files) == {"ann": UNMARKED, "bo": UNMARKED}


@pytest.mark.parametrize("older_copy", [None, 0, 1])
def test_a_sheet_that_is_deleted_or_replaced_by_an_older_copy_gets_its_changes_back(desk, older_copy):
    marker, sheet, copies, files = desk.marker(), desk.out / "marks.csv", [], []
    for marks in ({"ann": 1, "bo": 2}, {"ann": None, "bo": 3}):
        copies.append(sheet.read_bytes())
        for student, points in marks.items():
            marker.do("mark", student, points)
        files.append(marker.save())
        desk.grade(*files)
        marker.reload()
    assert not desk.remarks
    sheet.unlink()
    if older_copy is not None:
        sheet.write_bytes(copies[older_copy])
    assert desk.grade(*files) == {"ann": UNMARKED, "bo": ("graded", 3)} and "put back" in desk.remarks[0]
    assert desk.grade(*files) == {"ann": UNMARKED, "bo": ("graded", 3)} and not desk.remarks


def test_a_run_that_fails_after_writing_the_sheet_has_taken_its_changes_in(desk, monkeypatch):
    def refuse_the_grades(path, *rest):
        if path.name == "grades.csv":
            raise PermissionError("It is open.")
        write_atomically(path, *rest)

    marker = desk.marker()
    marker.do("mark", "ann", 1)
    file = marker.save()
    with monkeypatch.context() as patch, pytest.raises(PermissionError):
        patch.setattr("pcalab_instructor.grading.reporting.outfolder.write_atomically", refuse_the_grades)
        desk.grade(file)
    desk.edit_sheet("ann", mark="")
    assert desk.grade(file)["ann"] == UNMARKED


@pytest.mark.parametrize("new_name", ["Ann", "Ann Ash"])
def test_an_unsaved_mark_follows_a_renamed_file(desk, new_name):
    (roster := desk.folder / "roster.csv").write_text("name,login\nAnn Ash,ann\nBo Berg,bo")
    desk.roster = roster
    marker = desk.marker()
    marker.do("mark", "ann", 3)
    desk.rename("ann", new_name)
    desk.grade()
    marker.reload()
    assert marker.do("look", new_name)["mark"] == "3"
    desk.grade()
    marker.reload()
    assert desk.grade(marker.save())[new_name] == ("graded", 3)


def test_a_mark_whose_student_has_gone_is_saved_and_reported(desk):
    marker = desk.marker()
    marker.do("mark", "ann", 3)
    desk.rename("ann", "annika")
    desk.grade()
    marker.reload()
    assert desk.grade(marker.save()) == {"annika": UNMARKED, "bo": UNMARKED, "ann": ("missing", None)}
    assert [row["mark"] for row in desk.rows("ann")] == ["3"]


@pytest.mark.parametrize("is_taken_in", [False, True])
def test_a_comment_neither_confirms_nor_erases_a_mark_for_an_earlier_answer(desk, is_taken_in):
    marker = desk.marker()
    marker.do("mark", "ann", 2)
    desk.hand_in("ann", "Second thoughts")
    desk.grade(*([marker.save()] if is_taken_in else []))
    marker.reload()
    marker.do("comment", "ann", "Better.")
    assert desk.grade(marker.save())["ann"] == ("recheck mark", 2)
    marker.do("mark", "ann", 2)
    assert desk.grade(marker.save())["ann"] == ("graded", 2)


@pytest.mark.parametrize("reloads", [False, True])
def test_a_change_is_undone_after_it_was_taken_in(desk, reloads):
    desk.edit_sheet("ann", mark="2")
    desk.hand_in("ann", "Second thoughts")
    desk.grade()
    marker = desk.marker()
    marker.do("most", "ann")
    assert desk.grade(first := marker.save())["ann"] == ("graded", 4)
    if reloads:
        marker.reload()
    marker.do("undo")
    assert desk.grade(first, marker.save())["ann"] == ("recheck mark", 2)


def test_ticks_go_with_the_mark_to_another_browser_and_to_the_student(desk):
    marker = desk.marker()
    for item in (1, 2, 4):
        marker.do("tick", "ann", item)
    desk.grade(marker.save())
    expected = [("Earned", "outliers"), ("Earned", "skew"), ("Not earned", "an example"), ("Earned", "a remedy")]
    assert rubric_in_feedback(desk, "ann") == expected and not rubric_in_feedback(desk, "bo")
    other = desk.marker()
    assert other.do("tick", "ann", 3) == {"mark": "4", "ticks": [1, 2, 3, 4], "comment": ""}
    other.do("nudge", "ann", -0.5)
    assert other.do("tick", "ann", 1)["mark"] == "2.5"
    assert desk.grade(other.save())["ann"] == ("graded", 2.5)
    assert "add up to 3. Your instructor has set the mark to 2.5." in desk.page("feedback/ann")


def test_a_tick_that_is_taken_back_leaves_the_mark_that_was_there_before(desk):
    marker = desk.marker()
    marker.do("mark", "bo", 2)
    for student in ("ann", "ann", "bo", "bo"):
        marker.do("tick", student, 1)
    assert desk.grade(marker.save()) == {"ann": UNMARKED, "bo": ("graded", 2)}


def test_another_pasted_picture_is_another_answer(desk):
    desk.hand_in("ann", "![](attachment:image.png)", picture="AAAA")
    desk.grade()
    desk.edit_sheet("ann", mark="1")
    assert desk.grade()["ann"] == ("graded", 1)
    desk.hand_in("ann", "![](attachment:image.png)", picture="BBBB")
    assert desk.grade()["ann"] == ("recheck mark", 1)


def test_ticks_follow_their_items_and_end_with_their_mark(desk):
    marker = desk.marker()
    marker.do("tick", "ann", 1)
    marker.do("tick", "bo", 1)
    desk.grade(marker.save())
    desk.set_question(RUBRIC.replace("outliers", "@").replace("skew", "outliers").replace("@", "skew"))
    desk.edit_sheet("ann", mark="1,0")
    desk.edit_sheet("bo", mark="3")
    desk.grade()
    assert rubric_in_feedback(desk, "ann")[:2] == [("Not earned", "skew"), ("Earned", "outliers")]
    assert not rubric_in_feedback(desk, "bo")
    assert desk.marker().do("tick", "bo", 4) == {"mark": "4", "ticks": [4], "comment": ""}


def test_feedback_gives_no_mark_scheme_away(tmp_path, deno):
    scheme = "Be brief.\n=== BEGIN MARK SCHEME ===\n| 1 | SECRET |\n| 3 | SECRET too |\n=== END MARK SCHEME ==="
    desk = Desk(tmp_path, deno, {"ann": "Ann's reason"}, scheme)
    marker = desk.marker()
    marker.do("tick", "ann", 2)
    assert desk.grade(marker.save())["ann"] == ("graded", 3)
    assert "SECRET" not in desk.page("feedback/ann")
    assert rubric_in_feedback(desk, "ann")[1] == ("Earned", "Item 2 of the mark scheme")


def in_format_1(path):
    saved = json.loads(path.read_text())
    entries = [
        {name: change[name] for name in ("id", "edit", "student", "question")}
        | {"mark": change["new"][0]["text"], "what": change["new"][0]["what"]}
        | {"comment": "", "seen_marks": [], "seen_comment": ""}
        for change in saved["changes"]
    ]
    path.write_text(json.dumps({"format": 1, "assignment": saved["assignment"], "marks": entries}))
    return path


@pytest.mark.parametrize(
    ("answers", "is_old"),
    [
        ({"ann": "Ann's reason", "bo": "Bo's reason"}, False),
        ({"ann": "A namesake's reason"}, True),
        ({"ann": "Ann's reason", "zed": "Zed's reason"}, True),
    ],
)
def test_the_file_of_another_class_is_refused_until_it_is_declared(desk, tmp_path, deno, answers, is_old):
    marker = Desk(tmp_path / "other", deno, answers).marker()
    for student in answers:
        marker.do("mark", student, 1)
    file = in_format_1(marker.save()) if is_old else marker.save()
    with pytest.raises(ClassroomError, match="another class's"):
        desk.grade(file)
    assert desk.grade()["ann"] == UNMARKED
    file.write_text(json.dumps(json.loads(file.read_text()) | {"folder": "any"}))
    assert desk.grade(file)["ann"][1] == 1


def test_an_old_file_of_this_class_is_taken_in_although_the_answer_has_just_changed(desk):
    marker = desk.marker()
    marker.do("mark", "ann", 1)
    desk.hand_in("ann", "Second thoughts")
    assert desk.grade(in_format_1(marker.save()))["ann"] == ("recheck mark", 1)


@pytest.mark.parametrize(
    "damage", [{"edit": "x"}, {"student": 7}, {"field": "x"}, {"new": [{"text": "1", "what": "x"}]}]
)
def test_a_damaged_file_is_refused(desk, damage):
    marker = desk.marker()
    marker.do("mark", "ann", 1)
    saved = json.loads((file := marker.save()).read_text())
    file.write_text(json.dumps(saved | {"changes": [saved["changes"][0] | damage]}))
    with pytest.raises(ClassroomError, match="no file of marks"):
        desk.grade(file)


TYPED = [
    "PC1 holds $45% of the variance$",
    "89*4/5 over 150*4/5",
    "[Answer]: No",
    "$\\lambda_2 < \\lambda_1$ <b>and</b> <!-- this --> &amp; __that__",
    "\\begin{align}\nd &= 2*3*4 \\\\\n\n    e &= a_1\n\\end{align}\nd &= 2*3*4 \\\\",
    "'=1+1",
    "- one\n- one",
]


@pytest.mark.parametrize("text", TYPED)
def test_an_answer_and_a_comment_are_shown_as_they_were_typed(tmp_path, deno, text):
    desk = Desk(tmp_path, deno, {"ann": text})
    assert BeautifulSoup(desk.page("answers"), "html.parser").select_one("article pre").text == text
    marker = desk.marker()
    marker.do("comment", "ann", text)
    desk.grade(marker.save())
    desk.grade()
    assert [pre.text for pre in BeautifulSoup(desk.page("feedback/ann"), "html.parser").select("pre")] == [text, text]


def test_the_formatted_answer_draws_a_comparison_and_lets_no_tag_through(tmp_path, deno):
    desk = Desk(tmp_path, deno, {"ann": "$a < b$, $45% of it$ and $\\text{<b>x</b>}$"})
    formatted = BeautifulSoup(desk.page("answers"), "html.parser").select_one("article .formatted")
    assert formatted.select_one("math").text == "a<b" and "45% of it" in formatted.text and not formatted.select("b")


def test_feedback_gives_the_reason_for_an_adjustment(desk):
    with (desk.out / "marks.csv").open("a") as sheet:
        sheet.write("ann,adjustment,-1,,2*3 days *late*\n")
    desk.grade()
    page = desk.page("feedback/ann")
    assert "an adjustment of -1." in page and ">2*3 days *late*</pre>" in page
    assert "adjustment" not in desk.page("feedback/bo")


def test_a_change_withdraws_only_the_mark_and_the_comment_that_the_page_showed(desk):
    desk.edit_sheet("ann", mark="1", comment="Seen.")
    desk.grade()
    marker = desk.marker()
    marker.do("mark", "ann", 2)
    marker.do("comment", "ann", "New.")
    desk.edit_sheet("ann", mark="3", comment="Seen.\nUnseen.")
    assert desk.grade(marker.save())["ann"] == ("conflicting marks", 0)
    assert [(row["mark"], row["comment"]) for row in desk.rows("ann")] == [("3", "Unseen.\nNew."), ("2", "")]


def test_a_sheet_that_was_typed_afresh_is_taken_as_it_is(desk):
    marker = desk.marker()
    marker.do("mark", "ann", 2)
    desk.grade(marker.save())
    (desk.out / "marks.csv").write_text("student,question,mark\nann,why,3")
    assert desk.grade()["ann"] == ("graded", 3)


def test_a_copy_of_the_sheet_from_before_the_first_file_gets_that_files_changes_back(desk):
    unmarked, marker = (desk.out / "marks.csv").read_bytes(), desk.marker()
    marker.do("mark", "ann", 2)
    desk.grade(marker.save())
    (desk.out / "marks.csv").write_bytes(unmarked)
    assert desk.grade()["ann"] == ("graded", 2)


def test_an_old_file_that_was_taken_in_is_not_refused_once_its_answers_have_changed(desk):
    marker = desk.marker()
    marker.do("mark", "ann", 1)
    desk.grade(file := in_format_1(marker.save()))
    desk.hand_in("ann", "Second thoughts")
    for _ in range(2):
        assert desk.grade(file)["ann"] == ("recheck mark", 1)
