"""Exercises for lesson 10."""

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import CENTERED, TALL
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.safeguards.validation import Matrix, Vector


def round_in_strips(X: Matrix, u: Vector, height: int) -> Vector:
    mean = X.mean(axis=0)  # of the whole table
    total = np.zeros(len(u))
    for top in range(0, len(X), height):
        strip = X[top : top + height] - mean
        total += strip.T @ (strip @ u)
    return total


def best_mix(Y: Matrix, Q: Matrix) -> Vector:
    small = Y @ Q  # a column for each kept direction
    L, mixes = np.linalg.eigh(small.T @ small)
    return Q @ mixes[:, -1]  # eigh lists the largest last


def directions(p: int, count: int) -> Matrix:
    return np.linalg.qr(np.random.default_rng([p, count]).normal(size=(p, count)))[0]


def is_a_row_of_mixes(u: Vector, Y: Matrix, Q: Matrix) -> bool:
    """Whichever solver gave them, with any signs and in either order."""
    sizes = abs(np.linalg.svd(Y @ Q)[2].T)
    is_row = any(np.allclose(abs(u @ Q), row) for row in (sizes[0], sizes[-1, ::-1]))
    return is_row and np.allclose(Q @ (u @ Q), u)


def each_on_its_own(X: Matrix, u: Vector, height: int) -> Vector:
    return np.sum([round_in_strips(X[top : top + height], u, height) for top in range(0, len(X), height)], axis=0)


EXERCISES = {
    "count_the_memory": Exercise(
        Numbers(
            20,
            {
                "That is billions of numbers. Each takes 8 bytes.": 2.5,
                "That is the table itself. C has a row and a column for each variable.": 0.08,
                "That is C with its eigenvectors. The question asks for C alone.": 40,
                "That is in units of 1,024³ bytes. Use 1,000³.": 20e9 / 1024**3,
                "That is in MB. A GB is 1,000 MB.": 20_000,
            },
            within=EXACT,
        ),
        ["C is p × p, whatever n is."],
        "50,000² numbers of 8 bytes are 20 GB: 250 times the table. YY′, with the same eigenvalues, takes 0.32 MB.",
    ),
    "choose_a_route": Exercise(
        Choice(
            "b",
            {
                "a": "The SVD works on a centered copy and returns another table of that size. Would they fit?",
                "c": "It would fit, but each of its many rounds reads the whole file again.",
                "d": "Better than TWWS, but it still reads the file once per round. How large is C here?",
            },
        ),
        ["Reading the file is the slow part. Which route needs the fewest passes?"],
        "C is only 30 × 30, and can be added up strip by strip in one pass, however many rows there are.",
    ),
    "round_in_strips": Exercise(
        Function(
            round_in_strips,
            [(X, np.cos(2 + np.arange(X.shape[1])), height) for X, height in zip(TALL, (3, 4, 2, 5), strict=True)],
            [Pitfall("Now the strips are not centered at all.", lambda X, u, height: X.T @ X @ u)],
            returns=["total"],
            planted_bug=each_on_its_own,
        ),
        ["The answer should not depend on the height of the strips.", "Recall the new penguins of lesson 04."],
        "Centering each strip on itself throws away the differences between strips. All must lose the same mean.",
    ),
    "best_mix": Exercise(
        Function(
            best_mix,
            [(Y, directions(Y.shape[1], width)) for Y in CENTERED for width in range(2, min(Y.shape))],
            [
                Pitfall(
                    "That is the recipe for the mix. Apply it to the columns of Q.",
                    lambda Y, Q: best_mix(Y, Q) @ Q,
                ),
                Pitfall(
                    "You took a row of the eigenvector matrix. The mixes are its columns.",
                    symptom=lambda u, Y, Q: is_a_row_of_mixes(u, Y, Q),
                ),
                Pitfall(
                    "That is the worst mix: `eigh` lists the smallest first.",
                    lambda Y, Q: Q @ np.linalg.svd(Y @ Q)[2][-1],
                ),
                Pitfall(
                    "That is PC1 of the whole table, which Q may not be able to reach.",
                    lambda Y, Q: np.linalg.svd(Y)[2][0],
                ),
                Pitfall(
                    "You chose the best single column, not a mix.", lambda Y, Q: Q[:, (Y @ Q).var(axis=0).argmax()]
                ),
            ],
            returns=["u"],
            either_sign=["u"],
        ),
        ["`Y @ Q` is a small table. Find its PC1.", "That PC1 says how much of each column of Q to take."],
        "Finding the direction of greatest variance within Q is an ordinary PCA, on a table with very few columns.",
    ),
}
