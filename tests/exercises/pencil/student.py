"""A student who works in plain numpy, and can be told to slip at any table."""

import numpy as np

GIVEN_BY_STEP = {
    "centering": ["mean", "Y"],
    "covariance": ["sums", "C"],
    "eigenvalues": ["L"],
    "eigenvector": ["axis"],
    "scores": ["F"],
    "twws": ["u", "z", "s", "new"],
    "chain": ["mean", "Y", "sums", "C", "L", "axis", "f"],
}


def axes_of(C):
    U = np.linalg.eigh(C)[1][:, ::-1]
    return U * np.sign(U[abs(U).argmax(axis=0), [0, 1]])


def work(X, t=None, ddof=1, **slips):
    """Return every table. A slip is a function of the right table and of those before it."""
    w = {"X": X}

    def put(key, value):
        w[key] = np.atleast_2d(slips[key](np.atleast_2d(value), w) if key in slips else value)

    put("mean", X.sum(axis=0) / 5)
    put("Y", X - w["mean"])
    put("sums", sum(np.outer(row, row) for row in w["Y"]))
    put("C", w["sums"] / (5 - ddof))
    put("L", np.sort(np.linalg.eigvals(w["C"]).real)[::-1])
    direction = np.array([[w["C"][0, 1]], [w["L"][0, 0] - w["C"][0, 0]]])
    put("axis", direction / (np.linalg.norm(direction) or 1))
    put("f", w["Y"] @ w["axis"])
    w["U"] = axes_of(np.cov(X.T))
    put("F", w["Y"] @ w["U"])
    if t is not None:
        put("u", t.ravel() @ w["Y"])
        put("z", w["Y"] @ w["u"].T)
        put("s", np.linalg.norm(w["z"]).round(2))
        put("new", w["z"] / (w["s"].item() or 1))
    return w


def as_typed(tables, keys):
    return {f"{key}.{i}.{j}": f"{value:.2f}" for key in keys for (i, j), value in np.ndenumerate(tables[key])}
