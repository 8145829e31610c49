"""What is typed or pasted is read as it was meant, or refused in a sentence."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pcalab.exercises.pencil.working.typed import fault_in, number_in
from pcalab.widgets.glass import glass_box


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 12 ", 12),
        ("−3", -3),
        ("- 3", -3),
        ("0,8", 0.8),
        ("0,125", 0.125),
        (".5", 0.5),
        ("5.", 5),
        ("-4/5", -0.8),
        ("1e3", 1000),
    ]
    + [(text, None) for text in ("", "-", "1,234", "1 2", "1O", "nan", "inf", "1/0", "1e999", "1_0", "1.2.3", "٣")],
)
def test_numbers(text, value):
    assert number_in(text) == value


def test_a_comma_that_can_be_read_in_two_ways_gets_both():
    assert "114586 or 114.586" in fault_in("114,586")


@pytest.mark.parametrize(
    ("text", "place", "readings"),
    [("3,750\t181\n3,800\t186", (0, 0), {"3750", "3.75"}), ("7,5\n8,5", (1, 1), {"7.5", "7"})],
)
def test_a_doubtful_paste_waits_for_an_answer(text, place, readings):
    box, found = glass_box(), set()
    before = box.view.setting
    box.paste(None, {"text": text, "row": place[0], "column": place[1]})
    assert box.view.setting == before
    for _, message in box.view.shown["offers"]:
        box.paste(None, message)
        found.add(box.view.setting["cells"][place[0]][place[1]])
    assert found == readings


def test_too_large_a_paste_changes_nothing_and_says_so():
    box = glass_box()
    before = box.view.setting
    box.paste(None, {"text": "1\t2\n" * 9, "row": 0, "column": 0})
    assert box.view.setting == before
    assert "would make 9 of 2" in box.view.shown["remarks"][0]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text("0129.,-e/ \t\n;x", max_size=24), st.booleans(), st.sampled_from(["eigen", "twws"]))
def test_whatever_is_typed_or_pasted_gives_numbers_or_a_sentence_and_never_both_old_and_new(text, is_paste, route):
    box = glass_box(route=route)
    if is_paste:
        box.paste(None, {"text": text, "row": 0, "column": 0})
    else:
        box.view.setting = box.view.setting | {"cells": [[text, "5"], *box.view.setting["cells"][1:]]}
    shown = box.view.shown
    assert box.status.drawn_for == [box.view.setting]
    if shown["slips"]:
        assert shown["remarks"] and (shown["entries"], shown["cloud"]) == ({}, None)
    else:
        assert number_in(shown["entries"]["X.0.0"]["text"]) == number_in(box.view.setting["cells"][0][0])
