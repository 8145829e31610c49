"""The step in which the learner sees both readings of a file, and says which one has the samples."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets

from pcalab.tables import Table, TableError
from pcalab.widgets.machinery.controls import menu
from pcalab.widgets.your_data import panes, state
from pcalab.widgets.your_data.outcome import Outcome
from pcalab.widgets.your_data.panel import AUTOMATIC, MOST_LISTED, by_name, offer, several, show_if
from pcalab.widgets.your_data.state import State

SIDES = {False: "rows", True: "columns"}  # by the reader's argument `transpose`
FRAME = {"border": "1px solid var(--jp-border-color1)", "padding": "4px 8px", "margin": "4px 0"}


class Confirming(ipywidgets.VBox):
    def __init__(self, act: Callable[[Callable[[State], State]], None]) -> None:
        self.question, self.names = ipywidgets.HTML(), menu("Column of names", AUTOMATIC)
        self.texts = {side: ipywidgets.HTML() for side in SIDES}
        self.labels = {side: several("Use as labels (Ctrl-click or ⌘-click for several)", rows=3) for side in SIDES}
        self.buttons: dict[bool, Any] = {}
        self.names.observe(lambda change: act(partial(state.named, column=change.new)), "value")
        cards = []
        for side, word in SIDES.items():
            button = ipywidgets.Button(description=f"The samples are in {word}", layout={"width": "auto"})
            button.on_click(lambda _, side=side: act(partial(state.confirmed, transpose=side)))
            self.labels[side].observe(
                lambda change, side=side: act(partial(state.labelled, transpose=side, names=change.new)), "value"
            )
            self.buttons[side] = button
            cards.append(ipywidgets.VBox([self.texts[side], self.labels[side], button], layout=FRAME))
        super().__init__([self.question, *cards, self.names])

    def show(self, now: State, found: Outcome) -> None:
        show_if(self, found.readings)
        self.question.value = panes.which_reading(found.readings[False]) if found.readings else ""
        for side, word in SIDES.items():
            table, chosen = found.readings.get(side), state.reading_for(now, side).get("labels", [])
            self.texts[side].value = panes.reading(word, table) if table else ""
            columns = [*chosen, *table.data.columns[:MOST_LISTED]] if isinstance(table, Table) else chosen
            offer(self.labels[side], by_name(columns), tuple(chosen))
            show_if(self.labels[side], columns)
        offer(self.names, name_columns(found.readings.get(False)), now.project.reading.get("row_names", ""))


def name_columns(table: Table | TableError | None) -> dict[str, Any]:
    """Return the values of `row_names` to offer. table has the samples in rows, so its columns are the file's."""
    options: dict[str, Any] = AUTOMATIC | {"(none: use numbers)": False}
    if not isinstance(table, Table):
        return options
    headings = [*table.labels, *table.data.columns[:MOST_LISTED]]
    if not table.origin.decided["header"]:
        width = len(headings) + bool(table.origin.decided["row_names"])
        return options | {f"column {number}": number for number in range(1, width + 1)}
    chosen = table.origin.chosen.get("row_names")
    return by_name([chosen, *headings] if isinstance(chosen, str) else headings, options)
