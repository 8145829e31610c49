"""The steps before the PCA. Each records what it changed, and the line of Python that repeats it."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pcalab import ConvergenceWarning, fill_gaps, hellinger
from pcalab.tables import Table
from pcalab.tables.gaps import cells_of
from pcalab.tables.messages import Message, quote, refusal, remedy
from pcalab.workbench.recipe import Recipe, in_recipe

MOST_SAMPLES_LOST = 1 / 5  # without asking
SMALL_COUNT = 3  # Where whole numbers go as low as this, a zero is one more count.


@dataclass(eq=False)
class Preparation:
    data: pd.DataFrame
    lines: list[str] = field(default_factory=lambda: ["data = table.data"])
    said: list[Message] = field(default_factory=list)

    def step(self, data: pd.DataFrame, code: str, note: Message) -> None:
        self.data = data
        self.lines.append(f"data = {code}")
        self.said.append(note)

    def drop(self, side: str, names: Sequence[str], note: Message) -> None:
        self.step(self.data.drop(**{side: list(names)}), f"data.drop({side}={list(names)!r})", note)


def fill_below_limits(table: Table, fraction: float = 0.5) -> pd.DataFrame:
    """Return the data with this fraction of the detection limit in each cell that was below it.

    A cell that states no limit takes its column's smallest limit or, without any, its smallest positive value.
    """
    data = table.data
    values = data.to_numpy(copy=True)
    if table.limits:
        row_names, column_names = zip(*table.limits, strict=True)
        rows, columns = data.index.get_indexer(row_names), data.columns.get_indexer(column_names)
        limits, smallest = np.array(list(table.limits.values())), data.where(data > 0).min().fillna(0).to_numpy()
        stated = pd.Series(limits).groupby(columns).transform("min").to_numpy()
        limits = np.where(np.isnan(limits), stated, limits)
        values[rows, columns] = fraction * np.where(np.isnan(limits), smallest[columns], limits)
    return pd.DataFrame(values, data.index, data.columns)


def present(work: Preparation, names: Sequence[str], among: pd.Index, fate: str) -> list[str]:
    if absent := [name for name in names if name not in among]:
        work.said.append(Message("absent names", names=absent, fate=fate))
    return [name for name in names if name in among]


def choose_cells(work: Preparation, table: Table, recipe: Recipe) -> None:
    left_out = recipe.left_out
    low = {cell: limit for cell, limit in table.limits.items() if left_out.isdisjoint(cell)}
    samples, counts = recipe.without_samples, Counter(column for _, column in low)
    if mostly_low := tuple(name for name, count in counts.items() if count > len(table.data) / 2):
        work.said.append(Message("mostly low", in_recipe("Leave out", without_variables=mostly_low), names=mostly_low))
    if low and recipe.low_values == "drop rows":
        samples = tuple(dict.fromkeys([*samples, *(row for row, _ in low)]))
    elif low:
        fraction = 0.5 if recipe.low_values == "half the limit" else 0
        note = Message("low values", cells=len(low), value=recipe.low_values)
        work.step(fill_below_limits(table, fraction), f"pcalab.workbench.fill_below_limits(table, {fraction})", note)
        if fraction and np.isnan(list(low.values())).any():
            work.said.append(Message("unstated limits"))
    variables = [name for name in recipe.without_variables if name not in table.labels]
    if variables := present(work, variables, work.data.columns, "left out"):
        work.drop("columns", variables, Message("left out", role="Variables", names=variables))
    if rows := present(work, samples, work.data.index, "left out"):
        work.drop("index", rows, Message("left out", role="Samples", names=rows))


def close_gaps(work: Preparation, table: Table, recipe: Recipe) -> None:
    data, gaps = work.data, work.data.isna()
    count = int(gaps.to_numpy().sum())
    if not count:
        return
    if recipe.gaps == "refill from the axes":  # That follows the logarithms, which would not suit a negative guess.
        drop_what_is_empty(work)
    elif recipe.gaps is None and gaps.any(axis=1).mean() > MOST_SAMPLES_LOST:
        work.said.append(ask_about_gaps(data, table))
    elif recipe.gaps in (None, "drop rows"):
        work.step(data.dropna(), "data.dropna()", Message("gappy", noun="sample", names=data.index[gaps.any(axis=1)]))
    elif recipe.gaps == "drop columns":
        note = Message("gappy", noun="variable", names=data.columns[gaps.any()])
        work.step(data.dropna(axis=1), "data.dropna(axis=1)", note)
    elif recipe.gaps == "fill with a value":
        note = Message("filled", cells=count, value=f"{recipe.fill:g}")
        work.step(data.fillna(recipe.fill), f"data.fillna({recipe.fill!r})", note)
    elif empty := tuple(data.columns[gaps.all()]):
        raise refusal("no mean", in_recipe("Leave out", without_variables=empty), names=empty)
    else:
        filled = pd.DataFrame(np.where(gaps, data.mean(), data), data.index, data.columns)  # Quick on a wide table.
        work.step(filled, "data.fillna(data.mean())", Message("filled", cells=count, value="their column's mean"))


def ask_about_gaps(data: pd.DataFrame, table: Table) -> Message:
    """The gappy columns are the fewest, worst first, without which few samples would be lost."""
    gaps = data.isna()
    best_first = gaps.sum().sort_values(kind="stable").index
    lost_with = np.logical_or.accumulate(gaps[best_first].to_numpy(), axis=1).mean(axis=0)
    gappy = tuple(best_first[lost_with > MOST_SAMPLES_LOST][::-1])
    readings = []
    if any(note.kind == "blanks" and note.facts["reading"] == "missing" for note in table.notes):
        readings.append(remedy("A blank means none", blanks="zero"))
    marks = [text for note in table.notes if note.kind == "missing" for text in note.facts["texts"]]
    readings += [
        remedy(f"{quote(mark)} means none", codes={mark: 0}) for mark in marks if mark in ("-", "--", "—", "–", ".")
    ]
    if len(gappy) < gaps.shape[1]:
        readings.append(in_recipe(f"Leave out the gappy columns ({len(gappy):,})", without_variables=gappy))
    readings.append(in_recipe("Refill the gaps from the axes", gaps="refill from the axes"))
    readings.append(in_recipe("Drop those samples", gaps="drop rows"))
    lost, cells = int(gaps.any(axis=1).sum()), cells_of(data, gaps.to_numpy())
    return Message("many gaps", *readings, lost=lost, n=len(gaps), gappy=gappy, cells=cells)


def drop_what_is_empty(work: Preparation) -> None:
    for axis, role in ((1, "Variables"), (0, "Samples")):
        is_empty = work.data.isna().all(axis=1 - axis)
        if is_empty.any():
            note = Message("valueless", role=role, names=is_empty.index[is_empty])
            work.step(work.data.dropna(axis=axis, how="all"), f"data.dropna(axis={axis}, how='all')", note)


def refill(work: Preparation, recipe: Recipe) -> None:
    (n, p), count = work.data.shape, int(work.data.isna().to_numpy().sum())
    if not count:
        return
    use_the_mean = in_recipe("Fill with the mean", gaps="fill with the mean")
    if min(n - 1, p) < 2:
        raise refusal("too small to refill", use_the_mean)
    k = min(recipe.fill_axes, min(n - 1, p) - 1)
    try:
        with warnings.catch_warnings(action="error", category=ConvergenceWarning):
            filled = fill_gaps(work.data, k, recipe.scale)
    except ConvergenceWarning:
        remedies = [in_recipe("Standardize", transform="standardize")] if recipe.transform == "none" else []
        remedies += [in_recipe("Refill from fewer axes", fill_axes=k - 1)] if k > 1 else []
        raise refusal("unsettled", *remedies, use_the_mean) from None
    note = Message("refilled", cells=count, part=count / (n * p), k=k)
    work.step(filled, f"pcalab.fill_gaps(data, {k}, scale={recipe.scale})", note)
    if recipe.transform == "Hellinger" and (filled < 0).any(axis=None):
        work.step(filled.clip(lower=0), "data.clip(lower=0)", Message("clipped"))


def zeros_to_log(data: pd.DataFrame, recipe: Recipe) -> tuple[pd.DataFrame, str]:
    """Return which cells they are, and the code that finds them."""
    if not recipe.log_variables:
        return data == 0, "data == 0"
    chosen = list(recipe.log_variables)
    return (data == 0) & data.columns.isin(chosen), f"(data == 0) & data.columns.isin({chosen!r})"


def zeros_as_gaps(work: Preparation, recipe: Recipe) -> None:
    zeros, code = zeros_to_log(work.data, recipe)
    if count := int(zeros.to_numpy().sum()):
        work.step(work.data.mask(zeros), f"data.mask({code})", Message("zeros as gaps", cells=count))


def take_logs(work: Preparation, recipe: Recipe) -> None:
    chosen = present(work, recipe.log_variables, work.data.columns, "logged")
    if recipe.log_variables and not chosen:
        return
    names = chosen or list(work.data.columns)
    if negative := tuple(work.data[names].columns[work.data[names].min() < 0]):
        others = tuple(name for name in names if name not in negative)
        remedies = [in_recipe("Take logarithms of the others", log_variables=others)] if others and not chosen else []
        raise refusal(
            "negative logarithm", *remedies, in_recipe("Leave out", without_variables=negative), names=negative
        )

    zeros, code = zeros_to_log(work.data, recipe)
    count = int(zeros.to_numpy().sum())
    adds_one = count > 0 and (recipe.zeros == "add 1" or (recipe.zeros is None and are_counts(work.data[names])))
    if count and not adds_one and recipe.zeros is None:
        work.said.append(ask_about_zeros(work.data, zeros))
        return
    if count and not adds_one:
        halves = work.data[work.data > 0].min().fillna(1) / 2
        low = pd.DataFrame(np.where(zeros, halves, work.data), work.data.index, work.data.columns)
        code = f"data.mask({code}, data[data > 0].min().fillna(1) / 2, axis=1)"
        work.step(low, code, Message("zeros as low", cells=count))

    logs = np.log10(int(adds_one) + work.data[names])
    argument = f"data[{chosen!r}]" if chosen else "data"
    code = f"np.log10(1 + {argument})" if adds_one else f"np.log10({argument})"
    if chosen:
        logs, code = logs.combine_first(work.data)[work.data.columns], f"{code}.combine_first(data)[data.columns]"
    work.step(logs, code, Message("logarithms of 1 + x" if adds_one else "logarithms", names=names))


def are_counts(data: pd.DataFrame) -> bool:
    X = data.to_numpy()
    with_zeros = X[:, (X == 0).any(axis=0)]
    return not (X % 1 > 0).any() and with_zeros[with_zeros > 0].min(initial=np.inf) <= SMALL_COUNT


def ask_about_zeros(data: pd.DataFrame, zeros: pd.DataFrame) -> Message:
    readings = (
        in_recipe("Not detected: use half the smallest value", zeros="not detected"),
        in_recipe("Not measured: they are gaps", zeros="gaps"),
        in_recipe("True zeros: add 1 to every value, so that its unit matters", zeros="add 1"),
    )
    names = zeros.columns[zeros.any()].tolist()
    return Message("zeros", *readings, names=names, cells=cells_of(data, zeros.to_numpy()))


def take_hellinger(work: Preparation, recipe: Recipe) -> None:
    is_empty = ~work.data.any(axis=1)
    if is_empty.any() and recipe.empty_samples == "keep":
        roots = hellinger(work.data[~is_empty]).reindex(work.data.index, fill_value=0)
        code = "pcalab.hellinger(data[data.any(axis=1)]).reindex(data.index, fill_value=0)"
        work.step(roots, code, Message("hellinger"))
        leave_out = in_recipe("Leave out", empty_samples="leave out")
        work.said.append(Message("empty samples kept", leave_out, names=is_empty.index[is_empty]))
        return
    if empty := is_empty.index[is_empty].tolist():
        work.drop("index", empty, Message("empty samples", names=empty))
    work.step(hellinger(work.data), "pcalab.hellinger(data)", Message("hellinger"))


def drop_constants(work: Preparation) -> None:
    X = work.data.to_numpy()
    constant = work.data.columns[np.ptp(X, axis=0) <= 8 * np.finfo(float).eps * np.abs(X).max(axis=0)].tolist()
    if 0 < len(constant) < X.shape[1]:
        every = ", ".join(map(quote, constant[:100])) + (", …" if constant[100:] else "")
        work.drop("columns", constant, Message("constants", names=constant, every=every))
