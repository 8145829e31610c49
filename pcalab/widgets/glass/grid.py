"""What the glass box and the practice grid share: tables of real text, drawn by the browser."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets
from markupsafe import Markup

from pcalab.still import STILL
from pcalab.widgets.machinery.status import Status

HERE = Path(__file__).parent


def script(*names: str) -> str:
    """Join scripts into the one module that a widget may have."""
    return "\n".join((HERE / name).read_text(encoding="utf-8") for name in ("page.js", *names))


class GridView(anywidget.AnyWidget):
    """The browser writes the setting, and Python answers with all that is shown."""

    _css = (HERE / "grid.css").read_text(encoding="utf-8")
    setting: Any = traitlets.Dict().tag(sync=True)
    shown: Any = traitlets.Dict().tag(sync=True, to_json=lambda shown, _: json.dumps(shown))  # Text travels fastest.


class Grid(ipywidgets.VBox):
    children: tuple[Any, ...]

    def __init__(self, view: GridView) -> None:
        self.view, self.status = view, Status([(view, "setting")])
        super().__init__([self.status, view])
        self.add_class("pcalab-widget")
        view.observe(self.refresh, "setting")
        self.refresh()

    def refresh(self, _: Any = None) -> None:
        self.view.shown = self.answer(self.view.setting)
        self.status.mark_current()

    def answer(self, setting: dict[str, Any]) -> dict[str, Any]:
        raise NotImplementedError

    def still(self) -> Markup:
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Send the tables as plain HTML too, for readers without a kernel."""
        still = {"text/html": Markup("<p><em>{}</em></p>{}").format(STILL, self.still()), "text/plain": STILL}
        return {**super()._repr_mimebundle_(**options), **still}


def tags(name: str, texts: Iterable[str]) -> Markup:
    return Markup().join(Markup("<{0}>{1}</{0}>").format(name, text) for text in texts)


def still_table(title: str, rows: Sequence[str], columns: Sequence[str], cells: Sequence[Sequence[str]]) -> Markup:
    head = [tags("td", [""]) + tags("th", columns)] if any(columns) else []
    body = [tags("th", [row]) + tags("td", line) for row, line in zip(rows, cells, strict=True)]
    return Markup("<b>{}</b><table>{}</table>").format(title, tags("tr", head + body))


def side_by_side(parts: Sequence[Markup]) -> Markup:
    box = Markup('<div style="display: inline-block; vertical-align: top; margin: 0 16px 0 0">{}</div>')
    return Markup().join(map(box.format, parts))
