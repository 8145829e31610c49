"""Exercises for lesson 15, and the limits of T² and Q that the lesson and its widgets use."""

import numpy as np

from pcalab import pca
from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import TABLES, TALL
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.safeguards.validation import Matrix, Vector

DRAWS = 100_000  # numpy has no quantiles of F and χ², so they are read from seeded draws.


def t2_limit(n: int, k: int) -> float:
    """Return the T² that 95% of good new samples stay below, for a model of k axes from n samples."""
    draws = np.random.default_rng(0).f(k, n - k, DRAWS)
    return float(k * (n**2 - 1) / (n * (n - k)) * np.quantile(draws, 0.95))


def q_limit(Q: Vector) -> float:
    """Return the Q that 95% of good samples stay below, from a scaled χ² with the mean and variance of these."""
    mean, variance = np.mean(Q), np.var(Q, ddof=1)
    draws = np.random.default_rng(0).chisquare(2 * mean**2 / variance, DRAWS)
    return float(variance / (2 * mean) * np.quantile(draws, 0.95))


def snv(X: Matrix) -> Matrix:
    means = X.mean(axis=1, keepdims=True)  # a column, with the mean of each row
    deviations = X.std(axis=1, ddof=1, keepdims=True)
    return (X - means) / deviations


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
                "T² is right. Your second number is the miss. Q is the square of the miss.": [5, 3],
                "T² is right. For Q, subtract the squared scores from the squared distance.": [5, 54],
            },
            within=EXACT,
        ),
        [
            "For T², square each score, and divide it by the eigenvalue of its axis. Then add the results.",
            "By the theorem of Pythagoras, the squared scores and Q add up to the squared distance from the mean.",
        ],
        "The squared scores are 36 and 9. So T² is 36 / 9 + 9 / 9 = 5, and Q is 54 − 36 − 9 = 9.",
    ),
    "read_the_alarm": Exercise(
        Choice(
            "b",
            {
                "a": "The kept axes describe fat. So an unusual amount of fat would raise T².",
                "c": "SNV removes an even lift of the whole spectrum. So neither T² nor Q would change.",
                "d": "T² uses only the kept axes. A large Q shows that those axes do not describe this sample.",
            },
        ),
        ["Which of the two numbers measures what the axes cannot rebuild?"],
        "A large Q means that the spectrum has a shape that the known samples did not have. "
        "A new substance can cause this, and so can a fault in the instrument. "
        "The squared residuals show at which wavelengths that shape lies.",
    ),
    "decide_the_outlier": Exercise(
        Choice(
            "a",
            {
                "b": "The measurement is not wrong, and the scope of this model must include brown flour.",
                "c": "A much higher limit would also let faulty samples pass, and the model would be no better.",
                "d": "About 5% of good samples lie above a limit. You would remove more good samples each time.",
            },
        ),
        ["Is this sample a wrong measurement, or is it a kind of sample that the model must be able to judge?"],
        "The sample was measured correctly, and the scope of the model includes brown flour. "
        "So the calibration set needs more brown flour. Then no single sample decides an axis.",
    ),
    "snv": Exercise(
        Function(
            snv,
            [(X,) for X in TABLES],
            [
                Pitfall("You standardized the columns. SNV works on each row.", lambda X: snv(X.T).T),
                Pitfall(
                    "Your standard deviations use the divisor p, which is numpy's default. Add `ddof=1`.",
                    lambda X: (X - X.mean(1)[:, None]) / X.std(1)[:, None],
                ),
                Pitfall(
                    "You subtracted each row's mean. Now also divide each row by its standard deviation.",
                    lambda X: X - X.mean(1)[:, None],
                ),
                Pitfall(
                    "You divided each row by its standard deviation. Subtract the row's mean first.",
                    lambda X: X / X.std(1, ddof=1)[:, None],
                ),
                Pitfall(
                    "numpy applied the mean of each row to a column. Add `keepdims=True`, or use a loop.",
                    lambda X: (X - X.mean(1)) / X.std(1, ddof=1),
                ),
            ],
            returns=["Z"],
            route=own_step("standardize"),
        ),
        [
            "A spectrum is a row. `X.mean(axis=1)` gives the mean of each row.",
            "Subtract `X.mean(axis=1, keepdims=True)` from X. Then divide by the standard deviations of the rows.",
        ],
        "SNV uses only a spectrum's own mean and standard deviation. So it needs no other spectrum.",
    ),
    "t2_and_q": Exercise(
        Function(
            t2_and_q,
            [(X[1:] * 1.1, fit.mean, fit.eigenvectors, fit.eigenvalues) for X, fit in zip(TALL, FITS, strict=True)],
            [
                Pitfall(
                    "The new samples are not centered. Subtract `mean` from them first.",
                    lambda X, mean, U, L: t2_and_q(X, 0 * mean, U, L),
                ),
                Pitfall(
                    "You centered the new samples on their own means. Use `mean`, which comes from the model.",
                    lambda X, mean, U, L: t2_and_q(X, X.mean(0), U, L),
                ),
                Pitfall(
                    "For T², divide each squared score by the eigenvalue of its axis.",
                    lambda X, mean, U, L: t2_and_q(X, mean, U, L**0),
                ),
                Pitfall(
                    "You squared the eigenvalues too. Square only the scores.",
                    lambda X, mean, U, L: t2_and_q(X, mean, U, L**2),
                ),
                Pitfall(
                    "Your second result is the miss. Q is the square of the miss.",
                    symptom=lambda T2, Q, *given: np.allclose(Q**2, t2_and_q(*given)[1]),
                ),
            ],
            returns=["T2", "Q"],
        ),
        [
            "Compute the scores as in lesson 04. Then compute the residuals as in lesson 09.",
            "T² and Q are both sums along each row, so use `.sum(axis=1)`.",
        ],
        "T² adds up the squared scores, each divided by its eigenvalue. Q adds up the squared residuals.",
    ),
}
