"""Exercises for lesson 09."""

import numpy as np

import pcalab
from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import TALL, planted
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.safeguards.validation import Matrix, Vector


def unstandardize(F: Matrix, U: Matrix, mean: Vector, deviation: Vector) -> Matrix:
    Z = F @ U.T  # the rebuilt table, still standardized
    return Z * deviation + mean  # undo the division first, and then undo the centering


def oddest_row(X: Matrix, k: int) -> int:
    residuals = X - pcalab.pca(X).reconstruct(k)
    return int((residuals**2).sum(axis=1).argmax())


def residuals(X: Matrix, k: int) -> Matrix:
    return X - pcalab.pca(X).reconstruct(k)


def has_no_tie(X: Matrix, k: int) -> bool:
    second, first = np.sort((residuals(X, k) ** 2).sum(axis=1))[-2:]
    return bool(first > 1.001 * second)


# With close eigenvalues and many rows, each way of measuring a miss picks rows of its own.
NOISY = [planted(n, p, ratio=0.9) for n, p in [(12, 6), (20, 8), (30, 7)]]
NOISY += [NOISY[2] / 100, *(np.trunc(X / size - 9) for X in NOISY for size in (2, 5))]
SCALED = [pcalab.pca(X, 2, scale=True) for X in TALL]

EXERCISES = {
    "error_by_hand": Exercise(
        Numbers(
            30,
            {
                "That is the sum of the dropped eigenvalues. Now multiply it by the divisor.": 3,
                "You multiplied by n. These eigenvalues were computed with the divisor n − 1.": 33,
                "You used the eigenvalues of the kept axes. The residuals come from the dropped axes.": 280,
                "You used only the third eigenvalue. The fourth axis is dropped too.": 20,
            },
            within=EXACT,
        ),
        [
            "Which two eigenvalues belong to the dropped axes?",
            "An eigenvalue is a sum of squares divided by n − 1. So multiply by n − 1 to get the sum of squares.",
        ],
        "The dropped eigenvalues are 2 and 1, and the divisor is 10. So the sum is (2 + 1) × 10 = 30.",
    ),
    "count_the_numbers": Exercise(
        Numbers(
            10_640 + 64,
            {
                "You counted only the scores. To rebuild the images, you also need the weights and the means.": 10_000,
                "You counted the scores and the weights. You also need the mean of each column.": 10_640,
                "There is a mean for each column, not for each row.": 11_640,
                "You counted the scores and the means. You also need the weights.": 10_064,
            },
            within=EXACT,
        ),
        ["You need the scores F, the weights U and the means. How many rows and columns do F and U have?"],
        "You store 1,000 × 10 scores, 64 × 10 weights and 64 means. That is 10,704 numbers in place of 64,000.",
    ),
    "unstandardize": Exercise(
        Function(
            unstandardize,
            [(fit.scores, fit.eigenvectors, fit.mean, fit.deviation) for fit in SCALED],
            [
                Pitfall(
                    "The columns are not yet in their original units. Multiply Z by the standard deviations.",
                    lambda F, U, m, d: F @ U.T + m,
                ),
                Pitfall(
                    "You divided by the standard deviations. To undo a division, you must multiply.",
                    lambda F, U, m, d: F @ U.T / d + m,
                ),
                Pitfall(
                    "You multiplied the means by the standard deviations. Multiply Z by them instead.",
                    lambda F, U, m, d: F @ U.T + m * d,
                ),
                Pitfall("You have not added the means back.", lambda F, U, m, d: F @ U.T * d),
            ],
            returns=["X"],
            route=own_step("reconstruct"),
            planted_bug=lambda F, U, m, d: (F @ U.T + m) * d,
        ),
        ["Standardizing first subtracts the mean, and then divides. Which of these steps must you undo first?"],
        "Undo the steps in reverse order. If you add the mean first, it is multiplied by the standard deviation too.",
    ),
    "oddest_row": Exercise(
        Function(
            oddest_row,
            [(X, k) for X in [*TALL, *NOISY] for k in range(1, min(X.shape[1], 4)) if has_no_tie(X, k)],
            [
                Pitfall(
                    "You added positive and negative residuals, so they cancel. Square them first.",
                    lambda X, k: residuals(X, k).sum(1).argmax(),
                ),
                Pitfall(
                    "You found the worst column, not the worst row.",
                    lambda X, k: (residuals(X, k) ** 2).sum(0).argmax(),
                ),
                Pitfall(
                    "That is the row farthest from the mean. The axes may still rebuild that row well.",
                    lambda X, k: oddest_row(X, 0),
                ),
                Pitfall(
                    "You added up the absolute values of the residuals. We want the sum of their squares.",
                    lambda X, k: abs(residuals(X, k)).sum(1).argmax(),
                ),
                Pitfall(
                    "You found the row with the worst single cell. Add up the squares along each row.",
                    lambda X, k: abs(residuals(X, k)).max(1).argmax(),
                ),
                Pitfall("You found the worst cell, not the worst row.", lambda X, k: abs(residuals(X, k)).argmax()),
                Pitfall(
                    "That is the row with the smallest miss. We want the largest miss.",
                    lambda X, k: (residuals(X, k) ** 2).sum(1).argmin(),
                ),
                Pitfall("Count the rows from 0, as Python does.", lambda X, k: oddest_row(X, k) + 1),
            ],
            returns=["row"],
        ),
        [
            "`pcalab.pca(X).reconstruct(k)` gives the rebuilt table. Subtract it from X.",
            "Add up the squares along each row. Then `argmax` gives the position of the largest sum.",
        ],
        "The row with the largest sum of squared residuals has the largest miss. It lies farthest from the kept axes.",
    ),
    "report_the_fat": Exercise(
        Choice(
            "b",
            {
                "a": "PC1 holds 98.7% of the variance of the spectra. It accounts for only 20% of the variance in fat.",
                "c": "We found the 89% on these 215 samples. A claim about other meat must be tested on other meat.",
            },
        ),
        ["Ask two questions about each percentage. What is it a percentage of? On which samples was it measured?"],
        "The 0.4% is correctly reported as a part of the variance of the spectra. "
        "The score plot shows that fat rises along both axes, and the sentence claims nothing about other meat.",
    ),
}
