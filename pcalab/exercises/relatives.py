"""Exercises for lesson 14."""

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import TABLES, WITH_COUNTS
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.verdict import close, signed_like
from pcalab.safeguards.validation import Matrix, Vector

# Their Bray-Curtis table has a negative eigenvalue that is larger in size than the third positive one.
PATCHY_COUNTS = np.array([[9, 0, 0], [6, 5, 0], [0, 8, 1], [0, 4, 7], [0, 0, 6], [5, 0, 4], [3, 4, 3]])


def averaging_round(counts: Matrix, t: Vector) -> Vector:
    u = counts.T @ t / counts.sum(axis=0)  # each species gets the weighted average of the site scores
    return counts @ u / counts.sum(axis=1)  # each site gets the weighted average of the species scores


def principal_coordinates(D: Matrix, k: int) -> Matrix:
    G = -(D**2) / 2
    G = G - G.mean(axis=0)  # center the columns
    G = G - G.mean(axis=1, keepdims=True)  # then center the rows
    s, T = np.linalg.eigh(G)  # eigh allows negative eigenvalues
    s, T = s[::-1], T[:, ::-1]  # put the largest first
    return T[:, :k] * np.sqrt(s[:k])


def distances(X: Matrix) -> Matrix:
    return np.linalg.norm(X[:, None] - X, axis=2)


def bray_curtis(counts: Matrix) -> Matrix:
    totals = counts.sum(axis=1)
    return abs(counts[:, None] - counts).sum(axis=2) / (totals[:, None] + totals)


def twice_centered(D: Matrix) -> Matrix:
    centering = np.eye(len(D)) - 1 / len(D)
    return -centering @ D**2 @ centering / 2


def ranked_by_size(D: Matrix, k: int) -> Matrix:
    """The mistake of ignoring the eigenvalues' signs."""
    T, d, _ = np.linalg.svd(twice_centered(D))
    return T[:, :k] * np.sqrt(d[:k])


def is_stretched(F: Matrix, D: Matrix, k: int, power: float, factor: float = 1) -> bool:
    """Whether F's columns are the right ones, but of this power of the right length, times this factor."""
    right = principal_coordinates(D, k)
    expected = factor * right * np.linalg.norm(right, axis=0) ** (power - 1)
    return close(signed_like(F, expected), expected)


EXERCISES = {
    "bray_curtis_by_hand": Exercise(
        Numbers(
            0.6,
            {
                "Your positive and negative differences cancel. Ignore their signs when you add them up.": 1 / 3,
                "That is the sum of the differences. Now divide it by the total count of both sites together.": 18,
                "That is the similarity of the two sites. The dissimilarity is 1 minus the similarity.": 0.4,
                "You divided by the total of one site. Divide by the total of both sites together.": 0.9,
            },
            within=EXACT,
        ),
        ["Without their signs, the three differences are 4, 5 and 9.", "The totals of the two sites are 10 and 20."],
        "The differences add up to 4 + 5 + 9 = 18, and the two sites have 30 animals together. So it is 18 / 30 = 0.6.",
    ),
    "chi_square_by_hand": Exercise(
        Numbers(
            0.5,
            {
                "That is the squared distance. Now take its square root.": 0.25,
                "That is the Euclidean distance between the profiles. Divide each squared difference by the "
                "overall proportion of its species.": 0.08**0.5,
                "You multiplied by the overall proportions. Divide by them.": 0.2,
                "You used the counts. First divide each site by its total, to get its profile.": 12.5,
            },
            within=EXACT,
        ),
        ["The two profiles are (0.9, 0.1) and (0.7, 0.3).", "The squared difference is 0.04 for each species."],
        "The squared distance is 0.04 / 0.8 + 0.04 / 0.2 = 0.05 + 0.2 = 0.25, and its square root is 0.5. "
        "The rarer species adds four times as much as the common species.",
    ),
    "choose_a_relative": Exercise(
        Choice(
            "c",
            {
                "a": "PCA needs a column for each variable. The columns of this table are populations.",
                "b": "CA needs counts or amounts, such as those of species. This table holds distances.",
                "d": "RDA needs two tables: the variables, and their possible causes. You have neither of them.",
            },
        ),
        ["Which method can start when the original measurements are lost?"],
        "PCoA starts from the distance between every two samples. It does not need the original measurements.",
    ),
    "averaging_round": Exercise(
        Function(
            averaging_round,
            [(abs(X), np.cos(np.arange(len(X)) ** 2)) for X in WITH_COUNTS],
            [
                Pitfall(
                    "You computed the two sums of TWWS. Divide each sum by the total of its species or its site.",
                    lambda X, t: X @ X.T @ t,
                ),
                Pitfall(
                    "Those are the species scores. Use them to compute the new site scores.",
                    lambda X, t: X.T @ t / X.sum(0),
                ),
                Pitfall(
                    "In step 1, divide the sum for each species by the total of that species.",
                    lambda X, t: X @ X.T @ t / X.sum(1),
                ),
                Pitfall(
                    "In step 2, divide the sum for each site by the total of that site.",
                    lambda X, t: X @ (X.T @ t / X.sum(0)),
                ),
                Pitfall(
                    "You divided by the number of sites and of species. Divide by the total counts instead.",
                    lambda X, t: X @ X.T @ t / X.size,
                ),
            ],
            returns=["z"],
        ),
        [
            "Start from the two sums of lesson 05: `counts.T @ t`, and then `counts @ u`.",
            "The totals of the species are `counts.sum(axis=0)`. The totals of the sites are `counts.sum(axis=1)`.",
        ],
        "An average lies between the smallest and the largest of its numbers. So a round can never widen the range "
        "of the scores.",
    ),
    "principal_coordinates": Exercise(
        Function(
            principal_coordinates,
            [(D, k) for D in [*map(distances, TABLES), bray_curtis(PATCHY_COUNTS)] for k in (1, 2, 3)],
            [
                Pitfall("You did not square the distances.", lambda D, k: principal_coordinates(D**0.5, k)),
                Pitfall(
                    "One of your axes belongs to a negative eigenvalue. The SVD and `abs` both lose the minus sign. "
                    "Use `np.linalg.eigh`, and keep the largest positive eigenvalues.",
                    ranked_by_size,
                ),
                Pitfall(
                    "Your columns still have length 1. Multiply each column by the square root of its eigenvalue.",
                    symptom=lambda F, D, k: is_stretched(F, D, k, power=0),
                ),
                Pitfall(
                    "You multiplied each column by its eigenvalue. Use the square root of the eigenvalue.",
                    symptom=lambda F, D, k: is_stretched(F, D, k, power=2),
                ),
                Pitfall(
                    "You did not divide the squared distances by 2.",
                    symptom=lambda F, D, k: is_stretched(F, D, k, power=1, factor=2**0.5),
                ),
            ],
            returns=["F"],
            either_sign=["F"],
        ),
        [
            "Square the distances, and multiply them by −0.5. Then center the columns, and center the rows.",
            "Use `np.linalg.eigh`, because `pcalab.decompose` refuses a table with negative eigenvalues.",
            "Keep the k largest eigenvalues. Multiply each of their eigenvectors by the square root of its eigenvalue.",
        ],
        "The twice-centered table holds the overlaps between the samples. Its eigenvectors are the scores, rescaled "
        "to length 1. A negative eigenvalue has no square root, so it gives no axis.",
    ),
}
