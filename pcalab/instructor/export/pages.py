"""The lessons as linked HTML pages that need neither a kernel nor a network."""

import re
from pathlib import Path
from urllib.parse import quote

import nbformat
from latex2mathml.converter import convert
from markupsafe import Markup
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments.formatters import HtmlFormatter

from pcalab.instructor import templates_beside
from pcalab.still import STILL, keep_only_stills

PAGE = templates_beside(__file__).get_template("page.html")
OUR_MARK = '<meta name="generator" content="pcalab">'
LIVE_CAPTION = Markup('A still picture (<a href="{}">open it live</a>).')
WIDEST_THAT_SHRINKS = 520  # pixels. On a phone, the labels of a wider figure would be too small.


def as_mathml(formula: str, display: str) -> str:
    """The minus in (−3, 4) is a sign, and takes no space after it."""
    before_a_sign = r"(>(?:&#x00028;|&#x0002C;|&#x0003D;)</mo>)<mo>(?=&#x02212;)"
    return re.sub(before_a_sign, r'\1<mo form="prefix">', convert(formula, display=display))


class MathRenderer(IPythonRenderer):
    """Writes formulas as MathML, which browsers draw without a script."""

    def inline_math(self, body: str) -> str:
        return as_mathml(body, "inline")

    def block_math(self, body: str) -> str:
        """A browser cannot break a formula, so it goes in pieces that can."""
        body = body.replace("{aligned}", "{matrix}").replace("&=", "=")
        pieces = re.split(r"\\qquad|(?== \\begin)(?<=\}\s)", body)
        formulas = "".join(as_mathml(piece, "block") for piece in pieces if piece.strip(" \n") not in ("", r"\quad"))
        return f'<div class="formula" tabindex="0">{formulas}</div>'


def markdown(source: str) -> str:
    source = re.sub(r"(\]\([\w%-]+)\.ipynb", r"\1.html", source)
    return MarkdownWithMath(renderer=MathRenderer(escape=False, exclude_anchor_links=True)).render(source)


def title_of(book: nbformat.NotebookNode) -> str:
    prose = "\n".join(cell.source for cell in book.cells if cell.cell_type == "markdown")
    heading = re.search(r"^#+ (.+)", prose, re.MULTILINE)
    return heading[1] if heading else ""


def fonts() -> dict[str, bytes]:
    """Brackets stretch only in a mathematics font, which many machines lack."""
    return {f"fonts/{path.name}": path.read_bytes() for path in Path(__file__).with_name("fonts").iterdir()}


def fit_for_a_phone(body: str) -> str:
    """Let whatever is too wide scroll, by keyboard too, and keep a wide figure large enough to read."""

    def framed(image: re.Match[str]) -> str:
        if int(image[1]) <= WIDEST_THAT_SHRINKS:
            return image[0]
        return f'<div class="wide" tabindex="0">{image[0]}</div><p class="hint">This picture scrolls sideways.</p>'

    body = re.sub(r'<img [^>]*width="(\d+)"[^>]*>', framed, body)
    body = re.sub(r"<(pre|table)\b", r'<\1 tabindex="0"', body).replace('<td><pre tabindex="0"', "<td><pre")
    return re.sub(r"<th\b[^>]*>\s*</th>", "<td></td>", body)


def pages(contents: dict[str, bytes], is_live: bool) -> dict[str, str]:
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True)
    exporter.register_filter("markdown2html", markdown)
    books = {stem: nbformat.reads(content.decode(), as_version=4) for stem, content in contents.items()}
    titles = {stem: title_of(book) or stem for stem, book in books.items()}
    colours, made = HtmlFormatter(style="xcode").get_style_defs(".highlight"), {}
    for stem, book in books.items():
        keep_only_stills(book)
        book.metadata.pop("widgets", None)
        address = f"live/lab/index.html?path={quote(stem)}.ipynb" if is_live else ""
        caption = LIVE_CAPTION.format(address) if is_live else "A still picture."
        body = fit_for_a_phone(exporter.from_notebook_node(book)[0]).replace(STILL, caption)
        made[f"{stem}.html"] = PAGE.render(
            mark=OUR_MARK, stem=stem, titles=titles, colours=colours, address=address, body=body
        )
    return {"index.html": next(iter(made.values())), **made}
