"""Columns of numbers that do not look measured. One question covers them all."""

import re

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices
from pcalab.tables.messages import Message, remedy
from pcalab.tables.numeric_header import is_ordered
from pcalab.tables.table import Table
from pcalab.tables.vocabulary import IDENTIFIER

ROWS_JUDGED = 2000
AT_AN_END = 25  # In a wide table, labels stand in the first or last columns.
EXCEL_DAYS = (29_000, 62_000)  # from 1979 to 2069
CODE_NAME = re.compile(
    r"(class|label|group|category|type|batch|block|rep(licate)?|treatment|sex|site|station|plot|sample|code)"
    r"([ _.-]?(code|number|n[or]\.?))?",
    re.IGNORECASE,
)
DATE_NAME = re.compile(r"(.*[ _.-])?(date|datum|fecha)([ _.-].*)?", re.IGNORECASE)


def ask_about_unmeasured(table: Table, choices: Choices, said: list[Message]) -> list[Message]:
    data = table.data
    settled = {*choices.variables, *(name for each in said if each.is_question for name in each.facts.get("names", ()))}
    X, headings = data.to_numpy()[:ROWS_JUDGED], data.columns
    ends = sorted({*range(len(headings))[:AT_AN_END], *range(len(headings))[-AT_AN_END:]})
    columns = {headings[j]: X[:, j][~np.isnan(X[:, j])] for j in ends}
    whole = {name: values for name, values in columns.items() if len(values) >= 4 and not (values % 1).any()}

    found = {name for name in columns if IDENTIFIER.fullmatch(name) or DATE_NAME.fullmatch(name)}
    found |= {name for name, values in whole.items() if CODE_NAME.fullmatch(name) or counts_up(values)}
    found |= {name for name, values in whole.items() if are_written_dates(values)}
    found |= beside_a_spectrum(headings)
    # These are suspect among measurements, but ordinary in a table of counts or ratings.
    codes = {name for name, values in whole.items() if are_class_codes(values) or are_excel_days(values)}
    measured = [name for name, values in columns.items() if (values % 1).any() or values.min(initial=np.inf) > 100]
    measured = [name for name in measured if name not in codes]
    if len(measured) >= max(2, len(codes - found), len(columns.keys() - codes - found) / 2):
        found |= codes

    names = headings[headings.isin(found - settled)].tolist()
    if not names or len(names) == len(headings):
        return []
    readings = [remedy("They are labels" if names[1:] else "It is a label", labels=names)]
    if names[1:]:
        readings += [remedy(f'"{name}" is a label', labels=[name]) for name in names[:6]]
    readings.append(remedy("They are measurements" if names[1:] else "It is a measurement", variables=names))
    return [Message("unmeasured", *readings, names=names)]


def counts_up(values: np.ndarray) -> bool:
    """Run: 7, 8, 9, 10, 11"""
    return len(values) >= 5 and bool((np.diff(values) == 1).all())


def are_written_dates(values: np.ndarray) -> bool:
    """Sampled: 20240530, 20240601"""
    year, month, day = values // 10_000, values // 100 % 100, values % 100
    return bool(((year >= 1900) & (year < 2100) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)).all())


def are_excel_days(values: np.ndarray) -> bool:
    """When: 45720, 45751, which is how Excel saves days in a cell that has lost its format."""
    return bool(EXCEL_DAYS[0] < values.min() and values.max() < EXCEL_DAYS[1] and np.ptp(values) < 3700)


def are_class_codes(values: np.ndarray) -> bool:
    """Site: 10, 10, 10, 53, 53, 53 in runs, or Class: 2, 1, 3, 1, 2, 3 in any order."""
    levels, times = np.unique(values, return_counts=True)
    are_years = levels[0] >= 1900 and levels[-1] <= 2100
    if are_years or not 2 <= len(levels) <= len(values) / 2 or len(values) < 6:
        return False
    runs = 1 + np.count_nonzero(np.diff(values))
    if runs <= min(len(levels) + len(values) // 10, len(values) / 2) and times.min() > 1:
        return True
    is_rare_species = np.mean(values == 0) > 2 / 3
    are_numbered = levels[0] in (0, 1) and np.ptp(levels) == len(levels) - 1 < 10
    return (are_numbered or len(levels) <= 4) and len(levels) <= len(values) / 3 and not is_rare_species


def beside_a_spectrum(headings: pd.Index) -> set[str]:
    """Fat,850,852,854,856 has a reference value beside its wavelengths."""
    ends = headings if len(headings) <= 4 * AT_AN_END else headings[np.r_[: 2 * AT_AN_END, -2 * AT_AN_END : 0]]
    numbers = ends.str.extract(r"^\D{0,3}([1-9]\d*\.?\d*)\D{0,3}(?:-1)?$", expand=False).astype(float).to_numpy()
    axis = numbers[~np.isnan(numbers)]
    is_spectrum = len(axis) >= max(5, 2 * len(ends) / 3) and axis.min() > 1 and is_ordered(axis)
    return set(ends[np.isnan(numbers)]) if is_spectrum else set()
