"""Record a glass box: a few telling tables, with every switch and round."""

from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any

from pcalab.exercises.pencil.working import typed
from pcalab.exercises.pencil.working.sheet import Setting
from pcalab.exercises.pencil.working.whole import work_out
from pcalab.widgets.glass import GlassBox, board_of
from pcalab_instructor.export.recording.exhibit import Control, Exhibit, filmed

MOST_ROUNDS = 60  # Of a longer search, a page has these and the last.
LAST = 10**6
NOTE = "On this page you cannot type in the table. The menu “Table” has the changes to try."
ROUNDS_NOTE = "The slider “Round” takes the place of the buttons ▸ and Finish."


def presets(setting: Setting) -> dict[str, Any]:
    rows = tuple(map(tuple, setting.cells))
    raised = tuple((typed.cell_for((typed.number_in(first) or 0) + 10), *others) for first, *others in rows)
    return {
        "as given": rows,
        f"first number changed to {raised[0][0]}": (raised[0], *rows[1:]),
        "10 added to the first column": raised,
        "second column all the same": tuple((row[0], rows[0][1], *row[2:]) for row in rows),
        "two rows only": rows[:2],
    }


def choice(kind: Any, name: str, label: str, options: dict[str, Any], start: Any) -> Control:
    values = list(options.values())
    return Control(kind, name, label, list(options), values.index(start), values)


def record_glass(box: GlassBox, still: str) -> Exhibit:
    setting = Setting(**box.view.setting)
    tables = presets(setting)

    @cache
    def board(**changes: Any) -> dict[str, Any]:
        return board_of(work_out(replace(setting, **changes)))

    def frame_for(axis: int = 0, round: int = 1, **changes: Any) -> dict[str, Any]:
        if not (rounds := board(**changes)["rounds"]):
            return board(**changes)
        axis = min(axis, len(rounds) - 1)
        return board(**changes, axis=axis, round=min(round, rounds[axis]))

    controls = [choice("menu", "cells", "Table", tables, tables["as given"])]
    note = f"{NOTE} {ROUNDS_NOTE}" if setting.route == "twws" else NOTE
    if setting.reaches("covariance"):
        controls.append(choice("buttons", "ddof", "Divisor", {"n − 1": 1, "n": 0}, setting.ddof))
        controls.append(choice("switch", "scale", "Standardize", {"off": False, "on": True}, setting.scale))
    if setting.reaches("twws"):
        variants = product(tables.values(), (False, True))
        searches = [board(cells=cells, scale=scale, route="twws")["rounds"] for cells, scale in variants]
        longest = min(MOST_ROUNDS, max(count for counts in [[1], *searches] for count in counts))
        rounds = {str(number): number for number in range(1, longest + 1)} | {"last": LAST}
        controls.append(choice("buttons", "route", "Route", {"Eigen": "eigen", "TWWS": "twws"}, setting.route))
        controls.append(choice("buttons", "axis", "Axis", {f"PC{a + 1}": a for a in range(len(setting.names))}, 0))
        controls.append(choice("slider", "round", "Round", rounds, 1))
    return filmed(Exhibit("glass", still, controls=controls, note=note), frame_for)
