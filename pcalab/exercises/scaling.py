"""Exercises for lesson 06."""

from dataclasses import replace
from typing import Any

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers, Word
from pcalab.exercises.machinery.examples import COVARIANCES, TALL
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.exercises.projection import largest_weight
from pcalab.safeguards.validation import Matrix, Vector


def correlation_eigenvalues(X: Matrix, ddof: int) -> Vector:
    Y = X - X.mean(axis=0)
    Z = Y / Y.std(axis=0, ddof=ddof)  # the same ddof here...
    C = Z.T @ Z / (len(X) - ddof)  # ...and here
    return np.linalg.eigvalsh(C)[::-1]


def with_divisors(X: Matrix, deviation_ddof: int, covariance_ddof: int) -> Vector:
    return correlation_eigenvalues(X, 1) * (len(X) - deviation_ddof) / (len(X) - covariance_ddof)


def to_correlations(C: Matrix) -> Matrix:
    deviations = np.sqrt(np.diag(C))
    return C / np.outer(deviations, deviations)


def longest_bar(weights: Any) -> Exercise:
    """Ask which variable has the longest bar on an axis. weights is its column of `eigenvector_table()`."""
    question = largest_weight(weights)
    assert isinstance(question.task, Word)
    spellings = dict.fromkeys(("colour intensity", "colour", "color"), "color_intensity")
    known = {words: name for words, name in spellings.items() if name == question.task.solution}
    return replace(
        question,
        task=replace(question.task, synonyms=known | dict(question.task.synonyms)),
        hints=["Look only at the bars of this axis. Find the longest bar, whether it points left or right."],
    )


EXERCISES = {
    "change_the_unit": Exercise(
        Numbers(
            [[400, 30], [30, 9]],
            {
                "The variance of the length is made of length × length, so it is multiplied by 10 twice.": [
                    [40, 30],
                    [30, 9],
                ],
                "The covariance is made of length × mass, so it changes too.": [[400, 3], [3, 9]],
                "The covariance is made of length × mass, so it is multiplied by 10 only once.": [[400, 300], [300, 9]],
                "The masses have not changed, so their variance stays the same.": [[400, 300], [300, 900]],
                "1 cm is 10 mm, so the lengths become larger numbers. You made them smaller.": [[0.04, 0.3], [0.3, 9]],
            },
            within=EXACT,
        ),
        ["Every centered length is multiplied by 10. Which entries of C use the length twice, and which use it once?"],
        "The variance of the length is multiplied by 10 × 10 = 100. The covariance is multiplied by 10. "
        "The variance of the mass does not change.",
    ),
    "when_to_standardize": Exercise(
        Choice(
            "b",
            {
                "a": "All the wavelengths have the same unit. Standardizing would give those that hold only noise "
                "as much variance as the peaks.",
                "c": "All the counts have the same unit. Standardizing would give a species that was seen once "
                "as much variance as the most common species.",
                "d": "All the pixels have the same unit. Also, a pixel that is always white has a standard deviation "
                "of 0, and we cannot divide by 0.",
            },
        ),
        ["Write down the unit of each column. In which table could you change the unit of one column alone?"],
        "Temperature, pH, depth and nitrate have four different units. Without standardizing, PC1 would depend on "
        "whether the depth was written in metres or in centimetres.",
    ),
    "correlation_eigenvalues": Exercise(
        Function(
            correlation_eigenvalues,
            [(X, ddof) for X in TALL for ddof in (1, 0)],
            [
                *(
                    Pitfall("Use the argument ddof twice: for the standard deviations, and for the covariances.", code)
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
        ["The function needs a divisor in two lines. Find both.", "Which divisor does `std` use if you give it none?"],
        "numpy's `std` uses the divisor n, unless you give it a ddof. With the same ddof in both lines, every "
        "standardized column has a variance of exactly 1.",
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
                    Pitfall("Divide each entry by the standard deviations of both its variables.", code)
                    for code in (lambda C: C / np.diag(C), lambda C: C / np.diag(C) ** 0.5)
                ),
                Pitfall("You treated C as a table of samples, but it already holds the covariances.", np.corrcoef),
            ],
            returns=["correlations"],
        ),
        [
            "`np.diag(C)` lists the variances. Their square roots are the standard deviations.",
            "Divide `C[i, j]` by the standard deviation of variable i, and by that of variable j. Two loops can do it.",
        ],
        "A correlation is a covariance divided by the standard deviations of its two variables. `np.outer` makes "
        "a table of the products of every two standard deviations.",
    ),
    "what_drives_pc2": longest_bar({"color_intensity": 0.53, "alcohol": 0.48, "proline": 0.36, "flavanoids": 0}),
    "conclude_from_the_wines": Exercise(
        Choice(
            "a",
            {
                "b": "A large weight shows that a variable is part of a pattern. It does not show what causes the "
                "pattern. Also, several other weights on PC1 are almost as large.",
                "c": "The two shares are parts of different totals, so you cannot compare them. Without "
                "standardizing, almost all the total is the variance of proline. Compare the two maps.",
            },
        ),
        ["A PCA describes which variables vary together. Which sentences claim more than that?"],
        "The three cultivars lie at different places along PC1. Several weights on PC1 have about the same size, "
        "so this axis describes a group of measurements that rise and fall together.",
    ),
}
