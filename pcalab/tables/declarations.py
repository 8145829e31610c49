"""A second line that has a cell for each variable, beside the header. It is no title."""

from dataclasses import replace

from pcalab.tables.choices import Choices
from pcalab.tables.header import CATEGORY_TYPES, declares_types, is_second_header
from pcalab.tables.layout import Layout
from pcalab.tables.lines import CELLS_JUDGED, Lines, filled
from pcalab.tables.messages import Message, remedy
from pcalab.tables.vocabulary import are_units

LINES_JUDGED = 5


def read_lines_above(lines: Lines, layout: Layout, choices: Choices, said: list[Message]) -> Choices:
    """Follow a line of types such as Q,C,Q, and ask about any other full line, such as type,num,cat,num."""
    if layout.heading_line is None or not layout.headings:
        return choices
    columns = [j for j, heading in enumerate(layout.headings[:CELLS_JUDGED]) if heading and j > layout.margin]
    numeric = [j for j in columns if any(row.tally([j])[0] for row in layout.sample[:20])]
    above = filled(lines, range(layout.heading_line)[-LINES_JUDGED:], step=-1)
    below = [] if choices.transpose or not is_second_header(lines, layout.body.start, numeric) else [layout.body.start]
    for i in [*above, *below]:
        cells = lines.cells(i)
        cells = [""] * (layout.width == len(cells) + 1) + cells  # The corner may have no cell.
        if declares_types(cells) and len(cells) >= layout.width - 1:
            return with_types(choices, cells, layout.headings, i + 1, said)
        texts = [cells[j] for j in numeric if j < len(cells) and cells[j]]
        is_full = len(texts) == len(numeric) > 1 and lines.separator != " " and not lines.is_prose(i)
        is_open = choices.header is None or choices.header is True
        if is_full and is_open and not are_units(texts) and cells != layout.headings:
            readings = [remedy(f"Line {k + 1} names the columns", header=k + 1) for k in (i, layout.heading_line)]
            said.append(Message("two headers", *readings, line=i + 1, text=lines[i]))
            break
    return choices


def with_types(choices: Choices, types: list[str], headings: list[str], line: int, said: list[Message]) -> Choices:
    if types[0] == ":" and not any(headings[:3]) and choices.row_names is None:
        choices = replace(choices, row_names=3)  # PAST writes a colour and a symbol before each name.
    names = [name for name, kind in zip(headings, types, strict=False) if kind in CATEGORY_TYPES]
    names = [name for name in names if name and name not in choices.variables and not choices.transpose]
    said += [Message("declared", line=line, names=names)] if names else []
    return replace(choices, labels=[*choices.labels, *names])
