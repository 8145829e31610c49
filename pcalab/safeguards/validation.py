"""Turn any input into a table of floats, or say what is wrong with it."""

from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

Matrix = NDArray[np.float64]
Vector = NDArray[np.float64]
Names = Sequence[Any] | None

EPSILON = float(np.finfo(np.float64).eps)


class TitledNames(tuple[Any, ...]):
    """Column names that say what they are, as 400, 402, ... may be "Wavelength (nm)"."""

    title: str


class TableNames(NamedTuple):
    samples: Names
    variables: Names


class Centered(Protocol):
    """A centered table Y, or anything else that can take its weighted sums."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    @property
    def T(self) -> Any: ...

    def __matmul__(self, weights: Matrix, /) -> Any: ...


def names_of(X: Any) -> TableNames:
    """Return a DataFrame's row and column names; other tables have none."""
    if hasattr(X, "columns") and hasattr(X, "index"):
        return TableNames(X.index, column_names(X.columns))
    return TableNames(None, None)


def column_names(columns: Any) -> tuple[Any, ...]:
    if getattr(columns, "name", None) is None:
        return tuple(columns)
    names = TitledNames(columns)
    names.title = str(columns.name)
    return names


def name_of(kind: str, position: int, names: Names) -> str:
    """Refer to a row or column as the user knows it."""
    if names is None:
        return f"{kind} {position} (counting from 0)"
    name = names[position]
    return f"{kind} {name!r}" if isinstance(name, str) else f"{kind} {name}"


def and_more(count: int) -> str:
    """End a list from which count items were left out."""
    return f" and {count:,} more" if count > 0 else ""


def as_matrix(X: Any) -> Matrix:
    """Return X as a finite float64 table. X itself is never changed."""
    cells = as_cells(X)
    check_cells(cells, *names_of(X))
    return np.asarray(cells, dtype=np.float64)


def as_cells(X: Any) -> NDArray[Any]:
    """Return X as a two-dimensional array in its own number type, without a copy where possible."""
    if hasattr(X, "toarray"):
        raise ValueError("The table is a sparse matrix. Pass X.toarray() instead.")
    if is_dask(X):
        X = X.compute()  # np.asarray would drop a mask.
    try:
        cells = X.to_numpy(dtype=float, na_value=np.nan) if mixes_number_types(X) else np.asarray(X)
    except ValueError:
        raise ValueError("The rows differ in length. Give every sample one value per variable.") from None
    if cells.ndim != 2:
        raise ValueError(
            f"Expected a table of samples (rows) by variables (columns), but got {cells.ndim} dimensions. "
            "Write one variable as a column: [[1], [2], [3]]."
        )
    if cells.size == 0:
        raise ValueError(f"The table is empty: its shape is {cells.shape}. Give it rows and columns.")
    if np.ma.is_masked(X):
        return np.where(np.ma.getmaskarray(X), np.array(None), cells)
    if cells.dtype.kind in "mM":
        return cells.astype(str).astype(object)
    if cells.dtype.kind not in "biuf":
        # numpy would turn every cell into text because of one, and hide which one it was.
        return np.asarray(X, dtype=object)
    return cells


def is_dask(X: Any) -> bool:
    return hasattr(X, "to_delayed") and hasattr(X, "rechunk")


def mixes_number_types(X: Any) -> bool:
    """Whether X is a DataFrame of numbers that numpy would turn into Python objects, one cell at a time."""
    if not (hasattr(X, "iloc") and X.ndim == 2):
        return False
    types = set(X.dtypes)
    is_plain = len(types) == 1 and all(isinstance(each, np.dtype) for each in types)
    has_bool_or_nullable = any(each.kind == "b" or not isinstance(each, np.dtype) for each in types)
    return not is_plain and has_bool_or_nullable and all(each.kind in "biuf" for each in types)


def as_start(start: ArrayLike, n: int) -> Vector:
    """Return TWWS's starting scores, with the largest brought to a size of 1."""
    t = np.asarray(start, dtype=float)
    if t.shape != (n,) or not np.isfinite(t).all() or not t.any():
        raise ValueError(f"start must be {n} finite scores, one per sample, and not all zero.")
    return t / np.abs(t).max()


def check_cells(cells: NDArray[Any], rows: Names = None, columns: Names = None, first_row: int = 0) -> None:
    """Raise an error that names the first cell that is not a finite number."""
    usable = np.vectorize(is_finite_number, otypes=[bool])(cells) if cells.dtype == object else np.isfinite(cells)
    if usable.all():
        return
    suspects = ~usable
    # One complex cell makes a whole array or column complex: blame a cell that really is.
    real_at_heart = [isinstance(cell, complex) and cell.imag == 0 for cell in cells[suspects]]
    if not all(real_at_heart):
        suspects[suspects] = np.logical_not(real_at_heart)
    i, j = np.argwhere(suspects)[0]
    place = f"{name_of('row', first_row + i, rows)}, {name_of('column', j, columns)}"
    raise ValueError(f"The cell in {place} {describe_fault(cells[i, j])}")


def is_finite_number(cell: Any) -> bool:
    return isinstance(cell, Real | Decimal | np.bool_) and bool(np.isfinite(float(cell)))


def describe_fault(cell: Any) -> str:
    if isinstance(cell, complex | np.complexfloating):
        return f"is complex ({cell}). Choose its real part or its magnitude."
    if isinstance(cell, Real) and np.isinf(float(cell)):
        return "is infinite. Look for a division by zero or log(0), and correct or drop that row."
    if cell is None or isinstance(cell, Real) or str(cell) in ("<NA>", "NaT"):
        return "is missing (NaN or masked). Drop that row or column, or fill the gap with a stated value."
    return f"is text or a date ({str(cell)!r}). Keep only the numeric columns, or convert this one."


def is_whole(number: Any) -> bool:
    return isinstance(number, Integral) and not isinstance(number, bool)


def check_count(name: str, value: Any, least: int) -> None:
    if not is_whole(value) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def check_fraction(name: str, value: float) -> None:
    if not 0 < value < 1:
        raise ValueError(f"{name} must lie between 0 and 1, such as 0.95, not {value!r}.")


def divisor(n: int, ddof: int) -> int:
    """Return n - ddof, the number that a sum of squares is divided by."""
    if not is_whole(ddof) or not 0 <= ddof < n:
        raise ValueError(
            f"ddof must be a whole number from 0 to {n - 1} for {n} samples, not {ddof!r}. "
            "Use ddof=1 to divide by n - 1, or ddof=0 to divide by n."
        )
    return n - int(ddof)


def axis_count(requested: int | None, shape: tuple[int, ...]) -> int:
    """Return how many axes to compute: all min(n - 1, p) unless fewer are requested."""
    n, p = shape
    if n < 2:
        raise ValueError(
            "The table has one row, and PCA needs at least 2 samples. "
            "If the samples are in columns, pass the transpose."
        )
    most = min(n - 1, p)
    if requested is None:
        return most
    if not is_whole(requested) or not 1 <= requested <= most:
        raise ValueError(
            f"n_components must be a whole number from 1 to {most}, not {requested!r}: "
            f"{n} samples of {p} variables have at most min(n - 1, p) = {most} axes."
        )
    return int(requested)


def check_spread(spread: Vector, mean: Vector, columns: Names, *, every_column: bool) -> None:
    """Refuse a table that does not vary or, with every_column, a single column that does not."""
    # Relative to the column's own size, so that a real column in tiny units passes.
    constant = spread <= EPSILON * np.abs(mean)
    if constant.all():
        raise ValueError("The table has no variance: all rows are the same. PCA needs samples that differ.")
    if every_column and constant.any():
        raise ValueError(
            f"Cannot standardize {name_of('column', int(constant.argmax()), columns)}: it is constant, "
            "so its standard deviation is zero. Drop that column, or do not scale."
        )


def check_variation(deviation: Vector, mean: Vector, columns: Names, scale: bool) -> None:
    """Refuse a table whose spread allows no PCA."""
    check_spread(deviation, mean, columns, every_column=scale)
    if not scale:
        check_magnitude(float(deviation.max()))


def check_magnitude(spread: float) -> None:
    if not 1e-135 < spread < 1e135:
        raise ValueError(
            "The values are too large or too small to be squared in 64-bit arithmetic. "
            "Multiply the table by a constant that brings them nearer to 1."
        )


def row_names(X: Any) -> Names:
    """Return the index of a DataFrame or a Series."""
    return tuple(X.index) if hasattr(X, "iloc") else None


def by_name(X: Any, wanted: Names, what: str) -> Any:
    """Return a DataFrame with its columns, or a Series with its values, in the wanted order."""
    if wanted is None or not hasattr(X, "iloc"):
        return X
    own, wanted = list(X.keys()), list(wanted)
    absent = [name for name in wanted if name not in X]
    # pandas numbers what has no names.
    is_nameless = own == list(range(len(own))) or wanted == list(range(len(wanted)))
    if own == wanted or (absent and is_nameless):
        return X
    if absent:
        raise ValueError(f"{what} lacks the columns {absent}. Add or rename them.")
    if len(set(wanted)) < len(wanted) or len(set(own)) < len(own):
        raise ValueError("Repeated column names cannot be matched. Give each column its own name.")
    return X[wanted]


def in_fitted_order(samples: Any, fitted: Names, p: int) -> Matrix:
    """Return new samples with the fitted table's columns, matched by name where both have names."""
    samples = by_name(samples, fitted, "The table")
    X = as_matrix(samples)
    if X.shape[1] != p:
        raise ValueError(f"The new samples have {X.shape[1]} columns. Give them the {p} that were analysed.")
    return X
