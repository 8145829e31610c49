"""Exercises for lesson 13."""

import numpy as np

import pcalab
from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import CENTERED, TALL
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.safeguards.validation import Matrix, Vector


def sum_down(Y: Matrix, t: Vector, known: np.ndarray) -> Vector:
    u = np.zeros(Y.shape[1])
    for j in range(Y.shape[1]):
        rows = known[:, j]  # True for the known cells of this column
        u[j] = Y[rows, j] @ t[rows] / (t[rows] @ t[rows])
    return u


def refill_once(table: Matrix, known: np.ndarray, k: int) -> Matrix:
    result = pcalab.pca(table, k)  # this also centers the table
    rebuilt = result.scores @ result.eigenvectors.T + result.mean
    return np.where(known, table, rebuilt)


def mostly_known(table: Matrix) -> np.ndarray:
    rows, columns = np.indices(table.shape)
    return (2 * rows + columns) % 5 != 1


def on_axes(Y: Matrix, k: int) -> Matrix:
    U = np.linalg.svd(Y)[2][:k].T
    return Y @ U @ U.T


EXERCISES = {
    "skip_by_hand": Exercise(
        Numbers(
            2,
            {
                "You divided by all four squares of t. Leave out the square that belongs to the gap.": 1.2,
                "That is the weighted sum. Now divide it by the sum of the squares of t for the known cells.": 12,
                "You divided by the number of known cells. Divide by the sum of their squares of t.": 4,
            },
            within=EXACT,
        ),
        ["Leave out the gap, and also the third entry of t.", "The squares of the other entries of t are 4, 1 and 1."],
        "The weighted sum is (−3) × (−2) + (−2) × (−1) + 4 × 1 = 12. The squares of t for the known cells add up to "
        "4 + 1 + 1 = 6. So u = 12 / 6 = 2.",
    ),
    "which_to_refill": Exercise(
        Choice(
            "b",
            {
                "a": "These values are missing because they are very small. Refilling would make them much too large.",
                "c": "These cells are not gaps. The observer saw no herons, so each count is zero.",
                "d": "Refilling uses the known cells of the same row. A pond that nobody visited has no known cells.",
            },
        ),
        ["In which table could the missing values be either large or small, while the rest of the row is known?"],
        "A bottle can be lost whether its value is large or small. The other variables of those ponds are known, so "
        "refilling can use them to estimate the nitrate.",
    ),
    "sum_down": Exercise(
        Function(
            sum_down,
            [
                (np.where(mostly_known(Y), Y, -999), np.cos(np.arange(len(Y)) ** 2) * (-2) ** len(Y), mostly_known(Y))
                for Y in CENTERED
            ],
            [
                Pitfall(
                    "You divided by all the squares of t. For each column, use only the squares of its known cells.",
                    lambda Y, t, known: (Y * known).T @ t / (t @ t),
                ),
                Pitfall("You have not divided by the sum of the squares of t.", lambda Y, t, known: (Y * known).T @ t),
                Pitfall(
                    "Your weighted sums include the −999 in the gaps.", lambda Y, t, known: Y.T @ t / (known.T @ t**2)
                ),
                Pitfall("You have not skipped the gaps.", lambda Y, t, known: Y.T @ t / (t @ t)),
                Pitfall(
                    "You divided by the sum of t. Divide by the sum of its squares.",
                    lambda Y, t, known: (Y * known).T @ t / (known.T @ t),
                ),
            ],
            returns=["u"],
            keeps_arguments=False,  # The next round skips the gaps too, whatever has been written into them.
        ),
        ["Use a loop over the columns.", "`t[known[:, j]]` holds the entries of t for the known cells of column j."],
        "A column with many gaps has few terms in its weighted sum. Its sum of squares has equally few terms, so the "
        "gaps do not make its u too small.",
    ),
    "refill_once": Exercise(
        Function(
            refill_once,
            [(X, mostly_known(X), k) for X, k in zip(TALL, (1, 2, 3, 2), strict=True)],
            [
                Pitfall(
                    "You rebuilt every cell. The known cells must keep their measured values.",
                    lambda table, known, k: pcalab.pca(table).reconstruct(k),
                ),
                Pitfall(
                    "You changed the known cells, and kept the guesses. Keep the known cells, and change the guesses.",
                    lambda table, known, k: refill_once(table, ~known, k),
                ),
                Pitfall(
                    "Nothing has changed. Rebuilding from all the axes gives the same table again, so use only k axes.",
                    lambda table, known, k: table,
                ),
                Pitfall(
                    "You have not added the column means back to the rebuilt values.",
                    lambda table, known, k: np.where(known, table, on_axes(table - table.mean(axis=0), k)),
                ),
                Pitfall(
                    "You did not center the table before you found its axes.",
                    lambda table, known, k: np.where(known, table, on_axes(table, k)),
                ),
            ],
            returns=["table"],
        ),
        [
            "`pcalab.pca(table).reconstruct(k)` rebuilds the table from k axes.",
            "`np.where(known, a, b)` takes a cell from `a` where `known` is True, and from `b` elsewhere.",
        ],
        "Only the guesses change. The axes depend mostly on the known cells, so each round makes the guesses fit the "
        "pattern of those cells better.",
    ),
}
