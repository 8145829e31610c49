"""The one shell round every widget. It keeps what was typed, makes the still, and says when Python is behind."""

import gc
import hashlib
import json
import sys
from collections import defaultdict, deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import anywidget
import ipywidgets
import traitlets
from markupsafe import Markup

from pcalab.plots.picture import Picture
from pcalab.still import KEPT, LIVE_WIDGET, STILL
from pcalab.widgets.machinery.scripts import script

KEPT_LIVE = 3  # of each kind. ipywidgets never forgets a widget, and cannot tell that its output was cleared.
LIVE: defaultdict[tuple[str, str], deque[Callable[[], None]]] = defaultdict(deque)
Trait = tuple[Any, str]  # a widget, and the name of one of its traits


def running_cell() -> Mapping[str, Any]:
    """Return the cell's metadata, which JupyterLab sends along with its code."""
    ipython = sys.modules.get("IPython")
    kernel = getattr(ipython and ipython.get_ipython(), "kernel", None)
    return dict((kernel.get_parent() or {}).get("metadata") or {}) if kernel else {}


def work_id(*opening: Any) -> str:
    """Work belongs to a widget as it opened, so that another table does not get this one's."""
    return hashlib.sha256(json.dumps(opening).encode()).hexdigest()[:12]


def kept_work(id: str) -> Any:
    return running_cell().get(KEPT, {}).get(id)


def in_browser(source: Any, trait: str) -> Trait:
    """The browser knows a choice only by its position."""
    return source, "index" if source.has_trait("index") else trait


def reference(source: Any, trait: str) -> tuple[str, str]:
    return source.model_id, trait


class Status(anywidget.AnyWidget):
    """The shell's half in the browser. It compares the inputs with what was drawn, so is right if Python is gone."""

    _esm = script("shell.js")
    _css = script("view.css")
    about: Any = traitlets.Dict().tag(sync=True)
    drawn_for: Any = traitlets.Any(None).tag(sync=True)  # A stage knows for itself whether it is current.
    busy = traitlets.Bool().tag(sync=True)
    retired = traitlets.Bool().tag(sync=True)


class Shell(ipywidgets.VBox):
    """inputs are what the learner changes. The browser copies the traits in keeps to the cell's metadata, under id."""

    children: tuple[Any, ...]

    def __init__(
        self, parts: Sequence[Any], inputs: Sequence[Trait], id: str = "", keeps: Mapping[str, Trait] | None = None
    ) -> None:
        super().__init__()
        self.watched, self.cell = [in_browser(*each) for each in inputs], running_cell().get("cellId", "")
        about = {
            "shell": self.model_id,
            "cell": self.cell,
            "work": id,
            "inputs": [reference(*each) for each in self.watched],
            "keeps": {name: reference(*each) for name, each in (keeps or {}).items()},
        }
        # add_class would send a message, which never arrives if the script is late.
        self.status = Status(about=about, _dom_classes=["pcalab-status"])
        self.status.on_msg(self.send_still)
        self.children = (self.status, *parts)
        self.add_class("pcalab-widget")

    def setting(self) -> list[Any]:
        return [getattr(source, trait) for source, trait in self.watched]

    def mark_current(self) -> None:
        self.status.drawn_for = self.setting()

    def keep_newest(self, kind: str, let_go: Callable[[], None]) -> None:
        """Note how to free this widget's memory, and retire the oldest of its kind in this cell."""

        def retire() -> None:
            self.status.retired = True
            let_go()

        live = LIVE[self.cell, kind]
        live.append(retire)
        if len(live) > KEPT_LIVE:
            live.popleft()()
            gc.collect()  # A figure is full of cycles, which would otherwise wait for a long time.

    def picture_for_still(self) -> Picture | None:
        return None

    def still(self, picture: Markup) -> Markup:
        """Return what is on show as plain HTML, for readers without a kernel."""
        raise NotImplementedError

    def still_output(self) -> tuple[dict[str, Any], dict[str, Any]]:
        picture = self.picture_for_still()
        data, metadata = picture._repr_mimebundle_() if picture else ({"text/plain": STILL}, {})
        still = self.still(data.get("text/html", Markup()))
        return data | {"text/html": Markup("<p><em>{}</em></p>{}").format(STILL, still)}, metadata

    def send_still(self, *_: Any) -> None:
        if not self.status.retired:
            data, metadata = self.still_output()
            self.status.send({"data": data, "metadata": metadata, "setting": self.setting()})

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = ({}, {}) if self.status.retired else self.still_output()
        # anywidget's metadata tells Colab how to show its widgets, and Colab reads only the outermost widget's.
        _, of_anywidget = self.status._repr_mimebundle_() or ({}, {})
        about_widget = of_anywidget.get(LIVE_WIDGET, {}) | {"has_still": bool(data)}
        return super()._repr_mimebundle_(**options) | data, metadata | {LIVE_WIDGET: about_widget}
