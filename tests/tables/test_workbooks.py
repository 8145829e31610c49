"""Excel workbooks, made here with openpyxl."""

import io
from datetime import datetime

import numpy as np
import pytest
from openpyxl import Workbook

from pcalab.tables import TableError, read_table

PONDS = [["site", "pH", "depth"], ["A", 6.5, 12], ["B", 7.125, 30.5], ["C", 5.9, 8]]


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_offset_table_with_dates_errors_and_numbers_as_text():
    rows = [
        ["Survey"],
        [],
        [None, None, "site", "day", "depth\n(cm)", 850],
        [None, None, 101, datetime(2025, 5, 1), 1.125, "#DIV/0!"],
        [None, None, 102, datetime(2025, 5, 2, 9, 30), "2,5", 0.1 + 0.2],
        [None, None, 103, datetime(2025, 5, 3), datetime(2025, 5, 1), "<0,1"],
    ]
    table = read_table(workbook(Data=rows))
    np.testing.assert_allclose(table.data, [[1.125, np.nan], [2.5, 0.3], [np.nan, np.nan]], rtol=1e-15)
    assert (list(table.data.index), list(table.data)) == (["101", "102", "103"], ["depth (cm)", "850"])
    assert list(table.labels["day"]) == ["2025-05-01", "2025-05-02 09:30:00", "2025-05-03"]
    assert table.limits == {("103", "850"): 0.1}
    assert all(word in " ".join(table.notes) for word in ("Survey", "#DIV/0!", "2025-05-01"))


def test_formula_without_a_stored_result_is_noted():
    table = read_table(workbook(Data=[*PONDS, ["D", 6.1, "=C2*2"]]), blanks="zero")
    assert np.isnan(table.data.loc["D", "depth"])
    assert "1 formula (C5)" in " ".join(table.notes)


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
