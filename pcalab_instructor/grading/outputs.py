"""The picture or the text in a cell's output or attachment."""

import base64
import contextlib
import json
import re
from collections.abc import Mapping
from html.parser import HTMLParser
from itertools import zip_longest
from typing import Any

LARGEST_PICTURE = 4_000_000  # characters
WIDEST_COLUMN = 40
BLOCKS = "p div br hr li dt dd pre blockquote caption summary details h1 h2 h3 h4 h5 h6"
# What stands before and after an element's text, so that 10<sup>3</sup> is not read as 103.
AROUND = dict.fromkeys(BLOCKS.split(), ("\n", "\n"))
AROUND |= {"sup": ("^(", ")"), "sub": ("_(", ")"), "img": ("[picture]", "")}


def picture_in(data: Mapping[str, Any]) -> str:
    """Return it as a data: address, or "". In an <img>, even an SVG can run no script."""
    for kind in ("image/png", "image/jpeg", "image/gif", "image/svg+xml"):
        text = "".join(data.get(kind, ""))
        encoded = base64.b64encode(text.encode()).decode() if kind == "image/svg+xml" else "".join(text.split())
        if len(encoded) < LARGEST_PICTURE and re.fullmatch(r"[\w+/=]+", encoded):
            return f"data:{kind};base64,{encoded}"
    return ""


def text_in(data: Mapping[str, Any]) -> str:
    """Return what the student saw. Beside Markdown, TeX or HTML, the plain text is often only the object's repr."""
    for kind in ("text/markdown", "text/html", "text/latex", "application/json"):
        content = data.get(kind, "")
        text = content if isinstance(content, str) else json.dumps(content, ensure_ascii=False)
        if shown := text_of_html(text) if kind == "text/html" else text:
            return shown
    return str(data.get("text/plain", ""))


def text_of_html(html: str) -> str:
    reader = TextReader()
    with contextlib.suppress(AssertionError):  # The parser raises this for some broken declarations.
        reader.feed(html)
        reader.close()
        reader.end_table()
        lines = [line.rstrip() for line in reader.text.splitlines()]
        return "\n".join(filter(None, lines))
    return html


class TextReader(HTMLParser):
    """Collect the text of HTML, with each table in columns. It needs no closing tag that a browser does without."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self.rows: list[list[str]] = []
        self.covered_until: dict[int, int] = {}  # by column, the last row that a cell above reaches into
        self.cell: int | None = None  # the column that is being read
        self.is_code = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.is_code = tag in ("style", "script")
        if tag == "tr":
            self.rows.append([])
            self.cell = None
        elif tag in ("td", "th") and self.rows:
            self.start_cell(span(dict(attrs).get("colspan")), span(dict(attrs).get("rowspan")))
        elif tag in AROUND:
            self.handle_data(AROUND[tag][0])

    def handle_endtag(self, tag: str) -> None:
        self.is_code = False
        if tag == "table":
            self.end_table()
        elif tag in AROUND:
            self.handle_data(AROUND[tag][1])

    def handle_data(self, data: str) -> None:
        if self.is_code:
            return
        if self.cell is None:
            self.text += data
        else:
            self.rows[-1][self.cell] += data

    def start_cell(self, width: int, height: int) -> None:
        row = self.rows[-1]
        while self.covered_until.get(len(row), 0) >= len(self.rows):
            row.append("")
        self.cell = len(row)
        for _ in range(width):
            self.covered_until[len(row)] = len(self.rows) + height - 1
            row.append("")

    def end_table(self) -> None:
        rows = [[" ".join(cell.split()) for cell in row] for row in self.rows]
        self.text += f"\n{aligned(rows)}\n"
        self.rows, self.covered_until, self.cell = [], {}, None


def span(typed: str | None) -> int:
    return int(typed) if typed and re.fullmatch(r"[1-9][0-9]?", typed) else 1


def aligned(rows: list[list[str]]) -> str:
    widths = [min(WIDEST_COLUMN, max(map(len, column))) for column in zip_longest(*rows, fillvalue="")]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)
