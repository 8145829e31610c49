"""`pca`: the steps of the course, chained."""

from __future__ import annotations

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pcalab import twws
from pcalab.accuracy import precision
from pcalab.accuracy.convergence import Referee
from pcalab.large import choosing, solvers
from pcalab.result import Axes, ConvergenceWarning, PCAResult, assemble
from pcalab.safeguards import validation
from pcalab.safeguards.request import Method, Request, Rule, Stopping
from pcalab.safeguards.validation import Matrix
from pcalab.steps import center, column_means, covariance, decompose, decompose_svd, deviations


def step_by_step(X: Matrix, request: Request) -> tuple[Axes, Matrix]:
    """The whole of PCA, as in the lessons. Return the first k axes, and the scores F."""
    k, ddof = request.k, request.ddof  # The request holds the arguments of `pca`.

    # Lesson 01: center, and if asked, standardize.
    Y = center(X)
    if request.scale:
        Y = Y / deviations(Y, ddof)

    # Three routes to the same axes.
    if request.method == "eigen":  # lessons 02 and 03
        C = covariance(Y, ddof)
        L, U = decompose(C)
        axes = Axes(L[:k], U[:, :k])
    elif request.method == "twws":  # lesson 05
        axes = by_twws(Y, request)
    else:  # the default: the SVD of lesson 03, which skips C
        L, U = decompose_svd(Y, ddof)
        axes = Axes(L[:k], U[:, :k])

    # Lesson 04: project.
    F = Y @ axes.U
    return axes, F


def by_twws(Y: Matrix, request: Request) -> Axes:
    referee = Referee(request.stopping, float(np.linalg.norm(Y)))
    return twws.one_by_one(Y, request.k, request.start, request.ddof, referee)


def with_safeguards(X: Matrix, request: Request) -> PCAResult:
    """Check that the table varies, take the steps, and repair what rounding did to the smallest eigenvalues."""
    mean, deviation = column_means(X), deviations(center(X), request.ddof)
    validation.check_variation(deviation, mean, request.names.variables, request.scale)
    axes, F = step_by_step(X, request)
    if request.method == "eigen" and precision.is_thin(axes.L).any():
        Y = center(X) / deviation if request.scale else center(X)
        axes = precision.with_thin_axes_sharpened(Y, request.k, request.ddof)
        F = Y @ axes.U
    return assemble(request, mean, deviation, axes, F)


def pca(
    X: Any,
    n_components: int | None = None,
    *,
    scale: bool = False,
    ddof: int = 1,
    method: Method = "auto",
    start: ArrayLike | None = None,
    rule: Rule = "residual",
    tolerance: float | None = None,
    max_rounds: int = 10_000,
    progress: bool = True,
) -> PCAResult:
    """Return the principal components of X, a table with samples in rows.

    scale standardizes the columns, and variances are divided by n - ddof. Every method gives the same result, or
    warns. start and rule steer TWWS. tolerance and max_rounds stop TWWS and Lanczos; the tolerance is 1e-10, or 1e-7
    for Lanczos on a large table. With progress, a long run on a large table says how far it has got.
    """
    cells, names = choosing.as_table(X), validation.names_of(X)
    k = validation.axis_count(n_components, cells.shape)
    request = Request(names, k, bool(scale), ddof, method, start, Stopping(rule, tolerance, max_rounds), progress)

    if choosing.is_needed(cells, request):  # lesson 10
        result = solvers.analyse(cells, request)
    elif method == "auto":
        result = with_safeguards(choosing.in_memory(cells, names), request)
        result = replace(result, method="svd", reason="the most accurate")
    else:
        result = with_safeguards(choosing.in_memory(cells, names), request)

    if drowned := precision.drowned_axes(result):
        result = replace(result, converged=False, caution=drowned)
    if result.caution:
        warnings.warn(result.caution, ConvergenceWarning, stacklevel=2)
    return result
