"""The centered table Y, never stored. Its weighted sums are taken strip by strip from X."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pcalab import validation
from pcalab.large.sweeps import Sweeper
from pcalab.validation import Matrix, Names, Vector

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

    def along(self, B: Matrix, part: slice, U: Matrix) -> Matrix:
        """Sum along the rows of a shifted strip: YU."""
        columns = self.columns(part)
        weights = U.T / self.units[columns]  # BLAS is quicker with the thin matrix on the left.
        return (weights @ B.T).T - weights @ self.rest[columns]

    def down(self, B: Matrix, part: slice, T: Matrix) -> Matrix:
        """Sum down the columns of a shifted strip: Y'T."""
        columns = self.columns(part)
        return ((T.T @ B - np.outer(T.sum(axis=0), self.rest[columns])) / self.units[columns]).T


class CenteredTable:
    """Stands in for Y in `Y @ U` and `Y.T @ T`. Making one takes a pass, for the means and deviations."""

    def __init__(self, sweep: Sweeper, names: tuple[Names, Names], scale: bool, ddof: int, keep_products: bool) -> None:
        self.sweep, self.shape = sweep, sweep.cells.shape
        (n, p), tall = self.shape, sweep.tall
        divisor = validation.divisor(n, ddof)
        # Any typical value will do as a first guess at the mean. Subtracting it keeps the squares accurate.
        sample = np.sort(np.asarray(sweep.cells[:: max(1, n // 7)])[:7], axis=0).astype(float)
        guess, is_float = sample[len(sample) // 2], sweep.cells.dtype == float
        with np.errstate(all="ignore"):
            near_zero = is_float and n > 7 and np.all(abs(guess) < 30 * (sample[-2] - sample[1]))
        guess = 0 * guess if near_zero else guess
        first, products = Strips(tall, None if near_zero else guess, np.zeros(p), np.ones(p)), keep_products and tall

        def measure(cells: Any, part: slice) -> Matrix:
            B = first.shifted(cells, part)
            return np.column_stack([np.ones(len(B)) @ B, B.T @ B if products else np.einsum("ij,ij->j", B, B)])

        sums = sweep(measure, stack=not tall)
        if not np.isfinite(sums).all():
            refuse_bad_cell(sweep.cells, names)
        rest = sums[:, 0] / n
        self.products = sums[:, 1:] - n * np.outer(rest, rest) if products else None
        squares = (sums[:, 1:].diagonal() if products else sums[:, 1]) - n * rest**2
        self.mean, self.deviation = guess + rest, np.sqrt(squares.clip(0) / divisor)

        sizes = np.maximum(self.deviation, abs(self.mean))
        if sizes.any():
            validation.check_magnitude(float(sizes[sizes > 0].min() if scale else sizes.max()))
        validation.check_spread(self.deviation, self.mean, names[1], every_column=scale)
        units = self.deviation if scale else np.ones(p)
        validation.check_magnitude(float(np.max(self.deviation / units)))
        self.length = float(np.sqrt(np.sum((self.deviation / units) ** 2) * divisor))  # of all Y's cells together

        as_stored = is_float and np.all(abs(self.mean) <= MODEST_MEAN * self.deviation)
        self.strips = Strips(tall, None, self.mean, units) if as_stored else Strips(tall, guess, rest, units)

    @property
    def T(self) -> "Transposed":
        return Transposed(self)

    def __len__(self) -> int:
        return int(self.shape[0])

    def __matmul__(self, U: Matrix) -> Matrix:
        strips, weights = self.strips, U.reshape(len(U), -1)

        def work(cells: Any, part: slice) -> Matrix:
            return strips.along(strips.shifted(cells, part), part, weights[strips.columns(part)])

        return self.sweep(work, stack=strips.tall).reshape(-1, *U.shape[1:])

    def down(self, T: Matrix) -> Matrix:
        strips, weights = self.strips, T.reshape(len(T), -1)

        def work(cells: Any, part: slice) -> Matrix:
            return strips.down(strips.shifted(cells, part), part, weights[part] if strips.tall else weights)

        return self.sweep(work, stack=not strips.tall).reshape(-1, *T.shape[1:])

    def both_sums(self, V: Matrix) -> Matrix:
        """Return Y'YV for a tall table and YY'V for a wide one, reading each strip only once."""
        strips = self.strips
        out, back = (strips.along, strips.down) if strips.tall else (strips.down, strips.along)

        def work(cells: Any, part: slice) -> Matrix:
            B = strips.shifted(cells, part)
            return back(B, part, out(B, part, V))

        return self.sweep(work)

    def cross_products(self) -> Matrix:
        """Return Y'Y for a tall table and YY' for a wide one: whichever is smaller."""
        strips, mean = self.strips, self.mean
        if self.products is not None:
            return self.products / np.outer(strips.units, strips.units)
        scaled = bool(np.any(strips.units != 1))

        def work(cells: Any, part: slice) -> Matrix:
            Y = np.subtract(cells, mean[strips.columns(part)], dtype=float)
            if scaled:
                Y /= strips.units[strips.columns(part)]
            return Y.T @ Y if strips.tall else Y @ Y.T

        return self.sweep(work)


@dataclass(frozen=True)
class Transposed:
    table: CenteredTable

    def __matmul__(self, T: Matrix) -> Matrix:
        return self.table.down(T)


def refuse_bad_cell(cells: Any, names: tuple[Names, Names]) -> None:
    height = max(1, 2**22 // cells.shape[1])
    for i in range(0, len(cells), height):
        validation.check_cells(np.asarray(cells[i : i + height]), *names, first_row=i)
    validation.check_magnitude(np.inf)  # Every cell is finite, so it was their squares that overflowed.
