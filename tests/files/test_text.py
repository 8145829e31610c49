import csv

import pytest

from pcalab.files.text import as_number, as_text, from_csv, to_csv


@pytest.mark.parametrize("text", ["=1+1", " =1", "+3", "@A1", "-3+A1", "-", "-3\n=1", "\tx", "\rx", "-1.2.3"])
def test_what_could_run_as_a_formula_becomes_text(text):
    assert as_text(text) == f"'{text}"


@pytest.mark.parametrize("value", ["-3", "-0.5", "-.5", -3, "a-b", "", "3 = 3"])
def test_anything_else_is_left_alone(value):
    assert as_text(value) == str(value)


def test_a_sheet_has_a_byte_order_mark_only_where_excel_needs_one():
    assert to_csv([["ann", "1,5"]]) == b'ann,"1,5"\r\n'
    assert to_csv([["é", "2"]], ";") == b"\xef\xbb\xbf\xc3\xa9;2\r\n"


def test_a_mark_is_written_with_four_decimals_at_most():
    assert [as_number(each) for each in (None, 0, 2.0, 2 / 3, 0.1 + 0.2)] == ["", "0", "2", "0.6667", "0.3"]


@pytest.mark.parametrize(
    ("text", "encoding", "delimiter"),
    [
        ('name,mark\nRené Müller,"1,5"\n', "utf-8-sig", ","),
        ("name;mark\r\nRené Müller;1,5\r\n", "cp1252", ";"),
        ("sep=;\r\nname;mark\r\nRené Müller;1,5\r\n", "utf-8", ";"),
        ("name\tmark\r\nRené Müller\t1,5\r\n", "utf-16", "\t"),
    ],
)
def test_a_sheet_is_read_however_a_spreadsheet_saved_it(text, encoding, delimiter):
    assert from_csv(text.encode(encoding)) == ([["name", "mark"], ["René Müller", "1,5"]], delimiter)


def test_a_quote_that_is_never_closed_does_not_swallow_the_rows_below_it():
    with pytest.raises(csv.Error):
        from_csv(b'name,comment\nann,"Good\nbob,Fine\n')
