"""Questions about the shape of the whole table: which way round it is, and whether it is a table of samples."""

import re
from itertools import combinations

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices
from pcalab.tables.messages import Message, quote, remedy
from pcalab.tables.numeric_header import is_ordered, numbers_of
from pcalab.tables.table import Table
from pcalab.tables.vocabulary import VARIABLE_WORD, are_units

ROWS_JUDGED = 2000
COLUMNS_JUDGED = 200
AMOUNT_WORD = re.compile(r"(value|result|count|abundance|cover|conc(entration)?|amount)\b.*", re.IGNORECASE)
MEASURE_WORD = re.compile(r"(?i)intensity|peptides|area|height|ibaq|tpm|pkm|count|coverage|abundance|score|mean|\bsd\b")


def doubt_about_shape(table: Table, choices: Choices, said: list[Message]) -> Message | None:
    if choices.spread:
        return None
    if choices.transpose:
        return None if choices.keep_columns or choices.drop_columns else blocks(table.data.index)
    has_cover_codes = any(message.kind == "cover codes" for message in said)  # They would pass for groups.
    as_list = None if has_cover_codes else long_list(table, choices)
    if choices.transpose is None:
        return square_matrix(table.data) or as_list or which_way(table.data, said)
    return as_list


def square_matrix(data: pd.DataFrame) -> Message | None:
    """1,0.4,0.2 in the first row and in the first column. Either half may be blank."""
    X = data.to_numpy()
    if not 2 < len(X) == X.shape[1] or (np.abs(X - X.T) > 0.01 * np.fmax(np.abs(X), np.abs(X.T))).any():
        return None
    diagonal = X.diagonal()
    if len(X) < 5 and np.ptp(diagonal) > 0 and not (X % 1 > 0).any():  # A few counts can be symmetric by chance.
        return None
    matrix = "correlation" if (diagonal == 1).all() else "covariance" if (diagonal > 0).all() else "distance"
    return Message("square matrix", remedy("Read it as it stands", transpose=False), matrix=matrix)


def which_way(data: pd.DataFrame, said: list[Message]) -> Message | None:
    X = data.to_numpy()[:ROWS_JUDGED, :COLUMNS_JUDGED]
    words: list[str] = next((message.facts["first_row"] for message in said if message.kind == "words"), [])
    if X.shape[1] < 2:
        return None
    if are_groups(words):
        reason = "the row under the header looks like the samples' groups"
    elif are_spectra(data.iloc[:ROWS_JUDGED, :COLUMNS_JUDGED]):
        reason = "the first column runs in order, like the wavelengths of a spectrum"
    elif blocks(data.columns[:COLUMNS_JUDGED]):
        reason = "the columns come in blocks, each with the same names in it"
    elif rows_differ_most(X):
        reason = "the rows differ far more in size than the columns do"
    else:
        return None
    readings = remedy("The samples are in columns", transpose=True), remedy("The samples are in rows", transpose=False)
    return Message("which way", *readings, reason=reason)


def are_groups(words: list[str]) -> bool:
    """Label,wt,wt,mutant,mutant"""
    return 1 < len(set(words)) <= 0.75 * len(words) and not are_units(words)


def are_spectra(data: pd.DataFrame) -> bool:
    """520,0.24,0.94 above 519,0.26,0.95: beside an axis, the columns are smooth curves of about the same size."""
    X = data.to_numpy()
    if is_ordered(X[:, 0]) and VARIABLE_WORD.fullmatch(data.columns[0]):
        return True
    axis, curves = (X[:, 0], X[:, 1:]) if data.index[0] == "1" else (numbers_of(data.index.tolist()), X)
    if len(X) < 20 or curves.shape[1] < 3 or not is_ordered(axis):
        return False
    spread = curves.std(axis=0)
    are_smooth = np.median(np.diff(curves, axis=0).std(axis=0) / spread) < 0.3
    return bool(are_smooth and spread.max() < 10 * np.median(spread) < 100 * spread.min())


def rows_differ_most(X: np.ndarray) -> bool:
    """pH,7.9,7.7 above Conductivity,557,591: on a log scale, the rows spread twice as widely as the columns."""
    sizes = np.abs(X[(np.abs(X) > 0).any(axis=1)])
    # A row near the sum of the rest, such as a total that is out of date, is large for that reason.
    is_near_the_sum = np.isclose(sizes, np.nansum(sizes, axis=0) - sizes, rtol=0.3).mean(axis=1) >= 0.8
    sizes = sizes[~is_near_the_sum]
    are_ratings = not ((sizes % 1 > 0) | (sizes > 10)).any()  # Some people rate everything highly.
    if len(sizes) < 4 or are_ratings:
        return False
    logs = np.ma.masked_invalid(np.log10(np.maximum(sizes, sizes[sizes > 0].min() / 2)))
    logs = logs[logs.mean(axis=1).argsort()[1:]]  # The smallest row may be a blank or a spoilt sample.
    if X.shape[1] > 5:  # The smallest column may hold detection limits.
        logs = logs[:, logs.mean(axis=0).argsort()[1:]]
    rows, columns = logs.mean(axis=1), logs.mean(axis=0)
    # The means of a few scattered values differ by chance. This is their standard error.
    chance = (logs - rows[:, None] - columns).std() / np.sqrt(X.shape[1] - 1)
    return bool(rows.std(ddof=1) > max(2 * columns.std(ddof=1), 2.5 * chance, np.log10(1.5)))


def long_list(table: Table, choices: Choices) -> Message | None:
    """Lines such as Q1,Poa,18 give one cell each."""
    values = table.data.columns[:9].tolist()
    amounts = values if len(values) <= 2 else list(filter(AMOUNT_WORD.fullmatch, values))
    if not amounts or len(values) > 8 or len(table.data) < 6 or set(values) <= set(choices.variables):
        return None
    top = table.labels.iloc[:20_000, :6]
    repeating = [name for name in top if 1 < top[name].nunique() <= len(top) / 2]
    for sample, variable in combinations(repeating, 2):
        if not top.duplicated([sample, variable]).any():
            readings = []
            for value in amounts:
                others = {"labels": [other for other in values if other != value]} if values[1:] else {}
                meaning = f"Give each {quote(variable)} a column, holding {quote(value)}"
                readings.append(remedy(meaning, spread=[sample, variable], **others))
            as_it_is = remedy("Each line is a sample", variables=values)
            return Message("long list", *readings, as_it_is, sample=sample, variable=variable)
    return None


def blocks(names: pd.Index) -> Message | None:
    """Peptides A1, Peptides A2, LFQ intensity A1, LFQ intensity A2. Treatments share their endings too."""
    endings: dict[str, list[str]] = {}  # by the pattern for the block
    for name in names[:ROWS_JUDGED]:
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
