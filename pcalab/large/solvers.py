"""Which method suits a table, and each method's run on a large one."""

import mmap
import warnings
from typing import Any

import numpy as np

from pcalab import twws
from pcalab.large import lanczos
from pcalab.large.centered import CenteredTable
from pcalab.large.sweeps import is_dask, sweeping, thread_count
from pcalab.steps import axis_signs
from pcalab.validation import Matrix, Names, divisor

LARGE = 500_000  # cells


def is_large(cells: Any, method: str = "") -> bool:
    n, p = cells.shape
    return is_dask(cells) or (max(n, p) if method == "eigen" else n) * p > LARGE


def is_elsewhere(cells: Any) -> bool:
    """Whether the table is on disk or on a cluster."""
    return cells is not None and (
        is_dask(cells) or isinstance(cells, mmap.mmap) or is_elsewhere(getattr(cells, "base", None))
    )


def choose_method(cells: Any, k: int) -> tuple[str, str]:
    """Return a method, and the reason for it."""
    n, p = cells.shape
    short, width = min(n, p), k + lanczos.SPARE
    if not is_large(cells) or (2 * k > short and not is_elsewhere(cells)):
        return "svd", "the most accurate"
    # The threads hold a few copies of the matrix. It costs as much as Lanczos at about 120 rows for each vector.
    fits = (thread_count() + 4) * 8 * short**2 <= cells.nbytes / 5
    if short <= 12 * width or (fits and short <= 120 * width):
        return "eigen", f"{'C' if n >= p else 'the matrix of samples by samples'} is only {short:,} x {short:,}"
    return "lanczos", "few axes of a table that is both long and wide"


def top_eigenvectors(products: Matrix, k: int) -> Matrix:
    """eigh finds every axis, so for a few axes of a large matrix a short Lanczos run gets the first try."""
    if len(products) > 40 * (k + lanczos.SPARE):
        V, _, converged = lanczos.leading_vectors(products.__matmul__, len(products), k, 1e-11, 20, len(products))
        if converged:
            return V
    return np.linalg.eigh(products)[1][:, ::-1][:, :k]


def axes_from(Y: CenteredTable, V: Matrix) -> Matrix:
    """Return U, given the eigenvectors of the smaller cross-product matrix."""
    U = V if Y.sweep.tall else np.linalg.qr(Y.T @ V)[0]  # QR also gives a direction to an axis without variance.
    return U * axis_signs(U)


def solve(
    cells: Any, names: tuple[Names, Names], k: int, method: str, scale: bool, ddof: int, progress: bool, **stopping: Any
) -> dict[str, Any]:
    """Return the computed fields of a PCAResult."""
    effort: dict[str, Any] = {}
    with sweeping(cells, progress) as sweep:
        Y = CenteredTable(sweep, names, scale, ddof, keep_products=method == "eigen")
        if method == "eigen":
            U = axes_from(Y, top_eigenvectors(Y.cross_products() / Y.length**2, k))
        elif method == "twws":
            U, finals = twws.find_axes(Y, k, ddof=ddof, **stopping)[1:]
            effort = twws.effort(finals)
        else:
            twws.check_stopping(stopping["rule"], stopping["tolerance"], stopping["max_rounds"])
            V, number, converged = lanczos.leading_vectors(
                lambda V: Y.both_sums(V) / Y.length**2,
                min(Y.shape),
                k,
                stopping["tolerance"],
                stopping["max_rounds"],
                most_kept=min(16 * (k + lanczos.SPARE), cells.nbytes // (200 * min(Y.shape))),
            )
            U, effort = axes_from(Y, V), {"rounds": (number,) * k, "converged": converged}
            if not converged:
                message = f"Lanczos did not converge in {number} rounds. Raise max_rounds, or use method='eigen'."
                warnings.warn(message, twws.ConvergenceWarning, stacklevel=3)
        F = Y @ U

    # Measured on the scores, a small eigenvalue keeps the digits that the cross-products have lost.
    L = (F.T @ F).diagonal() / divisor(len(F), ddof)
    if np.any(np.diff(L) > 0):  # Only among ties and zeros.
        order = np.argsort(-L, kind="stable")
        L, U = L[order], U[:, order]
        for rows in np.array_split(F, 16):
            rows[:] = rows[:, order]
    return effort | {"eigenvalues": L, "eigenvectors": U, "scores": F, "mean": Y.mean, "deviation": Y.deviation}
