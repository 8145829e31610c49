"""Where a table's cells are: in memory, in a file or on a Dask cluster."""

import mmap
from typing import Any

import numpy as np

from pcalab.safeguards import validation
from pcalab.safeguards.validation import Matrix, Names, is_dask


def is_elsewhere(cells: Any) -> bool:
    """Whether the table is on disk or on a cluster."""
    while getattr(cells, "base", None) is not None:  # A slice of a memory map is still on disk.
        cells = cells.base
    return is_dask(cells) or isinstance(cells, mmap.mmap)


def as_table(X: Any) -> Any:
    """Return X as an array of numbers, left where it is and in its own number type."""
    if not is_dask(X):
        cells = validation.as_cells(X)
        return validation.as_matrix(X) if cells.dtype == object else cells
    if X.ndim != 2 or X.dtype.kind not in "biuf" or not X.size > 0:
        raise ValueError(
            f"Expected a Dask table of real numbers with a known shape, but got {X.dtype} of shape {X.shape}. "
            "If the shape is unknown, call X.compute_chunk_sizes() first."
        )
    if np.ma.isMaskedArray(X._meta):
        return X.map_blocks(masked_as_nan, meta=np.empty((0, 0)))
    return X


def masked_as_nan(block: Any) -> Matrix:
    return np.ma.filled(block.astype(float), np.nan)


def in_memory(cells: Any, names: tuple[Names, Names]) -> Matrix:
    if is_dask(cells):
        raise ValueError("method='svd' would gather the whole Dask array. Use method='auto', or pass X.compute().")
    validation.check_cells(cells, *names)
    return np.asarray(cells, dtype=float)
