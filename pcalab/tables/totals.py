"""Find the rows and columns that sum up or describe the others."""

import re

import numpy as np

from pcalab.tables.choices import Choices
from pcalab.tables.messages import Message, remedy
from pcalab.tables.vocabulary import (
    AVERAGE_NAMES,
    DESCRIPTOR,
    LIMIT_NAME,
    RICHNESS,
    STATISTIC,
    TOTAL_COUNT,
    TOTAL_NAMES,
    TOTAL_WORD,
    UNASSIGNED,
)

# Spelled out, because looking up a million names is quicker than changing their case.
SPELLINGS = {
    case(name) + end
    for name in TOTAL_NAMES
    for case in (str, str.upper, str.title, str.capitalize)
    for end in ("", ":")
}
SUBTOTAL = re.compile(r"sub[ -]?total|zwischensumme|sous-total", re.IGNORECASE)
AVERAGE_WORD = re.compile(rf"(?<![a-z])({'|'.join(AVERAGE_NAMES)})(?![a-z])", re.IGNORECASE)
ROUNDING = 0.002  # of a sum, relative to it
ROUGH_ROUNDING = 0.02  # where the name says that it is a sum or a mean
MOST_AT_AN_END = 12
MOST_ROWS_WITH_SUBTOTALS = 5000


def report(
    kind: str, found: list[int], names: np.ndarray, role: str, choices: Choices, said: list[Message]
) -> list[int]:
    """Return those that the caller has not claimed as samples or variables, and say that they go."""
    found = [i for i in found if names[i] not in getattr(choices, role)]
    if found:
        shown = [name or "unnamed" for name in names[found]]
        keep = remedy("To keep them", **{role: shown} if all(names[found]) else {"totals": "keep"})
        said.append(Message(kind, keep, names=shown))
    return found


def at_the_ends(names: np.ndarray) -> list[int]:
    return sorted({*range(len(names))[:MOST_AT_AN_END], *range(len(names))[-MOST_AT_AN_END:]})


def named_totals(names: np.ndarray) -> list[int]:
    return [] if SPELLINGS.isdisjoint(names.tolist()) else [i for i, name in enumerate(names) if name in SPELLINGS]


def find_descriptors(names: np.ndarray, choices: Choices, said: list[Message]) -> list[int]:
    """In a file with samples in columns, Start and Length are no samples."""
    found = [i for i, name in enumerate(names[:MOST_AT_AN_END]) if DESCRIPTOR.fullmatch(name)]
    return report("descriptors", found if len(names) - len(found) > 1 else [], names, "samples", choices, said)


def find_limit_rows(names: np.ndarray, choices: Choices, said: list[Message]) -> list[int]:
    found = [i for i in at_the_ends(names) if LIMIT_NAME.fullmatch(names[i])]
    is_at_an_end = all(min(i, len(names) - 1 - i) < len(found) + 2 for i in found)
    return report("row of limits", found if is_at_an_end else [], names, "samples", choices, said)


def find_total_columns(X: np.ndarray, names: np.ndarray, choices: Choices, said: list[Message]) -> list[int]:
    named, last = named_totals(names), len(names) - 1
    counted = [j for j in at_the_ends(names) if TOTAL_COUNT.fullmatch(names[j])]
    richness = [j for j in at_the_ends(names) if RICHNESS.fullmatch(names[j])]
    richness = [j for j in richness if counts_the_others(X[:200], j, named + counted)]
    totals = [j for j in named if is_sum_of_neighbours(X[:200], j, named + richness)]
    tallies = sorted(richness + [j for j in counted if is_sum_of_neighbours(X[:200], j, named + richness + [j])])
    settled = [*choices.variables, *choices.leave_out]
    if measured := [names[j] for j in named if j not in totals and names[j] not in settled]:
        said.append(Message("measured total", remedy("To leave it out", leave_out=measured), names=measured))
    if not named and len(names) > 2 and adds_up(X[:, :-1].T, X[:, -1]):
        if TOTAL_WORD.search(names[last]):
            totals = [last]
        else:
            said.append(Message("sum column", names=[names[last]]))
    unassigned = [j for j in at_the_ends(names) if UNASSIGNED.fullmatch(names[j]) and len(names) > 4]
    found = report("totals", totals, names, "variables", choices, said)
    found += report("tallies", [j for j in tallies if j not in totals], names, "variables", choices, said)
    return found + report("unassigned", unassigned, names, "variables", choices, said)


def counts_the_others(X: np.ndarray, j: int, totals: list[int]) -> bool:
    """Whether this column says how many of the others are present, in most rows."""
    present = (np.delete(X, [j, *totals], axis=1) > 0).sum(axis=1)
    return bool(np.mean(present == X[:, j]) >= 0.8)


def is_sum_of_neighbours(X: np.ndarray, j: int, totals: list[int]) -> bool:
    """Whether a run of columns on one side adds up to this one, in most rows. A few may have been corrected since."""
    total, parts = X[:, j, None], np.nan_to_num(X)
    parts[:, totals] = 0
    runs = [parts[:, :j][:, ::-1].cumsum(axis=1), parts[:, j + 1 :].cumsum(axis=1), parts.sum(axis=1, keepdims=True)]
    is_close = np.abs(np.hstack(runs) - total) <= ROUGH_ROUNDING * np.abs(total)
    return bool((is_close.sum(axis=0) >= 0.8 * np.isfinite(total).sum()).any())


def find_total_rows(X: np.ndarray, names: np.ndarray, choices: Choices, said: list[Message]) -> list[int]:
    totals, last = named_totals(names), len(names) - 1
    is_last_a_sum = not totals and len(X) > 2 and adds_up(X[:-1], X[-1])
    if is_last_a_sum and TOTAL_WORD.search(names[last]):
        totals = [last]
    closing = closing_summaries(names)
    totals = sorted({*totals, *closing})
    after = names[max(closing, default=last) + 1 :].tolist()
    if after := [name for name in after if name not in [*choices.samples, *choices.leave_out]]:
        readings = remedy("Leave them out", leave_out=after), remedy("They are samples", samples=after)
        said.append(Message("strangers", *readings, role="samples", names=after))
    subtotals = [last] if is_last_a_sum else []
    if len(X) <= MOST_ROWS_WITH_SUBTOTALS:
        subtotals = named_subtotals(X, names, totals) or blocks_and_their_sums(X, totals) or subtotals
    subtotals = [i for i in subtotals if i not in totals and names[i] not in choices.samples]
    # In a tiny table, or one of ones and zeros, a row can be the sum of the others by chance.
    may_be_chance = len(X) - len(totals) < 4 or np.count_nonzero(np.nan_to_num(X[subtotals]) > 1) < 3
    if subtotals and may_be_chance and not any(is_summary_name(name) for name in names[subtotals]):
        shown = names[subtotals].tolist()
        readings = remedy("It is a total", leave_out=shown), remedy("It is a sample", samples=shown)
        said.append(Message("maybe total", *readings, names=shown))
        subtotals = []
    found = report("totals", totals, names, "samples", choices, said)
    return found + report("subtotals", subtotals, names, "samples", choices, said)


def is_summary_name(name: str) -> bool:
    return bool(SUBTOTAL.search(name) or TOTAL_WORD.search(name) or AVERAGE_WORD.search(name))


def named_subtotals(X: np.ndarray, names: np.ndarray, totals: list[int]) -> list[int]:
    """Subtotal north; or North total, or Mean north, if some run of rows just above it agrees."""
    found: list[int] = []
    for i in [i for i, name in enumerate(names) if is_summary_name(name) and i not in totals][:500]:
        above = np.nan_to_num(np.delete(X[:i, :50], [k for k in found + totals if k < i], axis=0))[::-1]
        runs = above.cumsum(axis=0)
        if AVERAGE_WORD.search(names[i]):
            runs /= np.arange(1, len(runs) + 1)[:, None]
        row = X[i, :50]
        agreeing = ((np.abs(runs[1:] - row) <= ROUGH_ROUNDING * np.abs(row)) & (row != 0)).sum(axis=1)
        if SUBTOTAL.search(names[i]) or (agreeing >= max(2, 0.75 * np.count_nonzero(np.abs(row) > 0))).any():
            found.append(i)
    return found


def blocks_and_their_sums(X: np.ndarray, totals: list[int]) -> list[int]:
    """Whatever they are called: the table is blocks of rows from top to bottom, each closed by its sum."""
    rows = np.delete(np.arange(len(X)), totals)
    values, found, start = np.nan_to_num(X[rows, :20]), list[int](), 0
    while start < len(rows):
        block = values[start:]
        is_sum = (np.abs(block.cumsum(axis=0) - 2 * block) <= ROUNDING * np.abs(block)).all(axis=1)
        ends = [
            start + i
            for i in np.flatnonzero(is_sum)[:5]
            if i > 1 and adds_up(X[rows[start : start + i]], X[rows[start + i]])
        ]
        if not ends:
            is_grand_total = start == len(rows) - 1 and len(found) > 1 and adds_up(X[found], X[rows[start]])
            return [*found, int(rows[start])] if is_grand_total else []
        found.append(int(rows[ends[0]]))
        start = ends[0] + 1
    return found


def closing_summaries(names: np.ndarray) -> list[int]:
    """Mean, SD and n at the foot of a table. Two or more of them count even if a few other rows follow."""
    foot = {i: names[i].lower().rstrip(":") for i in range(len(names))[-MOST_AT_AN_END:]}
    known = [i for i, name in foot.items() if name in TOTAL_NAMES + AVERAGE_NAMES or STATISTIC.fullmatch(name)]
    run = [i for place, i in enumerate(known) if known[-1] - i == len(known) - 1 - place]
    words = {foot[i] for i in run}
    is_certain = not words.isdisjoint(TOTAL_NAMES + AVERAGE_NAMES) or {"min", "max"} <= {word[:3] for word in words}
    following = len(names) - 1 - max(run, default=0)
    return run if is_certain and (following == 0 or (following <= 2 and len(run) > 1)) else []


def adds_up(rows: np.ndarray, total: np.ndarray) -> bool:
    """Tell whether total is the sum of the rows, wherever it has a value and in two places at least."""
    for columns in (slice(1), slice(None)):  # One column settles it for nearly every table.
        sums = np.sum(rows[:, columns], axis=0, where=~np.isnan(rows[:, columns]))
        if (np.abs(sums - total[columns]) > ROUNDING * np.abs(total[columns])).any():
            return False
    return bool(np.count_nonzero(np.abs(total) > 0) >= 2)
