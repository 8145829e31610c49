"""The reading pages, their front page and the pictures for a lecture. None needs Python or another host."""

import base64
import hashlib
import json
from pathlib import Path
from typing import Any
from urllib.parse import quote

from markupsafe import Markup
from pygments.formatters import HtmlFormatter

from pcalab.course.lessons import PACKAGE
from pcalab.widgets.machinery.scripts import script
from pcalab_instructor import templates_beside
from pcalab_instructor.export.reading.lesson import Lesson, Shown

HERE = Path(__file__).parent
WIDGETS = PACKAGE / "widgets"
ASSETS = [WIDGETS / "machinery" / name for name in ("elements.js", "picture.js", "view.css")]
ASSETS += [HERE / "assets" / name for name in ("reels.js", "player.js", "answers.js", "reading.js")]
ASSETS += [HERE / "assets" / name for name in ("reading.css", "slide.css")]
GLASS_ASSETS = [WIDGETS / "glass" / name for name in ("page.js", "cloud.js", "board.js", "grid.css")]
OUR_MARK = '<meta name="generator" content="pcalab">'
ON_THE_FRONT = "03_decomposition_turn_a_line"
CORE = {"01_centering", "02_covariance", "03_decomposition", "04_projection", "05_twws"}


def edition(content: str) -> str:
    """In an address, this keeps a cache from mixing the files of two exports."""
    return hashlib.sha256(content.encode()).hexdigest()[:8]


def assets(paths: list[Path]) -> dict[str, str]:
    """Each page holds these itself. A page in a folder may import no module, and a phone need not wait for one."""
    joined = {kind: script(*(path for path in paths if path.suffix == f".{kind}")) for kind in ("js", "css")}
    light, dark = (HtmlFormatter(style=name).get_token_style_defs(".highlight") for name in ("xcode", "github-dark"))
    colours = ["@media print, (prefers-color-scheme: light) {", *light, "}"]
    colours += ["@media screen and (prefers-color-scheme: dark) {", *dark, "}"]
    return {"js": joined["js"], "css": "\n".join([joined["css"], *colours])}


def script_for(shown: Shown) -> dict[str, Any]:
    exhibit = shown.exhibit
    controls = [{"name": each.name, "texts": each.texts, "start": each.start} for each in exhibit.controls]
    names = [quote(f"frames/{shown.name}_{number}.js") for number in range(len(exhibit.reels))]
    reels = [f"{name}?{edition(reel)}" for name, reel in zip(names, exhibit.reels, strict=True)]
    return {"kind": exhibit.kind, "about": exhibit.about, "controls": controls, "index": exhibit.index, "reels": reels}


TEMPLATES = templates_beside(__file__)
TEMPLATES.globals |= {"mark": Markup(OUR_MARK), "script_for": script_for}


def picture_files(shown: Shown) -> dict[str, bytes]:
    files = {f"pictures/{shown.name}.{suffix}": base64.b64decode(data) for suffix, data in shown.exhibit.files.items()}
    for number, reel in enumerate(shown.exhibit.reels):
        files[f"frames/{shown.name}_{number}.js"] = f"document.currentScript.reel = {json.dumps(reel)};\n".encode()
    return files


def site_of(lessons: list[Lesson], is_live: bool) -> dict[str, bytes]:
    texts = {}
    files = {f"fonts/{path.name}": path.read_bytes() for path in (HERE / "fonts").iterdir()}

    def write(name: str, template: str, **facts: Any) -> None:
        has_glass = "lesson" in facts and any(each.exhibit.kind == "glass" for each in facts["lesson"].shown.values())
        paths = GLASS_ASSETS + ASSETS if has_glass else ASSETS
        facts |= {"lessons": lessons, "root": "../" * name.count("/"), "assets": assets(paths)}
        texts[name] = TEMPLATES.get_template(template).render(facts)

    moving = {}
    for lesson in lessons:
        lesson.live = f"live/notebooks/index.html?path={quote(lesson.stem)}.ipynb" if is_live else ""
        write(f"{lesson.stem}.html", "lesson.html", lesson=lesson)
        for shown in lesson.shown.values():
            files |= picture_files(shown)
            if shown.exhibit.kind == "picture":
                moving[shown.name] = shown
            if shown.exhibit.kind in ("picture", "glass"):
                write(f"pictures/{shown.name}.html", "slide.html", lesson=lesson, shown=shown)
    front = moving.get(ON_THE_FRONT) or next(iter(moving.values()), None)
    has_core = CORE < {lesson.stem for lesson in lessons}
    write("index.html", "front.html", shown=front, is_ours=ON_THE_FRONT in moving, has_core=has_core)
    write("pictures/index.html", "gallery.html")
    return files | {name: text.encode(errors="replace") for name, text in texts.items()}
