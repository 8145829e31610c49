"""`pca`: the steps of the course, chained."""

from typing import Any

from numpy.typing import ArrayLike

from pcalab import large, steps, twws, validation
from pcalab.result import PCAResult
from pcalab.validation import Matrix, Names

METHODS = ("auto", "eigen", "svd", "twws", "lanczos")


def pca(
    X: Any,
    n_components: int | None = None,
    *,
    scale: bool = False,
    ddof: int = 1,
    method: str = "auto",
    start: ArrayLike | None = None,
    rule: str = "residual",
    tolerance: float | None = None,
    max_rounds: int = 10_000,
    progress: bool = True,
) -> PCAResult:
    """Return the principal components of X, a table with samples in rows.

    scale standardizes the columns, and variances are divided by n - ddof. Every method gives the same result.
    start and rule steer TWWS. tolerance and max_rounds stop TWWS and Lanczos; the tolerance is 1e-10, or 1e-7 for
    Lanczos on a large table. With progress, a long run on a large table says how far it has got.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(map(repr, METHODS))}, not {method!r}.")
    cells, names = large.as_table(X), validation.names_of(X)
    k = validation.axis_count(n_components, cells.shape)
    method, reason = large.choose_method(cells, k) if method == "auto" else (method, "")
    in_strips = large.is_large(cells, method) and method != "svd"
    if tolerance is None:
        tolerance = 1e-7 if in_strips and method == "lanczos" else 1e-10
    stopping = {"start": start, "rule": rule, "tolerance": tolerance, "max_rounds": max_rounds}

    if in_strips:
        found = large.solve(cells, names, k, method, scale, ddof, progress, **stopping)
    else:
        found = step_by_step(large.in_memory(cells, names), names[1], k, method, scale, ddof, **stopping)
    return PCAResult(
        **found, scaled=bool(scale), ddof=ddof, method=method, reason=reason, samples=names[0], variables=names[1]
    )


def step_by_step(
    X: Matrix, variables: Names, k: int, method: str, scale: bool, ddof: int, **stopping: Any
) -> dict[str, Any]:
    """Lessons 01 to 06, for a table that is small enough to copy."""
    mean, Y = steps.column_means(X), steps.center(X)
    deviation = steps.deviations(Y, ddof)
    validation.check_spread(deviation, mean, variables, every_column=scale)
    if scale:
        Y = Y / deviation
    else:
        validation.check_magnitude(float(deviation.max()))

    found: dict[str, Any] = {"mean": mean, "deviation": deviation}
    if method == "eigen":
        L, U = steps.decompose(steps.covariance(Y, ddof))
    elif method == "svd":
        L, U = steps.decompose_svd(Y, ddof)
    elif method == "twws":
        L, U, finals = twws.find_axes(Y, k, ddof=ddof, **stopping)
        found |= twws.effort(finals)
    else:
        return large.solve(Y, (None, None), k, method, False, ddof, False, **stopping) | found
    return found | {"eigenvalues": L[:k], "eigenvectors": U[:, :k], "scores": Y @ U[:, :k]}
