"""A line above the header that has a cell for each variable. It is no title."""

from dataclasses import replace

from pcalab.tables.choices import Choices
from pcalab.tables.header import CATEGORY_TYPES, declares_types
from pcalab.tables.layout import Layout
from pcalab.tables.lines import CELLS_JUDGED, Lines, filled
from pcalab.tables.messages import Message, remedy
from pcalab.tables.vocabulary import are_units

LINES_JUDGED = 5


def read_lines_above(lines: Lines, layout: Layout, choices: Choices, said: list[Message]) -> Choices:
    """Follow a line of types such as Q,C,Q, and ask about any other full line, such as type,num,cat,num."""
    if not layout.heading_line or not layout.headings:
        return choices
    columns = [j for j, heading in enumerate(layout.headings[:CELLS_JUDGED]) if heading and j > layout.margin]
    numeric = [j for j in columns if any(row.tally([j])[0] for row in layout.sample[:20])]
    for i in filled(lines, range(layout.heading_line)[-LINES_JUDGED:], step=-1):
        cells = lines.cells(i)
        cells = [""] * (layout.width == len(cells) + 1) + cells  # The corner may have no cell.
        if declares_types(cells) and len(cells) >= layout.width - 1:
            names = [name for name, cell in zip(layout.headings, cells, strict=False) if cell in CATEGORY_TYPES]
            names = [name for name in names if name and name not in choices.variables and not choices.transpose]
            said += [Message("declared", line=i + 1, names=names)] if names else []
            return replace(choices, labels=[*choices.labels, *names])
        above = [cells[j] for j in numeric if j < len(cells) and cells[j]]
        is_full = len(above) == len(numeric) > 1 and lines.separator != " " and not lines.is_prose(i)
        if is_full and choices.header in (None, True) and not are_units(above):
            readings = (
                remedy(f"Line {i + 1} names the columns", header=i + 1),
                remedy(f"Line {layout.heading_line + 1} names them", header=layout.heading_line + 1),
            )
            said.append(Message("line above", *readings, line=i + 1, text=lines[i]))
            break
    return choices
