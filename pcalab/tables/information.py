"""What else is known about the samples, from another sheet or file, matched by name."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices
from pcalab.tables.lines import filled
from pcalab.tables.messages import Message, Remedy, quote, refusal
from pcalab.tables.names import unique_names
from pcalab.tables.reader import lines_of
from pcalab.tables.source import Source, load
from pcalab.tables.table import Information, Table

MOST_UNMATCHED_LISTED = 30


def add_information(
    table: Table, source: Source, sheet: str | int | None = None, *, without_samples: Collection[str] = ()
) -> Table:
    """Return the table with the source's columns among its labels. The samples may run down it or across it.

    Those in without_samples, which are not to be analysed, need no line in it.
    """
    return informed(table, Information(load(source), sheet), without_samples)


def informed(table: Table, information: Information, without_samples: Collection[str]) -> Table:
    lines, decided = lines_of(information.file.content, Choices(sheet=information.sheet), [])
    if information.file.content == table.origin.file.content and decided.get("sheet") == table.origin.decided.get(
        "sheet"
    ):
        raise refusal("own information")
    rows = [lines.cells(i) for i in filled(lines, range(len(lines)))]
    width, samples = max(map(len, rows), default=0), table.data.index
    cells = np.array([row + [""] * (width - len(row)) for row in rows], object).reshape(len(rows), width)
    if min(cells.shape) < 2:
        raise refusal("thin information")
    matches = pd.Series(cells.ravel()).isin(samples).to_numpy().reshape(cells.shape)
    if matches.sum(axis=1).max() > matches.sum(axis=0).max():
        cells, matches = cells.T, matches.T
    key = max(range(cells.shape[1]), key=lambda j: len(set(cells[matches[:, j], j])))
    check_names(samples[~samples.isin(without_samples)], cells[:, key].tolist())

    # The headings are the first of the fullest lines above the first sample.
    top = int(matches[:, key].argmax())
    is_full = (cells != "").sum(axis=1) >= (cells[top] != "").sum() - 1
    heading_lines = [i for i in range(top) if is_full[i] and (cells[i] != "").sum() >= min(2, cells.shape[1] - 1)]
    headings = cells[heading_lines[0]] if heading_lines else np.full(cells.shape[1], "", object)
    wanted = [j for j in range(cells.shape[1]) if j != key and any(cells[matches[:, key], j])]
    taken = [*table.data.columns, *table.labels.columns]
    titles = unique_names(np.array([*taken, *(headings[j] or f"column {j + 1}" for j in wanted)], object), "column", [])
    known = pd.DataFrame(
        cells[matches[:, key]][:, wanted], cells[matches[:, key], key], titles[len(taken) :], dtype=str
    )
    known = known[~known.reset_index(names="\0").duplicated().to_numpy()]
    if not known.index.is_unique:
        twice = known.index[known.index.duplicated()].unique()
        raise refusal("differing information", names=twice)
    return replace(
        table,
        labels=table.labels.join(known).fillna(""),
        notes=[*table.notes, Message("information", names=known.columns.tolist())],
        origin=replace(table.origin, information=(*table.origin.information, information)),
    )


def check_names(samples: pd.Index, names: list[str]) -> None:
    def plain(name: str) -> str:
        return "".join(filter(str.isalnum, name.casefold()))

    unmatched = samples[~samples.isin(names)].tolist()
    spare = {plain(name): name for name in Counter(names) if name not in samples}
    listed = [
        quote(name) + (f" (but there is {quote(spare[plain(name)])})" if plain(name) in spare else "")
        for name in unmatched[:MOST_UNMATCHED_LISTED]
    ]
    if unmatched:
        every = ", ".join(listed) + (", …" if len(unmatched) > len(listed) else "")
        leave_out = (
            [Remedy("To leave them out", {"without_samples": unmatched})] if len(unmatched) < len(samples) else []
        )
        raise refusal("no information", *leave_out, names=unmatched, every=every)
