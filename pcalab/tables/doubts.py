"""Questions about the table's layout: which way round it is, and which rows and columns are no data."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices
from pcalab.tables.messages import Message, quote, remedy
from pcalab.tables.numeric_header import is_ordered
from pcalab.tables.table import Table
from pcalab.tables.vocabulary import (
    AMOUNT_WORD,
    BINOMIAL,
    DATE_WORD,
    MEASURE_WORD,
    MEASURED_WORD,
    NAME_WITH_UNIT,
    NUMBERED_SAMPLE,
    are_units,
    names_variables_in_rows,
    pattern_of,
)

ROWS_JUDGED = 2000
EXCEL_DATES = (29_000, 62_000)  # from 1979 to 2069


def doubts_about_layout(table: Table, corner: str, choices: Choices, said: list[Message]) -> list[Message]:
    data = table.data
    if not data.size:
        return []
    is_open = choices.transpose is None and not choices.spread
    if is_open and (question := square_matrix(data) or which_way(data, corner, said)):
        return [question]  # The others would be about the wrong rows and columns.
    if choices.transpose:
        found = blocks(data, choices)
        if found or choices.totals == "keep":
            return [found] if found else []
        return list(strangers(data, choices))
    unsettled = data.columns[~data.columns.isin(choices.variables)]
    has_cover_codes = any(message.kind == "cover codes" for message in said)  # They would pass for groups.
    as_list = None if has_cover_codes else long_list(table, choices)
    return list(filter(None, [as_list, counters(data, unsettled), dates(data, unsettled)]))


def square_matrix(data: pd.DataFrame) -> Message | None:
    if not 2 < len(data) == data.shape[1] or not data.index.equals(data.columns) or data.index[0] == "1":
        return None
    X = data.to_numpy()
    if (np.abs(X - X.T) > 0.01 * np.nanmax(np.abs(X))).any():  # Either half may be blank.
        return None
    diagonal = X.diagonal()
    matrix = "correlation" if (diagonal == 1).all() else "covariance" if (diagonal > 0).all() else "distance"
    return Message("square matrix", remedy("To read it as it stands", transpose=False), matrix=matrix)


def which_way(data: pd.DataFrame, corner: str, said: list[Message]) -> Message | None:
    top = data.iloc[:ROWS_JUDGED, :ROWS_JUDGED]
    words: list[str] = next((message.facts["first_row"] for message in said if message.kind == "words"), [])
    if data.shape[1] < 2:
        return None
    if names_variables_in_rows(corner):
        reason = f"the first column is headed {quote(corner)}"
    elif not corner and names_variables_in_rows(top.columns[0]) and is_ordered(top.iloc[:, 0].to_numpy()):
        reason = f"the first column is headed {quote(top.columns[0])}"
    elif len(set(words)) <= 0.75 * len(words) and len(set(words)) > 1 and not are_units(words):
        reason = "the row under the header looks like the samples' groups"
    elif all(map(NUMBERED_SAMPLE.fullmatch, top.columns)) and not DATE_WORD.search(corner):
        reason = f"the columns have names such as {quote(top.columns[0])}"
    elif are_species_by_plots(top):
        reason = f"the rows have names such as {quote(top.index[0])}, and hold counts"
    elif are_replicates(top):
        reason = f"columns such as {quote(top.columns[0])} and {quote(top.columns[1])} look like replicates"
    elif (
        np.mean([bool(NAME_WITH_UNIT.search(name)) for name in top.index[:100]]) > 0.5
        and len(set(top.index.str[:2])) > 2
    ):
        reason = "the rows' names hold units"
    elif are_spectra(top):
        reason = "the columns run down the table in smooth curves, all alike"
    elif have_unlike_units(top):
        reason = "the rows differ far more in size than the columns do"
    else:
        return None
    readings = remedy("The samples are in columns", transpose=True), remedy("The samples are in rows", transpose=False)
    return Message("which way", *readings, reason=reason)


def are_species_by_plots(data: pd.DataFrame) -> bool:
    """Poa annua,3,0,9 under ,Q1,Q2,Q3"""
    patterns, X = {pattern_of(name) for name in data.columns}, data.to_numpy()
    are_numbered = len(patterns) == 1 and "0" in min(patterns)
    are_species = np.mean([bool(BINOMIAL.fullmatch(name)) for name in data.index]) > 0.7
    return bool(are_numbered and are_species and (X == 0).any())


def are_replicates(data: pd.DataFrame) -> bool:
    """ctl_1, ctl_2, heat_1, heat_2"""
    stems = Counter(re.sub(r"[ _.-]?(rep)?\d{1,2}$", "", name) for name in data.columns)
    are_words = len({re.sub(r"\d", "", stem) for stem in stems}) > 1  # and not a grid, such as pixel_2_3
    return are_words and min(stems.values()) > 1 and len(data) > 3 * data.shape[1]


def are_spectra(data: pd.DataFrame) -> bool:
    """Neighbouring wavelengths have nearly the same values. So have a core's layers, but in columns of unlike sizes."""
    X, is_unnamed = data.to_numpy(), data.index[0] == "1"
    if is_unnamed:  # The wavelengths would have been taken for the first variable.
        positions, X = X[:, 0], X[:, 1:]
    else:
        positions = pd.to_numeric(data.index.str.replace(r"^\D+_", "", regex=True), errors="coerce").to_numpy(float)
    if len(X) < 20 or X.shape[1] < 3 or not is_ordered(positions):
        return False
    spread = X.std(axis=0)
    return bool(
        np.median(np.diff(X, axis=0).std(axis=0) / spread) < 0.3
        and spread.max() < 10 * np.median(spread) < 100 * spread.min()
    )


def have_unlike_units(data: pd.DataFrame) -> bool:
    """pH, 6.5, 7.1 above proline, 1065, 1050. Named samples seldom differ a hundredfold in every variable alike."""
    X = np.abs(data.to_numpy()[:100, :100])
    X = X[(X > 0).all(axis=1)]
    if min(X.shape) < 3 or len({pattern_of(name) for name in data.index[:100]}) < 2 and re.search(r"\d", data.index[0]):
        return False
    sizes = np.log10(X)
    return bool(sizes.mean(axis=1).std() > max(0.6, 3 * np.median(sizes.std(axis=1))))


def counters(data: pd.DataFrame, unsettled: pd.Index) -> Message | None:
    top = data.to_numpy()[:20]
    names = data.columns[(top[0] % 1 == 0) & (np.diff(top, axis=0) == 1).all(axis=0) & (len(top) >= 5)]
    if counting := [name for name in names if name in unsettled and (data[name].diff().iloc[1:] == 1).all()]:
        readings = remedy("It numbers the rows", labels=counting), remedy("It is a measurement", variables=counting)
        return Message("counter", *readings, names=counting)
    return None


def dates(data: pd.DataFrame, unsettled: pd.Index) -> Message | None:
    """Excel saves 4 March 2025 as 45720 if its cell has lost the format of a date."""
    X = data.to_numpy()[:: -(-len(data) // ROWS_JUDGED)]
    lowest, highest = np.fmin.reduce(X, axis=0), np.fmax.reduce(X, axis=0)
    inside = np.flatnonzero((EXCEL_DATES[0] < lowest) & (highest < EXCEL_DATES[1]))
    is_few = len(inside) <= 2 and X.shape[1] <= 50 and len(inside) < X.shape[1] and len(X) >= 5
    found = [
        j
        for j in inside
        if DATE_WORD.search(data.columns[j])
        or (is_few and not (X[:, j] % 1 > 0).any() and highest[j] - lowest[j] < 3700)
        if data.columns[j] in unsettled
    ]
    if not found:
        return None
    names, day = data.columns[found].tolist(), data.iloc[:, found[0]].dropna().iloc[0]
    readings = remedy("They are dates", labels=names), remedy("They are measurements", variables=names)
    return Message("dates", *readings, names=names, day=day, date=np.datetime64("1899-12-30") + int(day))


def long_list(table: Table, choices: Choices) -> Message | None:
    """Lines such as Q1,Poa,18 give one cell each."""
    values = table.data.columns.tolist()
    amounts = values if len(values) <= 2 else [name for name in values[:8] if AMOUNT_WORD.fullmatch(name)]
    if not amounts or len(values) > 8 or len(table.data) < 6 or set(values) <= set(choices.variables):
        return None
    top = table.labels.iloc[:20_000, :6]
    repeating = [name for name in top if 1 < top[name].nunique() <= len(top) / 2]
    for place, sample in enumerate(repeating):
        for variable in repeating[place + 1 :]:
            is_named_so = len(values) <= 2 or MEASURED_WORD.fullmatch(variable)
            if is_named_so and not top.duplicated([sample, variable]).any():
                spreads = [
                    remedy(
                        f"Give each {quote(variable)} a column, holding {quote(value)}",
                        spread=[sample, variable],
                        **({"labels": [other for other in values if other != value]} if values[1:] else {}),
                    )
                    for value in amounts
                ]
                as_it_is = remedy("Each line is a sample", variables=values)
                return Message("long list", *spreads, as_it_is, sample=sample, variable=variable)
    return None


def blocks(data: pd.DataFrame, choices: Choices) -> Message | None:
    """Peptides A1, Peptides A2, LFQ intensity A1, LFQ intensity A2. Treatments share their endings too."""
    if choices.keep_columns or choices.drop_columns:
        return None
    endings: dict[str, list[str]] = {}  # by the pattern for the block
    for name in data.index[:ROWS_JUDGED]:
        for mark in re.finditer(r"[ _.:]+", name):
            endings.setdefault(f"{name[: mark.end()]}*", []).append(name[mark.end() :])
            endings.setdefault(f"*{name[mark.start() :]}", []).append(name[: mark.start()])
    alike: dict[frozenset[str], list[str]] = {}
    for pattern, rests in endings.items():
        alike.setdefault(frozenset(rests), []).append(pattern)
    for samples, patterns in sorted(alike.items(), key=lambda item: -len(item[0])):
        if len(samples) > 2 and len(patterns) > 1 and sum(bool(MEASURE_WORD.search(each)) for each in patterns) > 1:
            readings = [remedy(f"Analyse {quote(pattern)}", keep_columns=[pattern]) for pattern in patterns[:8]]
            return Message("blocks", *readings, remedy("Every column is a sample", keep_columns=["*"]), blocks=patterns)
    return None


def strangers(data: pd.DataFrame, choices: Choices) -> Iterator[Message]:
    """In a file with samples in columns, look at both ends for a gene's Length, or for a count of unassigned reads."""
    sizes = np.abs(np.nan_to_num(data.to_numpy()))
    for role, axis, settled in (("samples", 0, choices.samples), ("variables", 1, choices.variables)):
        odd = unlike_the_rest(np.log10(sizes.mean(axis=1 - axis)), data.axes[axis], are_variables=axis == 1)
        if names := [name for name in odd if name not in settled]:
            readings = remedy("Leave them out", leave_out=names), remedy(f"They are {role}", **{role: names})
            yield Message("strangers", *readings, role=role, names=names)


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
