"""Turn one sheet of an Excel workbook into the lines that a text file would have."""

import io
import re
import warnings
import zipfile
from datetime import datetime
from itertools import islice
from typing import Any

from pcalab.tables.cells import BELOW_LIMIT, choose_decimal, kind_of
from pcalab.tables.lines import Lines
from pcalab.tables.source import MAX_BYTES, SAVE_AGAIN, check_cell_count
from pcalab.tables.wording import TableError, count, listing, quote, quotes

Rows = list[list[Any]]

FORMULA_WITHOUT_RESULT = re.compile(rb"</f>(<v ?/>|<v></v>|</c>)")
LAST_EXCEL_ROW = 1_048_576


def workbook_lines(content: bytes, sheet: str | int | None, decimal: str | None, notes: list[str]) -> tuple[Lines, str]:
    """Return the sheet's rows as lines, and the decimal mark that they are written with."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it skips; none holds a value.
            warnings.simplefilter("ignore")
            rows = read_sheet(content, sheet, notes)
    except TableError:
        raise
    except Exception as error:  # A damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl.
        raise TableError(f"The workbook is damaged and cannot be read. {SAVE_AGAIN}") from error
    # Only numbers typed as text can be in doubt.
    typed = (cell for row in rows for cell in row[1:] if isinstance(cell, str))
    decimal = decimal or choose_decimal(typed, "\t") or "."
    width = max(map(len, rows), default=0)
    text = [
        "\t".join([as_text(cell, decimal) for cell in row] + [""] * (width - len(row))) if row else "" for row in rows
    ]
    return Lines("\n".join(text).encode(errors="replace"), "\t"), decimal


def read_sheet(content: bytes, sheet: str | int | None, notes: list[str]) -> Rows:
    # Imported here because it is slow to load, and most files are text.
    from openpyxl import load_workbook  # type: ignore[import-untyped]
    from openpyxl.utils import get_column_letter  # type: ignore[import-untyped]

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_archive(archive)
        parts = (archive.read(part) for part in archive.namelist() if part.startswith("xl/worksheets/"))
        lacks_results = any(map(FORMULA_WITHOUT_RESULT.search, parts))
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    title = choose_sheet(book.worksheets, sheet)
    others = [page.title for page in book.worksheets if page.title != title]
    notes.append(f"The sheet {quote(title)} was read" + (f", not {quotes(others)}." if others else "."))
    rows = rows_of(book[title], LAST_EXCEL_ROW)
    if lacks_results:
        formulas = rows_of(load_workbook(io.BytesIO(content), read_only=True, keep_links=False)[title], LAST_EXCEL_ROW)
        places = []
        for i, (row, written) in enumerate(zip(rows, formulas, strict=True)):
            row += [None] * (len(written) - len(row))
            for j in [j for j, cell in enumerate(written) if cell is not None and row[j] is None]:
                row[j] = "#N/A"
                places.append(f"{get_column_letter(j + 1)}{i + 1}")
        if places:
            notes.append(
                f"No result is stored for {count(len(places), 'formula')} ({listing(places, len(places))}). "
                "To compute them, open the workbook in a spreadsheet program and save it."
            )
    return rows


def check_archive(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
        raise TableError(
            f"The workbook is too large: it unpacks to more than {MAX_BYTES // 10**6} MB. Save the sheet as CSV."
        )
    if "xl/workbook.xml" not in archive.namelist():
        raise TableError(f"The file is a zip archive or a document (such as .ods), not an Excel workbook. {SAVE_AGAIN}")
    # Unpacks piece by piece, and so stops early at a part that is larger than it claims.
    if damaged := archive.testzip():
        raise zipfile.BadZipFile(damaged)


def choose_sheet(pages: list[Any], sheet: str | int | None) -> str:
    titles: list[str] = [page.title for page in pages]
    if sheet in titles:
        return str(sheet)
    if isinstance(sheet, int) and 1 <= sheet <= len(titles):
        return titles[sheet - 1]
    if sheet is not None:
        raise TableError(f"There is no sheet {quote(sheet)}. Pass sheet= a number from 1, or one of {quotes(titles)}.")
    visible = {page.title: rows_of(page, 100) for page in pages if page.sheet_state == "visible"}
    for least in (2, 1):
        tables = [title for title, rows in visible.items() if sum(numbers_in(row) >= least for row in rows) >= 2]
        if len(tables) > 1:
            raise TableError(f"Several sheets hold a table: {quotes(tables)}. Choose one, as sheet={quote(tables[0])}.")
        if tables:
            return tables[0]
    return next(iter(visible), titles[0])


def numbers_in(row: list[Any]) -> int:
    return sum(kind_of(str(cell)) <= BELOW_LIMIT for cell in row[:100])


def rows_of(page: Any, most: int) -> Rows:
    # The size that a sheet declares is often wrong.
    page.reset_dimensions()
    rows, used_rows, width = [], 0, 0
    for cells in islice(page.iter_rows(values_only=True), most):
        used_rows, width = used_rows + bool(cells), max(width, len(cells))
        check_cell_count(used_rows * width)
        rows.append(list(cells))
    return rows


def as_text(cell: Any, decimal: str) -> str:
    if cell is None:
        return ""
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", decimal)
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    text = re.sub(r"[\t\r\n]+", " ", str(cell))
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
