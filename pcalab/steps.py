"""The steps of PCA, in the order of the lessons. Samples are in rows, variables in columns."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pcalab.safeguards.validation import (
    Matrix,
    Vector,
    as_matrix,
    by_name,
    check_spread,
    divisor,
    name_of,
    names_of,
    row_names,
)


def column_means(X: ArrayLike) -> Vector:
    """Return the mean of each column."""
    X = as_matrix(X)
    mean = X.mean(axis=0)
    return mean + (X - mean).mean(axis=0)  # The second term is zero, but for rounding errors in the first.


def center(X: ArrayLike) -> Matrix:
    """Return Y: the table X minus each column's mean."""
    X = as_matrix(X)
    Y = X - X.mean(axis=0)
    # The first mean has a tiny rounding error. Subtracting the mean again removes it, which matters for huge values.
    return Y - Y.mean(axis=0)


def deviations(Y: ArrayLike, ddof: int = 1) -> Vector:
    """Return the standard deviation of each column of a centered table Y."""
    Y = as_matrix(Y)
    # hypot is the square root of a sum of squares that cannot overflow.
    return np.hypot.reduce(Y, axis=0) / np.sqrt(divisor(len(Y), ddof))


def standardize(X: ArrayLike, ddof: int = 1) -> Matrix:
    """Return X centered, with each column divided by its standard deviation."""
    Y = center(X)
    deviation = deviations(Y, ddof)
    check_spread(deviation, column_means(X), names_of(X)[1], every_column=True)
    return Y / deviation


def covariance(Y: ArrayLike, ddof: int = 1) -> Matrix:
    """Return C = Y'Y / (n - ddof) for a centered table Y."""
    Y = as_matrix(Y)
    return Y.T @ Y / divisor(len(Y), ddof)


def axis_signs(U: Matrix) -> Vector:
    """Return the sign, +1 or -1, that makes each column's largest entry positive.

    Where entries tie in size to within 1e-6, the first decides, so that rounding cannot flip an axis.
    """
    size = np.abs(U)
    largest = np.argmax(size >= size.max(axis=0) - 1e-6, axis=0)
    return np.where(U[largest, np.arange(U.shape[1])] < 0, -1.0, 1.0)


def decompose(C: ArrayLike) -> tuple[Vector, Matrix]:
    """Return the eigenvalues L of a covariance matrix, largest first, and its eigenvectors in U's columns."""
    C = as_matrix(C)
    rounding = 1e-6 * np.abs(C).max()
    if C.shape[0] != C.shape[1] or np.abs(C - C.T).max() > rounding:
        raise ValueError("C must be square and symmetric. Pass covariance(center(X)), not the table itself.")
    L, U = np.linalg.eigh(C)
    if L[0] < -rounding * len(C):
        raise ValueError("C has a negative eigenvalue, so it is no covariance matrix. Use np.linalg.eigh.")
    L, U = L[::-1], U[:, ::-1]
    return np.maximum(L, 0), U * axis_signs(U)  # Rounding can leave a zero eigenvalue just below zero.


def decompose_svd(Y: ArrayLike, ddof: int = 1) -> tuple[Vector, Matrix]:
    """Return the same L and U from the SVD of the centered table, without forming C."""
    Y = as_matrix(Y)
    _, s, Vt = np.linalg.svd(Y, full_matrices=False)
    return s**2 / divisor(len(Y), ddof), Vt.T * axis_signs(Vt.T)


def project(X: ArrayLike, mean: ArrayLike, U: ArrayLike) -> Matrix:
    """Return the scores F = (X - mean) U. New samples take the mean of the table that gave U.

    Variables that have names, in a DataFrame or Series, are matched by them.
    """
    variables = row_names(U) or row_names(mean)
    X, mean, U = as_matrix(by_name(X, variables, "X")), by_name(mean, variables, "mean"), as_matrix(U)
    if not X.shape[1] == np.size(mean) == len(U):
        raise ValueError(
            f"X has {X.shape[1]} columns, mean has {np.size(mean)} values and U has {len(U)} rows. "
            "Each needs one per variable."
        )
    return (X - np.ravel(mean)) @ U


def reconstruct(F: ArrayLike, mean: ArrayLike, U: ArrayLike) -> Matrix:
    """Return F U' + mean: the table as far as the axes in U can rebuild it."""
    F, mean = by_name(F, names_of(U).variables, "F"), by_name(mean, row_names(U), "mean")
    F, U = as_matrix(F), as_matrix(U)
    if U.shape != (np.size(mean), F.shape[1]):
        raise ValueError(
            f"U has shape {U.shape}. It needs a row for each of the {np.size(mean)} means "
            f"and a column for each of the {F.shape[1]} columns of F."
        )
    return F @ U.T + np.ravel(mean)


def hellinger(X: Any) -> Any:
    """Return the square root of each row's proportions. A DataFrame keeps its names."""
    counts, (rows, columns) = as_matrix(X), names_of(X)
    if (counts < 0).any():
        i, j = np.argwhere(counts < 0)[0]
        raise ValueError(
            f"The cell in {name_of('row', i, rows)}, {name_of('column', j, columns)} is negative. "
            "The Hellinger transformation is for counts or amounts, before any centering."
        )
    totals = counts.sum(axis=1, keepdims=True)
    if not totals.all():
        raise ValueError(
            f"Nothing was counted in {name_of('row', int(totals.argmin()), rows)}, so it has no proportions. "
            "Leave out the empty rows first: X[X.sum(axis=1) > 0]."
        )
    H = np.sqrt(counts / totals)
    return H if columns is None else type(X)(H, index=X.index, columns=X.columns)
