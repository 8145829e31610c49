"""Each method's run on a large table."""

from dataclasses import replace
from typing import Any

import numpy as np

from pcalab import steps, twws
from pcalab.accuracy import convergence, precision
from pcalab.large import lanczos, unsquared
from pcalab.large.centered import CenteredTable
from pcalab.large.choosing import choose_method, in_memory, is_large
from pcalab.large.lanczos import Leading
from pcalab.large.sweeps import sweeping
from pcalab.result import Axes, PCAResult, assemble
from pcalab.safeguards import validation
from pcalab.safeguards.request import Request, Stopping
from pcalab.safeguards.validation import Matrix

TOLERANCE = 1e-7


def analyse(cells: Any, request: Request) -> PCAResult:
    if is_large(cells, request.method):
        return in_strips(cells, request)
    # A small table can afford a centered copy, which allows any units, and a tighter tolerance.
    X = in_memory(cells, request.names)
    mean, Y = steps.column_means(X), steps.center(X)
    deviation = steps.deviations(Y, request.ddof)
    validation.check_variation(deviation, mean, request.names.variables, request.scale)
    stopping = replace(request.stopping, tolerance=request.stopping.tolerance_or(convergence.TOLERANCE))
    on_the_copy = replace(request, scale=False, stopping=stopping, progress=False)
    result = in_strips(Y / deviation if request.scale else Y, on_the_copy)
    return replace(result, mean=mean, deviation=deviation, scaled=request.scale)


def in_strips(cells: Any, request: Request) -> PCAResult:
    method, reason = choose_method(cells, request.k) if request.method == "auto" else (request.method, "")
    with sweeping(cells, request.progress) as sweep:
        Y = CenteredTable(sweep, request, with_products=method == "eigen")
        if method == "twws":
            axes = twws.one_by_one(
                Y, request.k, request.start, request.ddof, convergence.Referee(request.stopping, Y.length)
            )
            F = Y @ axes.U
        else:
            found = by_eigenanalysis(Y, request.k) if method == "eigen" else by_lanczos(Y, request)
            axes, F = axes_and_scores(Y, found, request.ddof)
            if found.converged and is_in_doubt(Y, axes):
                del F
                axes, F = axes_and_scores(Y, without_squares(Y, found, request.stopping), request.ddof)
                reason = "finished by an SVD in strips, as the eigenvalues span more than cross-products can hold"
    return replace(assemble(request, Y.mean, Y.deviation, axes, F), method=method, reason=reason)


def by_eigenanalysis(Y: CenteredTable, k: int) -> Leading:
    products = Y.cross_products() / Y.length**2
    size = len(products)
    # eigh finds every axis, so for a few axes of a large matrix a short Lanczos run gets the first try.
    if size > 40 * (k + lanczos.SPARE):
        start = np.random.default_rng(1).normal(size=(size, k + lanczos.SPARE))
        for _ in range(16):  # Here a plain round costs far less than choosing the best mixes.
            start = np.linalg.qr(products @ start)[0]
        found = lanczos.leading_vectors(products.__matmul__, size, k, 1e-10, max_rounds=16, most_kept=size, start=start)
        if found.converged:
            return Leading(found.vectors, rounds=0, converged=True)
    largest_first = np.linalg.eigh(products)[1][:, ::-1]
    return Leading(largest_first[:, :k], rounds=0, converged=True)


def by_lanczos(Y: CenteredTable, request: Request) -> Leading:
    size, k, stopping = min(Y.shape), request.k, request.stopping
    stopping.check()
    affordable = Y.sweep.cells.nbytes // (200 * size)  # The basis and its images then take 8% of the table's bytes.
    return lanczos.leading_vectors(
        lambda V: Y.both_sums(V) / Y.length**2,
        size,
        k,
        stopping.tolerance_or(TOLERANCE),
        stopping.max_rounds,
        most_kept=min(16 * (k + lanczos.SPARE), affordable),
    )


def without_squares(Y: CenteredTable, first_try: Leading, stopping: Stopping) -> Leading:
    k = first_try.vectors.shape[1]
    if choose_method(Y.sweep.cells, k)[0] != "lanczos":  # There is room for a square matrix on the short side.
        return Leading(unsquared.all_at_once(Y, k), first_try.rounds, converged=True)
    found = unsquared.in_rounds(Y, first_try.vectors, stopping.tolerance_or(TOLERANCE), stopping.max_rounds)
    return Leading(found.vectors, first_try.rounds + found.rounds, found.converged)


def axes_and_scores(Y: CenteredTable, found: Leading, ddof: int) -> tuple[Axes, Matrix]:
    """Finish the PCA from the vectors on the table's short side: U if it is tall, and each axis's t if it is wide."""
    U = found.vectors
    if not Y.sweep.tall:
        U = np.linalg.qr(Y.T @ found.vectors)[0]  # QR also gives a direction to an axis without variance.
    U = U * steps.axis_signs(U)
    F = Y @ U
    # Measured on the scores, a small eigenvalue keeps digits that the cross-products have lost.
    L = (F.T @ F).diagonal() / validation.divisor(len(F), ddof)
    if np.any(np.diff(L) > 0):  # Only among ties and zeros.
        order = np.argsort(-L, kind="stable")
        L, U = L[order], U[:, order]
        for rows in np.array_split(F, 16):  # A piece at a time, to spare a copy.
            rows[:] = rows[:, order]
    rounds = (found.rounds,) * len(L) if found.rounds else ()
    caution = f"Lanczos did not converge in {found.rounds} rounds. Raise max_rounds, or use method='svd'."
    return Axes(L, U, rounds, "" if found.converged else caution), F


def is_in_doubt(Y: CenteredTable, axes: Axes) -> bool:
    """Whether rounding in the cross-products could have blurred an axis. It costs no pass to ask."""
    return bool(max(axes.L[0], Y.offset_variance / 10) > precision.WIDEST_SPAN * axes.L[-1])
