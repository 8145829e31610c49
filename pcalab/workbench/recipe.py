"""From a table as it was read to a PCA. Each step records what it changed, and the line of Python that repeats it."""

import warnings
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pcalab import ConvergenceWarning, PCAResult, fill_gaps, hellinger, pca
from pcalab.request import Method
from pcalab.tables import Table

GAPS = ("drop rows", "drop columns", "fill with the mean", "fill with a value", "refill from the axes")
LOW_VALUES = ("half the limit", "zero", "drop rows")
TRANSFORMS = ("none", "standardize", "log", "log and standardize", "Hellinger")


@dataclass(frozen=True, kw_only=True)
class Recipe:
    without_variables: tuple[str, ...] = ()
    without_samples: tuple[str, ...] = ()
    low_values: str = "half the limit"  # for values below a detection limit
    gaps: str = "drop rows"
    fill: float = 0
    fill_axes: int = 2
    transform: str = "none"
    log_variables: tuple[str, ...] = ()  # which get the logarithm; all, if none is named
    ddof: int = 1
    method: Method = "auto"
    axes: int = 10  # at most

    def __post_init__(self) -> None:
        for name, allowed in (("low_values", LOW_VALUES), ("gaps", GAPS), ("transform", TRANSFORMS)):
            if getattr(self, name) not in allowed:
                raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}.")


@dataclass(eq=False)
class Preparation:
    data: pd.DataFrame
    lines: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    def step(self, data: pd.DataFrame, code: str, note: str) -> None:
        self.data = data
        self.lines.append(f"data = {code}")
        self.notes.append(note)


@dataclass(frozen=True, eq=False)
class Analysis:
    table: Table
    measured: pd.DataFrame  # not yet transformed, nor refilled
    data: pd.DataFrame  # what pca was given
    result: PCAResult
    lines: list[str]  # from `table` to `result`
    notes: list[str]
    cautions: list[str]  # about the preparation; `advice` adds those about the result


def some(names: pd.Index | tuple[str, ...]) -> str:
    return ", ".join(map(repr, names[:6])) + (f" and {len(names) - 6:,} more" if len(names) > 6 else "")


def fill_below_limits(table: Table, fraction: float = 0.5) -> pd.DataFrame:
    """Return the data with this fraction of the detection limit in each cell that was below it.

    Where the file states no limit, the column's smallest positive value stands in for it.
    """
    data = table.data
    values = data.to_numpy(copy=True)
    if table.limits:
        row_names, column_names = zip(*table.limits, strict=True)
        rows, columns = data.index.get_indexer(row_names), data.columns.get_indexer(column_names)
        limits, smallest = np.array(list(table.limits.values())), data.where(data > 0).min().fillna(0).to_numpy()
        values[rows, columns] = fraction * np.where(np.isnan(limits), smallest[columns], limits)
    return pd.DataFrame(values, data.index, data.columns)


def present(work: Preparation, names: tuple[str, ...], among: pd.Index, fate: str) -> tuple[str, ...]:
    if absent := tuple(name for name in names if name not in among):
        work.cautions.append(f"You chose {some(absent)} to be {fate}, but there is no such name in the table now.")
    return tuple(name for name in names if name in among)


def choose_cells(work: Preparation, table: Table, recipe: Recipe) -> None:
    low = {cell: limit for cell, limit in table.limits.items() if cell[1] not in recipe.without_variables}
    samples, counts = recipe.without_samples, Counter(column for _, column in low)
    if mostly_low := tuple(name for name, count in counts.items() if count > len(table.data) / 2):
        work.cautions.append(
            f"Most values of {some(mostly_low)} are below the detection limit. That is too little to go on."
        )
    if low and recipe.low_values == "drop rows":
        samples = tuple(dict.fromkeys([*samples, *(row for row, _ in low)]))
    elif low:
        fraction = 0.5 if recipe.low_values == "half the limit" else 0
        note = f"Values below a detection limit ({len(low):,}) were set to {recipe.low_values}."
        if fraction and np.isnan(list(low.values())).any():
            note += " Where no limit is stated, the column's smallest positive value stands in for it."
        work.step(fill_below_limits(table, fraction), f"pcalab.workbench.fill_below_limits(table, {fraction})", note)
    for keyword, kind, names in (("columns", "Variables", recipe.without_variables), ("index", "Samples", samples)):
        if names := present(work, names, getattr(work.data, keyword), "left out"):
            kept = work.data.drop(**{keyword: list(names)})
            work.step(kept, f"data.drop({keyword}={list(names)!r})", f"{kind} left out: {some(names)}.")


def close_gaps(work: Preparation, recipe: Recipe) -> None:
    data, gaps = work.data, work.data.isna()
    count = int(gaps.to_numpy().sum())
    if not count:
        return
    if recipe.gaps == "refill from the axes":  # That follows the logarithms, which would not suit a negative guess.
        drop_what_is_empty(work)
        return
    if recipe.gaps == "drop rows":
        lost = data.index[gaps.any(axis=1)]
        work.step(data.dropna(), "data.dropna()", f"Samples dropped for their gaps ({len(lost):,}): {some(lost)}.")
        if len(lost) > len(data) / 5:
            work.cautions.append(
                f"Dropping rows loses {len(lost):,} of the {len(data):,} samples. Under Gaps, try 'refill from the "
                f"axes' (lesson 13), or leave out {gaps.sum().idxmax()!r}, which has the most gaps."
            )
    elif recipe.gaps == "drop columns":
        lost = data.columns[gaps.any()]
        note = f"Variables dropped for their gaps ({len(lost):,}): {some(lost)}."
        work.step(data.dropna(axis=1), "data.dropna(axis=1)", note)
    elif recipe.gaps == "fill with a value":
        note = f"Gaps ({count:,}) were filled with {recipe.fill:g}."
        work.step(data.fillna(recipe.fill), f"data.fillna({recipe.fill!r})", note)
    elif gaps.all().any():
        raise ValueError(f"There is no mean to fill {some(data.columns[gaps.all()])} with. Leave that variable out.")
    else:
        filled = pd.DataFrame(np.where(gaps, data.mean(), data), data.index, data.columns)  # Quick on a wide table.
        work.step(filled, "data.fillna(data.mean())", f"Gaps ({count:,}) were filled with their column's mean.")


def drop_what_is_empty(work: Preparation) -> None:
    for axis, kind in ((1, "Variables"), (0, "Samples")):
        is_empty = work.data.isna().all(axis=1 - axis)
        if is_empty.any():
            note = f"{kind} without any value were dropped: {some(is_empty.index[is_empty])}."
            work.step(work.data.dropna(axis=axis, how="all"), f"data.dropna(axis={axis}, how='all')", note)


def refill(work: Preparation, recipe: Recipe) -> None:
    (n, p), count = work.data.shape, int(work.data.isna().to_numpy().sum())
    if not count:
        return
    if min(n - 1, p) < 2:
        raise ValueError("Refilling needs at least 3 samples and 2 variables. Choose another remedy under Gaps.")
    k, scale = min(recipe.fill_axes, min(n - 1, p) - 1), recipe.transform.endswith("standardize")
    with warnings.catch_warnings(record=True, action="always", category=ConvergenceWarning) as caught:
        filled = fill_gaps(work.data, k, scale)
    work.cautions += [str(warning.message) for warning in caught or [] if warning.category is ConvergenceWarning]
    note = (
        f"Gaps ({count:,}, or {count / (n * p):.1%} of the cells) were refilled from {k} ax{'i' if k == 1 else 'e'}s."
    )
    code = f"pcalab.fill_gaps(data, {k}, scale={scale})"
    work.step(filled, code, f"{note} The shares of those axes come out somewhat too high (lesson 13).")
    if recipe.transform == "Hellinger" and (filled < 0).any(axis=None):
        work.step(filled.clip(lower=0), "data.clip(lower=0)", "Filled counts below zero were set to zero.")


def take_hellinger(work: Preparation) -> None:
    work.step(hellinger(work.data), "pcalab.hellinger(data)", "Each row became the square roots of its proportions.")


def take_logs(work: Preparation, wanted: tuple[str, ...]) -> None:
    chosen = list(present(work, wanted, work.data.columns, "logged"))
    if wanted and not chosen:
        return
    data = work.data[chosen] if chosen else work.data
    lowest = data.min()
    if lowest.min() < 0:
        raise ValueError(
            f"Negative values have no logarithm. Leave out {some(data.columns[lowest < 0])}, "
            "or choose the other variables under Logarithms of."
        )
    has_zeros = bool(lowest.min() == 0)
    if has_zeros and (data % 1).any(axis=None):
        work.cautions.append(
            f"The zeros in {some(data.columns[lowest == 0])} mean that 1 is added to every value, which "
            "flattens variables with small values. If they are below a limit, write them as <0.1 or the like."
        )
    logs = np.log10(has_zeros + data)
    code = f"np.log10({'1 + ' * has_zeros}data{f'[{chosen!r}]' * bool(chosen)})"
    note = f"Logarithms (base 10) were taken{f' of {some(tuple(chosen))}' * bool(chosen)}."
    note += " Because of zeros, they are of 1 + the value." * has_zeros
    if chosen:
        logs, code = logs.combine_first(work.data)[work.data.columns], f"{code}.combine_first(data)[data.columns]"
    work.step(logs, code, note)


def drop_constants(work: Preparation) -> None:
    X = work.data.to_numpy()
    constant = work.data.columns[np.ptp(X, axis=0) <= 8 * np.finfo(float).eps * np.abs(X).max(axis=0)]
    if 0 < len(constant) < X.shape[1]:
        names = ", ".join(map(repr, constant)) if len(constant) <= 100 else some(constant)
        note = f"Constant variables cannot be standardized, and were left out ({len(constant):,}): {names}."
        work.step(work.data.drop(columns=constant), f"data.drop(columns={list(constant)!r})", note)


def analyse(table: Table, recipe: Recipe) -> Analysis:
    work = Preparation(table.data, ["data = table.data"])
    choose_cells(work, table, recipe)
    close_gaps(work, recipe)
    measured, (n, p) = work.data, work.data.shape
    if n < 2 or p < 1:
        raise ValueError(
            f"Only {n} samples and {p} variables are left. {' '.join(work.notes)} "
            "If a blank means 'none seen', read blanks as zero. Otherwise fill the gaps, or leave out less."
        )
    if recipe.transform.startswith("log"):
        take_logs(work, recipe.log_variables)
    refill(work, recipe)
    if recipe.transform == "Hellinger":
        take_hellinger(work)
    if scale := recipe.transform.endswith("standardize"):
        drop_constants(work)
    k = min(recipe.axes, n - 1, work.data.shape[1])
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # The result's summary says so.
        result = pca(work.data, k, scale=scale, ddof=recipe.ddof, method=recipe.method)
    call = f"result = pcalab.pca(data, {k}, scale={scale}, ddof={recipe.ddof}, method={recipe.method!r})"
    return Analysis(table, measured, work.data, result, [*work.lines, call], work.notes, work.cautions)
