"""Exercises for lesson 02."""

import numpy as np

from pcalab.exercises.centering import PONDS, center
from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import CENTERED, TABLES
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.safeguards.validation import Matrix

NOT_CENTERED = "You multiplied the raw values: the table is not centered. Subtract the column means first."
NO_DIVISOR = "These are the sums of squares and cross-products. You have not divided them by anything yet."
STAR = "You used `*`, which multiplies entry by entry and adds nothing up. The matrix product is `@`."


def covariance(Y: Matrix, ddof: int) -> Matrix:
    n = len(Y)
    return Y.T @ Y / (n - ddof)


def standardize(X: Matrix) -> Matrix:
    Y = X - X.mean(axis=0)
    variances = (Y**2).sum(axis=0) / (len(Y) - 1)
    return Y / np.sqrt(variances)


PITFALLS = [
    Pitfall(
        "You divided by {n}, the number of samples; with ddof={ddof} the divisor is {divisor}.",
        lambda Y, ddof: covariance(Y, 0),
    ),
    Pitfall(
        "You ignored ddof: you always divide by n − 1, but with ddof={ddof} the divisor is {divisor}.",
        lambda Y, ddof: covariance(Y, 1),
    ),
    *(
        Pitfall("Your divisor counts the {p} variables (columns). It should count the {n} samples (rows).", code)
        for code in (
            lambda Y, ddof: Y.T @ Y / (Y.shape[1] - ddof),
            lambda Y, ddof: Y.T @ Y / (Y.shape[1] - 1),
            lambda Y, ddof: Y.T @ Y / Y.shape[1],
        )
    ),
    Pitfall("You added ddof to n. The divisor is n − ddof.", lambda Y, ddof: covariance(Y, -ddof)),
    Pitfall(NO_DIVISOR, lambda Y, ddof: Y.T @ Y),
    Pitfall(
        "You divided by n and then subtracted ddof. The divisor needs brackets around it.",
        lambda Y, ddof: Y.T @ Y / len(Y) - ddof,
    ),
    Pitfall(
        "You computed YY′, which pairs samples with samples and is {n} × {n}. C pairs variables, and is {p} × {p}.",
        symptom=lambda C, Y, ddof: np.allclose(C / C.trace(), Y @ Y.T / np.sum(Y**2)),
    ),
    Pitfall(
        "`np.cov` takes each row as a variable unless told otherwise. Our variables are in columns.",
        symptom=lambda C, Y, ddof: np.allclose(C / C.trace(), np.cov(Y) / np.cov(Y).trace()),
    ),
    Pitfall(STAR, lambda Y, ddof: Y.T * Y / (len(Y) - ddof)),
    Pitfall(STAR, lambda Y, ddof: Y * Y / (len(Y) - ddof)),
]

EXERCISES = {
    "covariance_by_hand": Exercise(
        Numbers(
            covariance(center(PONDS), 1),
            {
                NOT_CENTERED: covariance(PONDS, 1),
                NO_DIVISOR: covariance(center(PONDS), 2),
                "You divided by 3, the number of samples. The divisor n − 1 is 2.": covariance(center(PONDS), 0),
            },
            within=EXACT,
        ),
        [
            "Center first: the means are 5 and 20.",
            "Make three columns: frogs², snails², frogs × snails. Add up each column.",
        ],
        "The centered rows are (−3, −10), (−1, 10) and (4, 0). The sums of squares are 26 and 200, and the "
        "cross-products add up to 30 − 10 + 0 = 20. Divide each by 2.",
    ),
    "match_the_cloud": Exercise(
        Choice(
            "d",
            {
                "a": "That cloud rises to the right, so its covariance is positive.",
                "b": "That cloud falls to the right, as it should. But it is taller than it is wide, so its "
                "second variance is larger than its first.",
                "c": "That cloud neither rises nor falls, so its covariance is near zero.",
            },
        ),
        [
            "The first variance gives the horizontal spread, and the second variance gives the vertical spread.",
            "The sign of the covariance says whether the cloud rises or falls to the right.",
        ],
        "The standard deviations are √9 = 3 and √2 = 1.4, so the cloud is about twice as wide as it is tall. "
        "The covariance is negative, so the cloud falls to the right.",
    ),
    "covariance": Exercise(
        Function(
            covariance,
            [(Y, ddof) for Y in CENTERED for ddof in (1, 0)],
            PITFALLS,
            returns=["C"],
            route=own_step("covariance"),
        ),
        ["`len(Y)` is the number of samples.", "The result must be p × p. Which copy of Y needs transposing for that?"],
        "Y′ has the shape p × n, and Y has the shape n × p, so Y′Y has the shape p × p. Each of its entries "
        "adds up the products of two variables, over all n samples.",
    ),
    "standardize": Exercise(
        Function(
            standardize,
            [(X,) for X in TABLES],
            [
                *(
                    Pitfall(
                        "You divided by the variance. The standard deviation is its square root.",
                        lambda X, ddof=ddof: center(X) / X.var(axis=0, ddof=ddof),
                    )
                    for ddof in (0, 1)
                ),
                Pitfall(
                    "Your standard deviations use the divisor n, which is numpy's default. We want n − 1.",
                    lambda X: center(X) / X.std(axis=0),
                ),
                Pitfall(
                    "You divided by the standard deviations, but the columns are not centered.",
                    lambda X: X / X.std(axis=0, ddof=1),
                ),
                Pitfall("You centered the columns. Now divide each by its standard deviation.", center),
                Pitfall(
                    "You divided the whole table by one number. Each column needs its own standard deviation.",
                    symptom=lambda Z, X: np.allclose(Z / Z.max(), center(X) / center(X).max()),
                ),
            ],
            returns=["table"],
            route=own_step("standardize"),
        ),
        [
            "Center first. For the variances, add up each column of `Y**2`, and divide by n − 1.",
            "`np.sqrt` takes square roots.",
        ],
        "A value and its standard deviation have the same unit, so after the division no unit is left. Every column "
        "then has the variance 1, and the covariance of two columns is their correlation.",
    ),
}
