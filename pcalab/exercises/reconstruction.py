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
    Z = F @ U.T  # turn back
    return Z * deviation + mean  # stretch back, then move back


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
                "That is the variance discarded. A sum of squares is the variance times the divisor.": 3,
                "You multiplied by n. These eigenvalues were computed with the divisor n − 1.": 33,
                "That is the sum of squares that is kept. The error comes from the other axes.": 280,
                "Both discarded axes add to the error, not only the next one.": 20,
            },
            within=EXACT,
        ),
        ["Which eigenvalues are discarded?", "An eigenvalue is a sum of squares over the divisor."],
        "The discarded eigenvalues are 2 and 1, and the divisor is 10. So the error is (2 + 1) × 10 = 30.",
    ),
    "count_the_numbers": Exercise(
        Numbers(
            10_640 + 64,
            {
                "The scores are useless without the eigenvectors and the means.": 10_000,
                "Nearly: you also need the mean of each column.": 10_640,
                "There is a mean for each column, not for each row.": 11_640,
                "The scores need the eigenvectors too.": 10_064,
            },
            within=EXACT,
        ),
        ["Rebuilding needs F, U and the means. What shape is each?"],
        "1,000 × 10 scores, 64 × 10 weights and 64 means make 10,704: a sixth of the 64,000.",
    ),
    "unstandardize": Exercise(
        Function(
            unstandardize,
            [(fit.scores, fit.eigenvectors, fit.mean, fit.deviation) for fit in SCALED],
            [
                Pitfall("The columns have not been stretched back to their units.", lambda F, U, m, d: F @ U.T + m),
                Pitfall(
                    "You divided by the deviations again. Undoing means multiplying.",
                    lambda F, U, m, d: F @ U.T / d + m,
                ),
                Pitfall("You stretched the mean, and not Z.", lambda F, U, m, d: F @ U.T + m * d),
                Pitfall("The mean is not added back.", lambda F, U, m, d: F @ U.T * d),
            ],
            returns=["X"],
            route=own_step("reconstruct"),
            planted_bug=lambda F, U, m, d: (F @ U.T + m) * d,
        ),
        ["Standardizing subtracts first and divides second. In what order do you take off shoes and socks?"],
        "Undo the steps in reverse order. Adding the mean first would multiply it by the deviation too.",
    ),
    "oddest_row": Exercise(
        Function(
            oddest_row,
            [(X, k) for X in [*TALL, *NOISY] for k in range(1, min(X.shape[1], 4)) if has_no_tie(X, k)],
            [
                Pitfall(
                    "You added up the residuals with their signs, so they cancel.",
                    lambda X, k: residuals(X, k).sum(1).argmax(),
                ),
                Pitfall(
                    "You found the worst column, not the worst row.",
                    lambda X, k: (residuals(X, k) ** 2).sum(0).argmax(),
                ),
                Pitfall(
                    "That is the row farthest from the mean, which the axes may fit well.",
                    lambda X, k: oddest_row(X, 0),
                ),
                Pitfall(
                    "You added up the sizes of the residuals. The error of a row is the sum of their squares.",
                    lambda X, k: abs(residuals(X, k)).sum(1).argmax(),
                ),
                Pitfall(
                    "You found the row with the worst single cell. Add up the squares along each row.",
                    lambda X, k: abs(residuals(X, k)).max(1).argmax(),
                ),
                Pitfall("You found the worst cell, not the worst row.", lambda X, k: abs(residuals(X, k)).argmax()),
                Pitfall("That is the row that fits best.", lambda X, k: (residuals(X, k) ** 2).sum(1).argmin()),
                Pitfall("Count the rows from 0, as Python does.", lambda X, k: oddest_row(X, k) + 1),
            ],
            returns=["row"],
        ),
        [
            "Subtract the rebuilt table from X.",
            "Sum the squares along each row. `argmax` gives the largest's position.",
        ],
        "The row with the largest sum of squared residuals is the one that lies farthest from the kept axes.",
    ),
    "report_the_fat": Exercise(
        Choice(
            "b",
            {
                "a": "The 98.7% is a share of the spectra's variance. Of the fat's, PC1 accounts for a fifth.",
                "c": "The 89% was found on the same samples. A claim about new ones needs new ones to test it.",
            },
        ),
        ["For each percentage, ask: of what, and measured on which samples?"],
        "It keeps the two kinds of share apart, and ties the weights to a wavelength at which fat is known to absorb.",
    ),
}
