"""Exercises for lesson 06."""

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers, Word
from pcalab.exercises.machinery.examples import COVARIANCES, TALL
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.safeguards.validation import Matrix, Vector


def correlation_eigenvalues(X: Matrix, ddof: int) -> Vector:
    Y = X - X.mean(axis=0)
    Z = Y / Y.std(axis=0, ddof=ddof)  # the same ddof here...
    R = Z.T @ Z / (len(X) - ddof)  # ...and here
    return np.linalg.eigvalsh(R)[::-1]


def with_divisors(X: Matrix, deviation_ddof: int, covariance_ddof: int) -> Vector:
    return correlation_eigenvalues(X, 1) * (len(X) - deviation_ddof) / (len(X) - covariance_ddof)


def to_correlations(C: Matrix) -> Matrix:
    deviations = np.sqrt(np.diag(C))
    return C / np.outer(deviations, deviations)


EXERCISES = {
    "change_the_unit": Exercise(
        Numbers(
            [[400, 30], [30, 9]],
            {
                "A variance is made of squares, so it takes the factor twice.": [[40, 30], [30, 9]],
                "The covariance has one length in it, so it changes too.": [[400, 3], [3, 9]],
                "The covariance has only one length in it, so it takes the factor once.": [[400, 300], [300, 9]],
                "The masses have not changed, so neither has their variance.": [[400, 300], [300, 900]],
                "A length is a larger number in mm than in cm, not a smaller one.": [[0.04, 0.3], [0.3, 9]],
            },
            within=EXACT,
        ),
        ["Every centered length becomes ten times as large. Which products does it appear in, and how often?"],
        "Length × length grows 100 times, length × mass 10 times, and mass × mass not at all.",
    ),
    "when_to_standardize": Exercise(
        Choice(
            "b",
            {
                "a": "All channels share a unit, and standardizing would make the empty ones as loud as the peaks.",
                "c": "All the counts share a unit, and a species seen once would weigh as much as the commonest.",
                "d": "The pixels share a unit, and those that never vary cannot even be divided by their deviation.",
            },
        ),
        ["In which table would the answer change if a different country had made the measurements?"],
        "Degrees, pH and mg/L cannot be added up as they stand: the raw PC1 would be an accident of the units.",
    ),
    "correlation_eigenvalues": Exercise(
        Function(
            correlation_eigenvalues,
            [(X, ddof) for X in TALL for ddof in (1, 0)],
            [
                *(
                    Pitfall("The deviations and R still use different divisors. Give both the same ddof.", code)
                    for code in (
                        lambda X, ddof: with_divisors(X, 1, ddof),
                        lambda X, ddof: with_divisors(X, ddof, 1),
                        lambda X, ddof: with_divisors(X, ddof, 0),
                    )
                ),
                Pitfall(
                    "The columns are no longer standardized.",
                    lambda X, ddof: np.linalg.eigvalsh(np.cov(X.T, ddof=ddof))[::-1],
                ),
            ],
            returns=["L"],
            route=own_step(),
            planted_bug=lambda X, ddof: with_divisors(X, 0, ddof),
        ),
        ["The eigenvalues should add up to p. By what factor are they too large?", "What is `std`'s default divisor?"],
        "numpy's `std` divides by n unless told otherwise. With one ddof in both places, the divisor cancels.",
    ),
    "to_correlations": Exercise(
        Function(
            to_correlations,
            [(C,) for C in COVARIANCES],
            [
                Pitfall(
                    "You divided by the variances. The standard deviations are their square roots.",
                    lambda C: C / np.outer(np.diag(C), np.diag(C)),
                ),
                *(
                    Pitfall("Each entry needs two deviations: that of its row, and that of its column.", code)
                    for code in (lambda C: C / np.diag(C), lambda C: C / np.diag(C) ** 0.5)
                ),
                Pitfall("You treated C as a table of samples. It holds covariances already.", np.corrcoef),
            ],
            returns=["R"],
        ),
        ["`np.diag(C)` lists the variances.", "`np.outer(d, d)` is the table of every d times every d."],
        "Dividing a column of the table by its deviation divides both its row and its column of C by that deviation.",
    ),
    "what_drives_pc2": Exercise(
        Word(
            "color_intensity",
            {
                "flavanoids": "That has the largest weight on PC1, and none on PC2.",
                "alcohol": "That comes second on PC2. One weight is larger still.",
                "proline": "That ruled the raw PCA, by its unit. Standardized, it is one voice among 13.",
            },
            synonyms=dict.fromkeys(("colour intensity", "colour", "color"), "color_intensity"),
        ),
        ["Look for the longest of PC2's bars, whichever way it points."],
        "Colour intensity weighs 0.53, and alcohol 0.48. The wines low on PC2 are the pale and weak ones.",
    ),
    "conclude_from_the_wines": Exercise(
        Choice(
            "a",
            {
                "b": "A weight says how a variable takes part in a pattern. It cannot say what causes the pattern.",
                "c": "The two shares are of different totals, and the raw one is nearly all proline. Compare the maps.",
            },
        ),
        ["A PCA describes what varies together. What does each sentence claim beyond that?"],
        "Several weights on PC1 are of much the same size, so the axis belongs to a group of measurements.",
    ),
}
