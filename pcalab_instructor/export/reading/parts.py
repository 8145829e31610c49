"""The parts of a lesson's page, in order: its text, its code, and each output in the form that Jupyter would show."""

import ast
import base64
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from bs4 import BeautifulSoup, Comment
from markupsafe import Markup, escape
from nbformat import NotebookNode
from nbformat.v4 import new_output

from pcalab.still import STILL
from pcalab_instructor.export import tags
from pcalab_instructor.export.listing import listing_of
from pcalab_instructor.export.recording.exhibit import EXHIBITS, QUESTION, exhibit_from
from pcalab_instructor.rendering import from_markdown, parsed

PICTURES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp")
COLOURS = re.compile(r"\x1b\[[\d;]*[A-Za-z]")  # a terminal's control codes
MEMORY_ADDRESS = re.compile(r" at 0x[\da-fA-F]+(?=>)")  # It differs at each run: <Line2D at 0x7f3a5c>.
CELL_MAGIC = re.compile(r"\s*%%(latex|markdown|html)\b.*\n")
DISPLAYED_AS = {"Math": "text/latex", "Latex": "text/latex", "Markdown": "text/markdown"}


@dataclass(frozen=True)
class Part:
    """The content of a text or a display is a BeautifulSoup, in which formulas and links are still to be treated."""

    cell: NotebookNode
    kind: Literal["text", "display", "code", "printed", "picture", "exhibit", "question"]
    content: Any

    @property
    def number(self) -> int:
        return self.cell.metadata[tags.NUMBER]


def text_of(markdown: str) -> BeautifulSoup:
    """Jupyter shows no comment of a Markdown cell, and it drops the cell's scripts and style sheets."""
    text = from_markdown(markdown)
    for hidden in [*text.find_all(string=lambda each: isinstance(each, Comment)), *text.select("script, style")]:
        hidden.extract()
    for block in text.select("pre:has(> code.language-python)"):
        block.replace_with(parsed(listing_of(block.text)))
    return text


def picture_of(output: NotebookNode, kind: str) -> Markup:
    encoded = output.data[kind]
    if kind == "image/svg+xml":
        encoded = base64.b64encode(encoded.encode()).decode()
    about = output.metadata.get(kind, {})
    width = Markup(' width="{}"').format(about["width"]) if "width" in about else ""
    alt = about.get("alt", "A picture that the code shows")
    return Markup('<img src="data:{};base64,{}" alt="{}"{}>').format(kind, encoded.strip(), alt, width)


def parts_of_output(cell: NotebookNode, output: NotebookNode) -> Iterator[Part]:
    data = output.get("data", {})
    if EXHIBITS in data:
        yield from (Part(cell, "exhibit", exhibit_from(fields)) for fields in data[EXHIBITS])
    elif QUESTION in data:
        yield Part(cell, "question", data[QUESTION])
    elif "text/html" in data:
        yield Part(cell, "display", parsed(data["text/html"].replace(STILL, "A still picture.")))
    elif "text/markdown" in data:
        yield Part(cell, "display", text_of(data["text/markdown"]))
    elif "text/latex" in data:
        yield Part(cell, "display", parsed(f"<p>{escape(data['text/latex'])}</p>"))
    elif kinds := [kind for kind in PICTURES if kind in data]:
        yield Part(cell, "picture", picture_of(output, kinds[0]))
    elif "text/plain" in data:
        yield Part(cell, "printed", MEMORY_ADDRESS.sub("", COLOURS.sub("", data["text/plain"])))
    elif text := output.get("text") or "\n".join(output.get("traceback", [])):
        yield Part(cell, "printed", COLOURS.sub("", text))


def parts_of(book: NotebookNode) -> Iterator[Part]:
    for cell in (cell for cell in book.cells if cell.source.strip()):
        if cell.cell_type == "markdown":
            yield Part(cell, "text", text_of(cell.source))
        elif cell.cell_type == "code":
            outputs = [part for output in cell.outputs for part in parts_of_output(cell, output)]
            is_answered_here = any(part.kind == "question" and part.content["form"] for part in outputs)
            if not (tags.hides_its_code(cell) or is_answered_here):
                yield Part(cell, "code", listing_of(cell.source))
            yield from outputs
        elif not (cell.metadata.get("raw_mimetype") or cell.metadata.get("format")):  # It is not for another format.
            yield Part(cell, "printed", cell.source)


def foreseen_outputs(code: str) -> list[NotebookNode]:
    """Return the outputs that the code spells out, such as that of %%latex, or of Math with a constant string."""
    if magic := CELL_MAGIC.match(code):
        return [new_output("display_data", {f"text/{magic[1]}": code[magic.end() :]})]
    try:
        with warnings.catch_warnings(action="ignore"):  # such as the one about "\lambda" in a plain string
            statements = ast.parse(code).body
    except (SyntaxError, ValueError):
        return []
    outputs = []
    for call in (node for each in statements if isinstance(each, ast.Expr) for node in ast.walk(each)):
        match call:
            case ast.Call(func=ast.Name(id=name), args=[ast.Constant(value=str(text))]) if name in DISPLAYED_AS:
                written = f"${text.strip('$')}$" if name == "Math" else text
                outputs.append(new_output("display_data", {DISPLAYED_AS[name]: written}))
    return outputs
