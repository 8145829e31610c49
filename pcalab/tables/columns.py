"""Tell variables from labels."""

import numpy as np
import pandas as pd

from pcalab.tables.cells import BELOW_LIMIT, BLANK, FLAGGED, TEXT
from pcalab.tables.choices import Choices
from pcalab.tables.grid import Grid, Positions, take
from pcalab.tables.vocabulary import IDENTIFIER
from pcalab.tables.wording import TableError, quotes

COVER_CODES = ("+", "r", "R", "2a", "2b", "2m")


def sort_columns(kinds: np.ndarray, names: pd.Index, choices: Choices, notes: list[str]) -> tuple[Positions, Positions]:
    """Return which columns are variables, and which are labels."""
    for keyword, chosen in (("variables", choices.variables), ("labels", choices.labels)):
        if unknown := [name for name in chosen if name not in names]:
            raise TableError(
                f"{keyword}= names {quotes(unknown)}, but the columns are {quotes(names)}. "
                "To use the column of row names, pass row_names=False."
            )
    numbers, words = (kinds <= BELOW_LIMIT).sum(axis=0, dtype=np.int32), (kinds == TEXT).sum(axis=0, dtype=np.int32)
    flagged = (kinds == FLAGGED).sum(axis=0, dtype=np.int32)
    if not np.any((flagged > 0) & (flagged < numbers)):  # With no plain number beside it, 12 d is a name or has a unit.
        numbers, words = numbers - flagged, words + flagged
    is_variable = numbers >= np.maximum(words, 1)
    if choices.blanks == "zero":
        is_variable |= (words == 0) & (kinds == BLANK).any(axis=0)
    is_variable &= np.array([not IDENTIFIER.fullmatch(name) for name in names.tolist()], bool)
    wanted_label = names.isin(choices.labels)
    is_variable = (is_variable | names.isin(choices.variables)) & ~wanted_label
    is_label = ~is_variable & ((numbers + words > 0) | wanted_label)
    reports = {
        "Kept as labels, not as variables: {}.": is_label & ((numbers == 0) | wanted_label),
        "Kept as labels, being identifiers or holding more text than numbers: {}. "
        "To read them as numbers, pass variables=.": is_label & (numbers > 0) & ~wanted_label,
        "Left out the columns that hold no values: {}.": ~is_variable & ~is_label,
    }
    notes.extend(sentence.format(quotes(names[chosen])) for sentence, chosen in reports.items() if chosen.any())
    return np.flatnonzero(is_variable), np.flatnonzero(is_label)


def check_for_cover_codes(grid: Grid, rows: Positions, columns: Positions) -> None:
    """In Q1,3,+,.,r the + and r are plants too few to cover much. As gaps they would lose every plot."""
    is_code = pd.Index(grid.words, dtype=object).isin(COVER_CODES)
    if not is_code.any():
        return
    kinds, words = take(grid.kinds, rows, columns), take(grid.codes, rows, columns)
    coded = is_code[words] & (kinds == TEXT)
    mixed = coded.any(axis=0) & (kinds <= BELOW_LIMIT).any(axis=0)
    numbers = take(grid.numbers, rows, columns)[:, mixed][kinds[:, mixed] <= BELOW_LIMIT]
    if mixed.any() and coded.sum() > 1 and np.isin(numbers, range(10)).all():
        found = sorted(set(grid.words[words[coded]]))
        raise TableError(
            f"The table holds cover codes, such as Braun-Blanquet's: {quotes(found)}. Say what number each stands "
            'for: pass codes={"r": 0.1, "+": 0.5, ".": 0}, and list any digits there that you want changed too.'
        )
