"""A paste keeps its shape. Where it can be read in two ways, nothing changes until the learner has chosen."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcalab.widgets.glass.pasting import Paste, pasted

CELLS, NAMES = [["1", "2"], ["3", "4"], ["5", "6"]], ["a", "b"]


def written(taken):
    return "/".join(" ".join(cell or "_" for cell in row) for row in taken.cells)


@pytest.mark.parametrize(
    ("text", "place", "cells", "names"),
    [
        ("7\r\n8\r\n\r\n12\r\n3\r\n", (0, 0), "7 2/8 4/_ 6/12 _/3 _", "a/b"),
        ("\n8\n\n", (0, 1), "1 _/3 8/5 _", "a/b"),
        ("7\nnot measured\n9", (0, 1), "1 7/3 not measured/5 9", "a/b"),
        ("7\t\t9", (1, 0), "1 2 _/7 _ 9/5 6 _", "a/b/Var 3"),
        ("\t8", (1, 0), "1 2/_ 8/5 6", "a/b"),
        ("7, 8", (1, 0), "1 2/7 8/5 6", "a/b"),
        ("7,5 8,2", (1, 0), "1 2/7.5 8.2/5 6", "a/b"),
        ("7\t\t8\n\t\t\n9\t\t1\n", (0, 0), "7 _ 8/_ _ _/9 _ 1", "Var 1/Var 2/Var 3"),
        ("1\t4\n2\t5\n3\t9\n6\t18", (0, 0), "1 4/2 5/3 9/6 18", "Var 1/Var 2"),
        ("-999;4\n2,5;5\n\n", (0, 0), "-999 4/2.5 5", "Var 1/Var 2"),
        ("x,y\n5,5\n19,3", (0, 0), "5 5/19 3", "x/y"),
        ("x, y\n5, 5\n19, 3", (0, 0), "5 5/19 3", "x/y"),
        ("1.5,2.5\n3.5,4", (0, 0), "1.5 2.5/3.5 4", "Var 1/Var 2"),
        ("A,7\nB,8", (0, 0), "7 2/8 4/5 6", "a/b"),
        ("1,2,3\n4,,6", (0, 0), "1 2 3/4 _ 6", "Var 1/Var 2/Var 3"),
        ("dose\ta\n1\t5\n2\t7\n3\t1\n4\t8", (0, 0), "1 5/2 7/3 1/4 8", "dose/a"),
        ("site\tpH\tsalt\nA\t7,5\t8\nB\t\t1", (0, 0), "7.5 8/_ 1", "pH/salt"),
        ("  x y\n1 7 8\n2 9 1\n3 4 4", (0, 0), "7 8/9 1/4 4", "x/y"),
        ("   0  1\n0  7  8\n1  9  1", (0, 0), "7 8/9 1", "Var 0/Var 1"),
        ("   Length (mm)  Mass\n0           39    18\n1           35    17", (0, 0), "39 18/35 17", "Length (mm)/Mass"),
        ("[[ 5  5]\n [19  3]]", (0, 0), "5 5/19 3", "Var 1/Var 2"),
        ("array([[5., 5.],\n       [19., 3.]])", (0, 0), "5 5/19 3", "Var 1/Var 2"),
        ("7 8\n9 0.333333333333", (0, 0), "7 8/9 0.3333333", "Var 1/Var 2"),
    ],
)
def test_what_has_one_reading_is_pasted_without_a_question(text, place, cells, names):
    taken = pasted(CELLS, NAMES, Paste(text, *place))
    assert (written(taken), "/".join(taken.names)) == (cells, names)


@pytest.mark.parametrize(
    ("text", "place", "readings"),
    [
        ("7,5\n8,2\n6,25", (0, 0), {"7.5 2/8.2 4/6.25 6", "7 5/8 2/6 25"}),
        ("7,5\n\n6", (0, 0), {"7.5 2/_ 4/6 6", "7 5/_ _/6 _"}),
        ("1,234.5\n2,000.5", (0, 0), {"1234.5 2/2000.5 4/5 6", "1 234.5/2 0.5"}),
        ("7,5\n<0,1\n6,25", (0, 0), {"7.5 2/<0.1 4/6.25 6", "7 5/<0 1/6 25"}),
        ("1.234,5\n2,5", (0, 0), {"1234.5 2/2.5 4/5 6", "1.234 5/2 5"}),
        ("1 234,5\n2 500,5", (0, 0), {"1234.5 2/2500.5 4/5 6", "1 234.5/2 500.5"}),
        ("1 234\n2 500", (0, 0), {"1234 2/2500 4/5 6", "1 234/2 500"}),
        ("3,750\t181\n3,800\t186", (0, 0), {"3750 181/3800 186", "3.75 181/3.8 186"}),
        ("NA\n8\n9", (0, 1), {"1 NA/3 8/5 9", "1 8/3 9/5 6"}),
        ("\tx\ty\n0\t7\t8\n1\t9\t1", (0, 0), {"7 8/9 1", "0 7 8/1 9 1"}),
        ("NA\t8", (1, 0), {"1 2/NA 8/5 6", "1 2/8 4/5 6"}),
        ("2019\t2020\n5\t6\n1\t9", (0, 0), {"2019 2020/5 6/1 9", "5 6/1 9"}),
    ],
)
def test_what_has_two_readings_waits_for_an_answer(text, place, readings):
    asked = pasted(CELLS, NAMES, Paste(text, *place))
    assert asked.cells is None
    assert {written(pasted(CELLS, NAMES, Paste(text, *place, answers))) for _, answers in asked.offers} == readings


@pytest.mark.parametrize("column", ["7,5\n8,2\n9", "7.5\n8.2\n9"])
def test_a_comma_in_a_heading_invents_no_column(column):
    answers = {"What do the commas mean?": "They are decimal commas", "What is in the first row?": "It holds names"}
    taken = pasted(CELLS, NAMES, Paste(f"Length, cm\n{column}", 0, 0, answers))
    assert (written(taken), taken.names) == ("7.5 2/8.2 4/9 6", ["Length, cm", "b"])


def test_spaces_cannot_show_which_cell_is_empty():
    taken = pasted(CELLS, NAMES, Paste("7 8\n9\n1 2", 0, 0))
    assert taken.cells is None and "differ in length" in taken.remarks[0]


@given(st.data(), st.integers(1, 4), st.integers(1, 3), st.integers(1, 2), st.integers(0, 1))
def test_each_cell_from_a_spreadsheet_lands_on_its_own_place(data, height, width, row, column):
    cell = st.sampled_from(["", "1", "2", "3", "-999", "0.5"])
    block = [[data.draw(cell) for _ in range(width)] for _ in range(height)]
    text = "".join("\t".join(line) + "\r\n" for line in block)
    cells = pasted([["9"] * 4] * 8, list("abcd"), Paste(text, row, column)).cells
    assert [line[column : column + width] for line in cells[row : row + height]] == block
    assert sum(line.count("9") for line in cells) == 32 - height * width


@given(st.text('019.,-e/ \t\n\r;x"[]', max_size=24))
def test_any_text_gives_a_sentence(text):
    assert pasted(CELLS, NAMES, Paste(text, 0, 0)).remarks
