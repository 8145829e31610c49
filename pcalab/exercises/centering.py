"""Exercises for lesson 01."""

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import TABLES, WITH_COUNTS
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.safeguards.validation import Matrix, Vector

PONDS = np.array([[2, 10], [4, 30], [9, 20]])
ROW_MEANS = "You subtracted the means of the rows. Subtract from each value the mean of its own column."
GRAND_MEAN = "You subtracted one grand mean, the mean of the whole table. Each column needs its own mean."
BACKWARDS = "The signs are reversed: you computed mean − value. Compute value − mean."


def center(X: Matrix) -> Matrix:
    mean = X.mean(axis=0)  # one mean per column
    return X - mean


def column_means(X: Matrix) -> Vector:
    n, p = X.shape
    mean = np.zeros(p)
    for j in range(p):
        total = 0  # start again from 0 for each column
        for i in range(n):
            total += X[i, j]
        mean[j] = total / n
    return mean


EXERCISES = {
    "center_by_hand": Exercise(
        Numbers(
            center(PONDS),
            {
                ROW_MEANS: PONDS - PONDS.mean(axis=1, keepdims=True),
                GRAND_MEAN: PONDS - PONDS.mean(),
                BACKWARDS: -center(PONDS),
            },
            within=EXACT,
        ),
        ["Find the mean of the frogs, and the mean of the snails.", "Each column of your answer should add up to 0."],
        "The means are 15 / 3 = 5 frogs and 60 / 3 = 20 snails. Subtract 5 from each count of frogs, "
        "and 20 from each count of snails.",
    ),
    "predict_shift": Exercise(
        Choice(
            "c",
            {
                "a": "The counts rise by 100. But what happens to their mean, which we subtract?",
                "b": "All five counts have risen by 100. Find their new mean, and center quadrat 1 again.",
                "d": "Each column is centered on its own mean, and no clover count has changed.",
            },
        ),
        ["Work out the new mean of the daisies, and center quadrat 1 again."],
        "The mean rises by 100 too, so every difference from the mean stays the same. After centering, "
        "the position of a cloud has no effect on a PCA.",
    ),
    "center": Exercise(
        Function(
            center,
            [(X,) for X in WITH_COUNTS],
            [
                Pitfall(ROW_MEANS, lambda X: X - X.mean(axis=1, keepdims=True)),
                Pitfall(ROW_MEANS, lambda X: X - X.mean(axis=1)),
                Pitfall(GRAND_MEAN, lambda X: X - X.mean()),
                Pitfall(BACKWARDS, lambda X: -center(X)),
                Pitfall("You returned the means. Now subtract them from the table.", lambda X: X.mean(axis=0)),
                Pitfall("You returned the table unchanged. Nothing has been subtracted from it.", lambda X: X),
                Pitfall("You subtracted each column's sum, not its mean.", lambda X: X - X.sum(axis=0)),
            ],
            returns=["Y"],
            route=own_step("center", "standardize"),
        ),
        [
            "You need one mean per column.",
            "`X.mean(axis=0)` gives the mean of each column. Subtract it from the whole table.",
        ],
        "`X - mean` makes a new table, and does not change X. `X -= mean` would overwrite the original data.",
    ),
    "column_means": Exercise(
        Function(
            column_means,
            [(X,) for X in TABLES],
            [Pitfall("You divided by the number of columns. A column has n values.", lambda X: X.sum(0) / X.shape[1])],
            returns=["means"],
            route=own_step("column_means", "center"),
            planted_bug=lambda X: X.mean(axis=0).cumsum(),
        ),
        [
            "The first mean is right. By how much is the second mean too large?",
            "What is `total` when the second column begins?",
        ],
        "`total` was set to 0 only once, so each column was added to the sum of all the columns before it. "
        "Move `total = 0` inside the loop over j.",
    ),
}
