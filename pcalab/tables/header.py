"""Find the line of column names among titles, settings and rows."""

from pcalab.tables.cells import TEXT, kind_of
from pcalab.tables.lines import CELLS_JUDGED, MOST_LINES_AROUND, Lines, Row, filled, split
from pcalab.tables.messages import Message
from pcalab.tables.numeric_header import is_numeric_header
from pcalab.tables.vocabulary import are_units, names_samples

# The types of column that PC-ORD and PAST write above the header.
CATEGORY_TYPES = {"C", "Group", "Nominal", "String"}
COLUMN_TYPES = CATEGORY_TYPES | {"Q", "M", "-", "Ordinal", "Binary"}

Above = dict[int, Row]  # the lines before the first full row, by position


def find_header(
    lines: Lines,
    span: range,
    sample: list[Row],
    numeric: list[int],
    usual: int,
    expected: bool | None,
    said: list[Message],
) -> tuple[int | None, int]:
    """Return the header's line, if there is one, and the line where the rows begin."""
    above: Above = {}
    for first in filled(lines, span):
        row = Row(lines.cells(first))
        is_full = (len(row.filled) >= usual or lacks_only_its_corner(row, usual)) and not lines.is_prose(first)
        if (is_full and row.is_data(numeric)) or len(above) > MOST_LINES_AROUND:
            break
        above[first] = row
    width = len(sample[len(sample) // 2].cells)
    best = best_line_of_words(lines, above, numeric, usual, width)
    if best is not None and expected is not False and not outranks_a_title(row, above[best]):
        return best, best + 1
    while is_row_with_gaps(lines, above, first - 1, numeric, width) and not has_a_names_corner(row):
        first, row = first - 1, above[first - 1]
    if expected is False:
        return None, first if best is None else best
    if expected is None and is_second_header(lines, first + 1, numeric):
        return first + 1, first + 2
    below = [other for other in sample if other.cells != row.cells]
    if expected or (below and row.filled and is_numeric_header(row, below, numeric, first, said)):
        return first, first + 1
    return first - 1 if is_commented_header(lines, first - 1, row) else None, first


def lacks_only_its_corner(row: Row, usual: int) -> bool:
    """Is this a header whose first cell is empty, as in ",850,852,854"?"""
    return len(row.filled) == usual - 1 and row.measured == sum(j < CELLS_JUDGED for j in row.filled) > 2


def has_a_names_corner(row: Row) -> bool:
    """sample,850,852,854"""
    return bool(row.filled) and names_samples(row.cells[row.filled[0]])


def outranks_a_title(row: Row, words: Row) -> bool:
    """Absorbance,by,wavelength, above sample,850,852,854"""
    return has_a_names_corner(row) and len(words.filled) < len(row.filled)


def is_second_header(lines: Lines, position: int, numeric: list[int]) -> bool:
    """site,pH,Ca,Mg below method,1,2,2"""
    row = Row(lines.cells(position) if position < len(lines) else [])
    is_all_words = row.tally(numeric)[1] == len(numeric) > 2
    return is_all_words and len(set(row.cells)) == len(row.cells) and not are_units(row.cells)


def is_row_with_gaps(lines: Lines, above: Above, position: int, numeric: list[int], width: int) -> bool:
    """A,6.5,, may come before the first full row."""
    row = above.get(position)
    return row is not None and row.is_data(numeric) and len(row.cells) >= width - 1 and not lines.is_prose(position)


def is_commented_header(lines: Lines, position: int, first_row: Row) -> bool:
    """# time x y"""
    names = split(lines.comments[position].lstrip("# "), lines.separator) if position in lines.comments else []
    return len(names) == len(first_row.cells) and all(names)


def best_line_of_words(lines: Lines, above: Above, numeric: list[int], usual: int, width: int) -> int | None:
    """site,pH,depth has words where the rows have numbers, and is about as wide as they are."""
    wordy = [i for i, line in above.items() if not line.is_data(numeric) and line.tally(numeric)[1]]
    if lines.separator == " ":
        candidates = [i for i in wordy if len(above[i].cells) in (width, width - 1)]
    else:
        candidates = [i for i in wordy if 2 * len(above[i].filled) > usual or heads_all(above[i], numeric)]
    return max(candidates, key=lambda i: header_rank(lines, i, above[i]), default=None)


def heads_all(row: Row, numeric: list[int]) -> bool:
    """,,,pH,Ca above Black,Dot,A1,7.1,40 names only the columns of numbers."""
    return not row.cells[0] and len(row.filled) >= row.tally(numeric)[1] >= max(1, len(numeric) - 1)


def header_rank(lines: Lines, position: int, row: Row) -> tuple[int, ...]:
    """Rank a line of words as the header; titles come before a header, and units or groups after it."""
    if declares_types(row.cells):
        return (-1,)
    distinct = len(set(row.cells)) == len(row.cells)
    if lines.separator == " ":
        return not are_units(row.cells), distinct, position
    is_prose = lines.is_prose(position)
    touches_next = position + 1 < len(lines) and bool(lines.has_text[position + 1])
    named = len({0, *row.filled})
    return named - is_prose, not is_prose, not are_units(row.cells), touches_next, len(set(row.cells)), -position


def declares_types(cells: list[str]) -> bool:
    """PC-ORD writes ,Q,C,Q. PAST writes :,,,-,Group,-"""
    types = [cell for cell in cells[1:] if cell]
    return COLUMN_TYPES.issuperset(types) and (cells[0] == ":" or "Q" in types or len(set(types)) < len(types))


def read_headings(lines: Lines, position: int, sample: list[Row], said: list[Message]) -> list[str]:
    comment = lines.comments.get(position)
    headings = split(comment.lstrip("# "), lines.separator) if comment else lines.cells(position)
    said.append(Message("header", line=position + 1))
    longer = [row for row in sample if len(row.cells) == len(headings) + 1]
    # R's write.table gives the row names no heading. Unquoted decimal commas also lengthen every row.
    is_shifted = 2 * len(longer) > len(sample) and 2 * sum(bool(row.cells[-1]) for row in longer) >= len(longer)
    names = [row.cells[0] for row in longer]
    is_as_r_writes = names[:3] == ["1", "2", "3"] or lines[position].startswith('"')
    is_plausible = not names_samples("".join(headings[:1])) and all(
        kind_of(name) == TEXT or (name.isdigit() and lines.separator != ",") for name in names
    )
    return ["", *headings] if is_shifted and (is_as_r_writes or is_plausible) else headings
