"""The table's cells as arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Positions = NDArray[np.intp]


@dataclass(frozen=True)
class Grid:
    """Each cell's kind, its number or detection limit, and its text, words[codes]. Code 0 means no text was kept."""

    kinds: NDArray[np.int8]
    numbers: NDArray[np.float64]
    codes: NDArray[np.int32]
    words: NDArray[np.object_]

    def transposed(self) -> "Grid":
        return Grid(self.kinds.T, self.numbers.T, self.codes.T, self.words)

    def written(self, rows: Positions, column: int) -> NDArray[np.object_]:
        """Return cells of one column as text."""
        codes = self.codes[rows, column]
        cells = self.words[codes]
        parsed = np.flatnonzero((codes == 0) & ~np.isnan(self.numbers[rows, column]))
        cells[parsed] = [f"{number:.15g}" for number in self.numbers[rows[parsed], column].tolist()]
        return cells

    def cell(self, row: int, column: int) -> str:
        return str(self.written(np.array([row]), column)[0])


def take(cells: np.ndarray, rows: Positions, columns: Positions) -> np.ndarray:
    """Return these rows and columns, which are in order; without a copy if they are adjacent."""
    return cells[:, as_slice(columns)][as_slice(rows)]


def as_slice(positions: Positions) -> Positions | slice:
    is_unbroken = len(positions) and positions[-1] - positions[0] == len(positions) - 1
    return slice(positions[0], positions[-1] + 1) if is_unbroken else positions


def equals(numbers: np.ndarray, code: float) -> NDArray[np.bool_]:
    """pandas and Python may read a long number differently in its last digit."""
    slack = 1e-12 * abs(code)
    return (numbers >= code - slack) & (numbers <= code + slack)
