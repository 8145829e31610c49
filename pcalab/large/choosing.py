"""Which method suits a table."""

from typing import Any

from pcalab.large import lanczos
from pcalab.large.storage import is_elsewhere
from pcalab.large.threads import thread_count
from pcalab.safeguards.request import Method, Request
from pcalab.safeguards.validation import is_dask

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
