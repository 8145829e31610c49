"""What the glass box and the practice grid share: tables of real text, drawn by the browser."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from markupsafe import Markup

from pcalab.widgets.machinery import scripts
from pcalab.widgets.machinery.shell import Shell, kept_work, work_id

HERE = Path(__file__).parent


def script(*names: str) -> str:
    return scripts.script("elements.js", *(HERE / name for name in ("page.js", *names)))


class GridView(anywidget.AnyWidget):
    """The browser writes the setting, and Python answers with all that is shown."""

    _css = (HERE / "grid.css").read_text(encoding="utf-8")
    setting: Any = traitlets.Dict().tag(sync=True)
    shown: Any = traitlets.Dict().tag(sync=True, to_json=lambda shown, _: json.dumps(shown))  # Text travels fastest.


class Grid(Shell):
    def __init__(self, view: GridView, is_kept: bool = True) -> None:
        self.view, id = view, work_id(type(self).__name__, view.setting)
        if is_kept and (kept := kept_work(id)):
            view.setting = view.setting | kept["setting"]
        super().__init__([view], [(view, "setting")], id, {"setting": (view, "setting")} if is_kept else {})
        view.observe(self.refresh, "setting")
        self.refresh()

    def refresh(self, _: Any = None) -> None:
        self.view.shown = self.answer(self.view.setting)
        self.mark_current()

    def answer(self, setting: dict[str, Any]) -> dict[str, Any]:
        raise NotImplementedError


def tags(name: str, texts: Iterable[str]) -> Markup:
    return Markup().join(Markup("<{0}>{1}</{0}>").format(name, text) for text in texts)


def still_table(title: str, rows: Sequence[str], columns: Sequence[str], cells: Sequence[Sequence[str]]) -> Markup:
    head = [tags("td", [""]) + tags("th", columns)] if any(columns) else []
    body = [tags("th", [row]) + tags("td", line) for row, line in zip(rows, cells, strict=True)]
    return Markup("<b>{}</b><table>{}</table>").format(title, tags("tr", head + body))


def side_by_side(parts: Sequence[Markup]) -> Markup:
    box = Markup('<div style="display: inline-block; vertical-align: top; margin: 0 16px 0 0">{}</div>')
    return Markup().join(map(box.format, parts))
