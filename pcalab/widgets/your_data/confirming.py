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
ABOUT_LABELS = "A label is not used in the PCA, but it can colour the plot. To select several, hold down Ctrl or ⌘."
FRAME = {"border": "1px solid var(--jp-border-color1)", "padding": "2px 6px", "margin": "2px 0"}


class Confirming(ipywidgets.VBox):
    def __init__(self, act: Callable[[Callable[[State], State]], None]) -> None:
        self.question, self.names = ipywidgets.HTML(), menu("Column of names", AUTOMATIC)
        self.labels, self.texts = several(""), {side: ipywidgets.HTML() for side in SIDES}
        self.buttons = {
            side: ipywidgets.Button(description=f"The samples are in {word}", layout={"width": "auto"})
            for side, word in SIDES.items()
        }
        self.names.observe(lambda change: act(partial(state.named, column=change.new)), "value")
        self.labels.observe(lambda change: act(partial(state.labelled, names=change.new)), "value")
        for side, button in self.buttons.items():
            button.on_click(lambda _, side=side: act(partial(state.confirmed, transpose=side)))
        boxes = [ipywidgets.VBox([self.texts[side], self.buttons[side]], layout=FRAME) for side in SIDES]
        super().__init__([self.question, *boxes, self.names, self.labels, ipywidgets.HTML(ABOUT_LABELS)])

    def show(self, now: State, found: Outcome) -> None:
        show_if(self, found.readings)
        if not found.readings:
            return
        reading = now.project.reading
        self.question.value = panes.which_reading(found.readings[False])
        for side, table in found.readings.items():
            self.texts[side].value = panes.reading(SIDES[side], table)
        offer(self.names, name_columns(found.readings[False]), reading.get("row_names", ""))
        chosen = tuple(reading.get("labels", ()))
        variables = found.table.data.columns[:MOST_LISTED] if found.table else []
        offer(self.labels, by_name([*chosen, *variables]), chosen)
        self.labels.description = "Rows to use as labels" if reading.get("transpose") else "Columns to use as labels"


def name_columns(table: Table | TableError) -> dict[str, Any]:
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
