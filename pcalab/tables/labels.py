"""Columns of text that say something about other cells."""

import numpy as np
import pandas as pd

from pcalab.tables.cells import BELOW_LIMIT, NOT_DETECTED, Grid
from pcalab.tables.choices import Choices
from pcalab.tables.messages import Message, remedy

ROWS_JUDGED = 2000


def read_qualifiers(grid: Grid, choices: Choices, said: list[Message]) -> None:
    """Under Pb qual,Pb the cells <,0.1 mean below a limit of 0.1. With samples in columns, the signs may fill a row."""
    if choices.qualifiers == "labels" or not ("<" in grid.words or "≤" in grid.words):
        return
    for each in [grid, grid.transposed()] if choices.transpose else [grid]:
        signs = each.holds(["<", "≤"]) & ~(each.kinds <= BELOW_LIMIT).any(axis=0)
        beside = {"before": np.zeros_like(signs), "after": np.zeros_like(signs)}
        beside["before"][:, 1:], beside["after"][:, :-1] = signs[:, :-1], signs[:, 1:]
        marked = {side: cells & (each.kinds < NOT_DETECTED) for side, cells in beside.items()}
        if choices.qualifiers:
            each.kinds[marked[choices.qualifiers]] = BELOW_LIMIT
        elif sides := [side for side, cells in marked.items() if cells.any()]:
            readings = [remedy(f"Each sign stands {side} its limit", qualifiers=side) for side in sides]
            as_labels = remedy("They are only labels", qualifiers="labels")
            said.append(Message("qualifiers", *readings, as_labels, signs=int(signs.sum())))


def fill_down(labels: pd.DataFrame, argument: str, answer: bool | None, said: list[Message]) -> pd.DataFrame:
    top = labels.iloc[:ROWS_JUDGED]
    names = [name for name in top if heads_blocks((top[name] != "").to_numpy()) and top[name].nunique() > 2]
    if names and answer is None:
        readings = remedy("It holds for the block", **{argument: True}), remedy("Leave the gaps", **{argument: False})
        said.append(Message("blocks of rows", *readings, names=names))
    if not names or not answer:
        return labels
    said.append(Message("filled down", names=names))
    return labels.assign(**{name: labels[name].where(labels[name] != "").ffill() for name in names})


def heads_blocks(is_filled: np.ndarray) -> bool:
    """Grazed, blank, blank, Fenced, blank, blank"""
    lengths = np.diff(np.flatnonzero(is_filled), append=len(is_filled))
    return len(lengths) > 1 and bool(is_filled[0] and np.mean(lengths > 1) >= 0.5 and np.mean(is_filled) <= 0.5)
