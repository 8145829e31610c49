"""Changes that the caller asks for by name: leaving out rows or columns, and spreading a long list."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import translate

import numpy as np

from pcalab.tables.cells import BELOW_LIMIT, TEXT, Grid, read_cell
from pcalab.tables.choices import Choices, require, unknown_names
from pcalab.tables.gaps import cells_of
from pcalab.tables.layout import Layout
from pcalab.tables.messages import Message, refusal, remedy
from pcalab.tables.spectra import without_columns
from pcalab.tables.table import Table


def choose_columns(
    layout: Layout, grid: Grid, name_column: int | None, choices: Choices, said: list[Message]
) -> Layout:
    """Apply keep_columns and drop_columns to the file. The names stay, and so does text unless it is dropped."""
    if not choices.keep_columns and not choices.drop_columns:
        return layout
    headings = layout.headings or [str(j + 1) for j in range(layout.width)]
    gone = matching("drop_columns", choices.drop_columns, headings)
    if choices.keep_columns:
        is_text = (grid.kinds == TEXT).sum(axis=0) > (grid.kinds <= BELOW_LIMIT).sum(axis=0)
        numeric = {j for j in np.flatnonzero(~is_text).tolist() if headings[j] not in choices.kept_as_text}
        gone |= numeric - matching("keep_columns", choices.keep_columns, headings)
    columns = sorted(gone - {name_column})
    if names := [headings[j] for j in columns if headings[j]]:
        said.append(Message("left out", role="Columns of the file", names=names))
    return without_columns(layout, grid, columns)


def matching(argument: str, choices: Sequence[str], headings: list[str]) -> set[int]:
    found: set[int] = set()
    for choice in choices:
        if not (columns := columns_meant(choice, headings)):
            raise unknown_names(argument, [choice], list(filter(None, headings)))
        found.update(columns)
    return found


def columns_meant(choice: str, headings: list[str]) -> Sequence[int]:
    """A name, a range of names ("Ca:Zn"), numbers ("3", "3:8") or a pattern. Among wavelengths, numbers are those."""
    if choice in headings:
        return [j for j, heading in enumerate(headings) if heading == choice]
    for mark in re.finditer(r" *[:–-] *", choice):
        first, last = choice[: mark.start()], choice[mark.end() :]
        if first in headings and last in headings:
            start, stop = sorted([headings.index(first), headings.index(last)])
            return range(start, stop + 1)
    if numbers := re.fullmatch(r"(\d+\.?\d*)(?: *[:–-] *(\d+\.?\d*))?", choice):
        low, high = sorted([float(numbers[1]), float(numbers[2] or numbers[1])])
        values = np.array([read_cell(heading, ".")[1] for heading in headings])
        is_an_axis = np.isfinite(values).mean() > 0.5 and high >= np.nanmin(values)
        values = values if is_an_axis else np.arange(1, len(headings) + 1)
        return np.flatnonzero((low <= values) & (values <= high)).tolist()
    pattern = re.compile(translate(choice.replace("[", "[[]")), re.IGNORECASE)  # A bracket holds a unit.
    return [j for j, heading in enumerate(headings) if pattern.match(heading)]


def without(table: Table, names: Sequence[str], said: list[Message]) -> Table:
    gone = {name for message in said if not message.is_question for name in message.facts.get("names", ())}
    known = gone.union(*table.data.axes, table.labels.columns)
    if unknown := [name for name in names if name not in known]:
        raise unknown_names("leave_out", unknown, [*table.data.index, *table.data.columns])
    rows, columns = ~table.data.index.isin(names), ~table.data.columns.isin(names)
    limits = {cell: limit for cell, limit in table.limits.items() if set(cell).isdisjoint(names)}
    if present := [name for name in names if any(name in each for each in (*table.data.axes, table.labels))]:
        said.append(Message("left out", role="Rows or columns", names=present))
    labels = table.labels.loc[rows, ~table.labels.columns.isin(names)]
    return replace(table, data=table.data.loc[rows, columns], labels=labels, limits=limits)


def spread_out(table: Table, choices: Choices, said: list[Message]) -> Table:
    keys, is_zero = list(choices.spread), choices.blanks == "zero"
    require("spread", keys, len(set(keys)) == 2, "the column of samples, and then that of variables")
    if table.data.shape[1] != 1:
        raise refusal("many values", remedy("To set the others aside", labels=...), names=table.data.columns)
    samples, variables = (table.labels[key] for key in keys)
    if (again := table.labels.duplicated(keys)).any():
        raise refusal("repeated pair", sample=samples[again].iloc[0], variable=variables[again].iloc[0])
    cells = table.data.iloc[:, 0].set_axis([samples.to_numpy(), variables.to_numpy()])
    data = cells.unstack(fill_value=0 if is_zero else np.nan).loc[samples.unique(), variables.unique()]
    groups = table.labels.drop(columns=keys).groupby(samples.to_numpy())
    labels = groups.first().loc[data.index, groups.nunique().max() == 1]
    limits = {(samples[row], variables[row]): limit for (row, _), limit in table.limits.items()}
    typed = {(samples[row], variables[row]): text for (row, _), text in table.typed.items()}
    said.append(Message("spread", n=len(data), p=data.shape[1]))
    if (is_absent := cells.isna().unstack().loc[data.index, data.columns].isna().to_numpy()).any():
        absent = cells_of(data, is_absent)
        said.append(Message("blanks", cells=absent.total, reading=choices.blanks, first=absent.first[0]))
    return replace(table, data=data, labels=labels, limits=limits, typed=typed)
