"""Find the rows and columns that sum up the others."""

import numpy as np

from pcalab.tables.vocabulary import AVERAGE_NAMES, DESCRIPTOR, STATISTIC, TOTAL_NAMES, TOTAL_WORD, UNASSIGNED
from pcalab.tables.wording import count, quote, quotes

# Spelled out, because looking up a million names is quicker than changing their case.
SPELLINGS = {
    case(name) + end
    for name in TOTAL_NAMES
    for case in (str, str.upper, str.title, str.capitalize)
    for end in ("", ":")
}
ROUNDING = 0.002
MOST_AT_AN_END = 12


def find_total_columns(X: np.ndarray, names: np.ndarray, wanted: list[str], notes: list[str]) -> list[int]:
    ends = {*range(len(names))[:MOST_AT_AN_END], *range(len(names))[-MOST_AT_AN_END:]}
    unassigned = {j for j in ends if UNASSIGNED.fullmatch(names[j]) and len(names) > 4}
    found = [j for j in sorted({*find_totals(X.T, names, "column", notes), *unassigned}) if names[j] not in wanted]
    return report(found, names, "column", notes)


def find_total_rows(X: np.ndarray, names: np.ndarray, notes: list[str]) -> list[int]:
    return report(sorted({*find_totals(X, names, "row", notes), *closing_summaries(names)}), names, "row", notes)


def find_descriptors(names: np.ndarray, notes: list[str]) -> list[int]:
    """In a file with samples in columns, Start and Length are no samples."""
    found = [i for i, name in enumerate(names[:MOST_AT_AN_END]) if DESCRIPTOR.fullmatch(name)]
    if found and len(names) - len(found) > 1:
        notes.append(
            f'Left out, as they describe the variables: {quotes(names[found])}. To keep them, pass totals="keep".'
        )
        return found
    return []


def report(found: list[int], names: np.ndarray, noun: str, notes: list[str]) -> list[int]:
    if found:
        shown = quotes(name or "unnamed" for name in names[found])
        notes.append(
            f'Left out {count(len(found), noun)} of totals or summaries: {shown}. To keep them, pass totals="keep".'
        )
    return found


def find_totals(X: np.ndarray, names: np.ndarray, noun: str, notes: list[str]) -> list[int]:
    """Return the rows named "Total", or a last row that adds up and has a name such as "All sites", or none."""
    is_any_named = not SPELLINGS.isdisjoint(names.tolist())
    found = [i for i, name in enumerate(names) if name in SPELLINGS] if is_any_named else []
    if found or len(X) < 3 or not adds_up(X):
        return found
    if TOTAL_WORD.search(names[-1]):
        return [len(X) - 1]
    notes.append(f"The {noun} {quote(names[-1])} is the sum of the others. It was kept: its name does not say so.")
    return []


def closing_summaries(names: np.ndarray) -> list[int]:
    closing, is_certain = [], False
    for i in reversed(range(len(names))):
        name = names[i].lower().rstrip(":")
        if name in TOTAL_NAMES + AVERAGE_NAMES:
            is_certain = True
        elif not STATISTIC.fullmatch(name):
            break
        closing.append(i)
    return closing if is_certain else []


def adds_up(X: np.ndarray) -> bool:
    """Tell whether the last row is the sum of the others, wherever it has a value and in two places at least."""
    with np.errstate(all="ignore"):
        # One column settles it for nearly every table.
        for part in (X[:, :1], X):
            total = part[-1]
            sums = np.sum(part[:-1], axis=0, where=~np.isnan(part[:-1]))
            if (np.abs(sums - total) > ROUNDING * np.abs(total)).any():
                return False
        return bool(np.count_nonzero(np.abs(total) > 0) >= 2)
