"""Exercises for lesson 03."""

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, TWO_DECIMALS, Numbers
from pcalab.exercises.machinery.examples import CENTERED, COVARIANCES, TALL
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import SOLVER_ON_C, Route, own_step
from pcalab.exercises.machinery.verdict import close
from pcalab.safeguards.validation import Matrix, Vector

V_TRANSPOSED = "You used V′ as if it were V. numpy's SVD returns it already transposed, with the axes in its rows."
IN_ROWS = "You have taken the rows as the eigenvectors. They belong in the columns of U."
OVER_THE_SUM = "You divided by the sum of the entries. The length is the square root of the sum of their squares."
NOT_LENGTH_1 = "That is the right direction, but it does not have length 1."
SECOND_AXIS = "That is the direction of the smaller eigenvalue: PC2."
TIED = np.eye(3) + 1


def decompose(C: Matrix) -> tuple[Vector, Matrix]:
    L, U = np.linalg.eigh(C)  # smallest first
    return L[::-1], U[:, ::-1]  # each column moves with its eigenvalue


def axes_by_svd(Y: Matrix) -> tuple[Vector, Matrix]:
    T, d, Vt = np.linalg.svd(Y, full_matrices=False)
    return d**2 / (len(Y) - 1), Vt.T


def right_values(L: Vector, C: Matrix) -> bool:
    return close(L, decompose(C)[0])


def paired(L: Vector, U: Matrix, C: Matrix) -> bool:
    return close(C @ U, U * L) and np.linalg.matrix_rank(U) == len(C)


def is_solution(L: Vector, U: Matrix, C: Matrix) -> bool:
    return right_values(L, C) and paired(L, U, C) and close(np.linalg.norm(U, axis=0), np.ones(len(C)))


def in_proportion(a: Vector, b: Vector) -> bool:
    return bool(a.max() > 0) and close(a / a.max(), b / b.max())


def points_along(u: Vector, direction: list[float]) -> bool:
    cosine = u @ direction / np.linalg.norm(u) / np.linalg.norm(direction)
    return bool(abs(cosine) > np.cos(np.radians(0.75)))


def has_rows_reversed(U: Matrix, C: Matrix) -> bool:
    sizes = abs(decompose(C)[1])
    return close(abs(U[::-1]), sizes) or close(abs(U[::-1, ::-1]), sizes)


def singular_values(Y: Matrix) -> Vector:
    return np.linalg.svd(Y, compute_uv=False).astype(float)


DECOMPOSE_PITFALLS = [
    Pitfall(
        "Your eigenvalues run from smallest first to largest, as `eigh` lists them. PCA wants the largest first.",
        symptom=lambda L, U, C: right_values(L[::-1], C),
    ),
    Pitfall(
        "Your eigenvalues are right, but not in order. Put the largest first, and move the vectors with them.",
        symptom=lambda L, U, C: right_values(np.sort(L)[::-1], C) and not right_values(L, C),
    ),
    Pitfall(
        "You squared the eigenvalues. C is made of squares already; only an SVD of Y needs squaring.",
        symptom=lambda L, U, C: in_proportion(L, decompose(C)[0] ** 2),
    ),
    Pitfall(
        "These are the square roots of the eigenvalues, like singular values of Y that were not squared.",
        symptom=lambda L, U, C: in_proportion(L, decompose(C)[0] ** 0.5),
    ),
    Pitfall(
        "Your eigenvectors point the right way, but do not have length 1.",
        symptom=lambda L, U, C: right_values(L, C) and paired(L, U, C),
    ),
    Pitfall(
        "You sorted the eigenvalues but not the eigenvectors. Each column of U must move with its eigenvalue.",
        symptom=lambda L, U, C: right_values(L, C) and paired(np.diag(U.T @ C @ U), U, C),
    ),
    Pitfall(V_TRANSPOSED, symptom=lambda L, U, C: close(U, np.linalg.svd(C)[2])),
    Pitfall(IN_ROWS, symptom=lambda L, U, C: is_solution(L, U.T, C)),
    Pitfall(IN_ROWS, lambda C: (decompose(C)[0], np.linalg.eigh(C)[1][::-1].T)),
    Pitfall(
        "You reordered the rows of U, which mixes up the variables. The eigenvectors are the columns of U.",
        symptom=lambda L, U, C: right_values(L, C) and has_rows_reversed(U, C),
    ),
]

EXERCISES = {
    "eigen_by_hand": Exercise(
        Numbers(
            np.array([2, 1]) / 5**0.5,
            {
                OVER_THE_SUM: [2 / 3, 1 / 3],
                NOT_LENGTH_1: lambda u: points_along(u, [2, 1]) and abs(np.linalg.norm(u) - 1) > 0.02,
                SECOND_AXIS: lambda u: points_along(u, [-1, 2]),
                "The entries are swapped. Variable 1 has the larger variance, so it has the larger weight.": lambda u: (
                    points_along(u, [1, 2])
                ),
                "Those are the eigenvalues, and they are right. Now find the eigenvector of the larger one.": [6, 1],
            },
            within=TWO_DECIMALS,
            either_sign=True,
        ),
        [
            "The trace is 7 and the determinant is 6, so λ² − 7λ + 6 = 0. Solve that, and take the larger λ.",
            "With λ = 6, the first equation is 2b = (6 − 5)a. Choose any a except 0, and find b. "
            "Then divide (a, b) by its length.",
        ],
        "λ² − 7λ + 6 = 0 gives λ = 6 or 1. With λ = 6, the equation 5a + 2b = 6a gives a = 2b, so (2, 1) has "
        "the right direction. Its length is √5 = 2.236. Dividing by that length gives (0.89, 0.45).",
    ),
    "read_the_scree": Exercise(
        Numbers(
            60,
            {
                "You divided by the variance of the two kept axes only. Divide by the total of all five.": 1200 / 17,
                "That is PC1 and PC2 together. The question asks about PC1 alone.": 85,
                "That is PC1's fraction of the two kept axes. Divide by the total of all five, in percent.": 12 / 17,
                "That is the fraction for PC1 and PC2 together. Give the share of PC1 alone, in percent.": 0.85,
                "Right as a fraction. Now give it in percent.": 0.6,
                "That is the eigenvalue. To get its share, divide it by the total variance.": 12,
            },
            within=EXACT,
        ),
        ["The total variance is the sum of all the eigenvalues, whether or not we keep their axes."],
        "The total is 12 + 5 + 1.5 + 1 + 0.5 = 20, and 12 / 20 = 60%. A share stays the same when you "
        "leave out other axes.",
    ),
    "decompose": Exercise(
        Function(
            decompose,
            [(C,) for C in COVARIANCES],
            DECOMPOSE_PITFALLS,
            returns=["L", "U"],
            either_sign=["U"],
            accepts=is_solution,
            edge_cases=[(TIED,)],
            route=own_step("decompose", "decompose_svd"),
        ),
        [
            "`np.linalg.eigh` finds the eigenvalues and the eigenvectors. In which order does it list them?",
            "`L[::-1]` reverses a vector. In `U[rows, columns]`, keep all the rows, and reverse the columns.",
        ],
        "`L[0]` belongs to the column `U[:, 0]`, and so on. So when you reverse the order of L, you must also "
        "reverse the order of the columns of U.",
    ),
    "axes_by_svd": Exercise(
        Function(
            axes_by_svd,
            [(Y,) for Y in CENTERED[: len(TALL)]],
            [
                Pitfall(
                    "Your singular values are not squared. They are lengths, and a variance is made of squares.",
                    symptom=lambda L, U, Y: in_proportion(L, singular_values(Y)),
                ),
                Pitfall(
                    "Your L holds sums of squares. They still need the divisor.",
                    symptom=lambda L, U, Y: close(L, singular_values(Y) ** 2),
                ),
                Pitfall(
                    "Your eigenvalues are all wrong by the same factor. The divisor is the number of samples, minus 1.",
                    symptom=lambda L, U, Y: in_proportion(L, axes_by_svd(Y)[0]) and not close(L, axes_by_svd(Y)[0]),
                ),
                Pitfall(V_TRANSPOSED, symptom=lambda L, U, Y: is_solution(L, U.T, np.cov(Y.T))),
                Pitfall(
                    "You returned the SVD's first matrix, with a row per sample. The axes have a row per variable.",
                    symptom=lambda L, U, Y: close(abs(U[:, 0]), abs(np.linalg.svd(Y)[0][:, 0])),
                ),
            ],
            returns=["L", "U"],
            either_sign=["U"],
            route=Route(
                [*own_step("decompose", "decompose_svd").without, SOLVER_ON_C],
                using=["svd"],
                advice="Call `np.linalg.svd` on Y itself, without forming C.",
            ),
        ),
        [
            "Read the section on the SVD of Y again. Which of its three results holds the directions of the axes?",
            "Square the singular values, and divide them by n − 1. Transpose `Vt`.",
        ],
        "The square of a singular value is the sum of squares of the shadows' positions on that axis. Dividing it by "
        "n − 1 gives their variance. `Vt` has the axes in its rows, and U must have them in its columns.",
    ),
}
