"""Find the table among the lines: its header, first row and last row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pcalab.tables.cells import BELOW_LIMIT, TEXT, kind_of, read_cell
from pcalab.tables.lines import Lines, split
from pcalab.tables.vocabulary import VARIABLE_WORD, are_units, names_samples, pattern_of
from pcalab.tables.wording import TableError, count

# A wide row is judged by its first cells.
CELLS_JUDGED = 200
MOST_LINES_AROUND = 1000
FOOTNOTE = re.compile(r"[*†#(]|(notes?|source)\b|.*[:=]|.*\.$|(\S+ +){3}", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    cells: list[str]

    @cached_property
    def kinds(self) -> list[int]:
        return [kind_of(cell) for cell in self.cells[:CELLS_JUDGED]]

    @cached_property
    def filled(self) -> list[int]:
        return [j for j, cell in enumerate(self.cells) if cell]

    @cached_property
    def measured(self) -> int:
        return sum(kind <= BELOW_LIMIT for kind in self.kinds)

    def tally(self, columns: list[int]) -> tuple[int, int]:
        """Return how many of these columns hold a measurement in this row, and how many hold text."""
        kinds = [self.kinds[j] for j in columns if j < len(self.kinds)]
        return sum(kind <= BELOW_LIMIT for kind in kinds), kinds.count(TEXT)

    def is_data(self, numeric: list[int]) -> bool:
        numbers, words = self.tally(numeric)
        return numbers >= max(words, 1) and not self.cells[self.filled[0]].endswith((":", "="))


@dataclass(frozen=True)
class Layout:
    headings: list[str] | None
    body: range
    width: int
    margin: int
    sample: list[Row]


def find_layout(
    lines: Lines, header: bool | int | None, last_line: int | None, transpose: bool, notes: list[str]
) -> Layout:
    stop = min(last_line or len(lines), len(lines))
    top = next(filled(lines, range(stop)), None)
    if top is None:
        raise TableError("The file is empty." if not lines.comments else "The file is empty but for comment lines.")
    if not isinstance(header, bool | None) and (header > stop or not lines.comments.get(header - 1, lines[header - 1])):
        raise TableError(f"Line {header} is empty or beyond the table. Pass header= the line of the column names.")
    top = top if isinstance(header, bool | None) else header
    sample = sample_rows(lines, range(top, stop))
    if not sample:
        raise TableError("The file has no rows of numbers. If it should have, pass separator= or header=.")
    # A long preamble of settings and their values must not outvote the table's rows.
    wide = [row for row in sample if len(row.filled) > 2]
    sample = wide if len(wide) > 1 and sample[-len(wide) :] == wide else sample
    usual = int(np.median(np.repeat([len(row.filled) for row in sample], [row.measured for row in sample])))
    sample = [row for row in sample if 2 * len(row.filled) > usual]
    tallies = [np.sum([row.tally([j]) for row in sample], axis=0) for j in range(max(len(r.kinds) for r in sample))]
    numeric = [j for j, (numbers, words) in enumerate(tallies) if numbers >= max(words, 1)]

    if isinstance(header, bool | None):
        heading_line, start = find_header(lines, range(top, stop), sample, numeric, usual, header)
    else:
        heading_line, start = header - 1, header
    units = None if transpose or heading_line is None else find_units(lines, range(start, stop), numeric)
    start = start if units is None else units + 1
    end = stop if last_line else find_end(lines, range(start, stop), numeric, usual)
    sample = sample_rows(lines, range(start, end))
    if not sample:
        raise TableError("The file has column names but no rows of numbers. If that line is data, pass header=False.")

    headings = None
    if heading_line is None:
        notes.append("The table has no header, so its columns are numbered. If it has one, pass header=.")
    else:
        headings = read_headings(lines, heading_line, sample, notes)
    around = {
        "above the table": [i for i in filled(lines, range(start)) if i not in (heading_line, units)],
        "of units": [] if units is None else [units],
        "below the table": list(filled(lines, range(end, len(lines)))),
        "as comments": [i for i in lines.comments if i != heading_line],
    }
    for place, positions in around.items():
        if positions:
            notes.append(f"Left out {count(len(positions), 'line')} {place}: {lines.cite(positions)}.")
    width = len(headings) if headings else int(np.median([len(row.cells) for row in sample]) + 0.5)
    margin = min(row.filled[0] for row in [*sample, Row(headings or [])] if row.filled)
    return Layout(headings, range(start, end), width, min(margin, width - 1), sample)


def filled(lines: Lines, span: range, step: int = 1) -> Iterator[int]:
    return (int(i) for i in lines.occupied(span)[::step] if not lines.is_blank(i))


def sample_rows(lines: Lines, span: range) -> list[Row]:
    rows = (Row(split(line, lines.separator)) for line in lines.spread(lines.occupied(span)))
    return [row for row in rows if row.measured]


def find_header(
    lines: Lines, span: range, sample: list[Row], numeric: list[int], usual: int, expected: bool | None
) -> tuple[int | None, int]:
    """Return the header's line, if there is one, and the line where the rows begin."""
    above: dict[int, Row] = {}
    for first in filled(lines, span):
        row = Row(lines.cells(first))
        # A numeric header may lack its corner cell.
        lacks_corner = len(row.filled) == usual - 1 and row.measured == len(row.filled) > 2
        if (len(row.filled) >= usual or lacks_corner) and row.is_data(numeric) or len(above) > MOST_LINES_AROUND:
            break
        above[first] = row
    width = len(sample[len(sample) // 2].cells)
    wordy = [i for i, line in above.items() if not line.is_data(numeric) and line.tally(numeric)[1]]
    if lines.separator == " ":
        candidates = [i for i in wordy if len(above[i].cells) in (width, width - 1)]
    else:
        candidates = [i for i in wordy if 2 * len(above[i].filled) > usual or len(above[i].filled) == usual - 1 == 1]
    best = max(candidates, key=lambda i: header_rank(lines, i, above[i]), default=None)
    if best is not None and expected is not False:
        corner = row.cells[row.filled[0]] if row.filled else ""
        if not (names_samples(corner) and len(above[best].filled) < len(row.filled)):
            return best, best + 1
    # Rows with gaps may come before the first full one.
    while first - 1 in above and above[first - 1].is_data(numeric) and len(above[first - 1].cells) >= width - 1:
        if row.filled and names_samples(row.cells[row.filled[0]]):
            break
        first, row = first - 1, above[first - 1]
    if expected is False:
        return None, first if best is None else best
    below = [other for other in sample if other.cells != row.cells]
    if expected or (below and row.filled and is_numeric_header(row, below, numeric, first)):
        return first, first + 1
    if first - 1 in lines.comments:
        names = split(lines.comments[first - 1].lstrip("# "), lines.separator)
        if len(names) == len(row.cells) and all(names):
            return first - 1, first
    return None, first


def header_rank(lines: Lines, position: int, row: Row) -> tuple[int, ...]:
    """Rank a line of words as the header; titles come before a header, and units or groups after it."""
    distinct = len(set(row.cells)) == len(row.cells)
    if lines.separator == " ":
        return not are_units(row.cells), distinct, position
    is_prose = lines.separator == "," and lines[position].count(", ") >= max(1, len(row.filled) - 1)
    touches_next = position + 1 < len(lines) and not lines.is_blank(position + 1)
    named = len({0, *row.filled})
    return named - is_prose, not is_prose, not are_units(row.cells), touches_next, len(set(row.cells)), -position


def is_numeric_header(row: Row, below: list[Row], numeric: list[int], position: int) -> bool:
    """Tell wavelengths or years from a first sample."""
    margin = min(other.filled[0] for other in [row, *below])
    corner, names = row.cells[margin], [other.cells[margin] for other in below if len(other.cells) > margin]
    is_named = all(kind_of(name) == TEXT for name in names)
    if names_samples(corner) or VARIABLE_WORD.fullmatch(corner):
        return True
    if is_named and row.kinds[min(margin, len(row.kinds) - 1)] != TEXT and len(row.filled) < len(below[0].filled):
        return not corner or len(row.cells) < len(below[0].cells)
    if re.search(r"\d", corner) and is_named and pattern_of(corner) in map(pattern_of, names):
        return False
    steps, even = steps_of(row)
    ordered = len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())
    if even and not any(steps_of(other)[1] for other in below[:3]):
        if len(steps) > 3 or not corner or kind_of(corner) == TEXT or row.cells[:2] == ["0", "1"]:
            return True
    elif not corner and all(names) and len(set(names)) == len(names) and ordered and all(map(str.isdigit, names)):
        return True
    elif not row.tally(numeric)[1]:
        others_ordered = any(abs(np.sign(steps_of(other)[0]).sum()) == len(steps) for other in below[:3])
        if not ordered or others_ordered or len(steps) < 3:
            return False
    elif ordered:
        return True
    raise TableError(
        f"Line {position + 1} may be the column names or the first sample. "
        f"Pass header={position + 1} if it is the names, or header=False."
    )


def steps_of(row: Row) -> tuple[np.ndarray, bool]:
    """Return the differences between a row's numbers, and whether they are all about the same."""
    numbers = np.array([read_cell(cell.replace(",", "."), ".")[1] for cell in row.cells[:CELLS_JUDGED]])
    steps = np.diff(numbers[np.abs(numbers) < 1e300])
    return steps, len(steps) > 1 and steps[0] != 0 and bool(np.allclose(steps, steps[0], rtol=0.1, atol=0))


def find_units(lines: Lines, span: range, numeric: list[int]) -> int | None:
    """Return the first line if it holds units. Dashes alone are units only where no sample is named."""
    position = next(filled(lines, span), None)
    row = Row([] if position is None else lines.cells(position))
    cells = row.cells if lines.separator == " " else [row.cells[j] for j in numeric if j < len(row.cells)]
    if row.measured or not are_units(cells):
        return None
    return position if row.tally(numeric)[1] or not row.cells[0] else None


def find_end(lines: Lines, span: range, numeric: list[int], usual: int) -> int:
    """Return the line after the last row. A name without values is a row, unless it is set apart or reads as a note."""
    tail: list[tuple[int, Row]] = []
    end = span.start
    for i in filled(lines, span, step=-1):
        row = Row(lines.cells(i))
        is_full = row.tally(numeric)[1] > 0 and len(row.filled) == usual > 2
        if row.is_data(numeric) or is_full or len(tail) > MOST_LINES_AROUND:
            end = i + 1
            break
        tail.append((i, row))
    for i, row in reversed(tail):
        is_ragged = lines.separator == " " and len(row.cells) != usual
        if i > end or len(row.cells) == 1 or is_ragged or not row.filled or FOOTNOTE.match(row.cells[row.filled[0]]):
            break
        end = i + 1
    return end


def read_headings(lines: Lines, position: int, sample: list[Row], notes: list[str]) -> list[str]:
    comment = lines.comments.get(position)
    headings = split(comment.lstrip("# "), lines.separator) if comment else lines.cells(position)
    notes.append(f"The column names are on line {position + 1}.")
    longer = [row for row in sample if len(row.cells) == len(headings) + 1]
    # R's write.table gives the row names no heading. Unquoted decimal commas also lengthen every row.
    is_shifted = 2 * len(longer) > len(sample) and 2 * sum(bool(row.cells[-1]) for row in longer) >= len(longer)
    is_named = len({row.cells[0] for row in longer}) >= len(longer) - 1
    if is_shifted and is_named and not (lines.separator == "," and headings and names_samples(headings[0])):
        notes.append("The header is one cell shorter than the rows, as R writes it: the first column has no name.")
        return ["", *headings]
    return headings
