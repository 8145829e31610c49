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
        rows = known[:, j]  # the cells of this column that are there
        u[j] = Y[rows, j] @ t[rows] / (t[rows] @ t[rows])
    return u


def refill_once(table: Matrix, known: np.ndarray, k: int) -> Matrix:
    result = pcalab.pca(table, k)  # centers afresh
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
                "You divided by all four squared weights. The gap's weight was not used, so leave it out.": 1.2,
                "That is the weighted sum. Now divide it by the squared weights that it used.": 12,
                "You divided by the number of cells. Divide by the sum of their squared weights.": 4,
            },
            within=EXACT,
        ),
        ["Cross out the third value and the third weight.", "What is left of the squared weights is 4 + 1 + 1."],
        "The sum is (−2)(−3) + (−1)(−2) + 1 × 4 = 12, and the weights used give 4 + 1 + 1 = 6. So u = 12 / 6.",
    ),
    "which_to_refill": Exercise(
        Choice(
            "b",
            {
                "a": "Those are missing because they are small. Refilling would put them among the ordinary values.",
                "c": "Those blanks are no gaps: each is a count of zero.",
                "d": "With nothing measured at that site, there is no score to rebuild its row from.",
            },
        ),
        ["In which case does being missing tell you nothing about the value?"],
        "An accident takes large and small values alike, and the rest of each row is there to fill them from.",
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
                    "You divided by all the squared weights. Each column must count only those that it used.",
                    lambda Y, t, known: (Y * known).T @ t / (t @ t),
                ),
                Pitfall("You have not divided by the squared weights.", lambda Y, t, known: (Y * known).T @ t),
                Pitfall("The gaps' −999 got into your sums.", lambda Y, t, known: Y.T @ t / (known.T @ t**2)),
                Pitfall("You have not skipped the gaps.", lambda Y, t, known: Y.T @ t / (t @ t)),
                Pitfall("You did not square the weights.", lambda Y, t, known: (Y * known).T @ t / (known.T @ t)),
            ],
            returns=["u"],
        ),
        ["Take one column at a time.", "`t[known[:, j]]` holds the weights that column j can use."],
        "Dividing by the squared weights that were used keeps a column with many gaps from coming out small.",
    ),
    "refill_once": Exercise(
        Function(
            refill_once,
            [(X, mostly_known(X), k) for X, k in zip(TALL, (1, 2, 3, 2), strict=True)],
            [
                Pitfall(
                    "You rebuilt every cell. The known ones must stay as they were measured.",
                    lambda table, known, k: pcalab.pca(table).reconstruct(k),
                ),
                Pitfall(
                    "You changed the known cells and kept the filled ones. It should be the other way round.",
                    lambda table, known, k: refill_once(table, ~known, k),
                ),
                Pitfall("Nothing changed. With all its axes, a table rebuilds itself.", lambda table, known, k: table),
                Pitfall(
                    "The means are not added back.",
                    lambda table, known, k: np.where(known, table, on_axes(table - table.mean(axis=0), k)),
                ),
                Pitfall(
                    "The table is not centered.", lambda table, known, k: np.where(known, table, on_axes(table, k))
                ),
            ],
            returns=["table"],
        ),
        [
            "`pcalab.pca(table).reconstruct(k)` rebuilds the table.",
            "`np.where(known, a, b)` takes each cell from a or b.",
        ],
        "Only the guesses move. The measurements hold the axes in place, and so draw the guesses toward them.",
    ),
}
