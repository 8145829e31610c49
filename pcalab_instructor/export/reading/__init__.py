"""The reading pages, their front page and the pictures for a lecture. None needs Python or another host."""

import base64
import hashlib
import json
import re
from pathlib import Path
from typing import Any

from markupsafe import Markup
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from nbformat.v4 import new_output
from pygments.formatters import HtmlFormatter

from pcalab.course.lessons import PACKAGE
from pcalab.files.links import linked_in_html, linked_in_markdown
from pcalab.still import STILL
from pcalab.widgets.machinery.scripts import script
from pcalab_instructor import templates_beside
from pcalab_instructor.export import tags
from pcalab_instructor.export.reading.lesson import Lesson, Shown, read_lesson
from pcalab_instructor.export.reading.prose import markdown
from pcalab_instructor.export.recording.exhibit import EXHIBITS, QUESTION

HERE = Path(__file__).parent
WIDGETS = PACKAGE / "widgets"
ASSETS = [WIDGETS / "machinery" / name for name in ("elements.js", "picture.js", "view.css")]
ASSETS += [HERE / "assets" / name for name in ("reels.js", "player.js", "reading.js", "reading.css", "slide.css")]
GLASS_ASSETS = [WIDGETS / "glass" / name for name in ("page.js", "cloud.js", "board.js", "grid.css")]
OUR_MARK = '<meta name="generator" content="pcalab">'
ON_THE_FRONT = "03_decomposition_turn_a_line"


def edition(content: str) -> str:
    """In an address, this keeps a cache from mixing the files of two exports."""
    return hashlib.sha256(content.encode()).hexdigest()[:8]


def assets(paths: list[Path]) -> dict[str, str]:
    """Each page holds these itself, so that a phone need not wait for a second request."""
    joined = {kind: script(*(path for path in paths if path.suffix == f".{kind}")) for kind in ("js", "css")}
    light, dark = (HtmlFormatter(style=name).get_token_style_defs(".highlight") for name in ("xcode", "github-dark"))
    colours = ["@media print, (prefers-color-scheme: light) {", *light, "}"]
    colours += ["@media screen and (prefers-color-scheme: dark) {", *dark, "}"]
    return joined | {"css": "\n".join([joined["css"], *colours])}


def script_for(shown: Shown) -> dict[str, Any]:
    exhibit = shown.exhibit
    controls = [{"name": each.name, "texts": each.texts, "start": each.start} for each in exhibit.controls]
    reels = [f"frames/{shown.name}_{number}.js?{edition(reel)}" for number, reel in enumerate(exhibit.reels)]
    return {"kind": exhibit.kind, "about": exhibit.about, "controls": controls, "index": exhibit.index, "reels": reels}


def one_folder_down(html: Markup) -> Markup:
    """Keep a lesson's links and pictures working on a page in pictures/."""
    return Markup(re.sub(r'(<[^<>]* (?:href|src)=")(?![\w+.-]+:|[/#])', r"\1../", html))


TEMPLATES = templates_beside(__file__)
TEMPLATES.filters["one_folder_down"] = one_folder_down
TEMPLATES.globals |= {"mark": Markup(OUR_MARK), "script_for": script_for}
PARTS: Any = TEMPLATES.get_template("parts.html").module


def body_of(lesson: Lesson) -> Markup:
    waiting = iter(lesson.shown)
    for cell in lesson.book.cells:
        if tags.hides_its_code(cell):
            cell.metadata["transient"] = {"remove_source": True}
        for position, output in enumerate(cell.get("outputs", [])):
            data = output.get("data", {})
            if EXHIBITS in data:
                html = "".join(PARTS.on_a_page(next(waiting), lesson.live) for _ in data[EXHIBITS])
            elif QUESTION in data:
                html = PARTS.question(data[QUESTION], lesson.live)
                if data[QUESTION]["replies"]:
                    cell.metadata["transient"] = {"remove_source": True}
            else:
                continue
            cell.outputs[position] = new_output("display_data", {"text/html": str(html)})
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True)
    exporter.register_filter("markdown2html", markdown)
    body = exporter.from_notebook_node(lesson.book)[0].replace(STILL, "A still picture.")
    return Markup(re.sub(r"<th\b[^>]*>\s*</th>", "<td></td>", body))


def linked_files(books: dict[str, NotebookNode], names: list[str]) -> list[str]:
    """Return the files that the pages link to or embed, in their text or in the output of their code."""
    found = set()
    for cell in (cell for book in books.values() for cell in book.cells):
        if cell.cell_type == "markdown":
            found |= linked_in_markdown([cell.source], names)
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            found |= linked_in_html(data.get("text/html", ""), names)
            found |= linked_in_markdown([data.get("text/markdown", "")], names)
    return sorted(found)


def picture_files(shown: Shown) -> dict[str, bytes]:
    files = {f"pictures/{shown.name}.{suffix}": base64.b64decode(data) for suffix, data in shown.exhibit.files.items()}
    for number, reel in enumerate(shown.exhibit.reels):
        files[f"frames/{shown.name}_{number}.js"] = f"document.currentScript.reel = {json.dumps(reel)};\n".encode()
    return files


def site_of(books: dict[str, NotebookNode], is_live: bool) -> dict[str, bytes]:
    lessons = [read_lesson(stem, book, is_live) for stem, book in books.items()]
    texts = {}
    files = {f"fonts/{path.name}": path.read_bytes() for path in (HERE / "fonts").iterdir()}

    def write(name: str, template: str, **facts: Any) -> None:
        has_glass = "lesson" in facts and any(each.exhibit.kind == "glass" for each in facts["lesson"].shown)
        paths = GLASS_ASSETS + ASSETS if has_glass else ASSETS
        facts |= {"lessons": lessons, "root": "../" * name.count("/"), "assets": assets(paths)}
        texts[name] = TEMPLATES.get_template(template).render(facts)

    for lesson in lessons:
        write(f"{lesson.stem}.html", "lesson.html", lesson=lesson, body=body_of(lesson))
        for shown in lesson.shown:
            files |= picture_files(shown)
            if shown.exhibit.kind in ("picture", "glass"):
                write(f"pictures/{shown.name}.html", "slide.html", lesson=lesson, shown=shown)
    moving = {shown.name: shown for lesson in lessons for shown in lesson.shown if shown.exhibit.kind == "picture"}
    front = moving.get(ON_THE_FRONT) or next(iter(moving.values()), None)
    write("index.html", "front.html", shown=front, is_ours=ON_THE_FRONT in moving)
    write("pictures/index.html", "gallery.html")
    return files | {name: text.encode() for name, text in texts.items()}
