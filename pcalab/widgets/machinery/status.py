"""Keeps a widget from showing old numbers as current, and from piling up in memory when its cell is run again."""

import gc
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

STYLE = Path(__file__).with_name("view.css").read_text(encoding="utf-8")
KEPT_LIVE = 3  # of each kind. ipywidgets never forgets a widget, and cannot tell that its output was cleared.
LIVE: defaultdict[str, deque[Callable[[], None]]] = defaultdict(deque)


class Status(anywidget.AnyWidget):
    """A notice. The browser compares the controls with what was last drawn, so it is right even if Python is gone."""

    _esm = Path(__file__).with_name("status.js").read_text(encoding="utf-8")
    _css = STYLE
    own_id = traitlets.Unicode().tag(sync=True)
    inputs: Any = traitlets.List().tag(sync=True)
    players: Any = traitlets.List().tag(sync=True)
    drawn_for: Any = traitlets.List().tag(sync=True)
    busy = traitlets.Bool().tag(sync=True)
    retired = traitlets.Bool().tag(sync=True)

    def __init__(self, inputs: Sequence[tuple[Any, str]], players: Sequence[Any] = ()) -> None:
        # The browser knows a choice only by its position.
        self.watched = [(source, "index" if hasattr(source, "index") else trait) for source, trait in inputs]
        super().__init__(inputs=[(source.model_id, trait) for source, trait in self.watched])
        self.players = [(player.model_id, player.value) for player in players]
        self.own_id = self.model_id
        self.add_class("pcalab-status")

    def mark_current(self) -> None:
        self.drawn_for = [getattr(source, trait) for source, trait in self.watched]


def keep_newest(kind: str, retire: Callable[[], None]) -> None:
    """Note how to retire a new widget, and retire the oldest of its kind."""
    LIVE[kind].append(retire)
    if len(LIVE[kind]) > KEPT_LIVE:
        LIVE[kind].popleft()()
        gc.collect()  # A figure is full of cycles, which would otherwise wait for a long time.
