"""Learners' code, right and wrong, written as learners write it."""

import numpy as np
import pandas as pd
import pytest
from numpy.linalg import eig, eigh, norm, svd

from pcalab.exercises import check


def in_place(X):
    X -= X.mean(axis=0)
    return X


def by_eig(C):
    L, U = eig(C)
    order = np.argsort(-L)
    return list(L[order]), (-U[:, order]).tolist()


def other_basis_of_a_tie(C):
    L, U = eigh(C)
    if np.isclose(L[0], L[1]):
        U[:, :2] = U[:, :2] @ [[0.6, 0.8], [-0.8, 0.6]]
    return L[::-1], U[:, ::-1]


def search(when):
    def second_axis(Y, t1):
        t = np.random.default_rng(5).normal(size=len(Y))
        if when != "never":
            t = t - (t @ t1) * t1
        for _ in range(100):
            z = Y @ Y.T @ t
            if when == "always":
                z = z - (z @ t1) * t1
            t = z / norm(z)
        return t, norm(z)

    return second_axis


def both_ways(power):
    def answer(X):
        T, s, _ = svd(X - X.mean(axis=0), full_matrices=False)
        return T[:, :2] * s[:2], T[:, :2] * s[:2] ** power

    return answer


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("center", lambda X: [[x - sum(X[:, j]) / len(X) for j, x in enumerate(row)] for row in X]),
        ("center", lambda X: pd.DataFrame(X) - pd.DataFrame(X).mean()),
        ("covariance", lambda Y, ddof: np.cov(Y, rowvar=False, ddof=ddof)),
        ("standardize", lambda X: (X - X.mean(axis=0)) / X.std(axis=0, ddof=1)),
        ("decompose", by_eig),
        ("decompose", other_basis_of_a_tie),
        ("decompose", lambda C: (svd(C)[1], svd(C)[0])),
        ("project", lambda X, mean, U: X @ U - mean @ U),
        ("twws_round", lambda Y, t: [list(Y @ Y.T @ t / norm(Y @ Y.T @ t)), norm(Y @ Y.T @ t)]),
        ("second_axis", search("always")),
        ("pca_both_ways", both_ways(1)),
        ("eigen_by_hand", (-0.89, -0.45)),
        ("eigen_by_hand", np.array([[0.9], [0.44]])),
        ("covariance_by_hand", np.cov([2, 4, 9], [10, 30, 20])),
        ("predict_shift", " C. "),
    ],
)
def test_any_right_answer_passes(name, answer):
    assert check(name, answer).passed, check(name, answer).message


MISTAKES = [
    ("center", lambda X: X - X.mean(axis=1), "means of the rows"),
    ("center", lambda X: (X.T - X.T.mean(axis=0)).T, "means of the rows"),
    ("center", lambda X: X - np.mean(X), "grand mean"),
    ("center", in_place, "in place"),
    ("standardize", lambda X: (X - X.mean(axis=0)) / np.var(X, axis=0, ddof=1), "by the variance"),
    ("standardize", lambda X: (X - X.mean(axis=0)) / np.std(X), "one number"),
    ("covariance_by_hand", [[50.5, 160], [160, 700]], "not centered"),
    ("covariance", lambda Y, ddof: Y @ Y.T / (len(Y) - ddof), "YY′"),
    ("covariance", lambda Y, ddof: np.cov(Y, ddof=ddof), "np.cov"),
    ("covariance", lambda Y, ddof: Y.T * Y / (len(Y) - ddof), "`*`"),
    ("covariance", lambda Y, ddof: Y * Y / (len(Y) - ddof), "`*`"),
    (
        "covariance",
        lambda Y, ddof: Y.T @ Y / len(Y),
        "divided by 5, the number of samples; with ddof=1 the divisor is 4",
    ),
    ("covariance", lambda Y, ddof: Y.T @ Y / (len(Y[0]) - 1), "3 variables"),
    ("covariance", lambda Y, ddof: np.dot(Y.T, Y), "not divided"),
    ("covariance", lambda Y, ddof: np.cov(Y.T), "ignored ddof"),
    ("decompose", eigh, "smallest first"),
    ("decompose", lambda C: (np.roll(eigh(C)[0], 1), np.roll(eigh(C)[1], 1, axis=1)), "not in order"),
    ("decompose", lambda C: (eigh(C)[0][::-1], eigh(C)[1]), "but not the eigenvectors"),
    ("decompose", lambda C: (sorted(eig(C)[0], reverse=True), eig(C)[1]), "but not the eigenvectors"),
    ("decompose", lambda C: (eigh(C)[0][::-1], eigh(C)[1][::-1]), "reordered the rows"),
    ("decompose", lambda C: (eigh(C)[0][::-1], eigh(C)[1].T[::-1]), "rows as the eigenvectors"),
    ("decompose", lambda C: (svd(C)[1], svd(C)[0] * np.sqrt(svd(C)[1])), "length 1"),
    ("decompose", lambda C: svd(C)[1:], "V′ as if it were V"),
    ("decompose", lambda C: (svd(C)[1] ** 2, svd(C)[0]), "squared the eigenvalues"),
    ("decompose", lambda C: (svd(C)[1] ** 0.5, svd(C)[0]), "not squared"),
    ("axes_by_svd", lambda Y: (svd(Y)[1] / (len(Y) - 1), svd(Y)[2].T), "not squared"),
    ("axes_by_svd", lambda Y: (svd(Y)[1] ** 2, svd(Y)[2].T), "need the divisor"),
    ("axes_by_svd", lambda Y: (svd(Y)[1] ** 2 / len(Y), svd(Y)[2].T), "constant factor"),
    ("axes_by_svd", lambda Y: (svd(Y)[1] ** 2 / (len(Y) - 1), svd(Y)[2]), "V′ as if it were V"),
    ("axes_by_svd", lambda Y: (svd(Y)[1] ** 2 / (len(Y) - 1), svd(Y)[0]), "row per sample"),
    ("read_the_scree", 71, "kept axes only"),
    ("project", lambda X, mean, U: np.dot(X, U), "raw data"),
    ("project", lambda X, mean, U: (X - mean).dot(U.T), "U′ in place of U"),
    ("project", lambda X, mean, U: (X - np.mean(X, 0)) @ U, "their own means"),
    ("rebuild", lambda F, mean, U: (U @ F.T).T, "not added the mean back"),
    ("twws_round", lambda Y, t: (Y @ Y.T @ t, norm(Y @ Y.T @ t)), "no rescaling"),
    ("twws_round", lambda Y, t: (new := Y @ Y.T @ t / norm(Y @ Y.T @ t), norm(new)), "after rescaling"),
    ("twws_round", lambda Y, t: ((z := Y @ Y.T @ t) / (z @ z), z @ z), "sum of the squares"),
    ("twws_round", lambda Y, t: ((z := Y @ Y.T @ t) / norm(z), norm(z) / (len(t) - 1)), "no divisor"),
    ("second_axis", search("never"), "Gram-Schmidt is missing"),
    ("second_axis", search("at the start"), "only once"),
    ("pca_both_ways", both_ways(0), "final scaling"),
    ("pca_both_ways", both_ways(2), "scores' variance"),
]


@pytest.mark.parametrize(("name", "answer", "words"), MISTAKES, ids=[f"{row[0]}-{row[2][:20]}" for row in MISTAKES])
def test_the_mistake_is_named(name, answer, words):
    feedback = check(name, answer)
    assert feedback.attempted
    assert not feedback.passed
    assert words in feedback.message.splitlines()[0]
