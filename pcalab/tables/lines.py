"""Cut text into lines of one row each, and find what separates their cells."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

from pcalab.tables.cells import BELOW_LIMIT, kind_of
from pcalab.tables.wording import TableError, count, listing, quote

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "vertical bars", ",": "commas", " ": "spaces"}
SAMPLE_LINES = 120
SAMPLE_CHARACTERS = 100_000
MOST_LINES_IN_A_CELL = 100


@dataclass(frozen=True)
class Lines:
    """Line n of the file is text[n - 1]: a line that is set aside is emptied, so that the others keep their numbers."""

    text: list[str]
    separator: str
    comments: dict[int, str]

    def cells(self, position: int) -> list[str]:
        return split(self.text[position], self.separator)

    def is_blank(self, position: int) -> bool:
        return not self.text[position].strip(self.separator + ' \t"')

    def cite(self, positions: list[int]) -> str:
        shown = (self.comments.get(i, self.text[i]).strip(self.separator) for i in positions)
        return listing(
            (f"line {i + 1} {quote(line)}" for i, line in zip(positions, shown, strict=True)), len(positions)
        )


def split(line: str, separator: str) -> list[str]:
    if '"' not in line and separator != " ":
        return list(map(str.strip, line.split(separator)))
    try:
        return list(map(str.strip, next(csv.reader([line], delimiter=separator, skipinitialspace=True))))
    except csv.Error:
        raise TableError(f"A cell is too long in the line {quote(line)}. Check the quotes and separator=.") from None


def spread(lines: list[str]) -> list[str]:
    """Return a few lines from all parts of the file; fewer if they are long."""
    sample = lines[:: max(1, len(lines) // SAMPLE_LINES) | 1]
    return [line for line in sample[:: min(sum(map(len, sample)) // SAMPLE_CHARACTERS, len(sample) // 10) | 1] if line]


def text_lines(text: str, separator: str | None, notes: list[str]) -> Lines:
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=([\t -~])"?[,;]*', lines[0], re.IGNORECASE):
        notes.append(f"Line 1, {quote(lines[0])}, names the separator and is not part of the table.")
        separator, lines[0] = separator or declared[1].replace('"', ","), ""
    if separator is None:
        separator = choose_separator(spread(list(filter(None, lines)) if len(lines) < 10**5 else lines))
        notes.append(f"Cells are separated by {SEPARATORS[separator]}.")
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    comments = take_comments(lines, separator) if "#" in text else {}
    if '"' in text and (joined := join_wrapped_cells(lines, separator)):
        notes.append(f"Line breaks inside quoted cells became spaces, in {count(joined, 'row')}.")
    return Lines(lines, separator, comments)


def choose_separator(sample: list[str]) -> str:
    """Return the separator that leaves the most characters in cells that are numbers."""
    sample = [line[:500] for line in sample if not line.startswith("# ")]
    scores: Counter[str] = Counter()
    for separator in SEPARATORS:
        for line in sample:
            cells = split(line.replace("\t", " ") if separator == " " else line, separator)
            if len(cells) > 1:
                scores[separator] += sum(len(cell) for cell in cells if kind_of(cell) <= BELOW_LIMIT)
    best = max("\t;|,", key=lambda mark: (scores[mark], sum(mark in line for line in sample)))
    # Spaces also occur inside names, such as "Site 12", so they need a clear lead.
    lead = 1 if best == "," else 3
    if scores[" "] > lead * scores[best] and not (scores[best] and best == "," and ", " in "".join(sample[-3:])):
        return " "
    return best


def take_comments(lines: list[str], separator: str) -> dict[int, str]:
    """Empty the comment lines, and return them. "#1" and "#OTU ID" are names if a whole row follows them."""
    widths = Counter(len(split(line, separator)) for line in spread(lines) if line[0] != "#")
    width = max(widths, key=lambda cells: widths[cells] * cells, default=0)
    comments = {}
    for i in [i for i, line in enumerate(lines) if line.startswith("#")]:
        cells = split(lines[i], separator)
        is_row = len(cells) == width > 1 and any(cells[1:]) and not cells[0].startswith(("# ", "##"))
        if not is_row or (separator == " " and cells[0] == "#"):
            comments[i], lines[i] = lines[i], ""
    return comments


def join_wrapped_cells(lines: list[str], separator: str) -> int:
    """Bring each row with a line break in a quoted cell onto one line, and return how many there were."""
    mark = re.escape(separator)
    unclosed = re.compile(rf'(?: *+(?:"(?:[^"]|"")*+"|(?!"))[^{mark}]*+{mark})*+ *+"(?:[^"]|"")*+')
    joined = 0
    for i in [i for i, line in enumerate(lines) if line.count('"') % 2]:
        last = i
        while unclosed.fullmatch(lines[i]):
            last += 1
            if last == len(lines) or last - i > MOST_LINES_IN_A_CELL:
                raise TableError(f"A quotation mark on line {i + 1} is never closed. Close or remove it.")
            lines[i], lines[last] = f"{lines[i]} {lines[last]}", ""
        joined += last > i
    return joined
