"""Excel workbooks, made here with openpyxl."""

import io
import re
from datetime import datetime

import numpy as np
import pytest
import xlwt
from tables.files import readings, rewritten, workbook

from pcalab.tables import TableError, read_table

PONDS = [["site", "pH", "depth"], ["A", 6.5, 12], ["B", 7.125, 30.5], ["C", 5.9, 8]]


def test_offset_table_with_dates_errors_and_numbers_as_text():
    rows = [
        ["Survey"],
        [],
        [None, None, "site", "day", "depth\n(cm)", 850],
        [None, None, 101, datetime(2025, 5, 1), 1.125, "#DIV/0!"],
        [None, None, 102, datetime(2025, 5, 2, 9, 30), "2,5", 0.1 + 0.2],
        [None, None, 103, datetime(2025, 5, 3), datetime(2025, 5, 1), "<0,1"],
    ]
    table = read_table(workbook(Data=rows), missing=["2025-05-01"])
    np.testing.assert_allclose(table.data, [[1.125, np.nan], [2.5, 0.3], [np.nan, np.nan]], rtol=1e-15)
    assert (list(table.data.index), list(table.data)) == (["101", "102", "103"], ["depth (cm)", "850"])
    assert list(table.labels["day"]) == ["2025-05-01", "2025-05-02 09:30:00", "2025-05-03"]
    assert table.limits == {("103", "850"): 0.1}
    assert all(word in " ".join(table.notes) for word in ("Survey", "#DIV/0!", "2025-05-01"))


def test_formula_without_a_stored_result_is_noted():
    table = read_table(workbook(Data=[*PONDS, ["D", 6.1, "=C2*2"]]), blanks="zero")
    assert np.isnan(table.data.loc["D", "depth"])
    assert '1 formula ("C5")' in " ".join(table.notes)


def test_choice_of_sheet():
    assert len(read_table(workbook(About=[["Ponds", 2025]], Hidden=PONDS[:3], Data=PONDS)).data) == 3
    content = workbook(May=PONDS, June=PONDS[:3])
    with pytest.raises(TableError, match='"May", "June".*sheet='):
        read_table(content)
    with pytest.raises(TableError, match='no sheet "July"'):
        read_table(content, sheet="July")
    assert [len(read_table(content, sheet=sheet).data) for sheet in ("May", "June", 1, 2)] == [3, 2, 3, 2]


def test_empty_and_damaged_workbooks():
    with pytest.raises(TableError, match="empty"):
        read_table(workbook(Data=[]))
    with pytest.raises(TableError, match="damaged"):
        read_table(workbook(Data=PONDS)[:-200])


def with_cells(xml):
    """Put these cells after A5, which holds "D", and B5."""
    book = workbook(Data=[*PONDS, ["D", 6.1, 77]])
    return rewritten(book, lambda text: re.sub(r'<c r="C5".*?</c>', xml, text))


@pytest.mark.parametrize(
    ("xml", "value"),
    [
        ('<c r="C5" t="e"><v>#DIV/0!</v></c>', np.nan),
        ('<c t="e" r="C5"><f>1/0</f><v>#N/A</v></c>', np.nan),
        ('<c r="C5"><f t="shared" si="0"/></c>', np.nan),
        ('<c r="C5" t="str"><f>IF(1,"","")</f><v></v></c>', 0),
        ('<c r="C5" t="str"><f>""</f><v/></c>', 0),
        ('<c r="C5"><f>2+2</f><v>4</v></c>', 4),
        ('<c r="C5" s="0"/><c r="XFD5" s="0"/>', 0),
    ],
)
def test_only_a_cell_that_is_truly_empty_becomes_zero(xml, value):
    np.testing.assert_equal(read_table(with_cells(xml), blanks="zero").data["depth"].tolist(), [12, 30.5, 8, value])


def test_a_stray_value_in_the_far_corner_is_refused_before_it_takes_all_memory():
    stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(TableError, match="reach to XFD1048576"):
        read_table(rewritten(workbook(Data=PONDS), lambda text: text.replace("</sheetData>", stray)))


def test_strict_ooxml():
    def strict(text):
        text = text.replace(
            "schemas.openxmlformats.org/spreadsheetml/2006/main", "purl.oclc.org/ooxml/spreadsheetml/main"
        )
        return text.replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")

    assert read_table(rewritten(workbook(Data=PONDS), strict)).data["pH"].tolist() == [6.5, 7.125, 5.9]


def test_an_old_xls_file_with_an_error_and_a_blank():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for i, row in enumerate([*PONDS, ["D", 6.1], ["E", 6.2], ["F", 6.3, 9]]):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    sheet.row(4).set_cell_error(2, "#DIV/0!")
    book.save(file)
    np.testing.assert_equal(
        read_table(file.getvalue(), blanks="zero").data["depth"].tolist(), [12, 30.5, 8, np.nan, 0, 9]
    )


@pytest.mark.parametrize("transpose", [False, True])
def test_a_merged_group_holds_for_each_sample_and_a_merged_title_for_none(transpose):
    rows = [
        ["pot", "soil", "root", "shoot"],
        *([f"k{i}", {0: "loam", 3: "sand"}.get(i), i + 0.5, 9 - i * i] for i in range(5)),
    ]
    merged = ["A1:D1", *(["B3:D3", "E3:F3"] if transpose else ["B3:B5", "B6:B7"])]
    book = workbook(merged, Data=[["Trial"], *(map(list, zip(*rows, strict=True)) if transpose else rows)])
    table = read_table(book, transpose)
    assert list(table.labels["soil"]) == ["loam"] * 3 + ["sand"] * 2
    assert list(table.data) == ["root", "shoot"]


def test_a_sheet_may_be_given_by_a_typed_number():
    assert len(read_table(workbook(May=PONDS, June=PONDS[:3]), sheet="2").data) == 2


@pytest.mark.parametrize("is_old", [False, True])
def test_a_typed_percentage_among_plain_numbers_is_a_question(is_old):
    rows = [["plot", "cover", "depth"], ["a", 0.5, 3], ["b", "2%", 9], ["c", 1.2, 4], ["d", 0.8, 1]]
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for i, j in np.ndindex(5, 3):
        sheet.write(i, j, rows[i][j])
    book.save(file)
    _, tables = readings(file.getvalue() if is_old else workbook(Data=rows))
    assert [table.data.loc["b", "cover"] for table in tables] == [0.02, 2]


def test_hidden_rows_are_a_question_if_they_hold_numbers():
    def hiding(row):
        book = workbook(Data=[["Ponds"], *PONDS])
        return rewritten(book, lambda text: text.replace(f'<row r="{row}"', f'<row hidden="1" r="{row}"'))

    _, (without, whole) = readings(hiding(4))
    assert (list(without.data.index), list(whole.data.index)) == (["A", "C"], ["A", "B", "C"])
    assert len(read_table(hiding(1)).data) == 3


def test_a_workbook_with_a_password_is_called_that():
    with pytest.raises(TableError, match="has a password"):
        read_table(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1200) + "EncryptedPackage".encode("utf-16-le"))
