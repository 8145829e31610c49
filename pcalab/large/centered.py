"""The centered table Y, never stored. Its weighted sums are taken strip by strip from X."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pcalab.large.sweeps import Merge, Sums, Sweeper, Work, add
from pcalab.safeguards import validation
from pcalab.safeguards.request import Request
from pcalab.safeguards.validation import Matrix, TableNames, Vector

# Means within this many standard deviations of zero cost only two digits if they come off after the sums.
MODEST_MEAN = 100


@dataclass(frozen=True, eq=False)
class Strips:
    """How cells become Y: (cells - shift - rest) / units. Only the shift touches every cell."""

    tall: bool
    shift: Vector | None
    rest: Vector
    units: Vector

    def columns(self, part: slice) -> slice:
        return slice(None) if self.tall else part

    def shifted(self, cells: Any, part: slice) -> Matrix:
        return cells if self.shift is None else np.subtract(cells, self.shift[self.columns(part)], dtype=float)

    def upright(self, cells: Any, part: slice) -> Matrix:
        """Return the strip of Y itself, turned so that its columns are the table's short side."""
        columns = self.columns(part)
        Y = self.shifted(cells, part) - self.rest[columns]
        Y /= self.units[columns]
        return Y if self.tall else Y.T

    def along(self, B: Matrix, part: slice, U: Matrix) -> Matrix:
        """Sum along the rows of a shifted strip: YU."""
        columns = self.columns(part)
        weights = U.T / self.units[columns]
        sums = weights @ B.T  # BLAS is quicker with the thin matrix on the left.
        sums -= (weights @ self.rest[columns])[:, None]
        return sums.T

    def down(self, B: Matrix, part: slice, T: Matrix) -> Matrix:
        """Sum down the columns of a shifted strip: Y'T."""
        columns = self.columns(part)
        sums = T.T @ B - np.outer(T.sum(axis=0), self.rest[columns])
        return (sums / self.units[columns]).T


def first_shift(cells: Any) -> Vector | None:
    """Return a typical row to take off before squaring, or None if the cells are floats near enough to zero."""
    n = cells.shape[0]
    sample = np.sort(np.asarray(cells[:: max(1, n // 7)])[:7], axis=0).astype(float)
    median = sample[len(sample) // 2]
    if cells.dtype != float or n <= 7:
        return median
    with np.errstate(all="ignore"):
        spread = sample[-2] - sample[1]  # About two standard deviations, whatever one stray row holds.
        return None if np.all(abs(median) < 0.3 * MODEST_MEAN * spread) else median


def measure(sweep: Sweeper, strips: Strips, with_products: bool) -> tuple[Vector, Vector, Matrix | None]:
    """Return the shifted columns' sums, their sums of squares and, if wanted, the smaller cross-product matrix."""

    def work(cells: Any, part: slice) -> Sums:
        B = strips.shifted(cells, part)
        if strips.tall and with_products:
            products = B.T @ B  # First, as it hides the wait for memory.
            return Sums(pooled=np.column_stack([np.ones(len(B)) @ B, products.diagonal(), products]))
        columns = np.column_stack([np.ones(len(B)) @ B, np.einsum("ij,ij->j", B, B)])
        if strips.tall:
            return Sums(pooled=columns)
        return Sums(pooled=B @ B.T if with_products else None, listed=columns)

    sums = sweep(work)
    columns = sums.pooled if strips.tall else sums.listed
    assert columns is not None
    products = columns[:, 2:] if strips.tall else sums.pooled
    return columns[:, 0], columns[:, 1], products if with_products else None


class CenteredTable:
    """Stands in for Y in `Y @ U` and `Y.T @ T`. Making one takes a pass, for the means and deviations."""

    def __init__(self, sweep: Sweeper, request: Request, with_products: bool) -> None:
        self.sweep = sweep
        n, p = self.shape = sweep.cells.shape
        divisor, shift = validation.divisor(n, request.ddof), first_shift(sweep.cells)
        # Y'Y can be standardized afterwards. YY' sums over the columns, so it needs their deviations first.
        with_products = with_products and (sweep.tall or not request.scale)
        sums, squares, products = measure(sweep, Strips(sweep.tall, shift, np.zeros(p), np.ones(p)), with_products)
        if not np.isfinite(squares).all():
            refuse_bad_cell(sweep.cells, request.names)

        rest = sums / n
        self.mean = rest if shift is None else shift + rest
        self.deviation = np.sqrt((squares - n * rest**2).clip(0) / divisor)
        check_columns(self.mean, self.deviation, request)
        units = self.deviation if request.scale else np.ones(p)
        self.length = float(np.sqrt(np.sum((self.deviation / units) ** 2) * divisor))  # Y's Frobenius norm

        self.products = None if products is None else centered_products(products, rest, units, n, sweep.tall)
        # Subtracting the means after squaring causes cancellation. The error is that of an eigenvalue of this size.
        self.offset_variance = 0.0 if products is None else float(np.sum((rest / units) ** 2) / np.sqrt(min(n, p)))
        if sweep.cells.dtype == float and np.all(abs(self.mean) <= MODEST_MEAN * self.deviation):
            shift, rest = None, self.mean
        self.strips = Strips(sweep.tall, shift, rest, units)

    @property
    def T(self) -> "Transposed":
        return Transposed(self)

    def pooled(self, work: Work, merge: Merge = add) -> Matrix:
        total = self.sweep(work, merge).pooled
        assert total is not None
        return total

    def weighted_sums(self, weights: Matrix, is_along: bool) -> Matrix:
        """Return Y times the weights if is_along, and otherwise Y' times them."""
        strips, columns = self.strips, weights.reshape(len(weights), -1)
        take = strips.along if is_along else strips.down
        stays_in_strip = is_along == strips.tall

        def work(cells: Any, part: slice) -> Sums:
            B = strips.shifted(cells, part)
            if stays_in_strip:
                return Sums(listed=take(B, part, columns))
            return Sums(pooled=take(B, part, columns[part]))

        sums = self.sweep(work)
        result = sums.listed if stays_in_strip else sums.pooled
        assert result is not None
        return result.reshape(-1, *weights.shape[1:])

    def __matmul__(self, U: Matrix) -> Matrix:
        return self.weighted_sums(U, is_along=True)

    def both_sums(self, V: Matrix) -> Matrix:
        """Return Y'YV for a tall table and YY'V for a wide one, reading each strip only once."""
        strips = self.strips
        out, back = (strips.along, strips.down) if strips.tall else (strips.down, strips.along)

        def work(cells: Any, part: slice) -> Sums:
            B = strips.shifted(cells, part)
            return Sums(pooled=back(B, part, out(B, part, V)))

        return self.pooled(work)

    def cross_products(self) -> Matrix:
        """Return Y'Y for a tall table and YY' for a wide one: whichever is smaller."""
        strips = self.strips

        def work(cells: Any, part: slice) -> Sums:
            Y = strips.upright(cells, part)
            return Sums(pooled=Y.T @ Y)

        return self.pooled(work) if self.products is None else self.products


@dataclass(frozen=True)
class Transposed:
    table: CenteredTable

    def __matmul__(self, T: Matrix) -> Matrix:
        return self.table.weighted_sums(T, is_along=False)


def centered_products(products: Matrix, rest: Vector, units: Vector, n: int, tall: bool) -> Matrix:
    """Turn the cross-products of the shifted cells into those of Y."""
    if tall:
        return (products - n * np.outer(rest, rest)) / np.outer(units, units)
    products -= products.mean(axis=0)
    products -= products.mean(axis=1, keepdims=True)
    return products


def check_columns(mean: Vector, deviation: Vector, request: Request) -> None:
    """The strips are squared in their own units, so even a table to be standardized must allow that."""
    sizes = np.maximum(deviation, abs(mean))
    if sizes.any():
        validation.check_magnitude(float(sizes[sizes > 0].min() if request.scale else sizes.max()))
    validation.check_variation(deviation, mean, request.names.variables, request.scale)


def refuse_bad_cell(cells: Any, names: TableNames) -> None:
    height = max(1, 2**22 // cells.shape[1])
    for i in range(0, len(cells), height):
        validation.check_cells(np.asarray(cells[i : i + height]), *names, first_row=i)
    validation.check_magnitude(np.inf)  # Every cell is finite, so it was their squares that overflowed.
