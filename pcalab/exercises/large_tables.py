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
    L, amounts = np.linalg.eigh(small.T @ small)
    return Q @ amounts[:, -1]  # eigh lists the largest eigenvalue last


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
                "You counted the numbers in C, in thousands of millions. Each number takes 8 bytes.": 2.5,
                "That is the memory for the table itself. C has a row and a column for each variable.": 0.08,
                "That is C with its eigenvectors. The question asks for C alone.": 40,
                "That is in units of 1,024³ bytes. Use 1,000³.": 20e9 / 1024**3,
                "That is in MB. A GB is 1,000 MB.": 20_000,
            },
            within=EXACT,
        ),
        ["C has p rows and p columns. The number of samples does not change its size."],
        "C has 50,000 × 50,000 numbers of 8 bytes each, which is 20 GB. The matrix YY′ gives the same eigenvalues, "
        "and its 200 × 200 numbers take only 0.32 MB.",
    ),
    "choose_a_route": Exercise(
        Choice(
            "b",
            {
                "a": "The SVD needs extra memory for two tables as large as the file. They would not fit.",
                "c": "TWWS would fit in memory, but it must read the whole file again in each of its many rounds.",
                "d": "Lanczos needs fewer rounds than TWWS, but it reads the file in every round. How large is C here?",
            },
        ),
        ["Reading the file is the slow part. Which method reads the file the smallest number of times?"],
        "C is only 30 × 30. When we know the means, we can add up C strip by strip, and read the file only once. "
        "TWWS and Lanczos must read it again in every round.",
    ),
    "round_in_strips": Exercise(
        Function(
            round_in_strips,
            [(X, np.cos(2 + np.arange(X.shape[1])), height) for X, height in zip(TALL, (3, 4, 2, 5), strict=True)],
            [
                Pitfall(
                    "Now the strips are not centered at all. Subtract the means of the whole table.",
                    lambda X, u, height: X.T @ X @ u,
                )
            ],
            returns=["total"],
            planted_bug=each_on_its_own,
        ),
        [
            "The result must be the same for any height of the strips. Which line makes it depend on the height?",
            "Which means does the function subtract from a strip? Which means should it subtract?",
        ],
        "If each strip is centered on its own means, the differences between the strips are lost. "
        "We must subtract the means of the whole table from every strip.",
    ),
    "best_mix": Exercise(
        Function(
            best_mix,
            [(Y, directions(Y.shape[1], width)) for Y in CENTERED for width in range(2, min(Y.shape))],
            [
                Pitfall(
                    "Those are the amounts for the mix. Multiply Q by them, to get the mix itself.",
                    lambda Y, Q: best_mix(Y, Q) @ Q,
                ),
                Pitfall(
                    "You took a row of the eigenvector matrix. The eigenvectors are its columns.",
                    symptom=lambda u, Y, Q: is_a_row_of_mixes(u, Y, Q),
                ),
                Pitfall(
                    "That is the mix with the smallest variance. `eigh` lists the smallest eigenvalue first.",
                    lambda Y, Q: Q @ np.linalg.svd(Y @ Q)[2][-1],
                ),
                Pitfall(
                    "That is PC1 of the whole table. It may not be a mix of the columns of Q.",
                    lambda Y, Q: np.linalg.svd(Y)[2][0],
                ),
                Pitfall(
                    "You chose the best single column of Q. A mix of the columns has a larger variance.",
                    lambda Y, Q: Q[:, (Y @ Q).var(axis=0).argmax()],
                ),
            ],
            returns=["u"],
            either_sign=["u"],
        ),
        [
            "`Y @ Q` is a small table. Find its first eigenvector.",
            "Each entry of that eigenvector says how much to take of one column of Q.",
        ],
        "An ordinary PCA of the small table YQ finds the mix with the largest variance. "
        "It is quick, because YQ has very few columns.",
    ),
}
