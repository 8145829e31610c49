"""Account for every cell of a variable that is not a plain number."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pcalab.tables import cells as kinds
from pcalab.tables.cells import Grid, Positions, take
from pcalab.tables.choices import Choices
from pcalab.tables.messages import MOST_LISTED, Cell, Message, Some, listing, remedy
from pcalab.tables.table import Table

NOTES = {
    kinds.FORMATTED: "formatted",
    kinds.OTHER_MARK: "other mark",
    kinds.FLAGGED: "flagged",
    kinds.PLUS_MINUS: "plus minus",
    kinds.ABOVE_LIMIT: "above limit",
    kinds.BELOW_LIMIT: "below limit",
    kinds.INFINITE: "infinite",
    kinds.MISSING: "missing",
}
MOST_QUESTIONS_ABOUT_TEXT = 4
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
            said.append(ask_if_detected(block, X, i, j))
        elif kind == kinds.TEXT:
            said += ask_about_text(block, i, j, said)
        else:
            texts = sorted(set(block.texts(i, j)))
            as_gaps = [remedy("To make them gaps", missing=texts)] if kind == kinds.ABOVE_LIMIT else []
            said.append(Message(NOTES[kind], *as_gaps, cells=block.cells(i, j), texts=texts))
        if kind == kinds.FORMATTED:
            said += ask_about_percentages(block, X, i, j)
    return limits, typed


def ask_if_detected(block: Block, X: np.ndarray, i: Positions, j: Positions) -> Message:
    """7.48, n.d., 7.32"""
    spellings, names = sorted(set(block.texts(i, j))), block.headings[np.unique(j)].tolist()
    as_gaps, as_low = dict.fromkeys(spellings, "NA"), dict.fromkeys(spellings, "<LOD")
    readings = [remedy("Not measured, so a gap", missing=spellings), remedy("Below a detection limit", codes=as_low)]
    # A variable that stays far from zero, such as pH, cannot be too low to detect.
    part = X[:, np.unique(j)]
    lowest, highest = np.fmin.reduce(part, axis=0), np.fmax.reduce(part, axis=0)
    is_far_from_zero = (lowest < 0) | (lowest > highest / 2)
    if is_far_from_zero.any() and not is_far_from_zero.all():
        codes = {name: as_gaps if is_far else as_low for name, is_far in zip(names, is_far_from_zero, strict=True)}
        far = listing([name for name in names if codes[name] is as_gaps])
        readings.insert(1, remedy(f"A gap in {far}, and below a limit elsewhere", codes=codes))
    cells = block.cells(i, j, MOST_CELLS_IN_A_QUESTION)
    return Message("not detected", *readings, code=spellings[0], names=names, cells=cells)


def ask_about_text(block: Block, i: Positions, j: Positions, said: list[Message]) -> list[Message]:
    """6.5, trace, 7.l. Each text gets a question of its own, unless there are many."""
    if any(message.kind in ("cover codes", "exponents") for message in said):  # Its answer may settle these too.
        return []
    texts = block.texts(i, j)
    spellings = sorted(set(texts))[:MOST_CELLS_IN_A_QUESTION]
    groups = [[text] for text in spellings] if len(spellings) <= MOST_QUESTIONS_ABOUT_TEXT else [spellings]
    questions = []
    for group in groups:
        is_meant = pd.Index(texts, dtype=object).isin(group)
        names = block.headings[np.unique(j[is_meant])].tolist()
        readings = (
            remedy("It means below a detection limit", codes=dict.fromkeys(group, "<LOD")),
            remedy("It means zero", codes=dict.fromkeys(group, 0)),
            remedy("The column is a label", labels=names),
            remedy("It marks a gap", missing=group),
        )
        cells = block.cells(i[is_meant], j[is_meant], MOST_CELLS_IN_A_QUESTION)
        questions.append(Message("text", *readings, texts=group, names=names, cells=cells))
    return questions


def ask_about_percentages(block: Block, X: np.ndarray, i: Positions, j: Positions) -> list[Message]:
    """0.45, 15%, 1.2. Excel stores its own 45% as 0.45, so small plain numbers may be fractions."""
    is_percent = np.array([text.endswith("%") for text in block.texts(i, j)], bool)
    i, j = i[is_percent], j[is_percent]
    fractions, percents = {}, {}
    for column in np.unique(j):
        rows, name = i[j == column], block.headings[column]
        others = np.abs(np.delete(X[:, column], rows))
        others, typed = others[others > 0], np.abs(X[rows, column]).max()
        if len(others) and typed and (np.median(others) <= 1 or typed > 3 * others.max()):
            percents[name] = dict(zip(block.texts(rows, j[j == column]), X[rows, column].tolist(), strict=True))
            fractions[name] = {text: value / 100 for text, value in percents[name].items()}
    if not percents:
        return []
    is_asked = block.headings[j].isin(percents)
    cells = block.cells(i[is_asked], j[is_asked], MOST_CELLS_IN_A_QUESTION)
    readings = remedy("The others are fractions", codes=fractions), remedy("All are percentages", codes=percents)
    return [Message("percent", *readings, code=cells.first[0].text, names=list(percents), cells=cells)]


def spelled(number: float) -> str:
    return f"{number:.12g}"


def cells_of(table: Table, is_concerned: np.ndarray) -> Some:
    j, i = np.nonzero(is_concerned.T)
    data, values = table.data, table.data.to_numpy()
    first = zip(i[:MOST_CELLS_IN_A_QUESTION], j, strict=False)
    return Some([Cell(data.index[a], data.columns[b], spelled(values[a, b])) for a, b in first], len(i))


def fill_limits_from(stated: dict[str, float], limits: dict[Place, float]) -> None:
    """A row of detection limits says how low <LOD is."""
    limits.update({place: stated[place[1]] for place, limit in limits.items() if np.isnan(limit)})
