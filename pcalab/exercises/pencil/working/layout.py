"""Where the working stands: its tables, whose shapes do not depend on the numbers, and the picture beside them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pcalab.exercises.pencil.working.sheet import Sheet


class Table(NamedTuple):
    title: str
    rows: Sequence[str]
    columns: Sequence[str]
    ids: list[list[str]]


def table(key: str, title: str, rows: Sequence[str], columns: Sequence[str]) -> Table:
    return Table(title, rows, columns, [[f"{key}.{i}.{j}" for j in range(len(columns))] for i in range(len(rows))])


def stacks_of(sheet: Sheet) -> list[list[Table]]:
    """Return the tables in reading order. Those in one stack stand one above another."""
    setting = sheet.setting
    names, samples = setting.names, [str(i + 1) for i in range(len(setting.cells))]
    axes = [f"PC{a + 1}" for a in range(len(names))]
    stacks = [
        [table("X", "X, the data", samples, names), table("mean", "", ["mean"], [""] * len(names))],
        [table("Y", "Y, centered", samples, names)],
    ]
    if not setting.reaches("covariance"):
        return stacks
    if setting.scale:
        stacks[1].append(table("d", "", ["s.d."], [""] * len(names)))
        stacks.append([table("Z", "Z, standardized", samples, names)])
    if setting.route == "twws":
        stacks[-1].append(table("u", "", ["u"], [""] * len(names)))
        stacks.append(round_tables(sheet, samples, axes))
    else:
        title = "C, correlations" if setting.scale else "C, covariances"
        stacks.append([table("C", title, names, names), table("total", "", ["trace"], [""])])
    if not setting.reaches("decomposition"):
        return stacks
    stacks.append([table("L", "L, eigenvalues", ["λ"], axes), table("U", "U, eigenvectors", names, axes)])
    stacks.append([table("share", "Shares", ["%"], axes)])
    if setting.route == "twws":
        stacks[-1].append(table("total", "", ["total"], [""]))
    if setting.reaches("projection"):
        stacks.append([table("F", "F, scores", samples, axes)])
    return stacks


def round_tables(sheet: Sheet, samples: list[str], axes: list[str]) -> list[Table]:
    earlier = axes[: sheet.axis]
    columns = [("t", "t", 0), ("z", "z", 0), *((f"t of {axis}", "found", a) for a, axis in enumerate(earlier))]
    columns += [("rest", "rest", 0)] if earlier else []
    columns += [("new t", "new", 0)]
    ids = [[f"{key}.{i}.{j}" for _, key, j in columns] for i in range(len(samples))]
    scores = Table(f"Round {sheet.round} for PC{sheet.axis + 1}", samples, [head for head, _, _ in columns], ids)
    if not earlier:
        return [scores, Table("", ["s"], [""] * 3, [["", "s.0.0", ""]])]
    below = ["", "", *(f"overlap.0.{a}" for a in range(len(earlier))), "s.0.0", ""]
    return [scores, Table("", [""], ["", "", *["overlap"] * len(earlier), "s", ""], [below])]


Point = list[float]


class Cloud(NamedTuple):
    labels: list[str]
    points: list[Point]
    center: Point
    axes: list[Point]  # directions from the center
    shadows: list[list[Point]]  # for each axis, of each point
    ratio: float  # how many units up are as long as one unit across
    caption: str
    can_drag: bool


def cloud_of(sheet: Sheet) -> Cloud | None:
    if "X" not in sheet.tables:
        return None
    X, mean, names = sheet.tables["X"], sheet.tables["mean"], sheet.setting.names
    n, p = X.shape
    U, F = sheet.tables.get("U", np.empty((p, 0))), sheet.tables.get("F", np.empty((n, 0)))
    if p > 2 and F.shape[1] >= 2 and sheet.setting.route == "eigen":
        shadows = [np.outer(F[:, a], np.eye(2)[a]).tolist() for a in range(2)]
        caption = "The cloud, turned to face PC1 and PC2."
        return Cloud(["PC1", "PC2"], F[:, :2].tolist(), [0, 0], np.eye(2).tolist(), shadows, 1, caption, False)
    units = sheet.tables.get("d", np.ones(p))
    directions = (U.T * units)[:, :2]
    shadows = [(mean[:2] + np.outer(F[:, a], directions[a])).tolist() for a in range(F.shape[1])]
    captions = ["The first two variables only."] if p > 2 else []
    captions += ["One s.d. is equally long both ways."] if "d" in sheet.tables else []
    caption = " ".join(captions)
    ratio = float(units[1] / units[0])
    return Cloud(
        list(names[:2]), X[:, :2].tolist(), mean[:2].tolist(), directions.tolist(), shadows, ratio, caption, p == 2
    )
