"""Time, extra memory and error of five axes with scores, beside scikit-learn.

python tools/benchmark.py [--quick] [--pause | --repeated]
"""

import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from sklearn.decomposition import PCA
from threadpoolctl import threadpool_info

import pcalab
from pcalab import datasets
from pcalab.safeguards.request import Method

Solver = Callable[[np.ndarray], np.ndarray]  # returns the eigenvalues
SHAPES = [(100_000, 100), (10_000, 2_000), (500, 20_000)]
K, TURNS = 5, 9
SLOW = 1.5  # seconds; such a solver is timed only once
# BLAS threads keep spinning for a moment after a call, and take a core from the next solver.
PAUSE = 0.2 if "--pause" in sys.argv else 0
REPEATED = "--repeated" in sys.argv  # Each solver follows itself, as when a cell is run again.


def ours(method: Method, X: np.ndarray, scale: bool = False) -> np.ndarray:
    return pcalab.pca(X, K, method=method, scale=scale, progress=False).eigenvalues


def theirs(solver: str, X: np.ndarray) -> np.ndarray:
    model = PCA(K, svd_solver=solver, random_state=0)
    model.fit_transform(X)
    return model.explained_variance_


def seconds(solver: Solver, X: np.ndarray) -> float:
    time.sleep(PAUSE)
    start = time.perf_counter()
    solver(X)
    return time.perf_counter() - start


def in_turns(solvers: dict[str, Solver], X: np.ndarray) -> dict[str, float]:
    """Return median times. Taking turns shares any drift in the machine's speed."""
    first = {name: seconds(solver, X) for name, solver in solvers.items()}
    quick = [name for name in solvers if first[name] < SLOW]
    if REPEATED:
        return first | {name: statistics.median(seconds(solvers[name], X) for _ in range(TURNS)) for name in quick}
    turns = [{name: seconds(solvers[name], X) for name in quick} for _ in range(TURNS)]
    return first | {name: statistics.median(turn[name] for turn in turns) for name in quick}


def traced(solver: Solver, X: np.ndarray) -> tuple[np.ndarray, float]:
    """Return the eigenvalues, and the peak of numpy's allocations as a fraction of the table."""
    tracemalloc.start()
    L, peak = solver(X), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return L, peak / X.nbytes


def compare(X: np.ndarray, quick: bool) -> None:
    n, p = X.shape
    exact = np.linalg.svd(X - X.mean(axis=0), compute_uv=False)[:K] ** 2 / (n - 1)
    methods: list[Method] = ["auto"] if quick else ["auto", "eigen", "lanczos", "twws"]
    # With 20,000 columns scikit-learn's covariance matrix would take 3.2 GB.
    others = ["covariance_eigh", "arpack", "randomized"] if p <= 2_000 else ["arpack", "randomized"]
    if not quick:
        others.append("full")
    solvers: dict[str, Solver] = {f"pcalab {method}": partial(ours, method) for method in methods}
    solvers |= {f"scikit-learn {solver}": partial(theirs, solver) for solver in others}
    times = in_turns(solvers, X)
    best = min(times[f"scikit-learn {solver}"] for solver in others)
    for name, solver in solvers.items():
        L, memory = traced(solver, X)
        chosen = f" ({pcalab.pca(X, K).method})" if name == "pcalab auto" else ""
        figures = (
            f"{1000 * times[name]:,.0f} | {times[name] / best:.2f} | {memory:.0%} | {abs(L / exact - 1).max():.0e}"
        )
        print(f"| {n:,} × {p:,} | {name}{chosen} | {figures} |", flush=True)


def variations(X: np.ndarray) -> str:
    auto = partial(ours, "auto")
    runs = [(partial(auto, scale=True), X), (auto, X.astype(np.float32)), (auto, (100 * X).astype(np.int32))]
    memory = " | ".join(f"{traced(solver, table)[1]:.0%}" for solver, table in runs)
    far = X + 1e8
    exact = auto(far - 1e8)
    errors = " | ".join(f"{abs(solver(far) / exact - 1).max():.0e}" for solver in (auto, partial(theirs, "auto")))
    longer = np.tile(X, (10, 1))
    growth = statistics.median(seconds(auto, longer) / seconds(auto, X) for _ in range(3))
    return f"| {X.shape[0]:,} × {X.shape[1]:,} | {memory} | {errors} | {growth:.1f} |"


if __name__ == "__main__":
    quick = "--quick" in sys.argv
    library = next(entry for entry in threadpool_info() if entry["user_api"] == "blas")
    print(*(library.get(fact) for fact in ("internal_api", "version", "architecture", "num_threads")), "threads\n")
    print("| Table | Solver | ms | Against their fastest | Extra memory | Error |\n|---|---|--:|--:|--:|--:|")
    for shape in SHAPES:
        compare(datasets.falling_table(*shape), quick)
    if not quick:
        print("\n| Table | Memory, scaled | float32 | int32 | Error at offset 1e8 | scikit-learn's | Time, 10 × rows |")
        print("|---|--:|--:|--:|--:|--:|--:|")
        for shape in SHAPES:
            print(variations(datasets.falling_table(*shape)), flush=True)
