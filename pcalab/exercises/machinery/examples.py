"""The tables that answers are tried on."""

import numpy as np

from pcalab import steps
from pcalab.safeguards.validation import Matrix

# Two variables would hide a mix-up of rows and columns, and zero means a missing centering.
CHECKING = np.array([[45, 59, 60], [27, 39, 76], [39, 29, 28], [9, 33, 36], [30, 40, 50]], dtype=float)


def planted(n: int, p: int, ratio: float = 0.4) -> Matrix:
    """Return a random table with unequal means, in which each eigenvalue is ratio times the one before."""
    rng, k = np.random.default_rng([n, p]), min(n - 1, p)
    T, U = np.linalg.qr(steps.center(rng.normal(size=(n, k))))[0], np.linalg.qr(rng.normal(size=(p, k)))[0]
    return (T * 20 * ratio ** (np.arange(k) / 2)) @ U.T + rng.uniform(5, 50, p)


# Whole numbers, with means that are not whole. Only a question that promises counts gets them stored as such.
COUNTS = np.array([[12, 0, 7], [3, 9, 1], [25, 4, 16], [8, 2, 0], [1, 14, 5], [19, 6, 11]])
# The third has small values, and means of both signs.
TALL = [CHECKING, planted(9, 4), planted(7, 5) / 4 - 7, COUNTS.astype(float)]
# On the square one, code that confuses rows with columns runs instead of crashing, and so can be recognised.
TABLES = [*TALL, planted(4, 4), planted(4, 6) - 30]
WITH_COUNTS = [*TABLES, COUNTS]
CENTERED = [steps.center(X) for X in TABLES]
COVARIANCES = [*(np.cov(X.T) for X in TALL), np.array([[9.0, -3, 1], [-3, 5, 2], [1, 2, 7]])]
