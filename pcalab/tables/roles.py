"""Tell samples from lines of text, and variables from labels."""

import numpy as np
from numpy.typing import NDArray

from pcalab.tables.cells import BELOW_LIMIT, BLANK, TEXT
from pcalab.tables.grid import Grid
from pcalab.tables.vocabulary import IDENTIFIER, are_units
from pcalab.tables.wording import TableError, count, listing, quote, quotes

Positions = NDArray[np.intp]


def find_text_rows(grid: Grid, rows: Positions, columns: Positions, names: np.ndarray, notes: list[str]) -> list[int]:
    """Return the rows that have words where the others have numbers: units, or the header again."""
    measured: np.ndarray = grid.kinds <= BELOW_LIMIT
    numeric = columns[np.flatnonzero(measured[:, columns].any(axis=0))]
    unmeasured = rows[~measured[:, numeric].any(axis=1).take(rows)]
    words = (grid.kinds[np.ix_(unmeasured, numeric)] == TEXT).sum(axis=1)
    found = unmeasured[(2 * words > len(numeric)) & (words > 1)].tolist()
    opens_with_words = len(unmeasured) and unmeasured[0] == rows[0] and words[0] and rows[0] not in found
    if opens_with_words and (not names[rows[0]] or are_units([grid.cell(rows[0], j) for j in numeric[:50]])):
        found.insert(0, int(rows[0]))
    if found:
        shown = (quote(" ".join([names[i] or "", *(grid.cell(i, j) for j in columns[:20])])) for i in found)
        notes.append(
            f"Left out {count(len(found), 'line')} of words in place of numbers, such as units or a repeated header: "
            f"{listing(shown, len(found))}."
        )
    return found


def sort_columns(
    grid: Grid,
    rows: Positions,
    columns: Positions,
    names: list[str],
    blanks: str,
    variables: list[str],
    labels: list[str],
    notes: list[str],
) -> tuple[Positions, Positions]:
    """Return which of the columns are variables and which are labels, as positions in `columns` and `names`."""
    for keyword, chosen in (("variables", variables), ("labels", labels)):
        if unknown := set(chosen) - set(names):
            raise TableError(
                f"{keyword}= names {quotes(sorted(unknown))}, but the columns are {quotes(names)}. "
                "To use the column of row names, pass row_names=False."
            )
    kinds = grid.kinds if len(rows) == len(grid.kinds) else np.asfortranarray(grid.kinds[rows])
    numbers, words = (np.count_nonzero(mask, axis=0)[columns] for mask in (kinds <= BELOW_LIMIT, kinds == TEXT))
    is_identifier = np.array([bool(IDENTIFIER.fullmatch(name)) for name in names], bool)
    is_variable = (numbers >= np.maximum(words, 1)) & ~is_identifier
    if blanks == "zero":
        is_variable |= (words == 0) & (kinds == BLANK).any(axis=0)[columns] & ~is_identifier
    every = np.array(names, object)
    wanted_variable, wanted_label = np.isin(every, variables), np.isin(every, labels)
    is_variable = (is_variable | wanted_variable) & ~wanted_label
    is_label = ~is_variable & ((numbers + words > 0) | wanted_label)
    guessed = is_label & ~wanted_label
    reports = {
        "Kept as labels, because they hold text or dates: {}.": guessed & (numbers == 0),
        "Kept as labels, because they are identifiers or hold more text than numbers: {}. "
        "To read them as numbers, pass variables=.": guessed & (numbers > 0),
        "Left out, because they hold no values: {}.": ~is_variable & ~is_label,
    }
    notes.extend(sentence.format(quotes(every[chosen])) for sentence, chosen in reports.items() if chosen.any())
    return np.flatnonzero(is_variable), np.flatnonzero(is_label)
