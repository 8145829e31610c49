"""Find the table among the lines: its header, first row and last row."""

import re
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from pcalab.tables.cells import BELOW_LIMIT, BLANK, NUMBER, TEXT, kind_of
from pcalab.tables.choices import require
from pcalab.tables.header import find_header, read_headings
from pcalab.tables.lines import CELLS_JUDGED, MOST_LINES_AROUND, Lines, Row, filled, sample_rows
from pcalab.tables.messages import Message, refusal, remedy
from pcalab.tables.vocabulary import are_units

FOOTNOTE = re.compile(r"[*†#(]|(notes?|source)\b|.*[:=]|.*\.$|(\S+ +){3}", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    headings: list[str] | None
    body: range
    width: int
    margin: int
    sample: list[Row]
    heading_line: int | None


def find_layout(
    lines: Lines, header: bool | int | None, last_line: int | None, transpose: bool, said: list[Message]
) -> Layout:
    stop = min(last_line or len(lines), len(lines))
    top = next(filled(lines, range(stop)), None)
    if top is None:
        raise refusal("empty")
    if not isinstance(header, bool | None):
        has_text = header <= stop and bool(lines.comments.get(header - 1, lines[header - 1]))
        require("header", header, has_text, "the number of a line that holds the column names")
        top = header
    stop = stop if last_line else before_closing_settings(lines, range(top, stop))
    sample = sample_rows(lines, range(top, stop))
    if not sample:
        raise refusal("no numbers", remedy("If its cells are split wrongly", separator=...))
    # A long preamble of settings and their values must not outvote the table's rows.
    wide = [row for row in sample if len(row.filled) > 2]
    sample = wide if len(wide) > 1 and sample[-len(wide) :] == wide else sample
    usual = int(np.median(np.repeat([len(row.filled) for row in sample], [row.measured for row in sample])))
    sample = [row for row in sample if 2 * len(row.filled) > usual]
    kinds = np.array(list(zip_longest(*(row.kinds for row in sample), fillvalue=BLANK)))  # a row for each column
    numbers, words = (kinds <= BELOW_LIMIT).sum(axis=1), (kinds == TEXT).sum(axis=1)
    numeric = np.flatnonzero(numbers >= np.maximum(words, 1)).tolist()

    if isinstance(header, bool | None):
        heading_line, start = find_header(lines, range(top, stop), sample, numeric, usual, header, said)
    else:
        heading_line, start = header - 1, header
    units = None if transpose or heading_line is None else find_units(lines, range(start, stop), numeric)
    start = start if units is None else units + 1
    end = stop if last_line else find_end(lines, range(start, stop), numeric, usual)
    sample = sample_rows(lines, range(start, end))
    if not sample:
        raise refusal("no numbers", remedy("If its header is a row of data", header=False))

    headings = None
    if heading_line is None:
        said.append(Message("no header", remedy("If it has one", header=...)))
    else:
        headings = read_headings(lines, heading_line, sample, said)
    around = {
        "above the table": [i for i in filled(lines, range(start)) if i not in (heading_line, units)],
        "of units": [] if units is None else [units],
        "below the table": list(filled(lines, range(end, len(lines)))),
        "as comments": [i for i in lines.comments if i != heading_line],
    }
    for place, positions in around.items():
        if positions:
            said.append(Message("lines", place=place, lines=lines.cite(positions)))
    width = len(headings) if headings else int(np.median([len(row.cells) for row in sample]) + 0.5)
    margin = min(row.filled[0] for row in [*sample, Row(headings or [])] if row.filled)
    return Layout(headings, range(start, end), width, min(margin, width - 1), sample, heading_line)


def before_closing_settings(lines: Lines, span: range) -> int:
    """A spectrometer ends its rows of numbers with a blank line, and then lines such as Speed,600."""
    tail = span[-MOST_LINES_AROUND:]
    last = next(filled(lines, tail, step=-1), None)
    if last is None or kind_of(lines.cells(last)[0]) == NUMBER:
        return span.stop
    for i in reversed(tail):
        row = Row(lines.cells(i))
        if row.kinds[:1] == [NUMBER] and row.measured == len(row.filled[:CELLS_JUDGED]) > 2:
            is_table = i - span.start > 5 and Row(lines.cells(i - 1)).kinds[:1] == [NUMBER]
            has_numbers = any(Row(lines.cells(k)).measured for k in range(i + 1, span.stop))
            return i + 1 if is_table and has_numbers and not lines.has_text[i + 1] else span.stop
        if row.measured > 2:
            break
    return span.stop


def find_units(lines: Lines, span: range, numeric: list[int]) -> int | None:
    """Return the first line if it holds units, as ,-,cm,mg/L does. In A1,-,-,- the dashes are a sample's gaps."""
    position = next(filled(lines, span), None)
    row = Row([] if position is None else lines.cells(position))
    cells = row.cells if lines.separator == " " else [row.cells[j] for j in numeric if j < len(row.cells)]
    if row.measured or not are_units(cells):
        return None
    return position if row.tally(numeric)[1] or not row.cells[0] else None


def find_end(lines: Lines, span: range, numeric: list[int], usual: int) -> int:
    """Return the line after the last row. B7,,, is a row without values, but "* measured twice,,," is a note."""
    tail: list[tuple[int, Row]] = []
    end = span.start
    for i in filled(lines, span, step=-1):
        row = Row(lines.cells(i))
        is_full = row.tally(numeric)[1] > 0 and len(row.filled) == usual > 2
        is_remark = lines.is_prose(i) and row.measured < max(usual - 1, 2)
        if ((row.is_data(numeric) or is_full) and not is_remark) or len(tail) > MOST_LINES_AROUND:
            end = i + 1
            break
        tail.append((i, row))
    for i, row in reversed(tail):
        is_ragged = lines.is_prose(i) or (lines.separator == " " and len(row.cells) != usual)
        if i > end or len(row.cells) == 1 or is_ragged or not row.filled or FOOTNOTE.match(row.cells[row.filled[0]]):
            break
        end = i + 1
    return end
