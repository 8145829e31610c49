"""The glass box: a whole PCA of a small table, in which every number shows where it came from."""

from dataclasses import asdict
from itertools import groupby
from typing import Any

import traitlets
from markupsafe import Markup

from pcalab import datasets
from pcalab.exercises.pencil.working import typed
from pcalab.exercises.pencil.working.layout import cloud_of, stacks_of
from pcalab.exercises.pencil.working.lines import Line
from pcalab.exercises.pencil.working.sheet import STEPS, Entry, Setting, Sheet
from pcalab.exercises.pencil.working.whole import work_out
from pcalab.safeguards.validation import as_matrix, names_of
from pcalab.widgets.glass import grid
from pcalab.widgets.glass.pasting import Paste, pasted

STILL_SUMS = ("new.0.0", "F.0.0", "L.0.0", "C.0.1", "Y.0.0")  # A still writes out the first of these that it has.


def glass_box(
    X: Any = None, *, upto: str = "twws", route: str = "eigen", ddof: int = 1, scale: bool = False
) -> "GlassBox":
    """Open the glass box on the quadrats, or on X. upto names the last step to show."""
    choices: dict[str, tuple[Any, Any]] = {"upto": (upto, STEPS), "ddof": (ddof, (1, 0))}
    choices["route"] = (route, ("eigen", "twws") if upto == "twws" else ("eigen",))
    for name, (value, allowed) in choices.items():
        if value not in allowed:
            raise ValueError(f"Here {name} must be {' or '.join(map(repr, allowed))}, not {value!r}.")
    table = datasets.quadrats() if X is None else as_matrix(X)
    n, p = table.shape
    if n not in typed.SAMPLES or p not in typed.VARIABLES:
        raise ValueError(f"{typed.SIZES}, and this table has {n} of {p}. Pass a part, such as np.array(X)[:8, :4].")
    names = ("Daisies", "Clover") if X is None else names_of(X).variables or typed.default_names(p)
    cells = [[typed.cell_for(value) for value in row] for row in table]
    return GlassBox(Setting(cells, list(map(str, names)), int(ddof), bool(scale), route, upto))


class GlassView(grid.GridView):
    _esm = grid.script("cloud.js", "board.js", "glass_controls.js", "glass_table.js", "glass.js")
    first: Any = traitlets.Dict().tag(sync=True)
    opens_at = traitlets.Unicode().tag(sync=True)  # a number to choose and scroll to
    limits: Any = traitlets.Dict().tag(sync=True)


class GlassBox(grid.Grid):
    def __init__(self, setting: Setting, opens_at: str = "") -> None:
        self.edit = setting.edit
        self.latest: dict[str, str] = {}  # each number's text, when the table was last complete
        self.before_edit = self.latest
        limits = {
            "samples": [typed.SAMPLES[0], typed.SAMPLES[-1]],
            "variables": [typed.VARIABLES[0], typed.VARIABLES[-1]],
            "names": typed.default_names(typed.VARIABLES[-1]),
        }
        super().__init__(
            GlassView(setting=asdict(setting), first=asdict(setting), limits=limits, opens_at=opens_at),
            is_kept=not opens_at,
        )
        self.view.on_msg(self.paste)

    def answer(self, setting: dict[str, Any]) -> dict[str, Any]:
        sheet = work_out(Setting(**setting))
        texts = {id: entry.number.text for id, entry in sheet.entries.items()}
        if setting["edit"] != self.edit:
            self.edit, self.before_edit = setting["edit"], self.latest
        self.latest = texts or self.latest
        changed = [id for id, text in texts.items() if self.before_edit.get(id, text) != text]
        return board_of(sheet) | {"changed": changed}

    def paste(self, _: Any, message: dict[str, Any], __: Any = None) -> None:
        setting = self.view.setting
        taken = pasted(setting["cells"], setting["names"], Paste(**message))
        if taken.cells:
            self.view.setting = setting | {"cells": taken.cells, "names": taken.names, "edit": setting["edit"] + 1}
        shown = self.answer(self.view.setting)
        offers = [(meaning, message | {"answers": answers}) for meaning, answers in taken.offers]
        self.view.shown = shown | {"remarks": taken.remarks + shown["remarks"], "offers": offers}

    def still(self, picture: Markup) -> Markup:
        sheet = work_out(Setting(**self.view.setting))
        texts = {id: entry.number.text for id, entry in sheet.entries.items()}
        stacks = [
            Markup().join(
                grid.still_table(title, rows, columns, [[texts.get(id, "") for id in row] for row in ids])
                for title, rows, columns, ids in stack
            )
            for stack in stacks_of(sheet)
        ]
        examples = [sheet.entries[id] for id in STILL_SUMS if id in sheet.entries][:1]
        sentences = [*sheet.remarks, *(f"{entry.about} {entry.lines[-1]}" for entry in examples)]
        divisor = f"Divisor: {'n − 1' if sheet.setting.ddof else 'n'}."
        return grid.tags("p", [divisor]) + grid.side_by_side(stacks) + grid.tags("p", sentences)


def board_of(sheet: Sheet) -> dict[str, Any]:
    cloud = cloud_of(sheet)
    return {
        "stacks": [[table._asdict() for table in stack] for stack in stacks_of(sheet)],
        "entries": {id: for_browser(entry) for id, entry in sheet.entries.items()},
        "slips": sheet.slips,
        "remarks": sheet.remarks,
        "rounds": sheet.rounds,
        "place": f"{sheet.axis}.{sheet.round}",
        "cloud": cloud and cloud._asdict(),
    }


def for_browser(entry: Entry) -> dict[str, Any]:
    return {
        "text": entry.number.text,
        "symbol": entry.symbol,
        "about": entry.about,
        "lines": [joined(line) for line in entry.lines],
        "sources": sorted({id for line in entry.lines for id in line.sources}),
    }


def joined(line: Line) -> list[Any]:
    """Run the plain text between links together, which halves what is sent."""
    tokens: list[Any] = []
    for is_text, run in groupby(line.tokens, key=lambda token: isinstance(token, str)):
        parts: list[Any] = list(run)
        tokens += ["".join(parts)] if is_text else map(list, parts)
    return tokens
