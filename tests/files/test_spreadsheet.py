import pytest

from pcalab.files.text import as_text


@pytest.mark.parametrize("text", ["=1+1", " =1", "+3", "@A1", "-3+A1", "-", "-3\n=1", "\tx", "\rx", "-1.2.3"])
def test_what_could_run_as_a_formula_becomes_text(text):
    assert as_text(text) == f"'{text}"


@pytest.mark.parametrize("value", ["-3", "-0.5", "-.5", -3, "a-b", "", "3 = 3"])
def test_anything_else_is_left_alone(value):
    assert as_text(value) == str(value)
