"""`pca`: the steps of the course, chained."""

from typing import Any

from numpy.typing import ArrayLike

from pcalab import steps, twws, validation
from pcalab.result import PCAResult

METHODS = ("auto", "eigen", "svd", "twws")


def pca(
    X: Any,
    n_components: int | None = None,
    *,
    scale: bool = False,
    ddof: int = 1,
    method: str = "auto",
    start: ArrayLike | None = None,
    rule: str = "residual",
    tolerance: float = 1e-10,
    max_rounds: int = 10_000,
) -> PCAResult:
    """Return the principal components of X, a table with samples in rows.

    scale standardizes the columns, and variances are divided by n - ddof. Every method gives the same
    result. The last four arguments steer the iteration of method="twws".
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(map(repr, METHODS))}, not {method!r}.")
    samples, variables = validation.names_of(X)
    X = validation.as_matrix(X)
    k = validation.axis_count(n_components, X.shape)
    reason = ""
    if method == "auto":
        method, reason = "svd", "the most accurate"

    mean, Y = steps.column_means(X), steps.center(X)
    deviation = steps.deviations(Y, ddof)
    validation.check_spread(deviation, mean, variables, every_column=scale)
    if scale:
        Y = Y / deviation
    else:
        validation.check_magnitude(float(deviation.max()))

    finals: list[twws.Round] = []
    if method == "eigen":
        L, U = steps.decompose(steps.covariance(Y, ddof))
    elif method == "svd":
        L, U = steps.decompose_svd(Y, ddof)
    else:
        L, U, finals = twws.find_axes(
            Y, k, start=start, ddof=ddof, rule=rule, tolerance=tolerance, max_rounds=max_rounds
        )

    return PCAResult(
        eigenvalues=L[:k],
        eigenvectors=U[:, :k],
        scores=Y @ U[:, :k],
        mean=mean,
        deviation=deviation,
        scaled=bool(scale),
        ddof=ddof,
        method=method,
        reason=reason,
        rounds=tuple(last.number for last in finals),
        converged=all(last.converged for last in finals),
        samples=samples,
        variables=variables,
    )
