"""Parse the rows into arrays. pandas reads the plain numbers of a large file; other cells are read one by one."""

import io
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pcalab.tables.cells import BLANK, INFINITE, MISSING, NUMBER, TEXT, choose_decimal, read_cell
from pcalab.tables.layout import Layout
from pcalab.tables.lines import Lines, split, spread
from pcalab.tables.source import check_cell_count
from pcalab.tables.wording import TableError, count, listing, quote

# A stray cell slows down only its own column of its own piece.
CELLS_IN_A_PIECE = 400_000
FEWEST_ROWS_IN_A_PIECE = 2000
CELLS_READ_AS_TEXT = 50_000


@dataclass(frozen=True)
class Grid:
    """Each cell's kind, its number or detection limit, and its text (None where pandas has read it)."""

    kinds: NDArray[np.int8]
    numbers: NDArray[np.float64]
    text: NDArray[np.object_]

    def transposed(self) -> "Grid":
        return Grid(self.kinds.T, self.numbers.T, self.text.T)

    def written(self, rows: NDArray[np.intp], column: int) -> NDArray[np.object_]:
        """Return cells of one column as text."""
        cells = self.text[rows, column]
        unwritten = np.flatnonzero(pd.isna(cells))
        cells[unwritten] = ["" if x != x else f"{x:.15g}" for x in self.numbers[rows[unwritten], column].tolist()]
        return cells

    def cell(self, row: int, column: int) -> str:
        return str(self.written(np.array([row]), column)[0])


def find_decimal(lines: Lines, layout: Layout, name_column: int | None) -> str:
    def cells_of(rows: list[list[str]]) -> list[str]:
        return [cell for row in rows for j, cell in enumerate(row) if j != name_column]

    decimal = choose_decimal(cells_of([row.cells for row in layout.sample]), lines.separator)
    if decimal is None:
        # The sample may have missed the few lines that show a mark.
        comma = '"' if lines.separator == "," else ","
        marked = [line for line in lines.text[layout.body.start : layout.body.stop] if "." in line or comma in line]
        decimal = choose_decimal(cells_of([split(line, lines.separator) for line in spread(marked)]), lines.separator)
    return decimal or "."


def read_grid(
    lines: Lines, layout: Layout, decimal: str, text_columns: list[int], blanks: str, missing: list[str]
) -> Grid:
    """In a large table, text_columns are taken as they are, without a search for numbers."""
    shape = len(layout.body), layout.width
    check_cell_count(shape[0] * shape[1])
    grid = Grid(np.zeros(shape, np.int8, "F"), np.empty(shape, order="F"), np.empty(shape, object, "F"))
    is_small = shape[0] * shape[1] <= CELLS_READ_AS_TEXT
    gaps = {""}
    if blanks == "missing":
        gaps |= {c for row in layout.sample for c, kind in zip(row.cells, row.kinds, strict=False) if kind == MISSING}
    options: dict[str, object] = {"dtype": object, "na_filter": False}
    # pandas would read a code such as -999 as a number.
    if not is_small and not missing and decimal != lines.separator:
        options = {"decimal": decimal, "keep_default_na": False, "na_values": sorted(gaps)}
        options["converters"] = dict.fromkeys(text_columns, str.strip)
    else:
        text_columns = []
    step = max(FEWEST_ROWS_IN_A_PIECE, CELLS_IN_A_PIECE // layout.width)
    for top in range(0, shape[0], step):
        rows = slice(top, top + step)
        frame = parse_piece(lines, layout.body[rows], layout.width, options)
        fill(Grid(grid.kinds[rows], grid.numbers[rows], grid.text[rows]), frame, text_columns, decimal, missing)
    return grid


def parse_piece(lines: Lines, span: range, width: int, options: dict[str, object]) -> pd.DataFrame:
    # A first row of the right width makes pandas refuse longer rows, where it would otherwise shift or cut them.
    ruler = lines.separator.join(["0"] * width)
    piece = lines.text[span.start : span.stop]
    for trailing in ("", lines.separator + " "):
        trimmed = [line.rstrip(trailing) for line in piece] if trailing else piece
        content = "\n".join([ruler, *trimmed, ""]).encode(errors="replace")
        try:
            frame = pd.read_csv(
                io.BytesIO(content),
                sep=lines.separator,
                header=None,
                skipinitialspace=True,
                skip_blank_lines=False,
                low_memory=False,
                **options,
            )
        except (pd.errors.ParserError, OverflowError):
            continue
        if len(frame) == len(piece) + 1:
            return frame.iloc[1:]
    for i in span:
        if any((cells := lines.cells(i))[width:]):
            raise TableError(
                f"Line {i + 1} has {len(cells)} cells where the table has {width}: {quote(lines.text[i])}. "
                "Correct it, putting quotes around a cell that holds the separator, or pass separator= or header=."
            )
    raise TableError(f"Lines {span.start + 1} to {span.stop} cannot be split into cells. Check their quotation marks.")


def fill(grid: Grid, frame: pd.DataFrame, text_columns: list[int], decimal: str, missing: list[str]) -> None:
    is_parsed = np.array([dtype.kind in "iuf" for dtype in frame.dtypes])
    parsed = np.flatnonzero(is_parsed)
    grid.numbers[:] = np.nan
    grid.numbers[:, parsed] = (frame if is_parsed.all() else frame.iloc[:, parsed]).to_numpy(np.float64)
    grid.kinds[:] = np.isnan(grid.numbers) * np.int8(BLANK)
    if (infinite := np.isinf(grid.numbers)).any():
        grid.kinds[infinite] = INFINITE
    for j in text_columns:
        grid.text[:, j] = frame[j].to_numpy(object)
        grid.kinds[:, j] = np.where(grid.text[:, j].astype(bool), TEXT, BLANK)
    others = np.setdiff1d(np.flatnonzero(~is_parsed), text_columns)
    if len(others):
        cells = frame.iloc[:, others].to_numpy(object)
        codes, distinct = pd.factorize(cells.ravel())
        # A gap has the code -1, which picks the blank added last.
        words = [str(word).strip() for word in distinct] + [""]
        readings = np.array([(MISSING, np.nan) if word in missing else read_cell(word, decimal) for word in words])
        codes = codes.reshape(cells.shape)
        grid.kinds[:, others], grid.numbers[:, others] = readings[codes, 0], readings[codes, 1]
        grid.text[:, others] = np.array(words, object)[codes]


def check_short_rows(lines: Lines, layout: Layout, grid: Grid, notes: list[str]) -> list[int]:
    """Report rows that end early, and return those that are a lone phrase between the rows."""
    last = max(j for j, heading in enumerate(["x", *(layout.headings or ["x"] * layout.width)]) if heading) - 1
    suspects = np.flatnonzero(grid.kinds[:, last] == BLANK) + layout.body.start
    text, separator = lines.text, lines.separator
    short = [
        i
        for i in suspects.tolist()
        if (separator == " " or text[i].count(separator) < last)
        and not lines.is_blank(i)
        and len(lines.cells(i)) <= last
    ]
    has_numbers = {i: bool((grid.kinds[i - layout.body.start] == NUMBER).any()) for i in short}
    phrases = [i for i in short if not has_numbers[i] and (separator == " " or separator not in text[i])]
    short = sorted(set(short) - set(phrases))
    if phrases:
        notes.append(f"Left out {count(len(phrases), 'line')} of text among the rows: {lines.cite(phrases)}.")
    if short and separator == " ":
        raise TableError(
            f"Line {short[0] + 1} has {len(lines.cells(short[0]))} cells where the table has {layout.width}, "
            "and spaces do not show which is missing. Write NA in the gap, or pass separator= or header=."
        )
    if short:
        places = listing((f"line {i + 1}" for i in short), len(short))
        notes.append(f"Filled with blanks at the end, for lack of cells: {places}. Check that no value has shifted.")
    return [i - layout.body.start for i in phrases]
