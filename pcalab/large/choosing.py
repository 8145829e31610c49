"""Where a table's cells are (in memory, in a file or on a Dask cluster), and which method suits it."""

import mmap
from typing import Any

import numpy as np

from pcalab.large import lanczos
from pcalab.large.threads import thread_count
from pcalab.safeguards import validation
from pcalab.safeguards.request import Method, Request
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


LARGE = 500_000  # cells


def is_large(cells: Any, method: str = "") -> bool:
    n, p = cells.shape
    largest_array = max(n * p, p * p) if method == "eigen" else n * p  # C can be larger than the table.
    return is_dask(cells) or largest_array > LARGE


def choose_method(cells: Any, k: int) -> tuple[Method, str]:
    """Return a method, and the reason for it."""
    n, p = cells.shape
    short, width = min(n, p), k + lanczos.SPARE
    wants_most_axes = 2 * k > short
    if not is_large(cells) or (wants_most_axes and not is_elsewhere(cells)):
        return "svd", "the most accurate"

    lanczos_would_fill_it = short <= 12 * width
    products_are_quicker = short <= 120 * width  # As measured, against about ten rounds.
    copies_of_products = thread_count() + 4
    products_fit = copies_of_products * 8 * short**2 <= cells.nbytes / 5
    if lanczos_would_fill_it or (products_are_quicker and products_fit):
        return "eigen", f"{'C' if n >= p else 'the matrix of samples by samples'} is only {short:,} x {short:,}"
    return "lanczos", "few axes of a table that is both long and wide"


def is_needed(cells: Any, request: Request) -> bool:
    """Whether the request needs more than the plain steps of the lessons."""
    if request.method == "auto":
        return choose_method(cells, request.k)[0] != "svd"
    return request.method == "lanczos" or (request.method != "svd" and is_large(cells, request.method))
