"""Python code as coloured HTML. A line that is too long for a phone goes on below its own indentation."""

import re

from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

LINE = Markup('<span class="line" style="--indent: {}">{}\n</span>')
TAG = re.compile("<[^>]*>")
DEEPEST = 16  # spaces. A deeper indentation would leave no room for the rest of the line.


def listing_of(code: str) -> Markup:
    lexer = get_lexer_by_name("ipython3")
    lines = []
    for line in highlight(code, lexer, HtmlFormatter(nowrap=True)).removesuffix("\n").split("\n"):
        text = TAG.sub("", line)
        lines.append(LINE.format(min(len(text) - len(text.lstrip(" ")), DEEPEST), Markup(line)))
    return Markup('<div class="highlight"><pre>{}</pre></div>').format(Markup().join(lines))
