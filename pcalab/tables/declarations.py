"""A line above the header that has a cell for each variable. It is no title."""

from dataclasses import replace

from pcalab.tables.choices import Choices
from pcalab.tables.header import CATEGORY_TYPES, declares_types
from pcalab.tables.layout import Layout
from pcalab.tables.lines import Lines, filled
from pcalab.tables.messages import Message, remedy
from pcalab.tables.vocabulary import are_units

LINES_JUDGED = 5


def read_lines_above(lines: Lines, layout: Layout, choices: Choices, said: list[Message]) -> tuple[Layout, Choices]:
    """Follow a line that declares the columns' types, and ask about any other full line."""
    if layout.heading_line is None or not layout.headings:
        return layout, choices
    numeric = [j for j, cell in enumerate(layout.headings) if cell and j > layout.margin]
    for i in filled(lines, range(layout.heading_line)[-LINES_JUDGED:], step=-1):
        cells = lines.cells(i)
        cells = [""] * (layout.width == len(cells) + 1) + cells  # The corner may have no cell.
        if len(numeric) < 2 or len(cells) <= numeric[-1] or not all(cells[j] for j in numeric) or lines.is_prose(i):
            continue
        if declares_types(cells):
            names = [name for name, cell in zip(layout.headings, cells, strict=False) if cell in CATEGORY_TYPES]
            names = [name for name in names if name and name not in choices.variables and not choices.transpose]
            said += [Message("declared", line=i + 1, names=names)] if names else []
            is_past = cells[:3] == [":", "", ""]  # PAST writes each row's colour and symbol before its name.
            return replace(layout, margin=2 if is_past else layout.margin), replace(
                choices, labels=[*choices.labels, *names]
            )
        if choices.header in (None, True) and lines.separator != " " and not are_units([cells[j] for j in numeric]):
            readings = (
                remedy(f"Line {i + 1} names the columns", header=i + 1),
                remedy(f"Line {layout.heading_line + 1} names them", header=layout.heading_line + 1),
            )
            said.append(Message("line above", *readings, line=i + 1, text=lines[i]))
            break
    return layout, choices
