"""General checks on a table as it was read. Each gives a sentence, as only the user can know what is meant."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from pcalab.tables.vocabulary import DATE_WORD, names_variables_in_rows, pattern_of
from pcalab.tables.wording import quote, quotes

ROWS_JUDGED, COLUMNS_JUDGED = 20_000, 500
USUAL_CODES = (-999, -9999)
EXCEL_DATES = (29_000, 62_000)  # from 1979 to 2069


def doubts_about(data: pd.DataFrame, labels: pd.DataFrame, corner: str, transpose: bool) -> list[str]:
    part = data.iloc[:: -(-len(data) // ROWS_JUDGED), :COLUMNS_JUDGED]
    values = {name: column[~np.isnan(column)] for name, column in zip(part, part.to_numpy().T, strict=True)}
    codes = gap_codes(data, values)
    found = [f'{code:g} was read as a number. If it marks a gap, pass missing=["{code:g}"].' for code in codes]
    found += [negative_limits(values, codes), long_list(data, labels)]
    with np.errstate(all="ignore"):
        found += strangers(data) if transpose else [counters(data), dates(values), variables_in_rows(data, corner)]
    return list(filter(None, found))


def gap_codes(data: pd.DataFrame, values: dict[str, np.ndarray]) -> list[float]:
    """Find a whole number that repeats far from the rest, as in 27.6, -200, 30.7, -200."""
    far: Counter[float] = Counter()
    for column in values.values():
        for end in {column.min(), column.max()} if len(column) else ():
            rest = column[column != end]
            is_round = end % 1 == 0 and abs(end) >= 9
            if is_round and len(rest) >= 3 and np.abs(rest - end).min() > 3 * np.ptp(rest) > 0:
                # Among counts, a few large ones are ordinary. A code is negative there, or all nines.
                is_plausible = end < 0 or set(f"{end:.0f}") == {"9"} or bool((rest % 1).any())
                far[float(end)] += (len(column) - len(rest)) * is_plausible
    lowest = np.fmin.reduce(data.to_numpy(), axis=0)
    usual = [code for code in USUAL_CODES if (lowest == code).any()]
    return list(dict.fromkeys([*usual, *(code for code, times in far.most_common(3) if times > 1)]))


def negative_limits(values: dict[str, np.ndarray], codes: list[float]) -> str:
    """Laboratories write <2 as -2: in 7.4, -2, 8.9, -2 the one negative value repeats, and the rest do not."""
    suspects = []
    for name, column in values.items():
        negative = column[(column < 0) & ~np.isin(column, codes)]
        if 1 < len(negative) < len(column) and (column != 0).all():
            kinds, positive = len(np.unique(negative)), len(np.unique(column[column > 0]))
            suspects += [name] if kinds <= min(3, len(negative) / 2, positive / 3) else []
    return (
        f"The same negative values recur in {quotes(suspects)}. If -2 means below a detection limit of 2, "
        'pass negatives="limits".'
    ) * bool(suspects)


def counters(data: pd.DataFrame) -> str:
    X = data.to_numpy()[:ROWS_JUDGED]
    counts = (X[0] % 1 == 0) & (np.diff(X, axis=0) == 1).all(axis=0)
    names = data.columns[counts & (len(X) >= 5)]
    return f"{quotes(names)} only counts upward. If it numbers the rows, pass labels=." * bool(len(names))


def dates(values: dict[str, np.ndarray]) -> str:
    """Excel saves 4 March 2025 as 45720 if its cell has lost the format of a date."""
    first, last = EXCEL_DATES
    inside = [name for name, days in values.items() if len(days) and first < days.min() and days.max() < last]
    is_few = len(inside) <= 2 and len(inside) < len(values)
    plain = [name for name in inside if is_few and not (values[name] % 1).any() and np.ptp(values[name]) < 3700]
    names = [name for name in inside if DATE_WORD.search(name) or name in plain]
    if not names:
        return ""
    day = values[names[0]][0]
    return (
        f"{quotes(names)} may hold dates as Excel's serial numbers: {day:.0f} would be "
        f"{np.datetime64('1899-12-30') + int(day)}. If so, pass labels=."
    )


def long_list(data: pd.DataFrame, labels: pd.DataFrame) -> str:
    """Lines such as Q1,Poa,18 give one cell each."""
    if data.shape[1] > 2 or len(data) < 6:
        return ""
    top = labels.iloc[:ROWS_JUDGED, :6]
    repeating = [name for name in top if 1 < top[name].nunique() <= len(top) / 2]
    for place, sample in enumerate(repeating):
        for variable in repeating[place + 1 :]:
            if not top.duplicated([sample, variable]).any():
                return (
                    f"This may be a long list, with one line for each {quote(sample)} and {quote(variable)}. "
                    f'To give each {quote(variable)} its own column, pass spread=["{sample}", "{variable}"].'
                )
    return ""


def variables_in_rows(data: pd.DataFrame, corner: str) -> str:
    """The corner reads gene_id, or the columns are replicates such as ctl_1, ctl_2, heat_1, heat_2."""
    stems = Counter(re.sub(r"[ _.-]?(rep)?\d{1,2}$", "", name) for name in data.columns)
    are_words = len({re.sub(r"\d", "", stem) for stem in stems}) > 1  # and not a grid, such as pixel_2_3
    are_replicates = are_words and min(stems.values()) > 1 and len(data) > 3 * data.shape[1]
    if data.shape[1] < 2 or not (are_replicates or names_variables_in_rows(corner)):
        return ""
    return "The rows may be variables, and the columns samples. If so, pass transpose=True."


def strangers(data: pd.DataFrame) -> list[str]:
    """In a file with samples in columns, look at both ends for a gene's Length, or for a count of unassigned reads."""
    sizes = np.abs(np.nan_to_num(data.to_numpy()))
    found = {
        "samples": unlike_the_rest(np.log10(sizes.mean(axis=1)), data.index, are_variables=False),
        "variables": unlike_the_rest(np.log10(sizes.mean(axis=0)), data.columns, are_variables=True),
    }
    return [
        f"Quite unlike the other {kind}: {quotes(names)}. If these only describe or sum up the rest, pass leave_out=."
        for kind, names in found.items()
        if names
    ]


def unlike_the_rest(sizes: np.ndarray, names: pd.Index, are_variables: bool) -> list[str]:
    if len(names) < 5 or not np.isfinite(sizes).any():
        return []
    middle = np.median(sizes[np.isfinite(sizes)])
    spread = np.median(np.abs(sizes[np.isfinite(sizes)] - middle))
    usual = Counter(pattern_of(name) for name in names[:: -(-len(names) // 200)])
    series = {pattern for pattern, times in usual.items() if times > 1 and "0" in pattern}
    are_numbered = sum(usual[pattern] for pattern in series) > usual.total() / 2

    def is_odd(i: int) -> bool:
        has_odd_name = are_numbered and not re.search(r"\d", names[i])
        if are_variables:  # Their sizes differ anyway, so the name must be odd too.
            return has_odd_name and bool(sizes[i] - middle > 1)
        return has_odd_name or bool(np.inf > abs(sizes[i] - middle) > max(0.7, 6 * spread))

    odd: list[int] = []
    for end in (range(len(names)), range(len(names))[::-1]):
        for i in end[: min(10, len(names) // 2)]:
            if not is_odd(i):
                break
            odd.append(i)
    return names[sorted(odd)].tolist()
