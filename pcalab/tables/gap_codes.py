"""Numbers that are no measurements: codes for a gap, and negative values that stand for a detection limit."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices, unknown_names
from pcalab.tables.gaps import MOST_CELLS_IN_A_QUESTION, coded
from pcalab.tables.messages import Cell, Message, Remedy, Some, remedy, with_remedy
from pcalab.tables.table import Table

NINES = np.array(
    [float("9" * whole + "." + "9" * more) for whole in range(1, 10) for more in range(4) if whole + more > 1]
)
# A survey's "refused" and "does not know", beside its 99 for no answer.
OTHER_CODES = np.array([77, 88, 97, 98, 666, 777, 888, 997, 998, 7777, 8888, 9997, 9998])
USUAL_CODES = np.array([*-NINES[NINES >= 999], -32767, -32768])
FILL_VALUE = 1e19  # and beyond, as 1e20 or netCDF's 9.96921e36
WIDE = 50  # Among more columns than this, some value lies far out by chance.


def settle_codes(table: Table, choices: Choices, said: list[Message]) -> Table:
    X, is_changed = table.data.to_numpy(), False
    lowest, highest = np.fmin.reduce(X, axis=0), np.fmax.reduce(X, axis=0)
    for code, columns in grouped(plain_codes(X, lowest, highest), table, choices).items():
        as_gap, as_number = readings(code, columns, X, table, choices)
        said.append(
            Message(
                "gap code",
                replace(as_number, meaning="If it is a real value"),
                code=spelled(code),
                cells=cells(table, X == code, columns),
            )
        )
        table.origin.decided.update(with_remedy(table.origin.decided, as_gap.settings))
        X, is_changed = X.copy(), True
        X[:, columns] = np.where(X[:, columns] == code, np.nan, X[:, columns])
    if columns := columns_of_limits(table, choices, lowest):
        X, is_changed = X.copy(), True
        table = with_negative_limits(table, X, columns, said)
    if is_changed:
        lowest, highest = np.fmin.reduce(X, axis=0), np.fmax.reduce(X, axis=0)
        table = replace(table, data=pd.DataFrame(X, table.data.index, table.data.columns, copy=False))

    possible = grouped(possible_codes(X, lowest, highest), table, choices)
    for code, columns in possible.items():
        facts = {"names": table.data.columns[columns].tolist(), "cells": cells(table, X == code, columns)}
        said.append(Message("maybe gap code", *readings(code, columns, X, table, choices), code=spelled(code), **facts))
    if choices.negatives is None:
        said += ask_about_negatives(table, X, np.flatnonzero((lowest < 0) & (highest > 0)), list(possible))
    table.origin.decided["negatives"] = choices.negatives or "numbers"
    return table


def spelled(code: float) -> str:
    return f"{code:.12g}"


def grouped(found: Iterator[tuple[float, int]], table: Table, choices: Choices) -> dict[float, list[int]]:
    columns: dict[float, list[int]] = {}
    for code, j in found:
        if not choices.settles(spelled(code), table.data.columns[j]):
            columns.setdefault(float(code), []).append(int(j))
    return columns


def readings(code: float, columns: list[int], X: np.ndarray, table: Table, choices: Choices) -> tuple[Remedy, Remedy]:
    is_everywhere = bool(choices.spread) or np.count_nonzero((X == code).any(axis=0)) == len(columns)
    names, text = table.data.columns[columns], spelled(code)
    return (
        Remedy("It marks a gap", coded({text: "NA"}, names, is_everywhere)),
        remedy("It is a real value", codes={text: int(code) if code.is_integer() and abs(code) < 1e12 else code}),
    )


def cells(table: Table, is_concerned: np.ndarray, columns: list[int]) -> Some:
    j, i = np.nonzero(is_concerned[:, columns].T)
    data, first = table.data, zip(i[:MOST_CELLS_IN_A_QUESTION], np.array(columns)[j], strict=False)
    values = data.to_numpy()
    return Some([Cell(data.index[a], data.columns[b], spelled(values[a, b])) for a, b in first], len(i))


def rest_of(column: np.ndarray, code: float) -> np.ndarray:
    return column[(column != code) & ~np.isnan(column)]


def plain_codes(X: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> Iterator[tuple[float, int]]:
    """-999 or 1e20, where no other value comes near."""
    for j in np.flatnonzero(np.isin(lowest, USUAL_CODES) | (np.fmax(-lowest, highest) >= FILL_VALUE)).tolist():
        values = np.unique(X[:, j])
        is_code = np.isin(values, USUAL_CODES) | (np.abs(values) >= FILL_VALUE)
        rest = values[~is_code & ~np.isnan(values)]
        for code in values[is_code]:
            if abs(code) >= FILL_VALUE:  # Molecules in a litre are that many, and so are their neighbours.
                is_apart = is_code.sum() <= 3 and len(rest) > 0 and np.abs(rest).max() < 1e-6 * abs(code)
            else:
                is_apart = rest.min(initial=0) > code / 4
            if is_apart:
                yield code, j


def possible_codes(X: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> Iterator[tuple[float, int]]:
    """A round number or a run of nines at one end of a column, far from the rest: 27.6, -200, 30.7, -200."""
    yield from codes_among_ratings(X, lowest, highest)
    for ends, sign in ((lowest, -1), (highest, 1)):
        is_codelike = np.isin(sign * ends, NINES) & (sign * ends >= 99)
        columns = np.flatnonzero((is_codelike | (ends % 1 == 0)) & (sign * ends >= 9))
        part, end, is_codelike = X[:, columns], ends[columns], is_codelike[columns]
        is_end = part == end
        rest, times = np.where(is_end, np.nan, part), is_end.sum(axis=0)
        low, high = np.fmin.reduce(rest, axis=0), np.fmax.reduce(rest, axis=0)
        distance, span = np.fmin(abs(end - low), abs(end - high)), high - low
        is_far = (distance > 3 * span) & (span > 0)
        is_long_run = is_codelike & (abs(end) >= 999)
        found: dict[float, list[int]] = {}
        for k in np.flatnonzero(
            is_far | (is_codelike & (times > 1) & (distance > 0)) | (is_codelike & (low >= 0) & (end < 0))
        ):
            others = rest_of(part[:, k], end[k])
            are_counts = not (others % 1).any() and others.min() >= 0  # Among counts, a few large ones are ordinary.
            if is_codelike[k]:
                is_rare_species = are_counts and sign > 0 and np.mean(others == 0) > 0.2
                is_suspect = is_long_run[k] or sign < 0 or (is_far[k] and not (is_rare_species and times[k] == 1))
            elif end[k] in OTHER_CODES and np.mean(others == 0) <= 0.2 and distance[k] > 10 * span[k]:
                is_suspect = is_codelike[k] = True
            else:
                is_suspect = sign < 0 or (times[k] > 1 and not are_counts)
            if is_suspect and len(others) >= 3:
                found.setdefault(end[k], []).append(int(k))
        for code, places in found.items():
            is_repeated = is_codelike[places[0]] or times[places].sum() > 1
            if is_repeated and (X.shape[1] <= WIDE or stands_out(X, code)):
                yield from ((code, columns[k]) for k in places)


def stands_out(X: np.ndarray, code: float) -> bool:
    """In the whole table, a code is much commoner than the few values on either side of it."""
    times, is_codelike = np.count_nonzero(X == code), abs(code) in NINES
    if times == 1:
        return bool(is_codelike and np.count_nonzero(np.abs(X / code - 1) < 0.2) == 1)
    return bool(times > 2 * (np.count_nonzero(np.abs(X - code) <= 3) - times))


def codes_among_ratings(X: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> list[tuple[float, int]]:
    """1 to 5, and then nothing until 8 or 9. Counts would thin out toward the top, and hold many zeros."""
    if not np.isin(highest, (8, 9)).any():
        return []
    is_whole = ~(X[:200] % 1 > 0).any(axis=0)
    small = np.flatnonzero((lowest >= 0) & (highest <= 9) & is_whole)
    values = rest_of(X[:, small].ravel(), 9)
    codes = [8.0, 9.0] if not np.isin(values, (6, 7)).any() else [9.0]
    ratings = values[~np.isin(values, codes)]
    if len(ratings) < 15 or (ratings % 1).any() or not 3 <= ratings.max() <= 7:
        return []
    are_counts = np.mean(ratings == 0) > 0.3 or (ratings.min() == 0 and len(small) < is_whole.sum() / 2)
    fills_its_top = np.mean(ratings == ratings.max()) >= 0.03 and np.sum(ratings == ratings.max()) > 1
    if are_counts or not fills_its_top:
        return []
    return [(code, j) for code in codes for j in small.tolist() if (X[:, j] == code).any()]


def columns_of_limits(table: Table, choices: Choices, lowest: np.ndarray) -> list[int]:
    if isinstance(choices.negatives, str | None):
        return np.flatnonzero((lowest < 0) & (choices.negatives == "limits")).tolist()
    if unknown := [name for name in choices.negatives if name not in table.data.columns]:
        raise unknown_names("negatives", unknown, table.data.columns)
    return np.flatnonzero((lowest < 0) & table.data.columns.isin(choices.negatives)).tolist()


def with_negative_limits(table: Table, X: np.ndarray, columns: list[int], said: list[Message]) -> Table:
    is_limit = (X < 0) & np.isin(np.arange(X.shape[1]), columns)
    concerned = cells(table, is_limit, columns)
    said.append(Message("negative limits", cells=concerned))
    i, j = np.nonzero(is_limit)
    places = zip(table.data.index[i].tolist(), table.data.columns[j].tolist(), strict=True)
    limits = dict(zip(places, (-X[i, j]).tolist(), strict=True))
    X[i, j] = np.nan
    return replace(
        table, limits=table.limits | limits, typed=table.typed | {each[:2]: each.text for each in concerned.first}
    )


def ask_about_negatives(table: Table, X: np.ndarray, mixed: np.ndarray, codes: list[float]) -> list[Message]:
    """Laboratories write <2 as -2: in 7.4, -2, 8.9, -2 the one negative value repeats, and the rest do not."""
    part = X[:, mixed]
    repeats_its_lowest = (part == np.fmin.reduce(part, axis=0)).sum(axis=0) > 1
    is_possible = ~(part == 0).any(axis=0) & (repeats_its_lowest | (X.shape[1] <= WIDE))
    suspects, lone, values = [], [], set()
    for j in mixed[is_possible].tolist():
        column = X[:20_000, j]
        negative = column[(column < 0) & ~np.isin(column, codes)]
        distinct = np.unique(negative)
        are_round = all(len(re.sub(r"\D", "", spelled(value)).strip("0")) <= 2 for value in distinct[:4])
        if 0 < len(distinct) <= min(3, len(negative) / 2, len(np.unique(column[column > 0])) / 3):
            if are_round or len(negative) > 2:
                suspects.append(j)
                values |= set(distinct)
        elif len(negative) == 1 and are_round:
            lone.append(j)
    once = {np.nanmin(X[:, j]) for j in lone}
    if len(lone) > 1 and len(once) == 1 and min(once) % 1 == 0:  # -1 for pH here, and for calcium there
        suspects, lone, values = suspects + lone, [], values | once
    # Where values are rounded, a few of many columns repeat a negative one by chance.
    if len(suspects) <= len(mixed) // 8:
        return []
    columns = sorted(suspects + lone)
    names = table.data.columns[columns].tolist()
    options = [
        remedy(f"{spelled(min(values))} means below a limit of {spelled(-min(values))}", negatives=names),
        remedy("They are real values", negatives="numbers"),
    ]
    if len(values) == 1 and not lone:
        options.insert(1, Remedy("They mark gaps", coded({spelled(values.pop()): "NA"}, names, is_everywhere=False)))
    return [Message("negatives", *options, names=names, cells=cells(table, X < 0, columns))]
