"""A lesson's Markdown as HTML that fits a phone, with formulas that need no script."""

import re
from itertools import groupby

from bs4 import BeautifulSoup
from latex2mathml.converter import convert
from markupsafe import Markup
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

TOKEN = re.compile(r"\\begin\{\w+\*?\}|\\end\{\w+\*?\}|\\[a-zA-Z]+|\\.|.", re.S)
OPENERS, CLOSERS = ("{", r"\begin", r"\left"), ("}", r"\end", r"\right")
SPACES = (r"\quad", r"\qquad")
LONG_FORMULA = 36  # characters. A longer one may also break at a plus sign or a comma.
WORDY_CELL, ROOM = 22, 48  # characters in a cell, and across a phone


def pieces_of(formula: str) -> list[str]:
    """A browser cannot break a formula, so cut it where a printer would. A wide space is a piece of its own."""
    breaks = {"=", r"\Longrightarrow", r"\approx"} | ({"+", r"\ "} if len(formula) > LONG_FORMULA else set())
    pieces, depth = [""], 0
    for token in TOKEN.findall(formula):
        command = token if len(token) == 1 else token.partition("{")[0] or token
        depth += (command in OPENERS) - (command in CLOSERS)
        if not depth and token in SPACES:
            pieces += [token, ""]
        elif not depth and token in breaks and pieces[-1].strip():
            pieces.append("{}" + token)
        else:
            pieces[-1] += token
    return [piece for piece in pieces if piece.strip()]


def as_mathml(formula: str, display: str) -> str:
    formula = formula.replace("{aligned}", "{matrix}").replace("&=", "=")
    formula = formula.replace("'", r"\mathrm{′}")  # The glyph is raised and small already, so it is no superscript.
    mathml = convert(formula).replace("<math ", '<math displaystyle="true" ' if display == "block" else "<math ", 1)
    before_a_sign = r"(>(?:&#x00028;|&#x0002C;|&#x0003D;)</mo>)<mo>(?=&#x02212;)"  # as in (−3, 4)
    return re.sub(before_a_sign, r'\1<mo form="prefix">', mathml)


class MathRenderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return "<wbr>".join(as_mathml(piece, "inline") for piece in pieces_of(body))

    def block_math(self, body: str) -> str:
        runs = groupby(pieces_of(body), lambda piece: piece in SPACES)
        equations = ["".join(as_mathml(piece, "block") for piece in run) for is_space, run in runs if not is_space]
        return f'<div class="formula"><span>{"</span><span>".join(equations)}</span></div>'


def with_cards(html: str) -> str:
    """Mark each table that is too wordy for a phone, where each of its rows becomes a card."""
    soup = BeautifulSoup(html, "html.parser")
    for table in soup.select("table"):
        rows = [row.select("th, td") for row in table.select("tr")]
        widths = [max(len(cell.get_text()) for cell in column) for column in zip(*rows, strict=False)]
        if max(widths, default=0) >= WORDY_CELL and sum(widths) > ROOM:
            table["class"] = "cards"
            for row in rows[1:]:
                for cell, head in zip(row, rows[0], strict=False):
                    cell["data-label"] = head.get_text()
    return str(soup)


def markdown(source: str) -> Markup:
    source = re.sub(r"(\]\([\w%-]+)\.ipynb", r"\1.html", source)
    html = MarkdownWithMath(renderer=MathRenderer(escape=False, exclude_anchor_links=True)).render(source)
    return Markup(with_cards(html))
