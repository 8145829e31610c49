"""Changes that the caller asks for by name: leaving out rows or columns, and spreading a long list."""

from dataclasses import replace

import numpy as np

from pcalab.tables.table import Table
from pcalab.tables.wording import TableError, count, quote, quotes


def without(table: Table, names: list[str]) -> Table:
    if unknown := [name for name in names if name not in table.data.index and name not in table.data.columns]:
        raise TableError(f"leave_out= names {quotes(unknown)}, but there is no such sample or variable.")
    rows, columns = ~table.data.index.isin(names), ~table.data.columns.isin(names)
    limits = {cell: limit for cell, limit in table.limits.items() if not set(cell) & set(names)}
    notes = [*table.notes, f"Left out, as asked: {quotes(names)}."]
    return replace(table, data=table.data.loc[rows, columns], labels=table.labels[rows], limits=limits, notes=notes)


def spread_out(table: Table, keys: list[str], blanks: str) -> Table:
    if len(set(keys)) != 2 or not set(keys) <= set(table.labels):
        raise TableError(
            f"spread= must name the column of samples and then that of variables, among {quotes(table.labels)}."
        )
    if table.data.shape[1] != 1:
        raise TableError(f"A long list has one column of values, not {quotes(table.data)}. For the rest, pass labels=.")
    samples, variables = (table.labels[key] for key in keys)
    if (again := table.labels.duplicated(keys)).any():
        pair = f"{quote(samples[again].iloc[0])} and {quote(variables[again].iloc[0])}"
        raise TableError(f"The list has several lines for {pair}. Combine them into one.")
    cells = table.data.iloc[:, 0].set_axis([samples.to_numpy(), variables.to_numpy()])
    data = cells.unstack(fill_value=0 if blanks == "zero" else np.nan).loc[samples.unique(), variables.unique()]
    groups = table.labels.drop(columns=keys).groupby(samples.to_numpy())
    labels = groups.first().loc[data.index, groups.nunique().max() == 1]
    limits = {(samples[row], variables[row]): limit for (row, _), limit in table.limits.items()}
    absent = "read as zero" if blanks == "zero" else 'are gaps. If none were seen, pass blanks="zero"'
    note = f"The list was spread into {count(len(data), 'sample')} and {count(data.shape[1], 'variable')}."
    note += f" The {data.size - len(cells):,} pairs without a line {absent}." * (data.size > len(cells))
    return Table(data, labels, [*table.notes, note], limits)
