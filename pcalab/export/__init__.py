"""The lessons as linked HTML pages that need neither a kernel nor a network."""

import html
import re
from collections.abc import Callable
from pathlib import Path
from string import Template
from urllib.parse import quote

import nbformat
from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments.formatters import HtmlFormatter

from pcalab.course import clone, lessons
from pcalab.files import write_atomically
from pcalab.still import keep_only_stills

PAGE = Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
OUR_MARK = '<meta name="generator" content="pcalab">'


class MathRenderer(IPythonRenderer):
    """Writes formulas as MathML, which browsers draw without a script."""

    def inline_math(self, body: str) -> str:
        return convert(body)

    def block_math(self, body: str) -> str:
        return convert(body.replace("{aligned}", "{matrix}").replace("&=", "="), display="block")


def markdown(source: str) -> str:
    source = re.sub(r"(\]\([\w%-]+)\.ipynb", r"\1.html", source)
    return MarkdownWithMath(renderer=MathRenderer(escape=False, exclude_anchor_links=True)).render(source)


def title_of(book: nbformat.NotebookNode) -> str:
    prose = "\n".join(cell.source for cell in book.cells if cell.cell_type == "markdown")
    heading = re.search(r"^#+ (.+)", prose, re.MULTILINE)
    return heading[1] if heading else ""


def as_published(lesson: Path, report: Callable[[str], None]) -> bytes:
    """Return a lesson without whatever a learner has run or typed in the clone."""
    content, committed = lesson.read_bytes(), clone.stored("HEAD", lesson)
    if committed is not None and clone.was_only_used(content, committed):
        report(f"{lesson.name} was run or answered since its commit, so that version is used. Commit to publish this.")
        return committed
    if not lessons.written_cells(content):
        raise OSError(f"{lesson} is empty or damaged. Restore it, or move it away.")
    return content


def pages(contents: dict[str, bytes]) -> dict[str, str]:
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True)
    exporter.register_filter("markdown2html", markdown)
    books = {f"{stem}.html": nbformat.reads(content.decode(), as_version=4) for stem, content in contents.items()}
    for book in books.values():
        keep_only_stills(book)
        book.metadata.pop("widgets", None)
    titles = {name: html.escape(title_of(book) or name.removesuffix(".html")) for name, book in books.items()}
    links = " ".join(f'<a href="{quote(name)}">{title}</a>' for name, title in titles.items())
    colours, made = HtmlFormatter().get_style_defs(".highlight"), {}
    for name, book in books.items():
        body = exporter.from_notebook_node(book)[0]
        made[name] = PAGE.substitute(mark=OUR_MARK, title=titles[name], colours=colours, links=links, body=body)
    return {"index.html": next(iter(made.values())), **made}


def export(folder: Path, report: Callable[[str], None] = print) -> Path:
    """Write the pages and the files that they name, replacing only those of an earlier export. Return the first."""
    contents = {path.stem: as_published(path, report) for path in lessons.paths()}
    made = pages(contents)
    for path in (folder / name for name in made):
        if path.exists() and OUR_MARK.encode() not in path.read_bytes():
            raise FileExistsError(f"{path} is not from an earlier export. Move it, or choose another folder.")
    data = {name: path.read_bytes() for name, path in lessons.data_files(list(contents.values())).items()}
    listing = folder / ".pcalab-export"  # A data file has no room for our mark, so its checksum is kept here.
    ours = listing.read_text(encoding="utf-8").split() if listing.exists() else []
    for name, content in data.items():
        path = folder / name
        if path.exists() and lessons.fingerprint(path.read_bytes()) not in (*ours, lessons.fingerprint(content)):
            raise FileExistsError(f"{path} is not from an earlier export. Move it, or choose another folder.")
    for name, page in made.items():
        write_atomically(folder / name, page)
    if data:
        write_atomically(listing, "\n".join(sorted({*ours, *map(lessons.fingerprint, data.values())})))
    for name, content in data.items():
        write_atomically(folder / name, content)
    return folder / "index.html"
