"""Numbers that stand for a gap. What a number means in one column, it means in the whole table."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices
from pcalab.tables.gaps import cells_of, spelled
from pcalab.tables.messages import Message, remedy, with_remedy
from pcalab.tables.table import Table

NINES = np.array([float("9" * whole + "." + "9" * more) for whole in range(2, 10) for more in range(4)])
USUAL_CODES = np.array([*-NINES[NINES >= 999], -32767, -32768])
SURVEY_CODES = np.array([77, 88, 97, 98, 666, 777, 888, 997, 998, 7777, 8888, 9997, 9998])  # such as "refused"
ROUND_NEGATIVES = [-digit * 10**zeros for digit in range(1, 10) for zeros in range(1, 6)]
POSSIBLE_CODES = np.array([*NINES, *-NINES, -9, -9.9, -9.99, *SURVEY_CODES, *-SURVEY_CODES, *ROUND_NEGATIVES])
FILL_VALUE = 1e19  # and beyond, as 1e20 or netCDF's 9.96921e36
WIDE = 50  # Among more columns than this, some value lies far out by chance.


def settle_codes(table: Table, choices: Choices, said: list[Message]) -> Table:
    """Turn the plain codes into gaps, and ask about the possible ones."""
    X = table.data.to_numpy()
    lowest, highest = np.fmin.reduce(X, axis=0), np.fmax.reduce(X, axis=0)
    for code in sorted(set(plain_codes(X, lowest, highest))):
        if (is_code := unsettled_cells(table, code, choices)).any():
            as_number = remedy("If it is a real value", codes={spelled(code): code})
            said.append(Message("gap code", as_number, code=spelled(code), cells=cells_of(table.data, is_code)))
            table.origin.decided.update(with_remedy(table.origin.decided, {"missing": [spelled(code)]}))
            X = np.where(is_code, np.nan, X)
            table = replace(table, data=pd.DataFrame(X, table.data.index, table.data.columns, copy=False))
            lowest, highest = np.fmin.reduce(X, axis=0), np.fmax.reduce(X, axis=0)

    suspects: dict[float, list[str]] = {}
    for code, j in [*codes_among_ratings(X, lowest, highest), *possible_codes(X, lowest, highest)]:
        if not choices.settles(spelled(code), table.data.columns[j]):
            suspects.setdefault(code, []).append(table.data.columns[j])
    said += [ask_about(code, columns, table, choices) for code, columns in suspects.items()]
    return table


def unsettled_cells(table: Table, code: float, choices: Choices) -> np.ndarray:
    is_code = table.data.to_numpy() == code
    for j in np.flatnonzero(is_code.any(axis=0)):
        is_code[:, j] &= not choices.settles(spelled(code), table.data.columns[j])
    return is_code


def ask_about(code: float, suspects: list[str], table: Table, choices: Choices) -> Message:
    text, is_code = spelled(code), unsettled_cells(table, code, choices)
    names = table.data.columns[is_code.any(axis=0)].tolist()
    readings = [remedy("It marks a gap", missing=[text])]
    if names != suspects and not choices.spread:
        in_suspects = {name: {text: "NA"} for name in suspects}
        if 0 < code < 10:  # A 9 among ratings says nothing about an age of 9.
            names, is_code = suspects, is_code & table.data.columns.isin(suspects)
            readings = [remedy("It marks a gap in the ratings", codes=in_suspects)]
        else:
            readings.append(remedy("It marks a gap only where it lies far out", codes=in_suspects))
    readings.append(remedy("It is a real value", codes={text: code}))
    return Message("maybe gap code", *readings, code=text, names=names, cells=cells_of(table.data, is_code))


def plain_codes(X: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> Iterator[float]:
    """82.8, -999, 51.3 or 82.8, 1e20, 51.3, where no other value comes near the code."""
    for j in np.flatnonzero(np.isin(lowest, USUAL_CODES) | (np.fmax(-lowest, highest) >= FILL_VALUE)):
        values = np.unique(X[:, j])
        is_code = np.isin(values, USUAL_CODES) | (np.abs(values) >= FILL_VALUE)
        rest = values[~is_code & ~np.isnan(values)]
        for code in values[is_code].tolist():
            if abs(code) >= FILL_VALUE:  # Molecules in a litre are that many, and so are their neighbours.
                is_apart = is_code.sum() <= 3 and len(rest) > 0 and np.abs(rest).max() < 1e-6 * abs(code)
            else:
                is_apart = rest.min(initial=0) > code / 4
            if is_apart:
                yield code


def possible_codes(X: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> Iterator[tuple[float, int]]:
    """Yield each number that may be a code, with the column in which it is out of place."""
    is_wide = X.shape[1] > WIDE
    may_hide_one = (lowest < -99) & (not is_wide)
    for j in np.flatnonzero(np.isin(lowest, POSSIBLE_CODES) | np.isin(highest, POSSIBLE_CODES) | may_hide_one).tolist():
        column = X[:, j]
        is_code = pd.Index(column).isin(POSSIBLE_CODES)
        rest = column[~is_code & ~np.isnan(column)]
        for code, times in zip(*np.unique(column[is_code], return_counts=True), strict=True):
            may_be_chance = len(rest) < 3 or (is_wide and times == 1 and abs(code) < 999)
            if may_be_chance:
                continue
            if is_far_below(code, rest) or is_far_above(code, rest) or is_recurring_run_of_nines(code, times):
                yield float(code), j


def is_far_below(code: float, rest: np.ndarray) -> bool:
    """27.6, -200, 30.7; or -99 where little else is negative."""
    if code >= 0:
        return False
    return bool(rest.min() - code > 3 * np.ptp(rest) or (-code in NINES and np.mean(rest < 0) < 0.2))


def is_far_above(code: float, rest: np.ndarray) -> bool:
    """2, 5, 99, 3. Among counts, as in 0, 2, 0, 99, a few large ones are ordinary."""
    are_counts = not (rest % 1).any() and rest.min() == 0 and np.mean(rest == 0) > 0.2
    if are_counts and code < 999:
        return False
    spans = 3 if code in NINES else 10
    return bool(code - rest.max() > spans * np.ptp(rest) and code > 1.5 * rest.max() > 0)


def is_recurring_run_of_nines(code: float, times: int) -> bool:
    """640, 999, 212, 999"""
    return times > 1 and abs(code) >= 999 and abs(code) in NINES


def codes_among_ratings(X: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> list[tuple[float, int]]:
    """1 to 5, and then nothing until 8 or 9. Counts would thin out toward the top, and hold many zeros."""
    if not np.isin(highest, (8, 9)).any():
        return []
    is_whole = ~(X[:200] % 1 > 0).any(axis=0)
    small = np.flatnonzero((lowest >= 0) & (highest <= 9) & is_whole)
    values = X[:, small][~np.isnan(X[:, small])]
    codes = [9.0] if np.isin(values, (6, 7)).any() else [8.0, 9.0]
    ratings = values[~np.isin(values, codes)]
    if len(ratings) < 15 or (ratings % 1).any() or not 3 <= ratings.max() <= 7:
        return []
    are_counts = np.mean(ratings == 0) > 0.3 or (ratings.min() == 0 and len(small) < is_whole.sum() / 2)
    fills_its_top = np.mean(ratings == ratings.max()) >= 0.03 and np.sum(ratings == ratings.max()) > 1
    if are_counts or not fills_its_top:
        return []
    return [(code, j) for code in codes for j in small.tolist() if (X[:, j] == code).any()]
