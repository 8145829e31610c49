"""Bring delimited text to one row a line: find its separator, its comments and its wrapped cells."""

import re
from collections import Counter

import numpy as np

from pcalab.tables.cells import BELOW_LIMIT, kind_of
from pcalab.tables.lines import Lines, split
from pcalab.tables.messages import Message, refusal, remedy

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "vertical bars", ",": "commas", " ": "spaces"}
MOST_LINES_IN_A_CELL = 100


def text_lines(content: bytes, separator: str | None, said: list[Message]) -> Lines:
    lines = Lines(content, separator or ",")
    clear_empty_rows(lines, said)
    if declared := re.fullmatch(r'"?sep=([\t ,;|:])"?[,;]*', lines[0], re.IGNORECASE):
        said.append(Message("lines", place="that names the separator", lines=lines.cite([0])))
        lines.separator = separator or declared[1]
        lines.replace({0: ""})
    elif separator is None:
        sample = lines.spread(lines.occupied(range(len(lines))))
        if has_doubled_tabs(sample):
            lines.separator = " "
            said.append(Message("separator", remedy("If each tab ends a cell", separator="\t"), name="runs of tabs"))
        else:
            lines.separator = choose_separator(sample)
            said.append(Message("separator", name=SEPARATORS[lines.separator]))
    if b'"' in content:
        join_wrapped_cells(lines)
    if b"#" in content:
        lines.comments = find_comments(lines)
        lines.replace(dict.fromkeys(lines.comments, ""))
    return lines


def clear_empty_rows(lines: Lines, said: list[Message]) -> None:
    """Excel writes ,,, for every row that was ever formatted, which can be thousands."""
    marks, had_text = "".join(SEPARATORS) + lines.separator, lines.has_text
    if not lines.begin_with(marks + '"\xa0').any():
        return
    empty_row = rb'\n(?:[%b]|""|\xc2\xa0)++(?=\n)' % re.escape(marks.encode())
    content, rows = re.subn(empty_row, b"\n", b"\n" + lines.content)
    if rows:
        lines.load(content[1:])
        cleared = np.flatnonzero(had_text & ~lines.has_text).tolist()
        said.append(Message("lines", place="of empty cells", lines=lines.cite(cleared)))


def has_doubled_tabs(sample: list[str]) -> bool:
    r"""In 4.1\t\t7 below 14.25\t8, a second tab lines the columns up. All rows hold equally many values."""
    by_tabs = {len(line.strip().split("\t")) for line in sample}
    return len(by_tabs) > 1 and {len(line.split()) for line in sample} == {min(by_tabs)}


def choose_separator(sample: list[str]) -> str:
    """Return the separator that leaves the most characters in cells that are numbers."""
    sample = [line[:200] for line in sample if not line.startswith("# ")]
    scores: Counter[str] = Counter()
    for separator in SEPARATORS:
        for line in sample:
            if len(cells := split(line, separator)) > 1:
                scores[separator] += sum(len(cell) for cell in cells if kind_of(cell) <= BELOW_LIMIT)
    best = max("\t;|,", key=lambda mark: (scores[mark], sum(mark in line for line in sample)))
    if best == "\t" and scores[best] and not any("  " in line for line in sample):
        return best
    # Spaces also occur in names, such as "Site 12", and after commas, so they need a lead.
    may_be_decimal = best == "," and not any(re.search(r"[^\d],|,[^\d]", line) for line in sample[len(sample) // 2 :])
    return " " if scores[" "] > (1 if may_be_decimal else 2) * scores[best] else best


def usual_width(lines: Lines, positions: np.ndarray) -> int:
    widths = Counter(len(split(line, lines.separator)) for line in lines.spread(positions))
    return max(widths, key=lambda cells: widths[cells] * cells * cells, default=0)


def join_wrapped_cells(lines: Lines) -> None:
    """Bring each row with a line break in a quoted cell onto one line."""
    mark = re.escape(lines.separator)
    unclosed = re.compile(rf'(?!#)(?: *+(?:"(?:[^"]|"")*+"|(?!"))[^{mark}]*+{mark})*+ *+"(?:[^"]|"")*+')
    lone_mark = re.compile(rf'(?<![^{mark}]) *" *(?![^{mark}])')
    counts = lines.counts_of('"')
    suspects = set(np.flatnonzero(counts % 2).tolist())
    if f'{lines.separator}"{lines.separator}'.encode() in lines.content[:1_000_000]:  # Two dittos make an even number.
        suspects |= {i for i in np.flatnonzero(counts).tolist() if lone_mark.search(lines[i])}
    width = usual_width(lines, lines.occupied(range(len(lines)))) if suspects else 0
    edits: dict[int, str] = {}
    for first in sorted(suspects):
        if first in edits:
            continue
        # p2,",1.5,3.1 is a whole row as it stands, so its mark is a ditto and opens nothing.
        is_whole = lines[first].count(lines.separator) + 1 == width
        if is_whole and len(lone_mark.findall(lines[first])) == counts[first]:
            edits[first] = lone_mark.sub('""""', lines[first])
            continue
        last = first
        while unclosed.fullmatch(row := edits.get(first, lines[first])):
            last += 1
            is_last = last == len(lines) or last - first > MOST_LINES_IN_A_CELL
            if is_last or (is_whole and width > 2 and lines[last].count(lines.separator) + 1 == width):
                raise refusal("open quote", line=first + 1)
            edits[first], edits[last] = f"{row} {lines[last]}", ""
    lines.replace(edits)


def find_comments(lines: Lines) -> dict[int, str]:
    """Return the lines that begin with #, except those where it begins a name: "#1" or "#OTU ID" and a whole row."""
    is_marked = lines.begin_with("#")
    width = usual_width(lines, np.flatnonzero(~is_marked))
    comments = {}
    for i in np.flatnonzero(is_marked).tolist():
        cells = lines.cells(i)
        is_whole = len(cells) == width or (width <= 1 and lines.separator != " ")
        is_spaced = lines[i].startswith(("# ", "##"))
        if is_spaced or not is_whole or not any(cells[1:]):
            comments[i] = lines[i]
    return comments
