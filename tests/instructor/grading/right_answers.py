"""Right answers to the assignments, model-written from the questions' text.

Each assignment has four students, and each student the source of every code answer cell, in order.
"""

RIGHT: dict[str, list[list[str]]] = {
    "1_centering_covariance": [
        [
            """\
def covariance_of(a, b, ddof):
    mean_a, mean_b = sum(a) / len(a), sum(b) / len(b)
    total = 0
    for i in range(len(a)):
        total += (a[i] - mean_a) * (b[i] - mean_b)
    return total / (len(a) - ddof)
""",
            """\
def correlations(X):
    Y = X - X.mean(axis=0)
    C = Y.T @ Y
    C /= len(X) - 1
    s = np.sqrt(np.diag(C))
    C /= np.outer(s, s)
    return C
""",
            """\
def center_within(X, groups):
    Y = X.astype(float)
    for g in np.unique(groups):
        Y[groups == g] -= Y[groups == g].mean(axis=0)
    return Y
""",
            """\
overall = correlations(X)[0, 1]
within_cultivars = correlations(center_within(X, cultivar))[0, 1]
""",
        ],
        [
            """\
def covariance_of(a, b, ddof=1):
    mean_a, mean_b = np.mean(a), np.mean(b)
    return sum((x - mean_a) * (y - mean_b) for x, y in zip(a, b)) / (len(a) - ddof)
""",
            """\
def correlations(X):
    columns = list(np.transpose(X))
    return [[covariance_of(a, b) / (covariance_of(a, a) * covariance_of(b, b)) ** 0.5 for b in columns]
            for a in columns]
""",
            """\
def center_within(X, groups):
    means = {g: X[groups == g].mean(axis=0) for g in set(groups)}
    return [list(row - means[g]) for row, g in zip(X, groups)]
""",
            """\
overall = round(correlations(X)[1][0], 2)
within_cultivars = round(correlations(center_within(X, cultivar))[1][0], 2)
""",
        ],
        [
            """\
import pandas as pd

def covariance_of(a, b, ddof):
    a, b = pd.Series(a), pd.Series(b)
    return ((a - a.mean()) * (b - b.mean())).sum() / (len(a) - ddof)
""",
            """\
def correlations(X):
    table = pd.DataFrame(X)
    Z = (table - table.mean()) / table.std()
    return Z.T @ Z / (len(Z) - 1)
""",
            """\
def center_within(X, groups):
    table = pd.DataFrame(X)
    return table - table.groupby(groups).transform("mean")
""",
            """\
overall = correlations(X).iloc[0, 1]
within_cultivars = correlations(center_within(X, cultivar)).iloc[0, 1]
""",
        ],
        [
            """\
def covariance_of(a, b, ddof):
    # No np.cov and no @ here: the shortcut formula needs only sums.
    n = len(a)
    return float(np.sum(np.multiply(a, b)) - np.sum(a) * np.sum(b) / n) / (n - ddof)
""",
            """\
def unit_columns(X):
    Y = X - X.mean(axis=0)
    return Y / np.linalg.norm(Y, axis=0)

def correlations(X):
    R = unit_columns(X).T @ unit_columns(X)
    assert np.allclose(np.diag(R), 1)
    return R
""",
            """\
def center_within(X, groups):
    Y = np.zeros_like(X, dtype=float)
    for i in range(len(X)):
        Y[i] = X[i] - X[groups == groups[i]].mean(axis=0)
    return Y
""",
            """\
overall, within_cultivars = (float(correlations(T)[0, 1]) for T in (X, center_within(X, cultivar)))
print("numpy agrees:", np.isclose(overall, np.corrcoef(X.T)[0, 1]))
""",
        ],
    ],
    "2_decomposition_projection": [
        [
            """\
def variance_along(C, direction):
    u = np.array(direction, dtype=float)
    u /= np.linalg.norm(u)
    return u @ C @ u
""",
            """\
def fit(X, k):
    L, U = np.linalg.eigh(np.cov(X, rowvar=False))
    L /= L.sum()
    return X.mean(axis=0), U[:, ::-1][:, :k], L[::-1][:k]
""",
            """\
def misses(X, mean, U):
    Y = X - mean
    Y -= Y @ U @ U.T
    return np.linalg.norm(Y, axis=1)
""",
            """\
three, eight = fit(old_threes, 5)[:2], fit(old_eights, 5)[:2]
right_threes = (misses(new_threes, *three) < misses(new_threes, *eight)).sum()
right_eights = (misses(new_eights, *three) >= misses(new_eights, *eight)).sum()
""",
        ],
        [
            """\
def variance_along(C, direction):
    p = len(direction)
    total = sum(direction[i] * C[i][j] * direction[j] for i in range(p) for j in range(p))
    return total / sum(d * d for d in direction)
""",
            """\
def fit(X, k):
    mean = X.mean(axis=0)
    _, s, Vt = np.linalg.svd(X - mean, full_matrices=False)
    return [mean.tolist(), (-Vt[:k].T).tolist(), [value**2 / sum(s**2) for value in s[:k]]]
""",
            """\
import math

def misses(X, mean, U):
    U = np.array(U)
    return [math.dist(row, mean + U @ (U.T @ (row - mean))) for row in X]
""",
            """\
models = {3: fit(old_threes, 5), 8: fit(old_eights, 5)}

def name(image):
    miss = {label: misses([image], mean, U)[0] for label, (mean, U, _) in models.items()}
    return 3 if miss[3] < miss[8] else 8

right_threes = [name(image) for image in new_threes].count(3)
right_eights = [name(image) for image in new_eights].count(8)
""",
        ],
        [
            """\
def variance_along(C, direction):
    return float(np.dot(direction, np.dot(C, direction)) / np.dot(direction, direction))
""",
            """\
import pandas as pd

def fit(X, k=5):
    table = pd.DataFrame(X)
    L, U = np.linalg.eig(table.cov())
    order = np.argsort(-L.real)[:k]
    return table.mean(), pd.DataFrame(U[:, order].real), pd.Series(L[order].real) / table.var().sum()
""",
            """\
def misses(X, mean, U):
    Y = pd.DataFrame(X) - mean
    return (Y - Y @ U @ U.T).pow(2).sum(axis=1) ** 0.5
""",
            """\
mean3, U3, _ = fit(old_threes)
mean8, U8, _ = fit(old_eights)
right_threes = int(misses(new_threes, mean3, U3).lt(misses(new_threes, mean8, U8)).sum())
right_eights = len(new_eights) - int(misses(new_eights, mean3, U3).lt(misses(new_eights, mean8, U8)).sum())
""",
        ],
        [
            """\
def variance_along(C, direction):
    return np.sum(C * np.outer(direction, direction)) / np.sum(np.square(direction))
""",
            """\
def fit(X, k):
    Y = X - X.mean(axis=0)
    C = Y.T @ Y / len(X)
    U, L, _ = np.linalg.svd(C)
    assert np.isclose(variance_along(C, U[:, 0]), L[0])
    return X.mean(axis=0), U[:, :k], L[:k] / np.trace(C)
""",
            """\
def misses(X, mean, U):
    Y = X - mean
    return np.sqrt(np.maximum((Y**2).sum(axis=1) - ((Y @ U) ** 2).sum(axis=1), 0))
""",
            """\
fits = [fit(old, 5) for old in (old_eights, old_threes)]

def is_three(images):
    return np.argmin([misses(images, mean, U) for mean, U, _ in fits], axis=0)

right_threes, right_eights = np.sum(is_three(new_threes)), np.sum(1.0 - is_three(new_eights))
print(right_threes, right_eights)
""",
        ],
    ],
    "3_twws": [
        [
            """\
def two_sums(Y, u):
    n, p = Y.shape
    t, new = np.zeros(n), np.zeros(p)
    for i in range(n):
        for j in range(p):
            t[i] += Y[i, j] * u[j]
    for j in range(p):
        for i in range(n):
            new[j] += Y[i, j] * t[i]
    return new
""",
            """\
def first_axis(Y):
    u = np.random.default_rng(0).normal(size=Y.shape[1])
    u /= np.linalg.norm(u)
    for _ in range(10_000):
        old, u = u, Y.T @ (Y @ u)
        s = np.linalg.norm(u)
        u /= s
        if np.linalg.norm(u - old) < 1e-10:
            break
    return s / (len(Y) - 1), u
""",
            """\
def peel(Y, k):
    rest = Y.copy()
    L = np.zeros(k)
    for a in range(k):
        L[a], u = first_axis(rest)
        rest -= np.outer(rest @ u, u)
    return L
""",
            """\
L_digits, L_spectra = peel(Y_digits, 2), peel(Y_spectra, 2)
rounds_digits = np.log(1e-10) / np.log(L_digits[1] / L_digits[0])
rounds_spectra = np.log(1e-10) / np.log(L_spectra[1] / L_spectra[0])
""",
        ],
        [
            """\
def two_sums(Y, u):
    t = [sum(y * weight for y, weight in zip(row, u)) for row in Y]
    return [sum(y * score for y, score in zip(column, t)) for column in zip(*Y)]
""",
            """\
def first_axis(Y, tolerance=1e-10, limit=10_000):
    u = np.random.rand(Y.shape[1])
    u = u / np.sqrt(u @ u)
    moved, rounds = 1, 0
    while moved >= tolerance and rounds < limit:
        new = (Y @ u) @ Y
        new = new / np.sqrt(new @ new)
        moved, u, rounds = np.linalg.norm(new - u), new, rounds + 1
    return [float(np.var(Y @ u, ddof=1)), list(-u)]
""",
            """\
def peel(Y, k):
    if k == 0:
        return []
    value, u = first_axis(Y)
    return [value] + peel(Y - np.outer(Y @ u, u), k - 1)
""",
            """\
import math

def effort(Y):
    first, second = peel(Y, 2)
    return math.ceil(math.log(1e-10, second / first))

rounds_digits, rounds_spectra = effort(Y_digits), effort(Y_spectra)
""",
        ],
        [
            """\
import pandas as pd

def two_sums(Y, u):
    table = pd.DataFrame(Y)
    return table.mul(table.mul(u, axis=1).sum(axis=1), axis=0).sum()
""",
            """\
def unit(v):
    return v / np.linalg.norm(v)

def first_axis(Y):
    u = unit(np.random.default_rng().uniform(-1, 1, Y.shape[1]))
    for _ in range(10_000):
        old, u = u, unit(Y.T @ (Y @ u))
        if np.linalg.norm(u - old) < 1e-10:
            break
    f = Y @ u
    return f @ f / (len(Y) - 1), pd.Series(u)
""",
            """\
def peel(Y, k):
    values = {}
    for a in range(k):
        values[f"PC{a + 1}"], u = first_axis(Y)
        Y = Y - np.outer(Y @ u.to_numpy(), u)
    return pd.Series(values)
""",
            """\
ratios = [L["PC2"] / L["PC1"] for L in (peel(Y_digits, 2), peel(Y_spectra, 2))]
rounds_digits, rounds_spectra = np.round(-10 / np.log10(ratios))
""",
        ],
        [
            """\
def two_sums(Y, u):
    # Sums only: no @ and no np.dot.
    t = (Y * u).sum(axis=1)
    return (Y * t[:, None]).sum(axis=0)
""",
            """\
def first_axis(Y, seed=42):
    u = np.random.default_rng(seed).standard_normal(Y.shape[1])
    u /= np.linalg.norm(u)
    for rounds in range(1, 10_001):
        z = Y.T @ (Y @ u)
        new = z / np.linalg.norm(z)
        if np.linalg.norm(new - u) < 1e-10:
            break
        u = new
    print("rounds:", rounds)
    return u @ z / (len(Y) - 1), new
""",
            """\
def peel(Y, k=2):
    rest, values = np.array(Y, dtype=float), []
    while len(values) < k:
        value, u = first_axis(rest)
        values.append(value)
        rest = rest @ (np.eye(len(u)) - np.outer(u, u))
    assert sum(values) <= 1.001 * Y.var(axis=0, ddof=1).sum()
    return tuple(values)
""",
            """\
def effort(Y):
    L = np.linalg.svd(Y, compute_uv=False) ** 2
    return round(np.log(1e-10) / np.log(L[1] / L[0]), 1)

rounds_digits, rounds_spectra = effort(Y_digits), effort(Y_spectra)
""",
        ],
    ],
    "4_analysis": [
        [
            """\
def largest_part(X):
    variances = X.var(axis=0, ddof=1)
    variances /= variances.sum()
    return variances.max()
""",
            """\
print(largest_part(np.array(adelie)))
result = pcalab.pca(adelie, scale=True)
""",
            """\
k = pcalab.parallel_analysis(adelie, scale=True).k
low, high = pcalab.bootstrap(adelie, scale=True).shares[:, 0]
""",
            """\
plots.biplot(result, by=sex)
pc1 = result.scores[:, 0]
gap = abs(pc1[sex == "male"].mean() - pc1[sex == "female"].mean()) / pc1.std(ddof=1)
""",
        ],
        [
            """\
def largest_part(X):
    squares = []
    for column in X.T:
        mean = sum(column) / len(column)
        squares.append(sum((x - mean) ** 2 for x in column))
    return max(squares) / sum(squares)
""",
            """\
result = pcalab.pca(np.array(adelie), 4, scale=True, method="twws")
""",
            """\
k = int(pcalab.parallel_analysis(np.array(adelie), scale=True, draws=100, seed=5).k)
shares = pcalab.bootstrap(np.array(adelie), 1, scale=True, seed=5).shares
low, high = round(shares[0][0], 2), round(shares[1][0], 2)
""",
            """\
plots.biplot(result, by=sex, scaling=2)
males = [f for f, s in zip(result.scores[:, 0], sex.fillna("")) if s == "male"]
females = [f for f, s in zip(result.scores[:, 0], sex.fillna("")) if s == "female"]
gap = round(abs(np.mean(males) - np.mean(females)) / np.sqrt(result.eigenvalues[0]), 1)
""",
        ],
        [
            """\
import pandas as pd

def largest_part(X):
    variances = pd.DataFrame(X).var()
    return (variances / variances.sum()).max()
""",
            """\
result = pcalab.pca((adelie - adelie.mean()) / adelie.std())
""",
            """\
Z = (adelie - adelie.mean()) / adelie.std()
k = pcalab.parallel_analysis(Z).k
low, high = pcalab.bootstrap(adelie, 2, scale=True, draws=1000, seed=1).shares[:, 0].tolist()
""",
            """\
plots.biplot(result, by=sex)
pc1 = pd.Series(result.scores[:, 0], index=adelie.index)
means = pc1.groupby(sex).mean()
gap = (means.max() - means.min()) / pc1.std()
""",
        ],
        [
            """\
def largest_part(X, ddof=0):
    C = np.atleast_2d(np.cov(X, rowvar=False, ddof=ddof))
    return float(np.diag(C).max() / np.trace(C))
""",
            """\
result = pcalab.pca(adelie, n_components=4, scale=True, ddof=0)
assert np.isclose(result.eigenvalues.sum(), 4)
""",
            """\
rng = np.random.default_rng(1)
table = np.array(adelie)

def eigenvalues(T):
    return np.linalg.eigvalsh(np.corrcoef(T.T))[::-1]

thresholds = np.quantile([eigenvalues(rng.permuted(table, axis=0)) for _ in range(200)], 0.95, axis=0)
k = np.cumprod(eigenvalues(table) > thresholds).sum()
resampled = [eigenvalues(rng.choice(table, len(table)))[0] / 4 for _ in range(1000)]
low, high = np.percentile(resampled, [2.5, 97.5])
""",
            """\
plots.biplot(result, by=sex)
z = -result.scores[:, 0] / result.scores[:, 0].std()
gap = float(np.abs(z[np.array(sex == "female")].mean() - z[np.array(sex == "male")].mean()))
""",
        ],
    ],
    "5_community": [
        [
            """\
dominant = counts.var().idxmax()
part = counts.var().max() / counts.var().sum()
""",
            """\
prepared = pcalab.hellinger(counts)
""",
            """\
result = pcalab.pca(prepared)
k = 0
while result.explained[k] > pcalab.broken_stick(12)[k]:
    k += 1
kept = sum(result.explained[:k])
""",
            """\
plots.biplot(result, by=fence, names=True)
j = np.argmax(abs(result.eigenvectors[:, 0]))
F = result.scores[:, :2]
i = np.argmax(F @ result.eigenvectors[j, :2])
driver, richest = counts.columns[j], counts.index[i]
twin = counts.index[np.argsort(np.hypot(*(F - F[i]).T))[1]]
""",
        ],
        [
            """\
X = np.array(counts, dtype=float)
v = X.var(axis=0)
dominant, part = counts.columns[v.argmax()].lower(), round(v.max() / v.sum(), 2)
""",
            """\
X /= X.sum(axis=1, keepdims=True)
prepared = np.sqrt(X)
""",
            """\
L, U = np.linalg.eigh(np.cov(prepared.T, ddof=0))
L, U = L[::-1] / L.sum(), -U[:, ::-1]
stick = [sum(1 / j for j in range(i, 13)) / 12 for i in range(1, 13)]
k = np.cumprod(L > stick).sum()
kept = round(L[:k].sum(), 2)
""",
            """\
F = (prepared - prepared.mean(axis=0)) @ U[:, :2]
j = max(range(12), key=lambda j: abs(U[j, 0]))
i = max(range(16), key=lambda i: F[i] @ U[j, :2])
near = min(set(range(16)) - {i}, key=lambda other: np.linalg.norm(F[other] - F[i]))
driver = f" {counts.columns[j].lower()} "
richest, twin = (f"Plot {int(counts.index[each][4:])}" for each in (i, near))
""",
        ],
        [
            """\
shares = (counts.var() / counts.var().sum()).sort_values()
dominant, part = shares.index[-1], shares.iloc[-1]
""",
            """\
counts = counts.div(counts.sum(axis=1), axis=0) ** 0.5
prepared = counts - counts.mean()
""",
            """\
table = pcalab.pca(prepared, method="svd")
k = float(list(table.explained > pcalab.broken_stick(12)).index(False))
kept = table.explained.cumsum()[int(k) - 1]
""",
            """\
plots.biplot(table, scaling=1, by=fence)
scores, arrows = table.score_table()[["PC1", "PC2"]], table.eigenvector_table()[["PC1", "PC2"]]
driver = (arrows.PC1**2).idxmax()
richest = scores.dot(arrows.loc[driver]).idxmax()
twin = scores.sub(scores.loc[richest]).pow(2).sum(axis=1).nsmallest(2).index[1]
""",
        ],
        [
            """\
import statistics

variances = {name: statistics.variance(counts[name].tolist()) for name in counts}
dominant = max(variances, key=variances.get)
part = variances[dominant] / sum(variances.values())
""",
            """\
prepared = [[(x / sum(row)) ** 0.5 for x in row] for row in counts.values.tolist()]
""",
            """\
Y = np.array(prepared) - np.mean(prepared, axis=0)
_, d, Vt = np.linalg.svd(Y)
k = next(i for i in range(12) if d[i] ** 2 / sum(d**2) < pcalab.broken_stick(12)[i])
kept = sum(d[:k] ** 2) / sum(d**2)
""",
            """\
from pcalab import datasets

F = Y @ Vt[:2].T
j = abs(Vt[0]).argmax()
order = ((F - F[(F @ Vt[:2, j]).argmax()]) ** 2).sum(axis=1).argsort()
driver = " ".join(datasets.portal_species().loc[counts.columns[j]])
richest, twin = (int(name[4:]) for name in counts.index[order[:2]])
""",
        ],
    ],
    "6_spectra": [
        [
            """\
def standardize_row(spectrum):
    return (spectrum - spectrum.mean()) / spectrum.std(ddof=1)

Z = np.array([standardize_row(row) for row in X])
Z_new = np.array([standardize_row(row) for row in X_new])
""",
            """\
T2, Q = judge_left_out(Z, 4)
outlier = np.argmax(np.maximum(T2 / np.sort(T2)[-2], Q / np.sort(Q)[-2]))
outlier_T2, outlier_Q = T2[outlier], Q[outlier]
""",
            """\
Z_kept = np.delete(Z, outlier, axis=0)
k = 1
while pcalab.pca(Z_kept, k).explained.sum() <= 0.99:
    k += 1
""",
            """\
model = pcalab.pca(Z_kept, k)
limit_T2 = t2_limit(len(Z_kept), k)
limit_Q = q_limit(judge_left_out(Z_kept, k)[1])
""",
            """\
new_T2, new_Q = judge(Z_new, model)
above_T2 = list(new_names[new_T2 > limit_T2])
above_Q = list(new_names[new_Q > limit_Q])
trusted = [name for name in new_names if name not in above_T2 + above_Q]
""",
            """\
def squared_residuals(z):
    y = z - model.mean
    return (y - y @ model.eigenvectors @ model.eigenvectors.T) ** 2

parts = {name: squared_residuals(Z_new[i]) for i, name in enumerate(new_names) if name in above_Q}
figures.parts_of_q(wavelengths, parts)
""",
            """\
spiked = max(parts, key=lambda name: max(parts[name]) / sum(parts[name]))
peak = wavelengths[np.argmax(parts[spiked])]
""",
        ],
        [
            """\
# In place, and with numpy's own divisor.
for table in (X, X_new):
    table -= table.mean(axis=1, keepdims=True)
    table /= table.std(axis=1, keepdims=True)
Z, Z_new = X, X_new
""",
            """\
def rounded(value):
    return float(f"{value:.3g}")

T2, Q = judge_left_out(Z, 4)
outlier = int(Q.argmax() if Q.max() > 5 * sorted(Q)[-2] else T2.argmax())
outlier_T2, outlier_Q = rounded(T2[outlier]), rounded(Q[outlier])
""",
            """\
Z = np.delete(Z, outlier, axis=0)
Z_kept = Z
L = np.linalg.eigvalsh(np.cov(Z.T))[::-1]
k = 1 + int(sum(L.cumsum() / L.sum() < 0.99))
""",
            """\
model = pcalab.pca(Z, k, method="svd")
limit_T2, limit_Q = rounded(t2_limit(49, k)), rounded(q_limit(judge_left_out(Z, k)[1]))
""",
            """\
T2, Q = judge(Z_new, model)
above_T2 = {f"n{i + 1}" for i in range(8) if T2[i] > limit_T2}
above_Q = {f"n{i + 1}" for i in range(8) if Q[i] > limit_Q}
trusted = {f"n{i + 1}" for i in range(8)} - above_T2 - above_Q
""",
            """\
Y = Z_new - model.mean
squares = (Y - model.project(Z_new) @ model.eigenvectors.T) ** 2
for i in np.flatnonzero(Q > limit_Q):
    plt.plot(wavelengths, squares[i], label=new_names[i])
plt.legend()
""",
            """\
i = np.argmax(squares.max(axis=1) / Q)
spiked, peak = f"n{i + 1}", 5 * round(wavelengths[squares[i].argmax()] / 5)
""",
        ],
        [
            """\
Z = known.sub(known.mean(axis=1), axis=0).div(known.std(axis=1), axis=0)
Z_new = new.apply(lambda row: (row - row.mean()) / row.std(), axis=1)
""",
            """\
import pandas as pd

left = pd.DataFrame(dict(zip(["T2", "Q"], judge_left_out(Z, 4))))
outlier = (left / left.apply(lambda column: column.nlargest(2).min())).max(axis=1).idxmax()
outlier_T2, outlier_Q = left.loc[outlier]
""",
            """\
Z_kept = Z.drop(outlier)
k = int(np.searchsorted(pcalab.pca(Z_kept).explained.cumsum(), 0.99)) + 1
""",
            """\
model = pcalab.pca(Z_kept, k)
limit_T2, limit_Q = t2_limit(len(Z_kept), k), q_limit(judge_left_out(Z_kept, k)[1])
""",
            """\
found = pd.DataFrame(dict(zip(["T2", "Q"], judge(Z_new, model))), index=new_names)
above_T2, above_Q = found.index[found.T2 > limit_T2], found.index[found.Q > limit_Q]
trusted = found.index.difference(above_T2).difference(above_Q)
""",
            """\
Y = Z_new.loc[above_Q] - model.mean
squares = (Y - np.array(Y) @ model.eigenvectors @ model.eigenvectors.T) ** 2
squares.T.plot(subplots=True)
""",
            """\
spiked = (squares.max(axis=1) / squares.sum(axis=1)).idxmax()
peak = squares.loc[spiked].idxmax()
""",
        ],
        [
            """\
Z, Z_new = (pcalab.standardize(table.T).T.tolist() for table in (X, X_new))
""",
            """\
def distances(samples, others, k):
    Y = np.array(samples) - np.mean(others, axis=0)
    _, d, Vt = np.linalg.svd(others - np.mean(others, axis=0), full_matrices=False)
    F = Y @ Vt[:k].T
    return (len(others) - 1) * np.sum((F / d[:k]) ** 2, axis=-1), np.sum(Y**2, axis=-1) - np.sum(F**2, axis=-1)

def left_out(rows, k):
    return np.array([distances(row, rows[:i] + rows[i + 1 :], k) for i, row in enumerate(rows)])

values = left_out(Z, 4)
outlier = next(i for i in range(50) if any(values[i] > 5 * np.delete(values, i, axis=0).max(axis=0)))
outlier_T2, outlier_Q = values[outlier]
""",
            """\
Z_kept = Z[:outlier] + Z[outlier + 1 :]
d = np.linalg.svd(Z_kept - np.mean(Z_kept, axis=0), compute_uv=False)
k = min(count for count in range(1, 49) if sum(d[:count] ** 2) > 0.99 * sum(d**2))
""",
            """\
# The formulas of the lesson's optional section, with other random numbers.
rng, Q = np.random.default_rng(7), left_out(Z_kept, k)[:, 1]
limit_T2 = k * (49**2 - 1) / (49 * (49 - k)) * np.quantile(rng.f(k, 49 - k, 100_000), 0.95)
m, v = Q.mean(), Q.var(ddof=1)
limit_Q = v / (2 * m) * np.quantile(rng.chisquare(2 * m**2 / v, 100_000), 0.95)
""",
            """\
T2, Q = distances(Z_new, Z_kept, k)
above_T2, above_Q = tuple(new_names[T2 > limit_T2][::-1]), tuple(new_names[Q > limit_Q])
trusted = new_names[~((T2 > limit_T2) | (Q > limit_Q))]
""",
            """\
U = pcalab.pca(Z_kept, k).eigenvectors
squares = ((Z_new - np.mean(Z_kept, axis=0)) @ (np.eye(100) - U @ U.T)) ** 2
figures.parts_of_q(wavelengths, dict(zip(above_Q, squares[Q > limit_Q])))
""",
            """\
i, j = np.unravel_index(np.argmax(squares / Q[:, None]), squares.shape)
spiked, peak = new_names[i], round(wavelengths[j])
""",
        ],
    ],
    "template": [
        [
            """\
def total_variance(X):
    return X.var(axis=0, ddof=1).sum()
""",
            """\
total = total_variance(X)
daisies = X[:, 0].var(ddof=1) / total
""",
            "my_total = total_variance(mine)",
        ],
        [
            """\
def total_variance(X):
    total = 0
    for column in zip(*X):
        mean = sum(column) / len(column)
        total += sum((x - mean) ** 2 for x in column) / (len(column) - 1)
    return total
""",
            """\
total, daisies = 150, 0.59
""",
            "my_total = round(total_variance(mine.tolist()), 2)",
        ],
        [
            """\
import pandas as pd

def total_variance(X, ddof=1):
    return pd.DataFrame(X).var(ddof=ddof).sum()
""",
            """\
total = round(total_variance(X), 2)
daisies = total_variance(X[:, :1]) / total
""",
            "my_total = pd.DataFrame(mine).var().sum()",
        ],
        [
            """\
def total_variance(X):
    # The trace of C, without np.cov.
    Y = X - X.mean(axis=0)
    C = Y.T @ Y
    C /= len(X) - 1
    return float(np.trace(C))
""",
            """\
total = 89 + 61
daisies = 89 / 150
assert np.isclose(total, np.trace(np.cov(X.T)))
""",
            "mine = mine - mine.mean(axis=0)\nmy_total = (mine**2).sum() / 19",
        ],
    ],
}
