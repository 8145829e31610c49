"""Some laboratories write "below a detection limit of 2" as -2."""

from dataclasses import replace

import numpy as np

from pcalab.tables.choices import Choices, unknown_names
from pcalab.tables.gaps import cells_of, limits_of, spelled
from pcalab.tables.messages import Message, listing, remedy
from pcalab.tables.table import Table

ROWS_JUDGED = 20_000
MOST_LIMITS_IN_A_COLUMN = 4


def settle_negatives(table: Table, choices: Choices, said: list[Message]) -> Table:
    table.origin.decided["negatives"] = choices.negatives or "numbers"
    if choices.negatives is None:
        asked = [message.facts["code"] for message in said if message.kind == "maybe gap code"]
        said += ask_about_negatives(table, [*map(float, asked), *choices.coded_numbers])
    if choices.negatives in (None, "numbers"):
        return table
    data = table.data
    names = data.columns.tolist() if choices.negatives == "limits" else list(choices.negatives or ())
    if unknown := [name for name in names if name not in data.columns and name not in choices.leave_out]:
        raise unknown_names("negatives", unknown, data.columns)
    is_limit = (data.to_numpy() < 0) & data.columns.isin(names)
    cells, limits = cells_of(data, is_limit), limits_of(-data, is_limit)
    said += [Message("below limit", cells=cells)] if cells.total else []
    typed = {each[:2]: each.text for each in cells.first}
    return replace(table, data=data.mask(is_limit), limits=table.limits | limits, typed=table.typed | typed)


def ask_about_negatives(table: Table, codes: list[float]) -> list[Message]:
    """One column raises the doubt. The question is about every column whose negative values could be limits."""
    X = table.data.to_numpy()[:ROWS_JUDGED]
    signed = np.flatnonzero((X < 0).any(axis=0))
    part = np.where(np.isin(X[:, signed], codes), np.nan, X[:, signed])
    part.sort(axis=0)
    distinct = ((np.diff(part, axis=0, prepend=-np.inf) > 0) & (part < 0)).sum(axis=0)
    possible = [k for k in np.flatnonzero(distinct <= 2 * MOST_LIMITS_IN_A_COLUMN) if could_be_limits(part[:, k])]
    negatives = part[:, possible][part[:, possible] < 0]
    values = np.unique(negatives)
    # -1 for pH in one row, and for calcium in another
    is_one_value = len(values) == 1 < len(negatives) and (part[:, possible] > 1).any()
    is_shared = is_one_value and len(possible) == len(signed) > 1
    # Where values are rounded, a few of many columns repeat a negative one by chance.
    recurring = [k for k in possible if recur_among_measurements(part[:, k])]
    if len(recurring) <= len(signed) // 8 and not is_shared:
        return []
    names, surest = (table.data.columns[signed[columns]].tolist() for columns in (possible, recurring))
    readings = [remedy("They are all limits (for example, -2 means below a limit of 2)", negatives=names)]
    if surest and surest != names:
        readings.append(remedy(f"They are limits only in {listing(surest)}", negatives=surest))
    if len(values) == 1:
        readings.append(remedy("They mark gaps", missing=[spelled(values[0])]))
    readings.append(remedy("They are real values", negatives="numbers"))
    is_concerned = (table.data.to_numpy() < 0) & table.data.columns.isin(names)
    return [Message("negatives", *readings, names=names, cells=cells_of(table.data, is_concerned))]


def could_be_limits(column: np.ndarray) -> bool:
    """A column has only a few limits, or round ones such as -0.5 and -2. Latitudes such as -23.3147 are neither."""
    values = np.unique(column[column < 0])
    are_few = len(values) == 1 or (len(values) <= MOST_LIMITS_IN_A_COLUMN and (column > 0).any())
    return len(values) > 0 and bool(are_few or all(float(f"{value:.1g}") == value for value in values))


def recur_among_measurements(column: np.ndarray) -> bool:
    """In 7.4, -2, 8.9, -2, 3.1 the negative value recurs, and the others vary. Ratings from -3 to 3 all recur."""
    negatives, positives = column[column < 0], column[column > 0]
    distinct = len(np.unique(negatives))
    do_recur = distinct <= min(MOST_LIMITS_IN_A_COLUMN, len(negatives) / 2)
    return do_recur and len(np.unique(positives)) >= 3 * distinct and 0 not in column
