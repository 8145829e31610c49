"""Find the rows and columns that sum up the others."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pcalab.tables.vocabulary import AVERAGE_NAMES, STATISTIC, TOTAL_NAMES, TOTAL_WORD
from pcalab.tables.wording import count, quote, quotes


def find_totals(X: NDArray[np.float64], names: NDArray[np.object_], noun: str, notes: list[str]) -> list[int]:
    """Return the rows of X that are totals or, at the end of the samples, other summaries. For columns, pass X.T."""
    spellings = [
        case(name) + end
        for name in TOTAL_NAMES
        for case in (str, str.upper, str.title, str.capitalize)
        for end in ("", ":")
    ]
    found = set(np.flatnonzero(pd.Index(names, dtype=object).isin(spellings)).tolist())
    if noun == "sample":
        found.update(closing_summaries(names))
    last = len(X) - 1
    if not found and last >= 2 and X.shape[1] >= 2 and adds_up(X):
        if TOTAL_WORD.search(names[last] or ""):
            found.add(last)
        elif last >= 3 or X.shape[1] > 3:
            notes.append(
                f"The {noun} {quote(names[last])} is the sum of the others. It was kept, as its name does not say so."
            )
    if found:
        notes.append(
            f"Left out {count(len(found), noun)} summing up the others: {quotes(names[sorted(found)])}. "
            'To keep such totals, pass totals="keep".'
        )
    return sorted(found)


def closing_summaries(names: NDArray[np.object_]) -> list[int]:
    closing, is_certain = [], False
    for i in reversed(range(len(names))):
        name = (names[i] or "").lower().rstrip(":")
        if name in TOTAL_NAMES + AVERAGE_NAMES:
            is_certain = True
        elif not STATISTIC.fullmatch(name):
            break
        closing.append(i)
    return closing if is_certain else []


def adds_up(X: NDArray[np.float64]) -> bool:
    """Tell whether the last row is the sum of the others, but for rounding. The first columns are proof enough."""
    total, parts = X[-1, :20], X[:-1, :20]
    stated = ~np.isnan(total)
    with np.errstate(all="ignore"):
        sums = np.nansum(parts, axis=0)[stated]
        return bool(np.count_nonzero(sums) >= 2 and np.allclose(sums, total[stated], rtol=2e-3, atol=0))
