"""Parse the rows into a grid. pandas reads the plain numbers of a large file; other cells are read one by one."""

import io
from itertools import zip_longest

import numpy as np
import pandas as pd

from pcalab.tables.cells import BLANK, MISSING, TEXT, Grid, choose_decimal, equals, meaning_of, read_cell
from pcalab.tables.choices import Choices
from pcalab.tables.layout import Layout
from pcalab.tables.lines import CELLS_JUDGED, Lines, split
from pcalab.tables.messages import Message, TableError, refusal, remedy
from pcalab.tables.source import check_cell_count

# A stray cell slows down only its own column of its own piece.
CELLS_IN_A_PIECE = 250_000
FEWEST_ROWS_IN_A_PIECE = 2000
CELLS_READ_AS_TEXT = 50_000


def find_decimal(lines: Lines, layout: Layout, name_column: int | None, choices: Choices, said: list[Message]) -> str:
    def shown_in(rows: list[list[str]]) -> str | None:
        rows = [[cell for j, cell in enumerate(row) if j != name_column] for row in rows]
        return choose_decimal(rows if choices.transpose else zip_longest(*rows, fillvalue=""), lines.separator, said)

    if decimal := shown_in([row.cells for row in layout.sample]):
        return decimal
    # The sample may have missed the few lines that show a mark.
    comma = '"' if lines.separator == "," else ","
    if comma.encode() not in lines.content and lines.separator != ";":
        return "."
    marks = (lines.counts_of(".") + lines.counts_of(comma))[layout.body.start : layout.body.stop]
    marked = lines.spread(np.flatnonzero(marks) + layout.body.start)
    return shown_in([split(line, lines.separator) for line in marked]) or "."


def read_grid(
    lines: Lines, layout: Layout, decimal: str, name_column: int | None, choices: Choices, said: list[Message]
) -> Grid:
    """Read the body a piece at a time. In a large file, pandas parses the numbers; the rest is read as text."""
    shape = len(layout.body), layout.width
    check_cell_count(shape[0] * shape[1])
    is_large = shape[0] * shape[1] > CELLS_READ_AS_TEXT
    options: dict[str, object] = {"dtype": object, "na_filter": False}
    text_columns = []
    if is_large and decimal != lines.separator and not choices.respellings:
        text_columns = find_text_columns(layout, name_column, choices)
        options = options_for_numbers(layout, text_columns, decimal, choices)

    filling = GridInTheMaking(shape)
    step = max(FEWEST_ROWS_IN_A_PIECE, CELLS_IN_A_PIECE // layout.width)
    for top in range(0, shape[0], step):
        rows = slice(top, top + step)
        mixed = {}
        for j, (_, column) in enumerate(parse_piece(lines, layout.body[rows], layout.width, options).items()):
            cells = np.asarray(column)[1:]  # parse_piece puts a line of zeros first.
            if cells.dtype.kind in "iuf":
                filling.add_numbers(rows, j, cells)
            elif j in text_columns:
                filling.add_text(rows, j, cells)
            else:
                mixed[j] = cells
        if mixed:
            filling.add_mixed(rows, mixed, decimal, choices)

    grid = Grid(filling.kinds, filling.numbers, filling.codes, np.concatenate(filling.words))
    if b'"' in lines.content and '"' in grid.words:
        repeat_dittos(grid, said)
    for code in choices.missing:
        grid.kinds[equals(grid.numbers, read_cell(code, decimal)[1])] = MISSING
    return grid


def options_for_numbers(layout: Layout, text_columns: list[int], decimal: str, choices: Choices) -> dict[str, object]:
    """Tell pandas the sample's words for a gap, such as NA, so that a column with them still parses as numbers."""
    gaps = {cell for row in layout.sample for cell, kind in zip(row.cells, row.kinds, strict=False) if kind == MISSING}
    na_values = ["", *gaps] if choices.blanks == "missing" else [""]
    return {
        "decimal": decimal,
        "keep_default_na": False,
        "na_values": {j: na_values for j in range(layout.width) if j not in text_columns},
        "dtype": dict.fromkeys(text_columns, object),
    }


class GridInTheMaking:
    def __init__(self, shape: tuple[int, int]) -> None:
        self.kinds, self.numbers, self.codes = (np.zeros(shape, kind, "F") for kind in (np.int8, np.float64, np.int32))
        self.words = [np.array([""], object)]  # A cell's code is the index of its text in these, once joined.

    def add_numbers(self, rows: slice, j: int, cells: np.ndarray) -> None:
        self.numbers[rows, j] = cells
        if not np.isfinite(cells).all():
            self.kinds[rows, j][np.isnan(cells)] = BLANK
            self.kinds[rows, j][np.isinf(cells)] = MISSING

    def add_text(self, rows: slice, j: int, cells: np.ndarray) -> None:
        cells = np.fromiter(map(str.strip, cells), object, len(cells))
        self.kinds[rows, j], self.numbers[rows, j] = np.where(cells.astype(bool), TEXT, BLANK), np.nan
        self.codes[rows, j] = np.arange(len(cells)) + sum(map(len, self.words))
        self.words.append(cells)

    def add_mixed(self, rows: slice, columns: dict[int, np.ndarray], decimal: str, choices: Choices) -> None:
        place = rows, list(columns)
        found, distinct, readings = read_distinct(np.column_stack(list(columns.values())), decimal, choices)
        self.kinds[place], self.numbers[place] = readings[found, 0], readings[found, 1]
        self.codes[place] = found + sum(map(len, self.words))
        self.words.append(distinct)


def repeat_dittos(grid: Grid, said: list[Message]) -> None:
    places = np.argwhere((grid.words == '"')[grid.codes[1:]] & (grid.kinds[1:] == TEXT))
    for i, j in places:
        for cells in (grid.kinds, grid.numbers, grid.codes):
            cells[i + 1, j] = cells[i, j]
    if len(places):
        said.append(Message("ditto", remedy("If it marks a gap", missing=['"']), cells=len(places)))


def find_text_columns(layout: Layout, name_column: int | None, choices: Choices) -> list[int]:
    """Return the columns that need no search for numbers."""
    headings = layout.headings or [str(j + 1) for j in range(layout.width)]
    labels = [] if choices.transpose else choices.kept_as_text
    found = {j for j, heading in enumerate(headings) if heading in labels or j == name_column}
    for j in range(min(layout.width, CELLS_JUDGED)):
        kinds = [row.kinds[j] for row in layout.sample if j < len(row.kinds)]
        if min(kinds, default=0) >= BLANK and 2 * kinds.count(TEXT) > len(kinds):
            found.add(j)
    return [j for j in sorted(found) if headings[j] not in choices.variables]


def read_distinct(cells: np.ndarray, decimal: str, choices: Choices) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the cells as codes, the words that these stand for, and each word's kind and number."""
    codes, distinct = pd.factorize(cells.ravel())
    # pandas gives a gap the code -1.
    words = ["", *(str(word).strip() for word in distinct)]
    given = dict.fromkeys(choices.missing, (MISSING, np.nan))
    given |= {code: meaning_of(meaning) for code, meaning in choices.respellings.items()}
    readings = [given.get(word) or read_cell(word, decimal) for word in words]
    return codes.reshape(cells.shape) + 1, np.array(words, object), np.array(readings)


def parse_piece(lines: Lines, span: range, width: int, options: dict[str, object]) -> pd.DataFrame:
    """Return the lines below a row of zeros, which makes pandas refuse a longer row rather than shift or cut it."""
    content = lines.separator.join("0" * width).encode() + b"\n" + lines.block(span)
    for trailing in (b"", lines.separator.encode() + b" "):
        if trailing:
            content = b"\n".join([line.rstrip(trailing) for line in content.split(b"\n")])
        try:
            frame = pd.read_csv(
                io.BytesIO(content),
                sep=r"\s+" if lines.separator == " " else lines.separator,
                header=None,
                skipinitialspace=True,
                skip_blank_lines=False,
                low_memory=False,
                **options,
            )
        except (pd.errors.ParserError, pd.errors.EmptyDataError, OverflowError):
            continue
        if frame.shape == (len(span) + 1, width):
            return frame
    for i in span:
        if any(lines.cells(i)[width:]):
            raise uneven_row(lines, i, width)
    raise refusal("unsplittable", text=lines[span.start])


def uneven_row(lines: Lines, position: int, width: int) -> TableError:
    remedies = remedy("If it is split wrongly", separator=...), remedy("If the header is another line", header=...)
    cells = len(lines.cells(position))
    return refusal("uneven row", *remedies, line=position + 1, cells=cells, width=width, text=lines[position])
