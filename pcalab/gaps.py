"""Fill the gaps of a table from its own axes, as lesson 13 does."""

import warnings
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from pcalab.result import ConvergenceWarning
from pcalab.safeguards.validation import (
    EPSILON,
    Matrix,
    Names,
    as_cells,
    check_cells,
    check_magnitude,
    is_whole,
    name_of,
    names_of,
)

MOST_ROUNDS = 2000
SETTLED = 1e-6  # how far a filled cell may still have to go, in standard deviations of its column


def rebuilt(table: Matrix, k: int, scale: bool, shrink: bool = True) -> Matrix:
    """Return the table as its first k axes see it, each shrunk by the part of it that could be noise."""
    mean, deviation = table.mean(axis=0), table.std(axis=0)
    units = np.where(deviation > 8 * EPSILON * np.abs(mean), deviation, 1) if scale else 1
    Y = (table - mean) / units
    n, p = Y.shape
    short = Y if n > p else Y.T  # Y'Y and YY' have the same eigenvalues, so take the smaller.
    L, U = np.linalg.eigh(short.T @ short)
    L, U = L[::-1][: min(n - 1, p)], U[:, ::-1][:, :k]
    noise = max(L[k:].mean(), 0) if shrink else 0
    factors = 1 - np.divide(noise, L[:k], out=np.ones(k), where=L[:k] > noise)
    seen = (short @ U * factors) @ U.T
    return (seen if n > p else seen.T) * units + mean


def refills(X: Matrix, k: int, scale: bool, shrink: bool = True) -> Iterator[Matrix]:
    """Yield the table filled with the columns' means, and then again after each round, without end."""
    gaps = np.isnan(X)
    table = np.where(gaps, np.nanmean(X, axis=0), X)
    while True:
        yield table
        table = np.where(gaps, rebuilt(table, k, scale, shrink), X)


def settle(
    X: Matrix, k: int, scale: bool, most: int, shrink: bool = True, within: float = SETTLED
) -> tuple[Matrix, bool]:
    """Refill for at most this many rounds. Return the last table, and whether it had settled."""
    spread, gaps = np.nanstd(X, axis=0), np.isnan(X)
    spread = np.where(spread > 8 * EPSILON * np.nanmax(np.abs(X), axis=0), spread, np.inf)[np.nonzero(gaps)[1]]
    rounds = refills(X, k, scale, shrink)
    table, last_step, calm_rounds = next(rounds), 0.0, 0
    for newer in islice(rounds, most):
        step = float(np.max(np.abs(newer[gaps] - table[gaps]) / spread, initial=0))
        # Steps that shrink by the ratio r have step / (1 - r) still to go, which for a slow creep is far.
        is_near = step < last_step and step / (1 - step / last_step) < within
        table, last_step, calm_rounds = newer, step, calm_rounds + 1 if is_near else 0
        if step < 1e-13 or calm_rounds == 3:
            return table, True
    return table, False


def is_gap(cell: Any) -> bool:
    return cell is None or (str(cell) in ("nan", "<NA>") and not isinstance(cell, str))


def with_nan(X: Any) -> Matrix:
    """Return the table as floats, with NaN for each cell that is NaN, None, pd.NA or masked."""
    cells = as_cells(X)
    gaps = np.vectorize(is_gap, otypes=[bool])(cells) if cells.dtype == object else np.isnan(cells)
    known = np.where(gaps, 0, cells)
    check_cells(known, *names_of(X))
    return np.where(gaps, np.nan, known.astype(np.float64))


def check_linked(X: Matrix, variables: Names) -> None:
    """Refuse a table whose known cells fall into separate blocks, as nothing says how those vary together."""
    varies = np.nanmax(X, axis=0) > np.nanmin(X, axis=0)  # A constant column links nothing.
    known = ~np.isnan(X) & varies
    first = int(known.sum(axis=0).argmax())
    linked = np.arange(X.shape[1]) == first
    while True:
        linked_rows = known[:, linked].any(axis=1)
        reached = known[linked_rows].sum(axis=0) >= 2  # It takes two samples to see a slope.
        if reached.sum() <= linked.sum():
            break
        linked = reached
    if (apart := varies & ~linked).any():
        one, other = name_of("column", first, variables), name_of("column", int(apart.argmax()), variables)
        raise ValueError(
            f"The known cells fall into separate blocks: too few samples link {one} with {other}, even through "
            "other columns, to show how they vary together. Analyse each block by itself, or measure some samples "
            "in both."
        )


def advice_on_settling(X: Matrix, scale: bool) -> str:
    spreads = np.nanstd(X, axis=0)
    spreads = spreads[spreads > 0]
    if not scale and spreads.max() > 2 * spreads.min():
        return "The columns differ in spread: if their units differ, pass scale=True. Otherwise use fewer axes."
    return "Use fewer axes, or drop the rows and columns that are mostly gaps."


def fill_gaps(X: Any, n_components: int, scale: bool = False) -> Any:
    """Return the table with its gaps filled from this many axes. A DataFrame keeps its names.

    It fills, rebuilds from the shrunken axes and fills again, until the filled cells settle. Known cells never change.
    """
    values, names = with_nan(X), names_of(X)
    for axis, kind, labels in ((0, "column", names.variables), (1, "row", names.samples)):
        if (is_empty := np.isnan(values).all(axis=axis)).any():
            place = name_of(kind, int(is_empty.argmax()), labels)
            raise ValueError(f"There is no value at all in {place}, and so nothing to fill it from. Drop it.")
    most = min(len(values) - 1, values.shape[1]) - 1
    if most < 1:
        raise ValueError("Filling from the axes needs at least 3 samples and 2 variables. Fill with the mean instead.")
    if not is_whole(n_components) or not 1 <= n_components <= most:
        raise ValueError(
            f"n_components must be a whole number from 1 to {most}, not {n_components!r}: "
            "with all its axes, a table rebuilds whatever was filled in."
        )
    if np.isnan(values).any():
        check_linked(values, names.variables)
        check_magnitude(float(np.nanmax(np.abs(values))) or 1)
        offset = np.nanmin(values, axis=0)  # Near a billion, a cell could not move by little enough to settle.
        filled, is_settled = settle(values - offset, n_components, scale, MOST_ROUNDS)
        if not is_settled:
            message = f"The filled cells did not settle in {MOST_ROUNDS:,} rounds. {advice_on_settling(values, scale)}"
            warnings.warn(message, ConvergenceWarning, stacklevel=2)
        values = np.where(np.isnan(values), filled + offset, values)
    return values if names.variables is None else type(X)(values, index=X.index, columns=X.columns)
