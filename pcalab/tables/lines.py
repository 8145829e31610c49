"""A file's lines, found by position, so that a large file is never cut into a million strings."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pcalab.tables.cells import BELOW_LIMIT, TEXT, kind_of
from pcalab.tables.messages import MOST_LISTED, Line, Some, refusal

SAMPLE_LINES = 100
SAMPLE_CHARACTERS = 100_000
BYTES_AT_A_TIME = 1 << 20


class Lines:
    """UTF-8 text in which lines[0] is line 1. A line that is set aside is emptied, so the others keep their numbers."""

    def __init__(self, content: bytes, separator: str) -> None:
        self.load(content if content.endswith(b"\n") else content + b"\n")
        self.separator = separator
        self.comments: dict[int, str] = {}

    def load(self, content: bytes) -> None:
        self.content = content
        self.starts = np.concatenate([[0], self.offsets_of("\n") + 1])
        self.has_text = np.diff(self.starts) > 1

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, position: int) -> str:
        return self.content[self.starts[position] : self.starts[position + 1] - 1].decode()

    def block(self, span: range) -> bytes:
        return self.content[self.starts[span.start] : self.starts[span.stop]]

    def offsets_of(self, character: str) -> np.ndarray:
        codes = np.frombuffer(self.content, np.uint8)
        tops = range(0, len(codes), BYTES_AT_A_TIME)
        return np.concatenate([np.flatnonzero(codes[i : i + BYTES_AT_A_TIME] == ord(character)) + i for i in tops])

    def begin_with(self, characters: str) -> np.ndarray:
        return np.isin(np.frombuffer(self.content, np.uint8)[self.starts[:-1]], list(characters.encode()))

    def counts_of(self, character: str) -> np.ndarray:
        """Return how often each line holds the character."""
        return np.diff(np.searchsorted(self.offsets_of(character), self.starts))

    def replace(self, edits: dict[int, str]) -> None:
        if edits:
            parts, done = [], 0
            for i in sorted(edits):
                parts += [self.block(range(done, i)), edits[i].encode() + b"\n"]
                done = i + 1
            self.load(b"".join([*parts, self.block(range(done, len(self)))]))

    def cells(self, position: int) -> list[str]:
        return split(self[position], self.separator)

    def is_prose(self, position: int) -> bool:
        """Tell whether the line's commas are punctuation: a space follows each, and the table's own have none."""
        line = self[position].rstrip(",")
        return self.separator == "," and 0 < line.count(",") == line.count(", ") and not self.spaces_follow_commas

    @cached_property
    def spaces_follow_commas(self) -> bool:
        sample = "".join(self.spread(self.occupied(range(len(self)))))
        return 2 * sample.count(", ") > sample.count(",")

    def occupied(self, span: range) -> np.ndarray:
        """Return the positions of the lines that are not empty."""
        return np.flatnonzero(self.has_text[span.start : span.stop]) + span.start

    def spread(self, positions: np.ndarray) -> list[str]:
        """Return a few of these lines, from first to last; fewer if they are long."""
        most = max(10, min(SAMPLE_LINES, SAMPLE_CHARACTERS * len(self) // len(self.content)))
        return [self[i] for i in positions[np.linspace(0, len(positions) - 1, min(most, len(positions)), dtype=int)]]

    def cite(self, positions: list[int]) -> Some:
        texts = [self.comments.get(i, self[i]).strip(self.separator) for i in positions[:MOST_LISTED]]
        return Some([Line(i + 1, text) for i, text in zip(positions, texts, strict=False)], len(positions))


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.replace("\t", " ").strip(" ")
    elif '"' not in line:
        return list(map(str.strip, line.split(separator)))
    try:
        return list(map(str.strip, next(csv.reader([line], delimiter=separator, skipinitialspace=True))))
    except csv.Error:
        raise refusal("unsplittable", text=line) from None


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
    return map(int, lines.occupied(span)[::step])


def sample_rows(lines: Lines, span: range) -> list[Row]:
    rows = (Row(split(line, lines.separator)) for line in lines.spread(lines.occupied(span)))
    return [row for row in rows if row.measured]
