"""The lessons as linked HTML pages that need neither a kernel nor a network."""

import html
import re
from pathlib import Path
from string import Template

import nbformat
from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments.formatters import HtmlFormatter

from pcalab import lessons
from pcalab.files import write_atomically

PAGE = Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
OUR_MARK = '<meta name="generator" content="pcalab">'


class MathRenderer(IPythonRenderer):
    """Writes formulas as MathML, which browsers draw without a script."""

    def inline_math(self, body: str) -> str:
        return convert(body)

    def block_math(self, body: str) -> str:
        return convert(body.replace("{aligned}", "{matrix}").replace("&=", "="), display="block")


def markdown(source: str) -> str:
    source = re.sub(r"(\]\(\w+)\.ipynb", r"\1.html", source)
    return MarkdownWithMath(renderer=MathRenderer(escape=False, exclude_anchor_links=True)).render(source)


def pages() -> dict[str, str]:
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True)
    exporter.register_filter("markdown2html", markdown)
    books = {f"{path.stem}.html": nbformat.read(path, as_version=4) for path in lessons.paths()}
    titles = {name: html.escape(book.cells[0].source.splitlines()[0].lstrip("# ")) for name, book in books.items()}
    links = " ".join(f'<a href="{name}">{title}</a>' for name, title in titles.items())
    colours, made = HtmlFormatter().get_style_defs(".highlight"), {}
    for name, book in books.items():
        body = exporter.from_notebook_node(book)[0]
        made[name] = PAGE.substitute(mark=OUR_MARK, title=titles[name], colours=colours, links=links, body=body)
    return {"index.html": next(iter(made.values())), **made}


def export(folder: Path) -> Path:
    """Write the pages, replacing only those of an earlier export. Return the first."""
    made = pages()
    for path in (folder / name for name in made):
        if path.exists() and OUR_MARK.encode() not in path.read_bytes():
            raise FileExistsError(f"{path} is not from an earlier export. Move it, or choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for name, page in made.items():
        write_atomically(folder / name, page.encode())
    return folder / "index.html"
