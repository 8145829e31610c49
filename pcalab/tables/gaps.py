"""Account for every cell of a variable that is not a plain number."""

import numpy as np
import pandas as pd

from pcalab.files.numbers import read_decimal
from pcalab.tables.cells import ABOVE_LIMIT, BELOW_LIMIT, BLANK, FLAGGED, FORMATTED, MISSING, NOT_DETECTED, TEXT, Grid
from pcalab.tables.choices import Choices
from pcalab.tables.messages import Cell, Message, Remedy, Some, listing, remedy
from pcalab.tables.vocabulary import UNIT, WITH_A_UNIT

NOTES = {FORMATTED: "formatted", ABOVE_LIMIT: "above limit", BELOW_LIMIT: "below limit", MISSING: "missing"}
MOST_QUESTIONS_ABOUT_TEXT = 4
MOST_CELLS_NAMED = 500
ROWS_AS_TYPED = 20
Place = tuple[str, str]


def settle_gaps(
    grid: Grid, data: pd.DataFrame, stated: dict[str, float], decimal: str, choices: Choices, said: list[Message]
) -> tuple[dict[Place, float], dict[Place, str]]:
    """Put NaN or zero in `data`, a view of the grid. Return the detection limits, and the first odd cells as typed."""
    if not grid.kinds.any():
        return {}, {}
    kinds, top = grid.kinds, grid.kinds[:ROWS_AS_TYPED]
    kinds[kinds == FLAGGED] = FORMATTED
    typed = {cell[:2]: cell.text for cell in cells_of(data, (top > 0) & (top != BLANK), grid).first}
    for kind in range(FORMATTED, TEXT + 1):
        if not (is_kind := kinds == kind).any():
            continue
        cells = cells_of(data, is_kind, grid)
        if kind == BLANK:
            said.append(Message("blanks", cells=cells.total, reading=choices.blanks, first=cells.first[0]))
        elif kind == NOT_DETECTED:
            said.append(ask_if_detected(grid, data, is_kind))
        elif kind == TEXT:
            said += ask_about_text(grid, data, decimal, said)
        else:
            texts = spellings_of(grid, is_kind)
            as_gaps = [remedy("To make them gaps", missing=texts)] if kind == ABOVE_LIMIT else []
            said.append(Message(NOTES[kind], *as_gaps, cells=cells, texts=texts))
            said += ask_about_percentages(grid, data, texts) if kind == FORMATTED else []
    limits = limits_of(data, (kinds == NOT_DETECTED) | (kinds == BELOW_LIMIT))
    limits |= {place: stated[place[1]] for place, limit in limits.items() if stated and np.isnan(limit)}
    grid.numbers[kinds >= NOT_DETECTED] = np.nan
    if choices.blanks == "zero":
        grid.numbers[kinds == BLANK] = 0
    return limits, typed


def ask_if_detected(grid: Grid, data: pd.DataFrame, is_meant: np.ndarray) -> Message:
    """7.48, n.d., 7.32"""
    spellings, part = spellings_of(grid, is_meant), data.loc[:, is_meant.any(axis=0)]
    as_gaps, as_low = dict.fromkeys(spellings, "NA"), dict.fromkeys(spellings, "<LOD")
    readings = [remedy("Not measured, so a gap", missing=spellings), remedy("Below a detection limit", codes=as_low)]
    # A variable that stays far from zero, such as pH, cannot be too low to detect.
    names, far = part.columns.tolist(), part.columns[(part.min() < 0) | (part.min() > part.max() / 2)].tolist()
    if 0 < len(far) < len(names):
        codes = dict.fromkeys(names, as_low) | dict.fromkeys(far, as_gaps)
        readings.insert(1, remedy(f"A gap in {listing(far)}, and below a limit elsewhere", codes=codes))
    return Message("not detected", *readings, code=spellings[0], names=names, cells=cells_of(data, is_meant, grid))


def ask_about_text(grid: Grid, data: pd.DataFrame, decimal: str, said: list[Message]) -> list[Message]:
    """6.5, trace, 7.l. Each text gets a question of its own, unless there are many."""
    if any(message.kind in ("cover codes", "exponents") for message in said):  # Its answer may settle these too.
        return []
    is_text = grid.kinds == TEXT
    spellings, questions = spellings_of(grid, is_text)[:MOST_CELLS_NAMED], []
    for group in [[text] for text in spellings] if len(spellings) <= MOST_QUESTIONS_ABOUT_TEXT else [spellings]:
        is_meant = is_text & grid.holds(group)
        names = data.columns[is_meant.any(axis=0)].tolist()
        readings = (
            *without_the_unit(group, decimal),
            remedy("It means below a detection limit", codes=dict.fromkeys(group, "<LOD")),
            remedy("It means zero", codes=dict.fromkeys(group, 0)),
            remedy("The column is a label", labels=names),
            remedy("It marks a gap", missing=group),
        )
        questions.append(Message("text", *readings, texts=group, names=names, cells=cells_of(data, is_meant, grid)))
    return questions


def without_the_unit(texts: list[str], decimal: str) -> list[Remedy]:
    """1.2 mg/L is 1.2, if the user says that the plain numbers are in mg/L too."""
    parts = [found for found in map(WITH_A_UNIT.fullmatch, texts) if found and UNIT.fullmatch(found[2])]
    codes = {found[0]: number for found in parts if (number := read_decimal(found[1], decimal)) is not None}
    is_one_unit = codes and len({found[2] for found in parts}) == 1
    return [remedy(f"The whole column is in {parts[0][2]}", codes=codes)] if is_one_unit else []


def ask_about_percentages(grid: Grid, data: pd.DataFrame, texts: list[str]) -> list[Message]:
    """0.45, 15%, 1.2. Excel stores its own 45% as 0.45, so small plain numbers may be fractions."""
    is_percent = (grid.kinds == FORMATTED) & grid.holds([text for text in texts if text.endswith("%")])
    fractions, percents = {}, {}
    for j in np.flatnonzero(is_percent.any(axis=0)).tolist():
        rows, name, values = is_percent[:, j], data.columns[j], grid.numbers[:, j]
        others = np.abs(values[~rows & (grid.kinds[:, j] < NOT_DETECTED) & (values != 0)])
        typed = np.abs(values[rows]).max()
        if len(others) and typed and (np.median(others) <= 1 or typed > 3 * others.max()):
            percents[name] = dict(zip(grid.written(rows, j), values[rows].tolist(), strict=True))
            fractions[name] = {text: value / 100 for text, value in percents[name].items()}
    if not percents:
        return []
    cells = cells_of(data, is_percent & data.columns.isin(percents), grid)
    readings = remedy("The others are fractions", codes=fractions), remedy("All are percentages", codes=percents)
    return [Message("percent", *readings, code=cells.first[0].text, names=list(percents), cells=cells)]


def spelled(number: float) -> str:
    return "(gap)" if np.isnan(number) else f"{number:.12g}"


def spellings_of(grid: Grid, is_meant: np.ndarray) -> list[str]:
    return sorted(set(grid.words[grid.codes.T[is_meant.T]]))


def cells_of(data: pd.DataFrame, is_meant: np.ndarray, grid: Grid | None = None) -> Some:
    """Return the first of these cells, column by column: as they were typed, if there is a grid."""
    places = np.flatnonzero(is_meant.T)
    j, i = np.divmod(places[:MOST_CELLS_NAMED], len(is_meant))
    texts = map(spelled, data.to_numpy()[i, j]) if grid is None else grid.written(i, j)
    return Some(list(map(Cell, data.index[i].tolist(), data.columns[j].tolist(), texts)), len(places))


def limits_of(data: pd.DataFrame, is_limit: np.ndarray) -> dict[Place, float]:
    j, i = np.divmod(np.flatnonzero(is_limit.T), len(is_limit))
    places = zip(data.index[i].tolist(), data.columns[j].tolist(), strict=True)
    return dict(zip(places, data.to_numpy()[i, j].tolist(), strict=True))
