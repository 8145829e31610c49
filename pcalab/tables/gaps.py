"""Account for every cell of a variable that is not a plain number."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pcalab.tables.cells import BELOW_LIMIT, BLANK, FLAGGED, FORMATTED, INFINITE, MISSING, NUMBER, OTHER_MARK, TEXT
from pcalab.tables.grid import Grid, take
from pcalab.tables.wording import MOST_LISTED, count, listing, quote

REPORTS = {
    FORMATTED: "Read without the thousands separators or signs such as % in {}: {}.",
    OTHER_MARK: "Read with the other decimal mark in {}: {}.",
    FLAGGED: "Read without the flag after the number in {}: {}.",
    BELOW_LIMIT: "Below a detection limit, so low but without a value, in {}: {}.",
    TEXT: "Text in place of a number became missing in {}: {}.",
    INFINITE: "Infinite values became missing in {}: {}.",
    MISSING: "Marked as missing in {}: {}.",
}


def settle_gaps(
    grid: Grid,
    X: NDArray[np.float64],
    rows: NDArray[np.intp],
    columns: NDArray[np.intp],
    index: pd.Index,
    headings: pd.Index,
    blanks: str,
    notes: list[str],
) -> dict[tuple[str, str], float]:
    """Put NaN or zero in X, which holds these rows and columns of the grid, and return the detection limits."""
    kinds = take(grid.kinds, rows, columns)
    j_odd, i_odd = np.divmod(np.flatnonzero(kinds.T != NUMBER), len(rows))
    odd = kinds[i_odd, j_odd]
    limits = {}
    for kind in (*REPORTS, BLANK):
        i, j = i_odd[odd == kind], j_odd[odd == kind]
        if not len(i):
            continue
        first = list(zip(i[:MOST_LISTED], j[:MOST_LISTED], strict=True))
        places = [f"row {quote(index[a])}, column {quote(headings[b])}" for a, b in first]
        if kind == BLANK:
            outcome = "Read as zero" if blanks == "zero" else "Counted as missing"
            notes.append(f"{outcome}: {count(len(i), 'cell')} without a value, the first in {places[0]}.")
        else:
            shown = (
                f"{quote(grid.cell(rows[a], columns[b]))} ({at})" for (a, b), at in zip(first, places, strict=True)
            )
            notes.append(REPORTS[kind].format(count(len(i), "cell"), listing(shown, len(i))))
        if kind == BELOW_LIMIT:
            limits = dict(zip(zip(index[i].tolist(), headings[j].tolist(), strict=True), X[i, j].tolist(), strict=True))
        if kind >= BELOW_LIMIT:
            X[i, j] = 0 if kind == BLANK and blanks == "zero" else np.nan
    return limits
