"""Turn one sheet of an Excel workbook into the lines that a text file would have."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from pcalab.tables import excel
from pcalab.tables.cells import BELOW_LIMIT, choose_decimal, kind_of
from pcalab.tables.choices import Choices
from pcalab.tables.lines import Lines
from pcalab.tables.messages import Line, Message, Remedy, TableError, quote, refusal, remedy

Rows = list[list[Any]]


@contextmanager
def opened(content: bytes) -> Iterator[Any]:
    from python_calamine import CalamineWorkbook, PasswordError  # Late, as most files are text.

    try:
        excel.check_archive(content)
        yield CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (TableError, KeyboardInterrupt):
        raise
    except PasswordError:
        raise refusal("password") from None
    except BaseException as error:  # calamine's panics are no Exceptions.
        kind = "workbook" if content.startswith(excel.ZIP) else "old Office file (such as .xls)"
        raise refusal("damaged", what=kind) from error


def titles_in(book: Any, only_visible: bool = False) -> list[str]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return [sheet.name for sheet in sheets if not only_visible or sheet.visible == SheetVisibleEnum.Visible]


def sheet_titles(content: bytes) -> list[str]:
    """A file that is no workbook has none."""
    if not excel.is_workbook(content):
        return []
    with opened(content) as book:
        return titles_in(book)


def workbook_lines(content: bytes, choices: Choices, said: list[Message]) -> tuple[Lines, dict[str, Any]]:
    """Return the sheet's rows as lines, with its title and the decimal mark that they are written with."""
    with opened(content) as book:
        title = choose_sheet(content, book, choices.sheet)
        said.append(Message("sheet", title=title, titles=titles_in(book)))
        page, xml = load(content, book, title)
        rows = page.to_python(skip_empty_area=False)
        restore_errors(rows, excel.errors_in(content, xml), said)
        fill_merged(rows, page, bool(choices.transpose), said)
        settle_hidden_rows(rows, excel.hidden_rows_in(xml), choices.hidden_rows, said)
    # Only numbers typed as text can be in doubt.
    typed = ([cell] for row in rows for cell in row[1:] if isinstance(cell, str))
    decimal = choices.decimal or choose_decimal(typed, "\t", said) or "."
    text = ["\t".join([as_text(cell, decimal) for cell in row]) for row in rows]
    lines = Lines("\n".join(line if line.strip() else "" for line in text).encode(errors="replace"), "\t")
    return lines, {"sheet": title, "decimal": decimal}


def settle_hidden_rows(rows: Rows, hidden: list[int], answer: str | None, said: list[Message]) -> None:
    """A filter hides the rows that it leaves out."""
    hidden = [i for i in hidden if i < len(rows) and numbers_in(rows[i])]
    lines = [Line(i + 1) for i in hidden]
    if hidden and answer is None:
        readings = remedy("Leave them out", hidden_rows="drop"), remedy("Read them too", hidden_rows="keep")
        said.append(Message("hidden rows", *readings, lines=lines))
    elif hidden and answer == "drop":
        said.append(Message("lines", place="hidden in the sheet", lines=lines))
        for i in hidden:
            rows[i] = []


def load(content: bytes, book: Any, title: str) -> tuple[Any, bytes]:
    excel.check_extent(xml := excel.sheet_xml(content, title))
    return book.get_sheet_by_name(title), xml


def restore_errors(rows: Rows, errors: dict[tuple[int, int], str], said: list[Message]) -> None:
    """calamine gives an error, or a formula without a result, as an empty cell, which could be taken for zero."""
    width = len(rows[0]) if rows else 0
    errors = {(i, j): text for (i, j), text in errors.items() if i < len(rows) and j < width and rows[i][j] == ""}
    for (i, j), text in errors.items():
        rows[i][j] = text or "#N/A"
    if places := [excel.address(*place) for place, text in errors.items() if not text]:
        said.append(Message("formulas", places=places))


def fill_merged(rows: Rows, page: Any, transpose: bool, said: list[Message]) -> None:
    """A cell merged across several samples holds for each of them. One merged across variables is a title."""
    places = []
    for (top, left), (bottom, right) in page.merged_cell_ranges or []:
        spans_samples = (top == bottom and left > page.start[1]) if transpose else left == right
        if spans_samples and top < len(rows) and left < len(rows[0]) and rows[top][left] != "":
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = [rows[top][left]] * len(row[left : right + 1])
            places.append(f"{excel.address(top, left)}:{excel.address(bottom, right)}")
    said += [Message("merged", places=places)] if places else []


def choose_sheet(content: bytes, book: Any, sheet: str | int | None) -> str:
    titles = titles_in(book)
    if sheet in titles:
        return str(sheet)
    if str(sheet).isdecimal() and 1 <= int(str(sheet)) <= len(titles):
        return titles[int(str(sheet)) - 1]
    if sheet is not None:
        raise refusal("no sheet", *sheet_choices(titles), sheet=sheet, titles=titles)
    visible = titles_in(book, only_visible=True) or titles[:1]
    tops = {title: load(content, book, title)[0].to_python(nrows=100) for title in visible if len(visible) > 1}
    for least in (2, 1):
        tables = [title for title, rows in tops.items() if sum(numbers_in(row) >= least for row in rows) >= 2]
        if len(tables) > 1:
            raise refusal("which sheet", *sheet_choices(tables), titles=tables)
        if tables:
            return tables[0]
    return visible[0]


def sheet_choices(titles: list[str]) -> list[Remedy]:
    return [remedy(f"Read {quote(title)}", sheet=title) for title in titles[:12]]


def numbers_in(row: list[Any]) -> int:
    return sum(kind_of(str(cell)) <= BELOW_LIMIT for cell in row[:100])


def as_text(cell: Any, decimal: str) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", decimal)
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    text = re.sub(r"[\t\r\n]+", " ", str(cell))
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
