"""Learners' code, right and wrong, written as learners write it."""

import numpy as np
import pandas as pd
import pytest
from numpy.linalg import eig, eigh, norm, svd

from pcalab import pca
from pcalab.exercises import Numbers, check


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
            if when == "only the overlap":
                z = z - (z @ t1)
            t = z / norm(z)
        return t, norm(z)

    return second_axis


def by_sums(Y, power=1):
    columns = []
    for _ in range(2):
        t = np.random.default_rng(3).normal(size=len(Y))
        for _ in range(100):
            t = Y @ Y.T @ t / norm(Y @ Y.T @ t)
        columns.append(t * norm(Y.T @ t) ** power)
        Y = Y - np.outer(t, t @ Y)
    return np.column_stack(columns)


def written(code, **above):
    """Define a function as a notebook would, below cells that have set these names."""
    names = {"np": np, **above}
    exec(code, names)
    return names["answer"]


def filling(start, value):
    loops = f"for i in range(len(X)):\n        for j in range(X.shape[1]):\n            R[i, j] = {value}"
    return written(f"def answer(X):\n    R = {start}\n    {loops}\n    return R")


def scores(X, k=2):
    return (X - X.mean(0)) @ eigh(np.cov(X.T))[1][:, ::-1][:, :k]


def residuals(X, k):
    return X - pca(X).reconstruct(k)


def both_ways(power):
    def answer(X):
        T, s, _ = svd(X - X.mean(axis=0), full_matrices=False)
        return T[:, :2] * s[:2], by_sums(X - X.mean(axis=0), power)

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
        ("eigen_by_hand", np.array([[0.893], [0.446]])),
        ("covariance_by_hand", np.cov([2, 4, 9], [10, 30, 20])),
        ("predict_shift", " C. "),
        ("covariance", lambda Y, *, ddof=1: Y.T @ Y / (len(Y) - ddof)),
        ("center", filling("np.zeros(X.shape)", "X[i, j] - X[:, j].mean()")),
        ("center", written("answer = lambda X: X - X.mean(axis=ROWS)", ROWS=0)),
        ("stick_by_hand", [0.61, 0.28, 0.11]),
        ("pca_both_ways", lambda X: (scores(X), by_sums(X - X.mean(0)) * np.sign(scores(X)[0]))),
        ("read_the_scree", 12 / 20 * 100),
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
    ("axes_by_svd", lambda Y: (svd(Y)[1] ** 2 / len(Y), svd(Y)[2].T), "by the same factor"),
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
    ("project", lambda X, mean, U: (mean - X) @ U, "wrong sign"),
    ("twws_round", lambda Y, t: ((z := -Y @ Y.T @ t) / norm(z), norm(z)), "wrong sign"),
    *(
        (name, filling(start, value), "whole numbers")
        for start in ("X.copy()", "np.zeros_like(X)")
        for name, value in [("center", "X[i, j] - X[:, j].mean()"), ("hellinger", "(X[i, j] / X[i].sum()) ** 0.5")]
    ),
    ("center", written("def answer(X):\n    Y = X.copy()\n    Y -= X.mean(0)\n    return Y"), "whole numbers"),
    ("best_mix", lambda Y, Q: Q @ eigh((Y @ Q).T @ Y @ Q)[1][-1], "a row of the eigenvector"),
    ("best_mix", lambda Y, Q: Q @ pca(Y @ Q).eigenvectors[0], "a row of the eigenvector"),
    ("best_mix", lambda Y, Q: eigh((Y @ Q).T @ Y @ Q)[1][:, -1], "the amounts"),
    ("best_mix", lambda Y, Q: [1, 2], "a wrong result"),
    ("align", lambda new, U: new * np.sign(new[0]) * np.sign(U[0]), "first entry"),
    ("align", lambda new, U: new * np.sign(new.sum(0) * U.sum(0)), "sign of whole columns"),
    ("align", lambda new, U: new * np.sign((new * U)[abs(U).argmax(0), range(U.shape[1])]), "sign of whole columns"),
    ("axes_to_keep", lambda L, thresholds: np.sum(L >= thresholds[0]), "first threshold"),
    ("oddest_row", lambda X, k: abs(residuals(X, k)).sum(1).argmax(), "sum of their squares"),
    ("oddest_row", lambda X, k: (residuals(X, k) ** 2).max(1).argmax(), "single cell"),
    ("stick_by_hand", [0.62, 0.27, 0.12], "Nearly"),
    ("stick_by_hand", [61.1, 27.8, 11.1], "Right in percent"),
    ("read_the_scree", 12 / 17, "two kept axes"),
    ("read_the_scree", 0.85, "PC1 and PC2 together"),
    ("read_the_scree", 0.6, "Right as a fraction"),
    ("read_the_scree", 0.55, "not the right number"),
    ("count_the_memory", 18.63, "1,024"),
    ("count_the_memory", 18.6, "1,024"),
    ("count_the_memory", 18.7, "not the right number"),
    ("eigen_by_hand", [4, 2], "length 1"),
    ("eigen_by_hand", [-1, -0.5], "length 1"),
    ("eigen_by_hand", [1, -2], "PC2"),
    ("eigen_by_hand", [0.45, 0.89], "swapped"),
    ("eigen_by_hand", [0, 0], "Not all"),
    ("loading_by_hand", [0.9, 1.8], "opposite order"),
    ("read_the_scores", 1, "name of a variable"),
    ("covariance", written("answer = lambda Y, ddof: Y.T @ Y / (n - ddof)", n=5), "`n` comes from a cell above"),
    ("covariance", written("answer = lambda Y, ddof: Y @ Y.T / (n - ddof)", n=5), "YY′"),
    ("covariance", written("answer = lambda Y, ddof: C", C=np.eye(2)), "takes `C` from a cell above"),
    ("center", written("answer = lambda X: X - mean", mean=np.zeros(2)), "`mean` comes from a cell above"),
    ("column_means", written("answer = lambda X: [X[:, j].sum() / n for j in range(p)]", n=5, p=2), "come from a cell"),
    ("decompose", lambda C: (svd(C)[0], svd(C)[1]), "Return L, then U"),
    ("twws_round", lambda Y, t: (norm(z := Y @ Y.T @ t), z / norm(z)), "Return t, then s"),
    ("second_axis", search("only the overlap"), "a single number"),
    ("pca_both_ways", lambda X: (F := scores(X), F), "depends on a solver"),
    ("pca_both_ways", lambda X: (scores(X), -scores(X)), "depends on a solver"),
    ("pca_both_ways", lambda X: (F := by_sums(X - X.mean(0)), F), "only `by_sums` from TWWS"),
    ("pca_both_ways", lambda X: (scores(X), ...), "`by_eigen` passes. Now `by_sums`"),
    ("pca_both_ways", lambda X: (scores(X, None), ...), "all the axes"),
    ("pca_both_ways", both_ways(0), "still have length 1"),
    ("pca_both_ways", both_ways(2), "variance of the scores"),
]


@pytest.mark.parametrize(("name", "answer", "words"), MISTAKES, ids=[f"{row[0]}-{row[2][:20]}" for row in MISTAKES])
def test_the_mistake_is_named(name, answer, words):
    feedback = check(name, answer)
    assert feedback.verdict.status != "untouched"
    assert not feedback.passed
    assert words in feedback.message.splitlines()[0]


@pytest.mark.parametrize(("answer", "is_named"), [(59.33, True), (59.3, True), (40.67, False), (0.7, False)])
def test_a_percentage_in_place_of_a_fraction_is_named(answer, is_named):
    verdict = Numbers(89 / 150, within=0.006).judge(answer)
    assert (verdict.status, "percentage" in verdict.headline) == ("wrong", is_named)
