"""What is typed or pasted is read as it was meant, or refused in a sentence."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pcalab.exercises.pencil.working.typed import number_in, pasted
from pcalab.widgets.glass import glass_box

CELLS, NAMES = [["1", "2"], ["3", "4"], ["5", "6"]], ["a", "b"]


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


@pytest.mark.parametrize(
    ("text", "place", "cells", "names"),
    [
        ("7\t8\r\n9\t10\r\n", (0, 0), [["7", "8"], ["9", "10"]], NAMES),
        ("plot x y\n1 7 8\n2 9 1\n3 4 4", (0, 0), [["7", "8"], ["9", "1"], ["4", "4"]], ["x", "y"]),
        ("site\tpH\tsalt\nA\t7,5\t8\nB\t\t1", (0, 0), [["7,5", "8"], ["", "1"]], ["pH", "salt"]),
        ("\tpH\tsalt\nA\t7\t8\nB\t2\t1", (0, 0), [["7", "8"], ["2", "1"]], ["pH", "salt"]),
        ("x,y\n7,8\n9,10", (0, 0), [["7", "8"], ["9", "10"]], ["x", "y"]),
        ("7 8\n9 0.333333333333", (0, 0), [["7", "8"], ["9", "0.3333333"]], NAMES),
        ("7,5\n8,5", (2, 1), [["1", "2"], ["3", "4"], ["5", "7,5"], ["", "8,5"]], NAMES),
        ("7\t8", (0, 1), [["1", "7", "8"], ["3", "4", ""], ["5", "6", ""]], ["a", "b", "Var 3"]),
    ],
)
def test_pastes(text, place, cells, names):
    assert pasted(CELLS, NAMES, text, *place) == (cells, names)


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
