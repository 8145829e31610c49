"""Exercises for lesson 05."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pcalab import pca
from pcalab.exercises.centering import center
from pcalab.exercises.covariance import covariance
from pcalab.exercises.decomposition import decompose
from pcalab.exercises.machinery.answers import EXACT, Numbers
from pcalab.exercises.machinery.calls import call
from pcalab.exercises.machinery.examples import CENTERED, TABLES, planted
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import SOLVERS, Route, own_step, with_solvers_spoiled
from pcalab.exercises.machinery.verdict import close, signed_like
from pcalab.exercises.projection import project
from pcalab.safeguards.validation import Matrix, Vector

NOT_RESCALED = "There is no rescaling: you returned z itself. The new t must have length 1."
LENGTH_AFTER = "Your s is always 1, because you took the length after rescaling. Measure z first."
NO_ROOT = "Your s is the sum of the squares of z. A length is the square root of that."
WITH_DIVISOR = "You gave the eigenvalue estimate. s is the length of z, with no divisor."


def twws_round(Y: Matrix, t: Vector) -> tuple[Vector, Any]:
    u = Y.T @ t  # down each column
    z = Y @ u  # along each row
    s = np.sqrt(z @ z)
    return z / s, s


def second_axis(Y: Matrix, t1: Vector) -> tuple[Vector, Any]:
    t = np.random.default_rng(0).normal(size=len(Y))
    for _ in range(100):
        z = Y @ (Y.T @ t)
        z = z - (t1 @ z) * t1  # Gram-Schmidt, in every round
        s = np.sqrt(z @ z)
        t = z / s
    return t, s


def pca_both_ways(X: Matrix) -> tuple[Matrix, Matrix]:
    Y = center(X)
    L, U = decompose(covariance(Y, 1))
    by_eigen = project(X, X.mean(axis=0), U[:, :2])

    t1 = np.random.default_rng(0).normal(size=len(Y))
    for _ in range(100):
        t1, s1 = twws_round(Y, t1)
    t2, s2 = second_axis(Y, t1)
    by_sums = np.column_stack([t1 * np.sqrt(s1), t2 * np.sqrt(s2)])
    return by_eigen, by_sums


def unit(vector: Vector) -> Vector:
    return vector / np.linalg.norm(vector)


def first_axis(Y: Matrix) -> tuple[Vector, float]:
    T, d, _ = np.linalg.svd(Y)
    return T[:, 0], float(d[0] ** 2)


def has_scores(F: Matrix, X: Matrix, power: float = 1) -> bool:
    """Whether F's columns are the first two axes' t, stretched by this power of the right length."""
    scores = pca(X, 2).scores
    return same_line(F, scores * np.linalg.norm(scores, axis=0) ** (power - 1))


def same_line(got: Matrix, expected: Matrix, tolerance: float = 1e-4) -> bool:
    return close(signed_like(got, expected), expected, tolerance)


def one_route_twice(answer: Callable[..., Any]) -> str:
    """Right numbers are not enough here: the second result must owe nothing to a solver."""
    X = TABLES[1]
    spoiled = call(lambda table: with_solvers_spoiled(answer, table), (X,))
    if spoiled.error:  # The function compares its two results itself.
        return ""
    by_eigen, by_sums = (np.asarray(scores, dtype=float) for scores in spoiled.returned)
    if has_scores(by_eigen, X) and not has_scores(by_sums, X):
        return "Your results are right, but in the wrong order. Return by_eigen, then by_sums."
    if not has_scores(by_sums, X):
        return "Your `by_sums` depends on a solver. It must come from the rounds of TWWS alone, and so must each s."
    return ""


# With close eigenvalues, one cleaning lasts for 100 rounds; with distant ones it does not. So the mistakes differ.
CLOSE = center(planted(6, 2, ratio=0.85))
SECOND_AXIS_CASES = [(Y, unit(first_axis(Y)[0].round(8))) for Y in CENTERED] + [(CLOSE, first_axis(CLOSE)[0])]

EXERCISES = {
    "predict_rounds": Exercise(
        Numbers(
            6,
            {
                "You used λ₃ / λ₁. The PC2 part shrinks more slowly than the PC3 part, so use λ₂ / λ₁.": 3,
                "The error starts at 0.1, not at 1. Count the factors of ten again.": 7,
            },
            within=EXACT,
        ),
        ["Each round multiplies the error by λ₂ / λ₁."],
        "λ₂ / λ₁ is 10 / 100 = 0.1, so each round divides the error by 10. Six rounds take it from 0.1 to 0.0000001.",
    ),
    "twws_round": Exercise(
        Function(
            twws_round,
            [(Y, unit(np.cos(np.arange(len(Y)) ** 2)) * (-1) ** len(Y)) for Y in CENTERED],
            [
                Pitfall(
                    "Your s is 1, the length of the old t, and your new t is z itself. Measure z, and divide by that.",
                    lambda Y, t: (Y @ Y.T @ t, 1),
                ),
                Pitfall(
                    NOT_RESCALED,
                    symptom=lambda new, s, Y, t: close(new, Y @ Y.T @ t),
                ),
                Pitfall(
                    LENGTH_AFTER,
                    symptom=lambda new, s, Y, t: close(s, np.array(1)),
                ),
                Pitfall(
                    NO_ROOT,
                    symptom=lambda new, s, Y, t: close(s, np.array(twws_round(Y, t)[1] ** 2)),
                ),
                Pitfall(
                    WITH_DIVISOR,
                    symptom=lambda new, s, Y, t: close(s * (len(Y) - 1), np.array(twws_round(Y, t)[1])),
                ),
                Pitfall(
                    "You rescaled u as well, which changes s. Only z is rescaled within a round.",
                    lambda Y, t: (twws_round(Y, t)[0], np.linalg.norm(Y @ unit(Y.T @ t))),
                ),
                Pitfall(
                    "Your new t has the wrong sign. Check the two sums for a minus sign that does not belong.",
                    lambda Y, t: twws_round(Y, -t),
                ),
            ],
            returns=["t", "s"],
            route=own_step("one_round"),
        ),
        ["There are two weighted sums, then a length, then a division.", "u has p entries, and z has n."],
        "s must be measured before the rescaling, because afterwards the length is always 1. s says how much the "
        "round stretched t, and that gives the eigenvalue.",
    ),
    "second_axis": Exercise(
        Function(
            second_axis,
            SECOND_AXIS_CASES,
            [
                Pitfall(
                    "You found the first axis again: Gram-Schmidt is missing from your rounds.",
                    lambda Y, t1: first_axis(Y),
                ),
                Pitfall(
                    "You applied Gram-Schmidt only once. A tiny PC1 part remains, and it grows in every round.",
                    lambda Y, t1: second_axis(Y, t1) if Y.shape == CLOSE.shape else first_axis(Y),
                ),
                Pitfall(
                    "You subtracted the overlap, a single number, from every score. Subtract the overlap times t1.",
                    symptom=lambda t, s, Y, t1: same_line(t, unit(t1 - 1)),
                ),
                Pitfall(
                    "Your t is right, but s is not. It is the length of z after Gram-Schmidt and before rescaling.",
                    symptom=lambda t, s, Y, t1: same_line(t, second_axis(Y, t1)[0]),
                ),
            ],
            returns=["t", "s"],
            either_sign=["t"],
            route=own_step("one_round", without=["notebook.find_axis", *SOLVERS]),
            tolerance=1e-4,
        ),
        [
            "Start from `np.random.normal(size=len(Y))`.",
            "In each round, after the two sums, subtract `(t1 @ z) * t1` from z. Then rescale z.",
        ],
        "Each round removes the PC1 part. Of the parts that remain, the PC2 part is stretched most, so in the end "
        "it is the only part that matters.",
    ),
    "pca_both_ways": Exercise(
        Function(
            pca_both_ways,
            [(X,) for X in TABLES],
            [
                Pitfall(
                    "Your first result has all the axes. Keep only the first two columns of U.",
                    symptom=lambda first, second, X: first.shape[1] > 2 and has_scores(first[:, :2], X),
                ),
                Pitfall(
                    "Your TWWS scores still have length 1. Multiply each t by the square root of its s.",
                    symptom=lambda first, second, X: has_scores(second, X, 0),
                ),
                Pitfall(
                    "You multiplied t by s, or by the eigenvalue. Multiply it by the square root of s, so that the "
                    "variance of the scores is the eigenvalue.",
                    symptom=lambda first, second, X: (
                        has_scores(second, X, 2) or has_scores(second * (len(X) - 1), X, 2)
                    ),
                ),
                Pitfall(
                    "Your TWWS scores have the samples in columns. `np.column_stack` puts vectors side by side.",
                    symptom=lambda first, second, X: has_scores(second.T, X),
                ),
            ],
            returns=["by_eigen", "by_sums"],
            either_sign=["by_eigen", "by_sums"],
            objection=one_route_twice,
            route=Route(
                own_step("covariance", "decompose", "decompose_svd", "project", "one_round").without,
                using=["notebook.decompose", *SOLVERS],
                advice="Get `by_eigen` from your own `covariance` and `decompose`, and only `by_sums` from TWWS.",
            ),
            tolerance=1e-4,
        ),
        [
            "The first way is four calls: center, covariance, decompose, project. Use `U[:, :2]`.",
            "Then repeat `twws_round` 100 times from a random t, call `second_axis`, and multiply each t by its √s.",
        ],
        "The first way computes C, and calls a solver. The second way uses only weighted sums. Both give the same "
        "scores, although an axis may be flipped.",
    ),
}
