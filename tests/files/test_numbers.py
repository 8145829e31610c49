import pytest

from pcalab.files.numbers import read_decimal, read_number


@pytest.mark.parametrize(
    ("text", "value"),
    [("12", 12), (" 1,5 ", 1.5), ("−0.25", -0.25), (".5", 0.5), ("3.", 3), ("2E-3", 0.002), ("１２．５", 12.5)],
)
def test_a_typed_number_is_read(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize("text", ["", "-", ".", "1.2.3", "1,2.3", "1 2", "10²", "1_000", "nan", "inf", "1e999", "2x"])
def test_other_text_is_no_number(text):
    assert read_number(text) is None


def test_a_table_may_allow_only_one_decimal_mark():
    assert (read_decimal("1,5", ","), read_decimal("1,5", "."), read_decimal("1.5", ",")) == (1.5, None, None)
