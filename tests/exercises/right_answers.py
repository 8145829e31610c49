"""Right answers to the lessons' exercises, in many styles, model-written from the questions' text."""

RIGHT: dict[str, list[str]] = {
    "center": [
        """\
def center(X):
    Y = X.astype(float)
    Y -= Y.mean(axis=0)
    return Y
""",
        """\
def center(X):
    means = [sum(column) / len(X) for column in zip(*X)]
    return [[x - m for x, m in zip(row, means)] for row in X]
""",
        """\
import pandas as pd

def center(X):
    table = pd.DataFrame(X)
    return table - table.mean()
""",
        """\
def center(X):
    n = len(X)
    return (np.eye(n) - np.ones((n, n)) / n) @ X
""",
        """\
def center(X, axis=0):
    Y = X - np.mean(X, axis=axis, keepdims=True)
    assert np.allclose(Y.mean(axis=0), 0, atol=1e-6)
    print("same as pcalab:", np.allclose(Y, pcalab.center(X)))
    return Y
""",
        """\
def center(X):
    Y = np.zeros_like(X, dtype=float)
    for j in range(X.shape[1]):
        Y[:, j] = X[:, j] - X[:, j].mean()
    return Y
""",
    ],
    "column_means": [
        """\
def column_means(X):
    n, p = X.shape
    mean = np.zeros(p)
    for j in range(p):
        total = 0
        for i in range(n):
            total += X[i, j]
        mean[j] = total / n
    return mean
""",
        """\
def column_means(X):
    return X.mean(axis=0)
""",
        """\
def column_means(X):
    return [sum(column) / len(column) for column in X.T]
""",
        """\
import pandas as pd

def column_means(X):
    return pd.DataFrame(X).mean()
""",
        """\
def column_means(X):
    mean = np.zeros(X.shape[1])
    for count, row in enumerate(X, 1):
        mean += (row - mean) / count
    assert np.allclose(mean, np.mean(X, axis=0))
    return mean
""",
    ],
    "covariance": [
        """\
def covariance(Y, ddof):
    C = Y.T @ Y
    C /= len(Y) - ddof
    return C
""",
        """\
def covariance(Y, ddof):
    n, p = Y.shape
    return [[sum(Y[i, j] * Y[i, k] for i in range(n)) / (n - ddof) for k in range(p)] for j in range(p)]
""",
        """\
def covariance(Y, ddof=1):
    C = np.einsum("ij,ik->jk", Y, Y) / (len(Y) - ddof)
    assert np.allclose(C, np.cov(Y, rowvar=False, ddof=ddof))
    return C
""",
        """\
import pandas as pd

def covariance(Y, ddof):
    table = pd.DataFrame(Y)
    return table.T @ table / (len(table) - ddof)
""",
        """\
def covariance(Y, ddof):
    n, p = Y.shape
    C = np.empty((p, p))
    for j in range(p):
        for k in range(j + 1):
            C[j, k] = C[k, j] = np.dot(Y[:, j], Y[:, k]) / (n - ddof)
    print("pcalab agrees:", np.allclose(C, pcalab.covariance(Y, ddof=ddof)))
    return C
""",
        """\
def covariance(Y, ddof):
    return sum(np.outer(row, row) for row in Y) / (len(Y) - ddof)
""",
    ],
    "standardize": [
        """\
def standardize(X):
    Z = X - X.mean(axis=0)
    Z /= Z.std(axis=0, ddof=1)
    return Z
""",
        """\
import pandas as pd

def standardize(X):
    table = pd.DataFrame(X)
    return (table - table.mean()) / table.std()
""",
        """\
from scipy.stats import zscore

def standardize(X):
    return zscore(X, axis=0, ddof=1)
""",
        """\
import statistics

def standardize(X):
    columns = X.T.tolist()
    means = [statistics.mean(column) for column in columns]
    deviations = [statistics.stdev(column) for column in columns]
    return [[(x - m) / s for x, m, s in zip(row, means, deviations)] for row in X]
""",
        """\
def standardize(X, ddof=1):
    Y = pcalab.center(X)
    Z = Y / np.linalg.norm(Y, axis=0) * np.sqrt(len(X) - ddof)
    assert np.allclose(Z.T @ Z / (len(X) - ddof), np.corrcoef(X.T))
    return Z
""",
    ],
    "decompose": [
        """\
def decompose(C):
    L, U = np.linalg.eigh(C)
    return L[::-1], -U[:, ::-1]
""",
        """\
def decompose(C):
    L, U = np.linalg.eig(C)
    order = np.argsort(-L.real)
    return L[order].real, U[:, order].real
""",
        """\
def decompose(C):
    U, L, _ = np.linalg.svd(C)
    assert np.allclose(U @ np.diag(L) @ U.T, C, atol=1e-8 * L[0])
    return L, U
""",
        """\
from scipy.linalg import eigh

def decompose(C):
    values, vectors = eigh(C)
    pairs = sorted(zip(values, vectors.T), key=lambda pair: pair[0], reverse=True)
    return [value for value, _ in pairs], np.column_stack([vector for _, vector in pairs]).tolist()
""",
        """\
def decompose(C, sweeps=15):
    A = np.array(C, dtype=float)
    p = len(A)
    U = np.eye(p)
    for _ in range(sweeps):
        for i in range(p):
            for j in range(i + 1, p):
                angle = np.arctan2(2 * A[i, j], A[i, i] - A[j, j]) / 2
                J = np.eye(p)
                J[i, i] = J[j, j] = np.cos(angle)
                J[j, i], J[i, j] = np.sin(angle), -np.sin(angle)
                A, U = J.T @ A @ J, U @ J
    order = np.argsort(np.diag(A))[::-1]
    return np.diag(A)[order], U[:, order]
""",
        """\
def decompose(C):
    U = np.random.default_rng(1).normal(size=np.shape(C))
    for _ in range(2000):
        U, _ = np.linalg.qr(C @ U)
    return np.diag(U.T @ C @ U), U
""",
    ],
    "axes_by_svd": [
        """\
def axes_by_svd(Y):
    _, s, Vt = np.linalg.svd(Y, full_matrices=False)
    s **= 2
    s /= len(Y) - 1
    return s, Vt.T
""",
        """\
def axes_by_svd(Y):
    U, s, _ = np.linalg.svd(Y.T / np.sqrt(len(Y) - 1), full_matrices=False)
    return s * s, -U
""",
        """\
from scipy.linalg import svd

def axes_by_svd(Y, ddof=1):
    _, s, Vt = svd(Y, full_matrices=False)
    return [value**2 / (len(Y) - ddof) for value in s], Vt.T.tolist()
""",
        """\
def axes_by_svd(Y):
    U = np.linalg.svd(Y, full_matrices=False)[2].T
    return (Y @ U).var(axis=0, ddof=1), U
""",
        """\
def axes_by_svd(Y):
    _, s, Vt = np.linalg.svd(Y)
    L, U = s**2 / (len(Y) - 1), Vt[:len(s)].T
    print("pcalab:", pcalab.pca(Y).eigenvalues, "mine:", L)
    return L, U
""",
    ],
    "project": [
        """\
def project(X, mean, U):
    Y = np.array(X, dtype=float)
    Y -= mean
    return Y @ U
""",
        """\
def project(X, mean, U):
    return X @ U - mean @ U
""",
        """\
def project(X, mean, U):
    p, k = np.shape(U)
    return [[sum((row[j] - mean[j]) * U[j][a] for j in range(p)) for a in range(k)] for row in X]
""",
        """\
import pandas as pd

def project(X, mean, U):
    return (pd.DataFrame(X) - mean).dot(np.asarray(U))
""",
        """\
def project(X, mean, U):
    return np.linalg.lstsq(U, (X - mean).T, rcond=None)[0].T
""",
    ],
    "rebuild": [
        """\
def rebuild(F, mean, U):
    X = F @ U.T
    X += mean
    return X
""",
        """\
def rebuild(F, mean, U):
    X = np.tile(mean, (len(F), 1)).astype(float)
    for a in range(F.shape[1]):
        X += np.outer(F[:, a], U[:, a])
    return X
""",
        """\
def rebuild(F, mean, U):
    return [[m + sum(f * u for f, u in zip(scores, weights)) for m, weights in zip(mean, U)] for scores in F]
""",
        """\
import pandas as pd

def rebuild(F, mean, U):
    return pd.DataFrame(F).dot(U[:, :F.shape[1]].T) + mean
""",
        """\
def rebuild(F, mean, U):
    X = F @ np.linalg.pinv(U) + mean
    assert np.allclose((X - mean) @ U, F)
    return X
""",
    ],
    "twws_round": [
        """\
def twws_round(Y, t):
    z = Y @ (Y.T @ t)
    s = np.linalg.norm(z)
    z /= s
    return z, s
""",
        """\
def twws_round(Y, t):
    n, p = np.shape(Y)
    Y = np.asarray(Y)
    u = [sum(Y[i, j] * t[i] for i in range(n)) for j in range(p)]
    z = [sum(Y[i, j] * u[j] for j in range(p)) for i in range(n)]
    s = sum(value**2 for value in z) ** 0.5
    return [value / s for value in z], s
""",
        """\
def twws_round(Y, t):
    z = np.dot(np.dot(Y, np.transpose(Y)), t)
    s = float(np.sqrt(z @ z))
    return [z / s, s]
""",
        """\
import pandas as pd

def twws_round(Y, t):
    table = pd.DataFrame(Y)
    u = table.mul(t, axis=0).sum()
    z = table.mul(u, axis=1).sum(axis=1)
    s = np.sqrt((z**2).sum())
    return z / s, s
""",
        """\
import math

def weighted_sums(table, weights):
    return np.array([np.dot(row, weights) for row in table])

def twws_round(Y, t):
    z = weighted_sums(Y, weighted_sums(Y.T, t))
    s = math.hypot(*z)
    assert np.isclose(np.linalg.norm(z / s), 1)
    return z / s, s
""",
    ],
    "second_axis": [
        """\
def second_axis(Y, t1):
    t = np.random.default_rng().normal(size=len(Y))
    for _ in range(100):
        t = Y @ (Y.T @ t)
        t -= (t1 @ t) * t1
        s = np.linalg.norm(t)
        t /= s
    return t, s
""",
        """\
def second_axis(Y, t1, rounds=100, seed=3):
    rest = Y - np.outer(t1, t1 @ Y)
    t = np.random.default_rng(seed).random(len(Y))
    for _ in range(rounds):
        z = rest @ (rest.T @ t)
        s = np.sqrt(z @ z)
        t = z / s
    return -t, s
""",
        """\
import random

def overlap(a, b):
    return sum(x * y for x, y in zip(a, b))

def second_axis(Y, t1):
    rows = np.asarray(Y).tolist()
    t = [random.gauss(0, 1) for _ in rows]
    for _ in range(100):
        u = [overlap(column, t) for column in zip(*rows)]
        z = [overlap(row, u) for row in rows]
        shared = overlap(z, t1)
        z = [a - shared * b for a, b in zip(z, t1)]
        s = overlap(z, z) ** 0.5
        t = [a / s for a in z]
    return t, s
""",
        """\
def second_axis(Y, t1):
    P = np.eye(len(Y)) - np.outer(t1, t1)
    t = np.random.randn(len(Y))
    for _ in range(100):
        t = P @ (Y @ (Y.T @ t))
        t = t / np.abs(t).max()
    t = t / np.linalg.norm(t)
    return t, np.sum((Y.T @ t) ** 2)
""",
        """\
def second_axis(Y, t1):
    t = np.random.default_rng(0).uniform(-1, 1, len(Y))
    for _ in range(100):
        z = Y @ (t @ Y)
        z = z - np.dot(z, t1) * t1
        s = np.linalg.norm(z)
        t = z / s
    print("overlap:", t @ t1, "eigenvalue:", s / (len(Y) - 1))
    return t, s
""",
    ],
    "pca_both_ways": [
        """\
def pca_both_ways(X):
    Y = np.array(center(X))
    L, U = decompose(np.array(covariance(Y, 1)))
    by_eigen = project(X, X.mean(axis=0), np.array(U)[:, :2])
    t = np.random.default_rng(0).normal(size=len(X))
    for _ in range(100):
        t, s = twws_round(Y, t)
    t = np.array(t)
    t2, s2 = second_axis(Y, t)
    return by_eigen, np.column_stack([t * np.sqrt(s), np.array(t2) * np.sqrt(s2)])
""",
        """\
def pca_both_ways(X):
    Y = np.asarray(center(X))
    U = np.asarray(decompose(np.asarray(covariance(Y, ddof=0)))[1])
    by_eigen = np.asarray(project(X, X.mean(axis=0), U))[:, :2]
    t1 = np.random.rand(len(X))
    for _ in range(100):
        t1, s1 = twws_round(Y, t1)
    t2, s2 = second_axis(Y, np.asarray(t1))
    by_sums = np.column_stack([t1, t2])
    by_sums *= np.sqrt([s1, s2])
    return by_eigen, -by_sums
""",
        """\
def pca_both_ways(X, rounds=100):
    Y = np.array(center(X))
    U = np.array(decompose(np.array(covariance(Y, 1)))[1])
    by_eigen = np.array(project(Y, np.zeros(Y.shape[1]), U[:, :2]))
    t1 = np.random.default_rng().normal(size=len(Y))
    for _ in range(rounds):
        t1 = np.array(twws_round(Y, t1)[0])
    t2 = np.array(second_axis(Y, t1)[0])
    weights = Y.T @ np.column_stack([t1, t2])
    weights /= np.linalg.norm(weights, axis=0)
    return by_eigen.tolist(), (Y @ weights).tolist()
""",
        """\
def pca_both_ways(X):
    Y = np.array(center(X))
    L, U = decompose(np.array(covariance(Y, 1)))
    by_eigen = np.array(project(X, np.mean(X, axis=0), np.array(U)[:, [0, 1]]))
    t = np.random.default_rng(7).normal(size=len(X))
    for _ in range(100):
        t, s = twws_round(Y, t)
    t2, s2 = second_axis(Y, np.array(t))
    by_sums = np.array([[a * s**0.5, b * s2**0.5] for a, b in zip(t, t2)])
    print("pcalab agrees:", np.allclose(abs(by_eigen), abs(pcalab.pca(X, 2).scores)))
    return by_eigen, by_sums
""",
        """\
import pandas as pd

def pca_both_ways(X):
    def stretch(t, s):
        return np.array(t) / np.std(t, ddof=1) * np.sqrt(s / (len(X) - 1))
    Y = np.array(center(X))
    _, U = decompose(np.array(covariance(Y, 1)))
    by_eigen = pd.DataFrame(project(X, X.mean(axis=0), np.array(U))).iloc[:, :2]
    first = np.random.default_rng(2).normal(size=len(X)), None
    for _ in range(100):
        first = twws_round(Y, first[0])
    second = second_axis(Y, np.array(first[0]))
    return by_eigen, pd.DataFrame({"PC1": stretch(*first), "PC2": stretch(*second)})
""",
    ],
    "correlation_eigenvalues": [
        """\
def correlation_eigenvalues(X, ddof):
    Y = X - X.mean(axis=0)
    Y /= Y.std(axis=0, ddof=ddof)
    return np.linalg.eigvalsh(Y.T @ Y / (len(X) - ddof))[::-1]
""",
        """\
def correlation_eigenvalues(X, ddof):
    Y = X - X.mean(axis=0)
    Z = Y / Y.std(axis=0)
    R = Z.T @ Z / len(X)
    return np.linalg.eigvalsh(R)[::-1]
""",
        """\
def correlation_eigenvalues(X, ddof=1):
    return sorted(np.linalg.eigvals(np.corrcoef(X, rowvar=False)).real, reverse=True)
""",
        """\
import pandas as pd

def correlation_eigenvalues(X, ddof):
    return np.linalg.svd(pd.DataFrame(X).corr(), compute_uv=False)
""",
        """\
def correlation_eigenvalues(X, ddof):
    Y = X - X.mean(axis=0)
    Z = Y / Y.std(axis=0)
    L = np.linalg.eigvalsh(Z.T @ Z / (len(X) - ddof))[::-1]
    L *= X.shape[1] / L.sum()
    assert np.isclose(L.sum(), X.shape[1])
    return L
""",
    ],
    "to_correlations": [
        """\
def to_correlations(C):
    s = np.sqrt(np.diag(C))
    R = C.copy()
    R /= s
    R /= s[:, None]
    return R
""",
        """\
def to_correlations(C):
    R = np.zeros_like(C)
    for i in range(len(C)):
        for j in range(len(C)):
            R[i, j] = C[i, j] / np.sqrt(C[i, i] * C[j, j])
    return R
""",
        """\
def to_correlations(C):
    p = len(C)
    return [[C[i][j] / (C[i][i] * C[j][j]) ** 0.5 for j in range(p)] for i in range(p)]
""",
        """\
def to_correlations(C):
    D = np.linalg.inv(np.diag(np.sqrt(C.diagonal())))
    R = D @ C @ D
    assert np.allclose(np.diag(R), 1)
    return R
""",
        """\
import pandas as pd

def to_correlations(C):
    s = np.diag(C) ** 0.5
    return pd.DataFrame(C).div(s, axis=0).div(s, axis=1)
""",
    ],
    "hellinger": [
        """\
def hellinger(X):
    H = X.astype(float)
    H /= H.sum(axis=1, keepdims=True)
    return np.sqrt(H, out=H)
""",
        """\
import math

def hellinger(X):
    return [[math.sqrt(x / sum(row)) for x in row] for row in X]
""",
        """\
import pandas as pd

def hellinger(X):
    table = pd.DataFrame(X)
    return table.div(table.sum(axis=1), axis=0) ** 0.5
""",
        """\
def hellinger(X):
    roots = np.sqrt(X)
    return roots / np.linalg.norm(roots, axis=1)[:, None]
""",
        """\
def hellinger(X):
    H = np.sqrt(X.T / X.sum(axis=1)).T
    assert np.allclose(H, pcalab.hellinger(X))
    return H
""",
    ],
    "scaling_two": [
        """\
def scaling_two(F, L, U):
    samples, variables = F.copy(), U.copy()
    samples /= np.sqrt(L)
    variables *= np.sqrt(L)
    return samples, variables
""",
        """\
def scaling_two(F, L, U):
    D = np.diag(L**0.5)
    return F @ np.linalg.inv(D), U @ D
""",
        """\
def scaling_two(F, L, U):
    samples = [[f / value**0.5 for f, value in zip(row, L)] for row in F]
    variables = [[u * value**0.5 for u, value in zip(row, L)] for row in U]
    return [samples, variables]
""",
        """\
import pandas as pd

def scaling_two(F, L, U):
    return pd.DataFrame(F) / np.sqrt(L), pd.DataFrame(U) * np.sqrt(L)
""",
        """\
def scaling_two(F, L, U):
    samples, variables = np.zeros_like(F), np.zeros_like(U)
    for a in range(len(L)):
        samples[:, a] = F[:, a] / np.sqrt(L[a])
        variables[:, a] = U[:, a] * np.sqrt(L[a])
    assert np.allclose(samples @ variables.T, F @ U.T)
    return samples, variables
""",
    ],
    "axes_to_keep": [
        """\
def axes_to_keep(L, thresholds):
    for a, (value, threshold) in enumerate(zip(L, thresholds)):
        if value <= threshold:
            return a
    return len(L)
""",
        """\
def axes_to_keep(L, thresholds):
    return np.cumprod(L > thresholds).sum()
""",
        """\
def axes_to_keep(L, thresholds):
    k = 0
    while k < len(L) and L[k] > thresholds[k]:
        k += 1
    return k
""",
        """\
from itertools import takewhile

def axes_to_keep(L, thresholds):
    return len(list(takewhile(lambda margin: margin > 0, np.subtract(L, thresholds))))
""",
        """\
def axes_to_keep(L, thresholds):
    return np.argmin(np.append(L > thresholds, False))
""",
        """\
import pandas as pd

def axes_to_keep(L, thresholds):
    return (pd.Series(L) > pd.Series(thresholds)).cummin().sum()
""",
    ],
    "align": [
        """\
def align(U_new, U):
    aligned = U_new.copy()
    for a in range(U.shape[1]):
        if aligned[:, a] @ U[:, a] < 0:
            aligned[:, a] *= -1
    return aligned
""",
        """\
def align(U_new, U):
    return U_new * np.sign(np.diag(U_new.T @ U))
""",
        """\
def align(U_new, U):
    return np.where((U_new * U).sum(axis=0) > 0, U_new, -U_new)
""",
        """\
def align(U_new, U):
    columns = [min(new, -new, key=lambda v: np.linalg.norm(v - old)) for new, old in zip(U_new.T, U.T)]
    return np.array(columns).T.tolist()
""",
        """\
import pandas as pd

def align(U_new, U):
    table = pd.DataFrame(U_new).copy()
    table.loc[:, (table * U).sum() < 0] *= -1
    return table
""",
    ],
    "unstandardize": [
        """\
def unstandardize(F, U, mean, deviation):
    Z = F @ U.T
    return Z * deviation + mean
""",
        """\
def unstandardize(F, U, mean, deviation):
    Z = F @ U.T
    Z *= deviation
    Z += mean
    return Z
""",
        """\
def unstandardize(F, U, mean, deviation):
    return (F @ U.T + mean / deviation) @ np.diag(deviation)
""",
        """\
def unstandardize(F, U, mean, deviation):
    return [[m + s * np.dot(scores, weights) for weights, m, s in zip(U, mean, deviation)] for scores in F]
""",
        """\
import pandas as pd

def unstandardize(F, U, mean, deviation):
    return pd.DataFrame(F @ U.T).mul(deviation).add(mean)
""",
    ],
    "oddest_row": [
        """\
def oddest_row(X, k):
    return ((X - pcalab.pca(X, k).reconstruct()) ** 2).sum(axis=1).argmax()
""",
        """\
def oddest_row(X, k):
    Y = X - X.mean(axis=0)
    Vt = np.linalg.svd(Y, full_matrices=False)[2][:k]
    Y -= Y @ Vt.T @ Vt
    return int(np.argsort(np.linalg.norm(Y, axis=1))[-1])
""",
        """\
def oddest_row(X, k):
    dropped = pcalab.pca(X).scores[:, k:]
    errors = [sum(f**2 for f in row) for row in dropped]
    return errors.index(max(errors))
""",
        """\
import pandas as pd

def oddest_row(X, k):
    table = pd.DataFrame(X)
    return (table - pcalab.pca(X).reconstruct(k)).pow(2).sum(axis=1).idxmax()
""",
        """\
def oddest_row(X, k=2):
    Y = X - X.mean(axis=0)
    L, U = np.linalg.eig(np.cov(X.T))
    U = U[:, np.argsort(-L.real)[:k]].real
    return max(range(len(X)), key=lambda i: Y[i] @ Y[i] - np.sum((Y[i] @ U) ** 2))
""",
    ],
    "round_in_strips": [
        """\
def round_in_strips(X, u, height):
    mean = X.mean(axis=0)
    total = np.zeros(len(u))
    for top in range(0, len(X), height):
        strip = X[top:top + height] - mean
        total += strip.T @ (strip @ u)
    return total
""",
        """\
def strips_of(X, height):
    for top in range(0, len(X), height):
        yield X[top:top + height]

def round_in_strips(X, u, height):
    mean = sum(strip.sum(axis=0) for strip in strips_of(X, height)) / len(X)
    return sum((strip - mean).T @ ((strip - mean) @ u) for strip in strips_of(X, height))
""",
        """\
def round_in_strips(X, u, height):
    total, sums = np.zeros(len(u)), np.zeros(len(u))
    for top in range(0, len(X), height):
        strip = X[top:top + height]
        sums += strip.sum(axis=0)
        total += strip.T @ (strip @ u)
    return total - sums * (sums @ u) / len(X)
""",
        """\
def round_in_strips(X, u, height=100):
    mean = np.mean(X, axis=0)
    total = np.zeros_like(mean)
    for strip in np.split(X, range(height, len(X), height)):
        strip = strip.astype(float)
        strip -= mean
        for row in strip:
            total += row * (row @ u)
    return total.tolist()
""",
        """\
def round_in_strips(X, u, height):
    total = np.zeros(len(u))
    for top in range(0, len(X), height):
        strip = X[top:top + height]
        strip = strip - X.mean(axis=0)
        total += strip.T @ (strip @ u)
    assert np.allclose(total, (len(X) - 1) * np.cov(X.T) @ u)
    return total
""",
    ],
    "best_mix": [
        """\
def best_mix(Y, Q):
    F = Y @ Q
    return Q @ np.linalg.eigh(F.T @ F)[1][:, -1]
""",
        """\
def best_mix(Y, Q):
    return -(np.linalg.svd(Y @ Q, full_matrices=False)[2][0] @ Q.T)
""",
        """\
def best_mix(Y, Q):
    L, W = np.linalg.eig(Q.T @ np.cov(Y.T) @ Q)
    mix = sum(weight * q for weight, q in zip(W[:, L.argmax()].real, Q.T))
    return list(mix / np.linalg.norm(mix))
""",
        """\
def best_mix(Y, Q, rounds=2000):
    u = np.random.default_rng(0).normal(size=len(Q))
    for _ in range(rounds):
        u = Q @ (Q.T @ (Y.T @ (Y @ u)))
        u /= np.linalg.norm(u)
    return u
""",
        """\
from scipy.linalg import svd

def best_mix(Y, Q):
    u = svd(Y @ Q @ Q.T)[2][0]
    assert np.isclose(u @ u, 1)
    return u
""",
        """\
def best_mix(Y, Q):
    F = Y @ Q
    L, W = pcalab.decompose(F.T @ F / (len(Y) - 1))
    return Q @ W[:, 0]
""",
    ],
    "sum_down": [
        """\
def sum_down(Y, t, known):
    filled = Y.copy()
    filled[~known] = 0
    u = filled.T @ t
    u /= known.T @ t**2
    return u
""",
        """\
def sum_down(Y, t, known):
    u = []
    for j in range(Y.shape[1]):
        rows = [i for i in range(len(Y)) if known[i, j]]
        u.append(sum(Y[i, j] * t[i] for i in rows) / sum(t[i] ** 2 for i in rows))
    return u
""",
        """\
import pandas as pd

def sum_down(Y, t, known):
    return pd.DataFrame(Y).where(known).mul(t, axis=0).sum() / pd.DataFrame(known).mul(t**2, axis=0).sum()
""",
        """\
def sum_down(Y, t, known):
    table = np.ma.array(Y, mask=~known)
    return (table * t[:, None]).sum(axis=0) / (known * t[:, None] ** 2).sum(axis=0)
""",
        """\
def sum_down(Y, t, known):
    return np.array([np.linalg.lstsq(t[ok, None], y[ok], rcond=None)[0][0] for y, ok in zip(Y.T, known.T)])
""",
        """\
def sum_down(Y, t, known):
    weights = np.where(known, t[:, None], np.nan)
    return np.nansum(Y * weights, axis=0) / np.nansum(weights**2, axis=0)
""",
    ],
    "refill_once": [
        """\
def refill_once(table, known, k):
    new = table.copy()
    new[~known] = pcalab.pca(table, k).reconstruct()[~known]
    return new
""",
        """\
def refill_once(table, known, k):
    mean = table.mean(axis=0)
    A, s, Vt = np.linalg.svd(table - mean, full_matrices=False)
    s[k:] = 0
    return np.where(known, table, A * s @ Vt + mean)
""",
        """\
def refill_once(table, known, k):
    mean = table.mean(axis=0)
    U = np.linalg.eigh(np.cov(table.T))[1][:, ::-1][:, :k]
    rebuilt = (table - mean) @ U @ U.T + mean
    new = table.tolist()
    for i, j in np.argwhere(~known):
        new[i][j] = rebuilt[i, j]
    return new
""",
        """\
import pandas as pd

def refill_once(table, known, k):
    return pd.DataFrame(table).where(known, pcalab.pca(table).reconstruct(k))
""",
        """\
def refill_once(table, known, k=1):
    result = pcalab.pca(table, k)
    new = result.scores @ result.eigenvectors.T
    new += result.mean
    new[known] = table[known]
    assert np.array_equal(new[known], table[known])
    return new
""",
    ],
}

RIGHT_VALUES: dict[str, list[str]] = {
    "center_by_hand": [
        "[[-3, -10], [-1, 10], [4, 0]]",
        "((-3.0, -10.0), (-1.0, 10.0), (4.0, 0.0))",
        "np.array([[2, 10], [4, 30], [9, 20]]) - [5, 20]",
    ],
    "covariance_by_hand": [
        "[[13, 10], [10, 100]]",
        "np.array([[26, 20], [20, 200]]) / 2",
        "((26 / 2, 20 / 2), (20 / 2, 200 / 2))",
    ],
    "eigen_by_hand": ["[0.89, 0.45]", "(-0.89, -0.45)", "np.array([2, 1]) / np.sqrt(5)", "[-2 / 5**0.5, -1 / 5**0.5]"],
    "read_the_scree": ["60", "60.0", "100 * 12 / (12 + 5 + 1.5 + 1 + 0.5)"],
    "score_by_hand": [
        "[5, -10]",
        "(10 * 0.8 - 5 * 0.6, -10 * 0.6 - 5 * 0.8)",
        "np.array([10, -5]) @ np.array([[0.8, -0.6], [0.6, 0.8]])",
    ],
    "predict_rounds": ["6", "6.0", "np.log(1e-7 / 0.1) / np.log(10 / 100)"],
    "change_the_unit": [
        "[[400, 30], [30, 9]]",
        "((4 * 10**2, 3 * 10), (3 * 10, 9))",
        "np.diag([10, 1]) @ np.array([[4, 3], [3, 9]]) @ np.diag([10, 1])",
    ],
    "loading_by_hand": ["[1.8, 0.9]", "(0.6 * 3, 0.6 * 3 / 2)", "np.array([9 / 5, 9 / 10])"],
    "stick_by_hand": [
        "[0.61, 0.28, 0.11]",
        "(11 / 18, 5 / 18, 1 / 9)",
        "np.array([1 + 1 / 2 + 1 / 3, 1 / 2 + 1 / 3, 1 / 3]) / 3",
        "[0.611, 0.278, 0.111]",
    ],
    "error_by_hand": ["30", "30.0", "(11 - 1) * np.sum([2, 1])"],
    "count_the_numbers": ["10704", "10_704.0", "1000 * 10 + 64 * 10 + 64"],
    "count_the_memory": ["20", "20.0", "50_000**2 * 8 / 1e9"],
    "skip_by_hand": ["2", "12 / 6", "np.dot([-3, -2, 4], [-2, -1, 1]) / (4 + 1 + 1)"],
    "predict_shift": ["'c'", "'C'", "' C '", "'c.'"],
    "match_the_cloud": ["'d'", "'D'", "' D '", "'d.'"],
    "read_the_scores": ["'b'", "'B'", "' B '", "'b.'"],
    "when_to_standardize": ["'b'", "'B'", "' B '", "'b.'"],
    "read_the_circle": ["'a'", "'A'", "' A '", "'a.'"],
    "predict_noise": ["'c'", "'C'", "' C '", "'c.'"],
    "choose_a_route": ["'b'", "'B'", "' B '", "'b.'"],
    "uncentered": ["'b'", "'B'", "' B '", "'b.'"],
    "two_programs": ["'c'", "'C'", "' C '", "'c.'"],
    "what_lambda_is": ["'a'", "'A'", "' A '", "'a.'"],
    "mirror_image": ["'b'", "'B'", "' B '", "'b.'"],
    "axes_of_a_wide_table": ["'c'", "'C'", "' C '", "'c.'"],
    "pc1_or_regression": ["'a'", "'A'", "' A '", "'a.'"],
    "what_pc1_keeps": ["'b'", "'B'", "' B '", "'b.'"],
    "whether_to_standardize": ["'a'", "'A'", "' A '", "'a.'"],
    "horseshoe_and_arrows": ["'c'", "'C'", "' C '", "'c.'"],
    "real_axes": ["'c'", "'C'", "' C '", "'c.'"],
    "which_to_refill": ["'b'", "'B'", "' B '", "'b.'"],
}

RIGHT |= {
    "averaging_round": [
        """def averaging_round(counts, t):
    u = [np.average(t, weights=column) for column in counts.T]
    return [np.average(u, weights=row) for row in counts]""",
        """def averaging_round(counts, t):
    u = t @ counts
    u /= counts.sum(axis=0)
    z = counts @ u
    z /= counts.sum(axis=1)
    return z""",
        """import pandas as pd
def averaging_round(counts, t):
    table = pd.DataFrame(counts)
    u = table.mul(t, axis=0).sum() / table.sum()
    return (table * u).sum(axis=1) / table.sum(axis=1)""",
    ],
    "principal_coordinates": [
        """\
def principal_coordinates(D, k):
    import pcalab
    G = pcalab.center(pcalab.center(-D**2 / 2).T)
    s, T = np.linalg.eigh(G)
    return (T[:, ::-1] * np.sqrt(s[::-1]))[:, :k]
""",
        """def principal_coordinates(D, k):
    J = np.eye(len(D)) - 1 / len(D)
    s, T = np.linalg.eig(-0.5 * J @ D**2 @ J)
    order = np.argsort(-s)[:k]
    return -T[:, order] * np.sqrt(s[order])""",
        """def principal_coordinates(D, k):
    s, T = np.linalg.eigh(pcalab.center(pcalab.center(-D**2 / 2).T))
    return (T * np.sqrt(abs(s)))[:, ::-1][:, :k]""",
        """def principal_coordinates(D, k):
    G = D * D
    G /= -2
    G -= G.mean(axis=0) + G.mean(axis=1)[:, None] - G.mean()
    s, T = np.linalg.eigh(G)
    return np.column_stack([T[:, -a] * s[-a] ** 0.5 for a in range(1, k + 1)])""",
    ],
    "rda_shares": [
        """def rda_shares(X, kinds):
    fitted = np.array([X[kinds == kind].mean(axis=0) for kind in kinds])
    return pcalab.pca(fitted).eigenvalues[:2] / X.var(axis=0, ddof=1).sum()""",
        """import pandas as pd
def rda_shares(X, kinds):
    table = pd.DataFrame(X)
    L = np.linalg.eigvalsh(table.groupby(kinds).transform("mean").cov())
    return L[-1] / table.var().sum(), L[-2] / table.var().sum()""",
        """def rda_shares(X, kinds):
    Y = pcalab.center(X)
    causes = (kinds[:, None] == np.unique(kinds)) * 1.0
    fitted = causes @ np.linalg.lstsq(causes, Y, rcond=None)[0]
    return list(pcalab.pca(fitted, 2).explained * np.sum(fitted**2) / np.sum(Y**2))""",
    ],
    "snv": [
        "snv = lambda X: ((X.T - X.mean(axis=1)) / X.std(axis=1, ddof=1)).T",
        """def snv(X):
    Z = X.copy()
    for row in Z:
        row -= row.mean()
        row /= np.sqrt(row @ row / (len(row) - 1))
    return Z""",
        """import pandas as pd
def snv(X):
    return pd.DataFrame(X).apply(lambda row: (row - row.mean()) / row.std(), axis=1)""",
    ],
    "t2_and_q": [
        """def t2_and_q(X, mean, U, L):
    F = pcalab.project(X, mean, U)
    return F**2 @ (1 / L), ((X - mean) ** 2).sum(axis=1) - (F**2).sum(axis=1)""",
        """def t2_and_q(X, mean, U, L):
    T2, Q = [], []
    for x in X:
        f = (x - mean) @ U
        T2.append(sum(f * f / L))
        Q.append(np.linalg.norm(x - mean - U @ f) ** 2)
    return T2, Q""",
        """def t2_and_q(X, mean, U, L):
    Y = X - mean
    return np.diag(Y @ U @ np.diag(1 / L) @ U.T @ Y.T), np.diag(Y @ (np.eye(len(U)) - U @ U.T) @ Y.T)""",
    ],
}
RIGHT_VALUES |= {
    "bray_curtis_by_hand": ["0.6", "18 / 30", "1 - 2 * 6 / 30"],
    "chi_square_by_hand": ["0.5", "np.sqrt(0.2**2 / 0.8 + 0.2**2 / 0.2)", "0.25**0.5"],
    "explained_by_hand": ["0.8", "64 / 80", "1 - 16 / 80"],
    "p_value_by_hand": ["0.04", "8 / 200", "(7 + 1) / (199 + 1)"],
    "read_the_triplot": ["'d'", "'D'", "' d. '"],
    "report_the_grazing": ["'a'", "'A'", "' a. '"],
    "t2_by_hand": ["[5, 9]", "(5.0, 9.0)", "np.array([45 / 9, 54 - 45])"],
    "what_parts_the_chinstraps": ["'bill_length_mm'", "' Bill length'", "'bill length (mm)'"],
    "what_drives_pc2": ["'color_intensity'", "'Colour intensity'", "'color intensity '"],
    "who_gains_behind_the_fence": ["'PB'", "' pb'", "'Chaetodipus baileyi'"],
    "no_part_in_pc1": ["'ash'", "'Ash'", "'ASH.'"],
    **{
        name: [repr(letter), repr(letter.upper()), repr(f" {letter}. ")]
        for letter, names in {
            "a": ["conclude_from_the_wines", "decide_the_outlier"],
            "b": ["which_plots_are_alike", "report_the_fat", "read_the_alarm"],
            "c": ["report_the_penguins", "report_the_fourth_axis", "choose_a_relative"],
        }.items()
        for name in names
    },
}
