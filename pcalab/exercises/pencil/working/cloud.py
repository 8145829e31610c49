"""Where the points, the axes and the shadows lie in the picture beside the working."""

from typing import NamedTuple

import numpy as np

from pcalab.exercises.pencil.working.sheet import Sheet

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
