"""Exercises for lesson 15."""

import numpy as np

from pcalab import pca
from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import TABLES, TALL
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.safeguards.validation import Matrix, Vector


def snv(X: Matrix) -> Matrix:
    level = X.mean(axis=1, keepdims=True)  # a column, with one mean per row
    spread = X.std(axis=1, ddof=1, keepdims=True)
    return (X - level) / spread


def t2_and_q(X: Matrix, mean: Vector, U: Matrix, L: Vector) -> tuple[Vector, Vector]:
    Y = X - mean
    F = Y @ U
    residuals = Y - F @ U.T
    return (F**2 / L).sum(axis=1), (residuals**2).sum(axis=1)


FITS = [pca(X, k) for X, k in zip(TALL, (1, 2, 3, 2), strict=True)]

EXERCISES = {
    "t2_by_hand": Exercise(
        Numbers(
            [5, 9],
            {
                "Q is right. For T², divide each squared score by its own eigenvalue.": [45, 9],
                "Q is right. For T², square the scores before you divide.": [1, 9],
                "T² is right. That is the miss, and Q is its square.": [5, 3],
                "T² is right. Q is the whole squared distance less the squared scores.": [5, 54],
            },
            within=EXACT,
        ),
        ["Each axis adds its squared score over its eigenvalue.", "By Pythagoras, scores² + miss² is the distance²."],
        "T² is 36 / 9 + 9 / 9 = 5. Q is 54 − 36 − 9 = 9.",
    ),
    "read_the_alarm": Exercise(
        Choice(
            "b",
            {
                "a": "An unusual amount of fat would move it along the axes, and raise T².",
                "c": "SNV has removed the level, so that would change neither number.",
                "d": "T² sees only the kept axes. A large Q says that they do not describe this sample.",
            },
        ),
        ["Which of the two numbers measures what the axes cannot rebuild?"],
        "A large Q is something that the known samples never showed. Look at the residuals to find the wavelengths.",
    ),
    "snv": Exercise(
        Function(
            snv,
            [(X,) for X in TABLES],
            [
                Pitfall("You standardized the columns. SNV works on each row.", lambda X: snv(X.T).T),
                Pitfall(
                    "Your standard deviations use the divisor p, which is numpy's default. We want p − 1.",
                    lambda X: (X - X.mean(1)[:, None]) / X.std(1)[:, None],
                ),
                Pitfall("The level is gone, but not the spread.", lambda X: X - X.mean(1)[:, None]),
                Pitfall("The spread is gone, but not the level.", lambda X: X / X.std(1, ddof=1)[:, None]),
                Pitfall(
                    "Your rows' means and deviations lie along the columns. Add `keepdims=True`, or use a loop.",
                    lambda X: (X - X.mean(1)) / X.std(1, ddof=1),
                ),
            ],
            returns=["Z"],
            route=own_step("standardize"),
        ),
        ["A spectrum is a row, so the means run along `axis=1`.", "`keepdims=True` keeps them as a column."],
        "Each spectrum is corrected by itself alone, so a new one needs nothing from the others.",
    ),
    "t2_and_q": Exercise(
        Function(
            t2_and_q,
            [(X[1:] * 1.1, fit.mean, fit.eigenvectors, fit.eigenvalues) for X, fit in zip(TALL, FITS, strict=True)],
            [
                Pitfall("The new samples are not centered.", lambda X, mean, U, L: t2_and_q(X, 0 * mean, U, L)),
                Pitfall(
                    "You centered the new samples on their own means.",
                    lambda X, mean, U, L: t2_and_q(X, X.mean(0), U, L),
                ),
                Pitfall("T² lacks its division by the eigenvalues.", lambda X, mean, U, L: t2_and_q(X, mean, U, L**0)),
                Pitfall("You squared the eigenvalues too.", lambda X, mean, U, L: t2_and_q(X, mean, U, L**2)),
                Pitfall(
                    "That is the miss. Q is its square.",
                    symptom=lambda T2, Q, *given: np.allclose(Q**2, t2_and_q(*given)[1]),
                ),
            ],
            returns=["T2", "Q"],
        ),
        ["Project as in lesson 04, and rebuild as in lesson 09.", "Both are sums along the rows."],
        "T² is the distance within the kept axes, in standard deviations. Q is the distance away from them.",
    ),
}
