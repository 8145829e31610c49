"""What else is known about the samples, from another sheet or file, matched by name."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices, require
from pcalab.tables.labels import fill_down
from pcalab.tables.lines import filled
from pcalab.tables.messages import Message, TableError, listing, quote, refusal, remedy
from pcalab.tables.names import unique_names
from pcalab.tables.reader import lines_of
from pcalab.tables.source import Source, load
from pcalab.tables.table import Information, Table

MOST_UNMATCHED_LISTED = 30


def add_information(
    table: Table,
    source: Source,
    sheet: str | int | None = None,
    *,
    without_samples: Collection[str] = (),
    match_on: str | None = None,
    fill_groups: bool | None = None,
) -> Table:
    """Return the table with the source's columns among its labels. The samples may run down it or across it.

    without_samples: samples that are not to be analysed, and so need no line in the source.
    match_on: the heading of the source's column of names.
    fill_groups: whether a group that is written only on the first row of a block holds for the whole block.
    """
    return informed(table, Information(load(source), sheet, match_on, fill_groups), without_samples)


def informed(table: Table, information: Information, without_samples: Collection[str]) -> Table:
    lines, decided = lines_of(information.file.content, Choices(sheet=information.sheet), [])
    origin = table.origin
    if information.file.content == origin.file.content and decided.get("sheet") == origin.decided.get("sheet"):
        raise refusal("own information")
    rows = [lines.cells(i) for i in filled(lines, range(len(lines)))]
    width, samples = max(map(len, rows), default=0), table.data.index
    cells = np.array([row + [""] * (width - len(row)) for row in rows], object).reshape(len(rows), width)
    if min(cells.shape) < 2:
        raise refusal("thin information")
    matches = pd.Series(cells.ravel()).isin(samples).to_numpy().reshape(cells.shape)
    if matches.sum(axis=1).max() > matches.sum(axis=0).max():
        cells, matches = cells.T, matches.T
    found = [len(set(cells[matches[:, j], j])) for j in range(cells.shape[1])]

    # The headings are the first of the fullest lines above the first sample.
    top = int(matches[:, np.argmax(found)].argmax())
    is_full = (cells != "").sum(axis=1) >= (cells[top] != "").sum() - 1
    heading_lines = [i for i in range(top) if is_full[i] and (cells[i] != "").sum() >= min(2, cells.shape[1] - 1)]
    headings = cells[heading_lines[0]] if heading_lines else np.full(cells.shape[1], "", object)
    headings = np.array([heading or f"column {j + 1}" for j, heading in enumerate(headings)], object)
    start = heading_lines[0] + 1 if heading_lines else 0
    cells, matches = cells[start:], matches[start:]
    key = choose_key(table, cells, headings.tolist(), found, information.match_on)
    check_names(samples[~samples.isin(without_samples)], cells[:, key].tolist())

    wanted = [j for j in range(cells.shape[1]) if j != key and any(cells[matches[:, key], j])]
    taken = [*table.data.columns, *table.labels.columns]
    titles = unique_names(np.array([*taken, *headings[wanted]], object), "column", [])
    said: list[Message] = []
    known = pd.DataFrame(cells[:, wanted], cells[:, key], titles[len(taken) :], dtype=str)
    known = fill_down(known, "fill_groups", information.fill_groups, said)[matches[:, key]]
    if any(message.is_question for message in said):
        raise TableError(*said)
    known = known[~known.reset_index(names="\0").duplicated().to_numpy()]
    if not known.index.is_unique:
        raise refusal("differing information", names=known.index[known.index.duplicated()].unique())
    return replace(
        table,
        labels=table.labels.join(known).fillna(""),
        notes=[*table.notes, *said, Message("information", names=known.columns.tolist(), column=headings[key])],
        origin=replace(table.origin, information=(*table.origin.information, information)),
    )


def choose_key(table: Table, cells: np.ndarray, headings: list[str], found: list[int], match_on: str | None) -> int:
    """Under No.,Quadrat,Management both of the first two columns may hold the samples' numbers."""
    if match_on is not None:
        require("match_on", match_on, match_on in headings, f"one of the headings {listing(headings)}")
        return headings.index(match_on)
    own = [plain(note.facts["heading"]) for note in table.notes if note.kind == "name column"]
    alike = [j for j, heading in enumerate(headings) if plain(heading) in own]
    if alike and found[alike[0]]:
        return alike[0]
    # One misspelt name must not hand the choice to a column of row numbers.
    best = [j for j in range(len(headings)) if 2 * found[j] >= max(found) or j in alike]
    best.sort(key=lambda j: -found[j])
    if max(found) and len({tuple(cells[:, j]) for j in best}) > 1:
        readings = [remedy(f"Match on {quote(headings[j])}", match_on=headings[j]) for j in reversed(best)]
        raise refusal("which key", *readings, names=[headings[j] for j in best])
    return best[0]


def plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold())) or name


def check_names(samples: pd.Index, names: list[str]) -> None:
    unmatched = samples[~samples.isin(names)].tolist()
    spare = {plain(name): name for name in names if name not in samples}
    listed = [
        quote(name) + (f" (but there is {quote(spare[plain(name)])})" if plain(name) in spare else "")
        for name in unmatched[:MOST_UNMATCHED_LISTED]
    ]
    if unmatched:
        every = ", ".join(listed) + (", …" if len(unmatched) > len(listed) else "")
        leave_out = [remedy("To leave them out", without_samples=unmatched)] if len(unmatched) < len(samples) else []
        raise refusal("no information", *leave_out, names=unmatched, every=every)
