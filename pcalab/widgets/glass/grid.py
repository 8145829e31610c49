"""What the glass box and the practice grid share: tables of real text, drawn by the browser."""

import html
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

from pcalab.still import STILL
from pcalab.widgets.machinery.status import Status

HERE = Path(__file__).parent


def script(*names: str) -> str:
    """Join scripts into the one module that a widget may have."""
    return "\n".join((HERE / name).read_text(encoding="utf-8") for name in ("page.js", *names))


class View(anywidget.AnyWidget):
    """The browser writes the setting, and Python answers with all that is shown."""

    _css = (HERE / "grid.css").read_text(encoding="utf-8")
    setting: Any = traitlets.Dict().tag(sync=True)
    shown: Any = traitlets.Dict().tag(sync=True, to_json=lambda shown, _: json.dumps(shown))  # Text travels fastest.


class Desk(ipywidgets.VBox):
    children: tuple[Any, ...]

    def __init__(self, view: View) -> None:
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

    def still(self) -> str:
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Send the tables as plain HTML too, for readers without a kernel."""
        still = {"text/html": f"<p><em>{STILL}</em></p>{self.still()}", "text/plain": STILL}
        return {**super()._repr_mimebundle_(**options), **still}


def still_table(title: str, rows: Sequence[str], columns: Sequence[str], cells: Sequence[Sequence[str]]) -> str:
    def tags(name: str, texts: Sequence[str]) -> str:
        return "".join(f"<{name}>{html.escape(text)}</{name}>" for text in texts)

    head = f"<tr><td></td>{tags('th', columns)}</tr>" if any(columns) else ""
    body = "".join(f"<tr>{tags('th', [row])}{tags('td', line)}</tr>" for row, line in zip(rows, cells, strict=True))
    return f"<b>{html.escape(title)}</b><table>{head}{body}</table>"


def side_by_side(parts: Sequence[str]) -> str:
    style = "display: inline-block; vertical-align: top; margin: 0 16px 0 0"
    return "".join(f'<div style="{style}">{part}</div>' for part in parts)
