"""Columns of numbers that do not look measured. One question covers them all."""

import re
from statistics import mode

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices
from pcalab.tables.labels import heads_blocks
from pcalab.tables.messages import Message, one_by_one, remedy
from pcalab.tables.numeric_header import is_ordered
from pcalab.tables.table import Table
from pcalab.tables.vocabulary import IDENTIFIER

ROWS_JUDGED = 1000  # at the top, and again at the bottom
AT_AN_END = 25  # In a wide table, labels stand in the first or last columns.
EXCEL_DAYS = (29_000, 62_000)  # from 1979 to 2069
CODE_NAME = re.compile(
    r"(class|label|group|category|type|batch|block|rep(licate)?|treatment|sex|site|station|plot|sample|code"
    r"|target|outcome)([ _.-]?(code|number|n[or]\.?))?",
    re.IGNORECASE,
)
NUMBERED = re.compile(r"(?P<before>\D*)(?P<number>\d+\.?\d*)(?P<after>.*)")
WRITTEN_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}|\d{6})?")
DATE_NAME = re.compile(r"(.*[ _.-])?(date|datum|fecha)([ _.-].*)?", re.IGNORECASE)


def ask_about_unmeasured(table: Table, first: str | None, choices: Choices, said: list[Message]) -> list[Message]:
    """first is the heading of the file's first column, if no column was found to name the samples."""
    data = table.data
    settled = {*choices.variables, *(name for each in said if each.is_question for name in each.facts.get("names", ()))}
    X, headings = data.to_numpy(), data.columns
    X = X if len(X) <= 2 * ROWS_JUDGED else np.vstack([X[:ROWS_JUDGED], X[-ROWS_JUDGED:]])
    ends = sorted({*range(len(headings))[:AT_AN_END], *range(len(headings))[-AT_AN_END:]})
    with_gaps = dict(zip(headings[ends].tolist(), X.T[ends], strict=True))
    columns = {name: values[~np.isnan(values)] for name, values in with_gaps.items()}
    whole = {name: values for name, values in columns.items() if len(values) >= 4 and not (values % 1).any()}

    found = {name for name in columns if IDENTIFIER.fullmatch(name) or DATE_NAME.fullmatch(name)}
    found |= {name for name, values in whole.items() if CODE_NAME.fullmatch(name) or are_written_dates(values)}
    found |= {name for name, values in whole.items() if counts_up(values[:ROWS_JUDGED])}
    found |= beside_a_spectrum(headings)
    # The next rules would also fit some columns of counts or ratings, so they depend on the other columns.
    codes = {name for name, values in whole.items() if are_class_codes(values) or are_excel_days(values)}
    codes |= {name for name in columns if len(columns[name]) < len(X) and are_group_numbers(with_gaps[name])}
    tags = [name for name, values in whole.items() if name == first and are_tags(values)]
    codes.update(tags)
    others = [values for name, values in columns.items() if name not in codes | found and len(values)]
    if are_measurements(others) and len(codes - found) <= 2 * len(others):
        found |= codes
    elif len(codes) < len(others) / 2:
        found |= {name for name in codes & whole.keys() if are_in_runs(whole[name], 3) and whole[name].all()}

    names = headings[headings.isin(found - settled)].tolist()
    if not names or len(names) == len(headings):
        return []
    readings = [remedy("They are labels" if names[1:] else "It is a label", labels=names)]
    readings += one_by_one("{} is a label", "labels", names)
    readings += [remedy(f'"{name}" names the samples', row_names=name) for name in tags if name in names]
    readings.append(remedy("They are measurements" if names[1:] else "It is a measurement", variables=names))
    return [Message("unmeasured", *readings, names=names)]


def counts_up(values: np.ndarray) -> bool:
    """Run: 7, 8, 9, 10, 11"""
    return len(values) >= 5 and bool((np.diff(values) == 1).all())


def are_tags(values: np.ndarray) -> bool:
    """Fish: 1043, 1047, 1101, 1052 are long numbers of like size, and none repeats."""
    return len(np.unique(values)) == len(values) >= 5 and bool(100 <= values.min() > values.max() / 10)


def are_written_dates(values: np.ndarray) -> bool:
    """Sampled: 20240530, 20240601, or with the time of day, as in 202405301200."""
    return all(WRITTEN_DATE.fullmatch(f"{value:.0f}") for value in values)


def are_excel_days(values: np.ndarray) -> bool:
    """When: 45720, 45751, which is how Excel saves days in a cell that has lost its format."""
    return bool(EXCEL_DAYS[0] < values.min() and values.max() < EXCEL_DAYS[1] and np.ptp(values) < 3700)


def are_class_codes(values: np.ndarray) -> bool:
    """Class: 2, 1, 3, 1, 2, 3 has a few values, which repeat. So has a temperature of 18 to 23, but it is no code."""
    levels, times = np.unique(values, return_counts=True)
    are_years = levels[0] >= 1900 and levels[-1] <= 2100
    if are_years or len(levels) < 2 or len(values) < 5:
        return False
    is_rare_species = times.min() == 1 and np.mean(values == 0) > 2 / 3
    do_repeat = len(levels) <= 10 and (times.min() > 1 or len(levels) <= len(values) / 3) and not is_rare_species
    is_a_scale = levels[0] > 1 and len(levels) > 4 and np.ptp(levels) < 2 * len(levels)
    return bool(are_in_runs(values, 2) or (do_repeat and not is_a_scale))


def are_group_numbers(values: np.ndarray) -> bool:
    """Block: 1, blank, blank, 2, blank, blank"""
    return heads_blocks(~np.isnan(values)) and not (values % 1 > 0).any()


def are_in_runs(values: np.ndarray, shortest: int) -> bool:
    """Site: 10, 10, 10, 53, 53, 53"""
    times = np.unique(values, return_counts=True)[1]
    runs = 1 + np.count_nonzero(np.diff(values))
    return bool(times.min() >= shortest and runs <= len(times) + len(values) // 10 and runs <= len(values) / 2)


def are_measurements(columns: list[np.ndarray]) -> bool:
    """7.2, 0.45 and 312 are measured. Small whole numbers are counted, and so are columns with many zeros."""
    full = [values for values in columns if np.mean(values == 0) < 1 / 3]
    have_decimals = [bool((values % 1).any()) for values in full]
    least = 10 if any(have_decimals) else 100
    measured = sum(decimals or values.min() > least for decimals, values in zip(have_decimals, full, strict=True))
    return measured >= max(2, len(columns) / 2)


def beside_a_spectrum(headings: pd.Index) -> set[str]:
    """Fat,A850,A852,A854,A856 has a reference value beside its wavelengths. Item1,Item2,Item3 are only numbered."""
    ends = headings if len(headings) <= 4 * AT_AN_END else headings[np.r_[: 2 * AT_AN_END, -2 * AT_AN_END : 0]]
    parts = {name: match for name in ends.tolist() if (match := NUMBERED.fullmatch(name))}
    if len(parts) < 5:
        return set()
    usual = mode(match.group("before", "after") for match in parts.values())
    axis = {name: float(match["number"]) for name, match in parts.items() if match.group("before", "after") == usual}
    numbers = np.array(list(axis.values()))
    is_spectrum = len(axis) >= max(5, 2 * len(ends) / 3) and numbers[0] not in (0, 1) and is_ordered(numbers)
    return set(ends) - set(axis) if is_spectrum else set()
