"""Single lines, looked at closely to judge the whole file."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pcalab.tables.cells import BELOW_LIMIT, TEXT, kind_of
from pcalab.tables.lines import Lines, split

# A wide row is judged by its first cells.
CELLS_JUDGED = 200
MOST_LINES_AROUND = 1000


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


def filled(lines: Lines, span: range, step: int = 1) -> Iterator[int]:
    return (int(i) for i in lines.occupied(span)[::step] if not lines.is_blank(i))


def sample_rows(lines: Lines, span: range) -> list[Row]:
    rows = (Row(split(line, lines.separator)) for line in lines.spread(lines.occupied(span)))
    return [row for row in rows if row.measured]
