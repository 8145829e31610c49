"""Account for every cell of a variable that is not a plain number."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pcalab.tables import cells as kinds
from pcalab.tables.cells import Grid, Positions, take
from pcalab.tables.choices import Choices
from pcalab.tables.messages import MOST_LISTED, Cell, Message, Remedy, Some, remedy

NOTES = {
    kinds.FORMATTED: "formatted",
    kinds.OTHER_MARK: "other mark",
    kinds.FLAGGED: "flagged",
    kinds.PLUS_MINUS: "plus minus",
    kinds.ABOVE_LIMIT: "above limit",
    kinds.BELOW_LIMIT: "below limit",
    kinds.TEXT: "text",
    kinds.INFINITE: "infinite",
    kinds.MISSING: "missing",
}
TRACE = re.compile(r"tr\.?|traces?|spur(en)?", re.IGNORECASE)
MOST_CELLS_IN_A_QUESTION = 500
ROWS_AS_TYPED = 20
Place = tuple[str, str]


@dataclass(frozen=True)
class Block:
    """The grid's samples and variables, with their names."""

    grid: Grid
    rows: Positions
    columns: Positions
    index: pd.Index
    headings: pd.Index

    def cells(self, i: Positions, j: Positions, most: int = MOST_LISTED) -> Some:
        places = zip(i[:most], j[:most], strict=True)
        first = [
            Cell(self.index[a], self.headings[b], self.grid.cell(self.rows[a], self.columns[b])) for a, b in places
        ]
        return Some(first, len(i))

    def texts(self, i: Positions, j: Positions) -> NDArray[np.object_]:
        return self.grid.words[self.grid.codes[self.rows[i], self.columns[j]]]


def settle_gaps(
    block: Block, X: NDArray[np.float64], choices: Choices, said: list[Message]
) -> tuple[dict[Place, float], dict[Place, str]]:
    """Put NaN or zero in X, which holds the block. Return the detection limits, and the first odd cells as typed."""
    found = take(block.grid.kinds, block.rows, block.columns)
    j_odd, i_odd = np.divmod(np.flatnonzero(found.T != kinds.NUMBER), len(block.rows))
    odd = found[i_odd, j_odd]
    is_near_the_top = (i_odd < ROWS_AS_TYPED) & (odd != kinds.BLANK)
    typed = {cell[:2]: cell.text for cell in block.cells(i_odd[is_near_the_top], j_odd[is_near_the_top], 2000).first}
    places = {kind: (i_odd[odd == kind], j_odd[odd == kind]) for kind in np.unique(odd).tolist()}
    limits: dict[Place, float] = {}
    for kind, (i, j) in places.items():
        if kind in (kinds.NOT_DETECTED, kinds.BELOW_LIMIT):
            names = zip(block.index[i].tolist(), block.headings[j].tolist(), strict=True)
            limits |= dict(zip(names, X[i, j].tolist(), strict=True))
        if kind >= kinds.NOT_DETECTED:
            X[i, j] = 0 if kind == kinds.BLANK and choices.blanks == "zero" else np.nan
    for kind, (i, j) in places.items():
        if kind == kinds.BLANK:
            first = {"row": block.index[i[0]], "column": block.headings[j[0]]}
            said.append(Message("zero blanks" if choices.blanks == "zero" else "blanks", cells=len(i), **first))
        elif kind == kinds.NOT_DETECTED:
            said += ask_if_detected(block, X, i, j, "not detected", set(block.texts(i, j)))
        else:
            texts = sorted(set(block.texts(i, j)))
            as_gaps = [remedy("To make them gaps", missing=texts)] if kind == kinds.ABOVE_LIMIT else []
            said.append(Message(NOTES[kind], *as_gaps, cells=block.cells(i, j), texts=texts))
        if kind == kinds.TEXT:
            said += ask_if_detected(block, X, i, j, "trace", set(filter(TRACE.fullmatch, texts)))
        if kind == kinds.FORMATTED:
            said += ask_about_percentages(block, X, i, j)
    return limits, typed


def coded(meanings: dict[str, Any], columns: Collection[str], is_everywhere: bool) -> dict[str, Any]:
    """Return the arguments that give codes their meanings in these columns."""
    if not is_everywhere:
        return {"codes": dict.fromkeys(columns, meanings)}
    return {"missing": list(meanings)} if set(meanings.values()) == {"NA"} else {"codes": meanings}


def ask_if_detected(
    block: Block, X: np.ndarray, i: Positions, j: Positions, kind: str, codes: set[str]
) -> list[Message]:
    """Columns that come near zero are asked about apart from those, such as pH, in which nothing can be too low."""
    if not codes:
        return []
    is_code = np.isin(block.texts(i, j), list(codes))
    i, j, questions = i[is_code], j[is_code], []
    lowest, highest = np.fmin.reduce(X, axis=0), np.fmax.reduce(X, axis=0)
    is_near_zero = ~((lowest < 0) | (lowest > highest / 2))[j]
    for part in (is_near_zero, ~is_near_zero):
        if part.any():
            names, spellings = block.headings[np.unique(j[part])].tolist(), sorted(set(block.texts(i[part], j[part])))
            readings = [
                Remedy(meaning, coded(dict.fromkeys(spellings, cell), names, part.all()))
                for meaning, cell in (("Not measured, so a gap", "NA"), ("Below a detection limit", "<LOD"))
            ]
            cells = block.cells(i[part], j[part], MOST_CELLS_IN_A_QUESTION)
            in_order = readings if kind == "not detected" else readings[::-1]
            questions.append(Message(kind, *in_order, code=spellings[0], names=names, cells=cells))
    return questions


def ask_about_percentages(block: Block, X: np.ndarray, i: Positions, j: Positions) -> list[Message]:
    """0.12, 15%, 0.3"""
    is_percent = np.array([text.endswith("%") for text in block.texts(i, j)], bool)
    questions = []
    for column in np.unique(j[is_percent]):
        rows = i[is_percent & (j == column)]
        others = np.abs(np.delete(X[:, column], rows))
        others = others[others > 0]
        if len(others) > len(rows) and others.max() <= 1 < X[rows, column].max():
            name, same = block.headings[column], np.full_like(rows, column)
            percents = dict(zip(block.texts(rows, same), X[rows, column].tolist(), strict=True))
            fractions = {text: value / 100 for text, value in percents.items()}
            readings = (
                remedy("It is a fraction too", codes={name: fractions}),
                remedy("All are percentages", codes={name: percents}),
            )
            cells = block.cells(rows, same, MOST_CELLS_IN_A_QUESTION)
            questions.append(Message("percent", *readings, code=next(iter(percents)), names=[name], cells=cells))
    return questions


def fill_limits_from(stated: dict[str, float], limits: dict[Place, float]) -> None:
    """A row of detection limits says how low <LOD is."""
    limits.update({place: stated[place[1]] for place, limit in limits.items() if np.isnan(limit)})
