"""Take any table for a lesson's picture, or say what the picture needs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pcalab import datasets
from pcalab.safeguards.validation import Matrix, TitledNames, as_matrix, names_of

SPECIES = ("Daisies", "Clover")
ONE_GAP = np.array([[8, 1, 24], [16, 7, 28], [20, 10, 30], [24, 13, 32], [32, np.nan, 36]])
MOST_GROUPS = 12
WIDEST_RATIO = 30
UNITS = ("mm", "cm", "m", "g", "kg", "mg", "nm", "ppm")
ANY = 10**9


@dataclass(frozen=True, eq=False)
class Shown:
    X: Matrix
    names: list[str]
    is_quadrats: bool

    @property
    def noun(self) -> str:
        return "quadrat" if self.is_quadrats else "sample"

    @property
    def centered_names(self) -> list[str]:
        return [f"{name}, centered" for name in self.names]

    @property
    def step(self) -> float:
        """A power of ten, of which 20 to 200 cross the table's widest column."""
        return 10.0 ** int(np.floor(np.log10(np.ptp(self.X, axis=0).max() / 20)))

    @property
    def digits(self) -> int:
        """How many decimals a step has."""
        return max(0, -round(np.log10(self.step)))


def numbers_of(table: Any) -> Any:
    """A bundled dataset, or a table from `read_table`, has its numbers in .data."""
    return table.data if hasattr(table, "labels") and not hasattr(table, "iloc") else table


def between(limits: tuple[int, int], noun: str) -> str:
    low, high = limits
    return f"{low} {noun}" if low == high else f"at least {low} {noun}" if high == ANY else f"{low} to {high} {noun}"


def shown(table: Any, rows: tuple[int, int] = (3, ANY), columns: tuple[int, int] = (2, ANY)) -> Shown:
    """Without a table, it is the quadrats. The numbers are copied, as a later cell may change the table."""
    table = datasets.quadrats() if table is None else numbers_of(table)
    X, names = np.array(as_matrix(table)), names_of(table).variables
    n, p = X.shape
    if not (rows[0] <= n <= rows[1] and columns[0] <= p <= columns[1]):
        part = f"[:{rows[1] if n > rows[1] else ''}, :{columns[1] if p > columns[1] else ''}]"
        advice = f" Pass a part of it, such as table{'.iloc' if names else ''}{part}."
        raise ValueError(
            f"This picture needs {between(rows, 'samples')} (rows) and {between(columns, 'variables')} (columns), "
            f"and the table has {n:,} and {p:,}.{advice if n >= rows[0] and p >= columns[0] else ''}"
        )
    if not np.ptp(X, axis=0).any():
        raise ValueError("This picture needs samples that differ, and all the table's rows are the same.")
    if columns == (2, 2) and np.ptp(X, axis=0).max() > WIDEST_RATIO * np.ptp(X, axis=0).min():
        raise ValueError(
            f"This picture draws both variables to one scale, and one spreads over {WIDEST_RATIO} times as far as the "
            "other. Choose two in the same unit, or standardize them: (table - table.mean()) / table.std()."
        )
    quadrats = datasets.quadrats()
    is_quadrats = X.shape == quadrats.shape and np.allclose(X - X.mean(axis=0), quadrats - quadrats.mean(axis=0))
    default = SPECIES if is_quadrats else [f"Variable {j + 1}" for j in range(p)]
    return Shown(X, [str(name) for name in names or default], bool(is_quadrats))


def shortened(name: str) -> str:
    """Names often differ only at their ends, so the middle goes."""
    return name if len(name) <= 22 else f"{name[:12]}…{name[-8:]}"


def unit_of(names: list[str]) -> str:
    """Return the unit in which all these names end, as bill_depth_mm does, or nothing."""
    endings = {name.rpartition("_")[2] for name in names}
    return endings.pop() if len(endings) == 1 and endings <= set(UNITS) else ""


def groups_of(table: Any, groups: Any) -> np.ndarray:
    """Return each sample's group as text. A measurement is cut into thirds, and a dataset brings its first label."""
    if groups is None and numbers_of(table) is not table and table.labels.shape[1]:
        groups = table.labels.iloc[:, 0]
    table = numbers_of(table)
    if groups is None:
        return np.full(len(table), "all samples")
    if (
        hasattr(groups, "iloc")
        and hasattr(table, "iloc")
        and groups.index.is_unique
        and table.index.isin(groups.index).all()
    ):
        groups = groups.loc[table.index]
    values = np.asarray(groups)
    if values.shape != (len(table),):
        raise ValueError(
            f"groups needs one value for each of the {len(table):,} samples, not the shape {values.shape}."
        )
    count = len(set(map(str, values)))
    if count > MOST_GROUPS and values.dtype.kind in "iuf":
        thirds = np.array(["1: low", "2: middle", "3: high"])[
            np.digitize(values, np.nanquantile(values, [1 / 3, 2 / 3]))
        ]
        return np.where(np.isnan(values), "(missing)", thirds)
    if count > MOST_GROUPS:
        raise ValueError(
            f"This picture has room for {MOST_GROUPS} groups, not {count:,}. Join some, or leave groups out."
        )
    return np.array(["(missing)" if str(value) in ("", "nan", "None", "<NA>") else str(value) for value in values])


def in_order(values: np.ndarray, groups: np.ndarray) -> str:
    """List the groups from the lowest mean to the highest, for a picture's alt text."""
    return ", ".join(sorted(set(groups), key=lambda name: (values[groups == name].mean(), name)))


def with_one_gap(table: Any) -> tuple[Shown, Matrix, int, list[int]]:
    """Return the table filled with the mean and as it is, the gap's row, and two columns: another, and the gap's."""
    table = numbers_of(table)
    X = np.array(table, dtype=float)
    if X.ndim != 2 or np.isnan(X).sum() != 1:
        raise ValueError(f"This picture needs a table with exactly one gap (NaN), and this has {np.isnan(X).sum():,}.")
    [[row, column]] = np.argwhere(np.isnan(X)).tolist()
    data = shown(np.where(np.isnan(X), np.nanmean(X, axis=0), X))
    is_ours = np.array_equal(X, ONE_GAP, equal_nan=True)
    names = [*SPECIES, "Grass"] if is_ours else names_of(table).variables or data.names
    return Shown(data.X, list(map(str, names)), is_ours), X, row, [int(column == 0), column]


def positions_of(names: Any, count: int) -> tuple[np.ndarray, str]:
    """Return where a spectrum's variables lie along an axis, and its title."""
    try:
        positions = np.array(names, dtype=float).reshape(count)
    except (TypeError, ValueError):
        return np.arange(1.0, count + 1), "Variable"
    is_meat = positions[[0, -1]].tolist() == [850, 1050]
    return positions, "Wavelength (nm)" if is_meat else str(names.title) if isinstance(
        names, TitledNames
    ) else "Variable"


def along_a_spectrum(table: Any) -> tuple[np.ndarray, str]:
    table = numbers_of(table)
    return positions_of(names_of(table).variables, np.shape(table)[1])
