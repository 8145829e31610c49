"""Find the line of column names among titles, settings and rows."""

from pcalab.tables.cells import TEXT, kind_of
from pcalab.tables.lines import Lines, split
from pcalab.tables.numeric_header import is_numeric_header
from pcalab.tables.sample import MOST_LINES_AROUND, Row, filled
from pcalab.tables.vocabulary import are_units, names_samples


def find_header(
    lines: Lines, span: range, sample: list[Row], numeric: list[int], usual: int, expected: bool | None
) -> tuple[int | None, int]:
    """Return the header's line, if there is one, and the line where the rows begin."""
    above: dict[int, Row] = {}
    for first in filled(lines, span):
        row = Row(lines.cells(first))
        # A numeric header may lack its corner cell.
        lacks_corner = len(row.filled) == usual - 1 and row.measured == len(row.filled) > 2
        is_full = (len(row.filled) >= usual or lacks_corner) and not lines.is_prose(first)
        if (is_full and row.is_data(numeric)) or len(above) > MOST_LINES_AROUND:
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
        if lines.is_prose(first - 1) or (row.filled and names_samples(row.cells[row.filled[0]])):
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
    is_prose = lines.is_prose(position)
    touches_next = position + 1 < len(lines) and not lines.is_blank(position + 1)
    named = len({0, *row.filled})
    return named - is_prose, not is_prose, not are_units(row.cells), touches_next, len(set(row.cells)), -position


def read_headings(lines: Lines, position: int, sample: list[Row], notes: list[str]) -> list[str]:
    comment = lines.comments.get(position)
    headings = split(comment.lstrip("# "), lines.separator) if comment else lines.cells(position)
    notes.append(f"The column names are on line {position + 1}.")
    longer = [row for row in sample if len(row.cells) == len(headings) + 1]
    # R's write.table gives the row names no heading. Unquoted decimal commas also lengthen every row.
    is_shifted = 2 * len(longer) > len(sample) and 2 * sum(bool(row.cells[-1]) for row in longer) >= len(longer)
    names = [row.cells[0] for row in longer]
    is_as_r_writes = names[:3] == ["1", "2", "3"] or lines[position].startswith('"')
    is_plausible = not names_samples("".join(headings[:1])) and all(
        kind_of(name) == TEXT or (name.isdigit() and lines.separator != ",") for name in names
    )
    if is_shifted and (is_as_r_writes or is_plausible):
        notes.append("The header is one cell shorter than the rows, as R writes it: the first column has no name.")
        return ["", *headings]
    return headings
