"""Exercises for lesson 14."""

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import TABLES, WITH_COUNTS
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.verdict import close, signed_like
from pcalab.safeguards.validation import Matrix, Vector


def averaging_round(counts: Matrix, t: Vector) -> Vector:
    u = counts.T @ t / counts.sum(axis=0)  # each species: the average of its sites
    return counts @ u / counts.sum(axis=1)  # each site: the average of its species


def principal_coordinates(D: Matrix, k: int) -> Matrix:
    G = -(D**2) / 2
    G = G - G.mean(axis=0)  # center the columns...
    G = G - G.mean(axis=1, keepdims=True)  # ...and then the rows
    s, T = np.linalg.eigh(G)
    s, T = s[::-1], T[:, ::-1]
    return T[:, :k] * np.sqrt(s[:k])


def distances(X: Matrix, power: int) -> Matrix:
    return np.linalg.norm(X[:, None] - X, ord=power, axis=2)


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
                "You let the differences cancel. Add up their sizes, whatever their signs.": 1 / 3,
                "That is the sum of the differences. Divide it by the count of both sites together.": 18,
                "That is the part that they share, the similarity. The dissimilarity is the rest.": 0.4,
                "You divided by one site's total. Use both together.": 0.9,
            },
            within=EXACT,
        ),
        ["The three differences have the sizes 4, 5 and 9.", "The two sites hold 10 and 20 animals."],
        "It is (4 + 5 + 9) / (10 + 20) = 0.6.",
    ),
    "choose_a_relative": Exercise(
        Choice(
            "c",
            {
                "a": "PCA needs a table of variables, and you have only the distances between pairs.",
                "b": "Correspondence analysis averages over counts of species, and there are none here.",
                "d": "Redundancy analysis needs two tables of variables, one to explain the other.",
            },
        ),
        ["Which method never looks at the table itself?"],
        "Principal coordinates start from any table of distances, however it was made.",
    ),
    "averaging_round": Exercise(
        Function(
            averaging_round,
            [(abs(X), np.cos(np.arange(len(X)) ** 2)) for X in WITH_COUNTS],
            [
                Pitfall("Those are the two sums of TWWS. Divide each by its total count.", lambda X, t: X @ X.T @ t),
                Pitfall("Those are the species' scores. Go on to the sites'.", lambda X, t: X.T @ t / X.sum(0)),
                Pitfall("The species' sums are not divided by their totals.", lambda X, t: X @ X.T @ t / X.sum(1)),
                Pitfall("The sites' sums are not divided by their totals.", lambda X, t: X @ (X.T @ t / X.sum(0))),
                Pitfall(
                    "You divided by the number of terms. A weighted average divides by the sum of its weights.",
                    lambda X, t: X @ X.T @ t / X.size,
                ),
            ],
            returns=["z"],
        ),
        ["Start from the two sums of lesson 05.", "A species' total is down its column, and a site's along its row."],
        "Dividing by the totals keeps each score among those that it averages, so the range can only shrink.",
    ),
    "principal_coordinates": Exercise(
        Function(
            principal_coordinates,
            [(distances(X, power=2), k) for X in TABLES for k in (1, 2, 3)],
            [
                Pitfall("The distances are not squared.", lambda D, k: principal_coordinates(D**0.5, k)),
                Pitfall(
                    "Your columns still have length 1. Stretch each by the root of its eigenvalue.",
                    symptom=lambda F, D, k: is_stretched(F, D, k, power=0),
                ),
                Pitfall(
                    "You stretched each column by its eigenvalue, and not by the root.",
                    symptom=lambda F, D, k: is_stretched(F, D, k, power=2),
                ),
                Pitfall(
                    "The squared distances are not halved.",
                    symptom=lambda F, D, k: is_stretched(F, D, k, power=1, factor=2**0.5),
                ),
            ],
            returns=["F"],
            either_sign=["F"],
        ),
        ["Square, halve and change the sign. Then center twice.", "The scores are t√s, as at the end of lesson 05."],
        "The twice-centered table is YY′, whose eigenvectors are the samples' scores at length 1.",
    ),
}
