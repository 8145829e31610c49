"""From a table as it was read to a PCA. Each step records what it changed, and the line of Python that repeats it."""

import warnings
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pcalab import ConvergenceWarning, PCAResult, hellinger, pca
from pcalab.request import Method
from pcalab.tables import Table

GAPS = ("drop rows", "drop columns", "fill with the mean", "fill with a value")
LOW_VALUES = ("half the limit", "zero", "drop rows")
TRANSFORMS = ("none", "standardize", "log", "log and standardize", "Hellinger")


@dataclass(frozen=True, kw_only=True)
class Recipe:
    without_variables: tuple[str, ...] = ()
    without_samples: tuple[str, ...] = ()
    low_values: str = "half the limit"  # for values below a detection limit
    gaps: str = "drop rows"
    fill: float = 0
    transform: str = "none"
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
    measured: pd.DataFrame  # complete, but not yet transformed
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
        if names:
            kept = work.data.drop(**{keyword: list(names)})
            work.step(kept, f"data.drop({keyword}={list(names)!r})", f"{kind} left out: {some(names)}.")


def close_gaps(work: Preparation, recipe: Recipe) -> None:
    data, gaps = work.data, work.data.isna()
    count = int(gaps.to_numpy().sum())
    if not count:
        return
    if recipe.gaps == "drop rows":
        lost = data.index[gaps.any(axis=1)]
        work.step(data.dropna(), "data.dropna()", f"Samples dropped for their gaps ({len(lost):,}): {some(lost)}.")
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


def transform(work: Preparation, name: str) -> None:
    data = work.data
    if name == "Hellinger":
        if not (filled := data.any(axis=1)).all():
            work.cautions.append(
                f"Nothing was counted in {some(data.index[~filled])}, which gives no proportions. Leave it out."
            )
        work.step(hellinger(data), "pcalab.hellinger(data)", "Each row became the square roots of its proportions.")
    elif name.startswith("log"):
        lowest = data.min()
        if lowest.min() < 0:
            raise ValueError(
                f"Negative values have no logarithm. Leave out {some(data.columns[lowest < 0])}, or do not take logs."
            )
        if lowest.min() == 0:
            if (data % 1).any(axis=None):
                work.cautions.append(
                    f"The zeros in {some(data.columns[lowest == 0])} mean that 1 is added to every value, which "
                    "flattens variables with small values. If they are below a limit, write them as <0.1 or the like."
                )
            work.step(np.log10(1 + data), "np.log10(1 + data)", "Because of zeros, logarithms are of 1 + the value.")
        else:
            work.step(np.log10(data), "np.log10(data)", "Logarithms (base 10) were taken.")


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
    transform(work, recipe.transform)
    k, scale = min(recipe.axes, n - 1, p), recipe.transform.endswith("standardize")
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # The result's summary says so.
        result = pca(work.data, k, scale=scale, ddof=recipe.ddof, method=recipe.method)
    call = f"result = pcalab.pca(data, {k}, scale={scale}, ddof={recipe.ddof}, method={recipe.method!r})"
    return Analysis(table, measured, work.data, result, [*work.lines, call], work.notes, work.cautions)
