"""Visit a table in strips across its long side: in memory or on disk with threads, or on a Dask cluster."""

import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np

from pcalab import validation
from pcalab.validation import Matrix, Names

Work = Callable[[Any, slice], Matrix]  # Takes a strip's cells, and its place on the long side.
STRIP_CELLS = 2**19  # 4 MB of floats, which stays in the processor's cache between the two sums.
MOST_THREADS = 8
QUIET_SECONDS = 2.0


def is_dask(X: Any) -> bool:
    return hasattr(X, "to_delayed") and hasattr(X, "rechunk")


def as_table(X: Any) -> Any:
    """Return X as an array of numbers, left where it is and in its own number type."""
    if not is_dask(X):
        cells = validation.as_cells(X)
        return validation.as_matrix(X) if cells.dtype == object else cells
    if X.ndim != 2 or X.dtype.kind not in "biuf" or not X.size > 0:
        raise ValueError(
            f"Expected a Dask table of real numbers with a known shape, but got {X.dtype} of shape {X.shape}. "
            "If the shape is unknown, call X.compute_chunk_sizes() first."
        )
    return X


def in_memory(cells: Any, names: tuple[Names, Names]) -> Matrix:
    if is_dask(cells):
        raise ValueError("method='svd' would gather the whole Dask array. Use method='auto', or pass X.compute().")
    validation.check_cells(cells, *names)
    return np.asarray(cells, dtype=float)


@cache
def blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def thread_count() -> int:
    """As many threads as numpy's own arithmetic is allowed."""
    return min([MOST_THREADS, max((library["num_threads"] for library in blas().info()), default=1)])


def in_order(pool: ThreadPoolExecutor, task: Callable[[int], Matrix], items: range, ahead: int) -> Iterator[Matrix]:
    """Like pool.map, but never far ahead, so that results cannot pile up and an interrupt takes effect at once."""
    waiting: deque[Future[Matrix]] = deque()
    for item in items:
        waiting.append(pool.submit(task, item))
        if len(waiting) > ahead:
            yield waiting.popleft().result()
    while waiting:
        yield waiting.popleft().result()


def sweep_array(
    cells: Any, work: Work, tall: bool, stack: bool, start: int = 0, threads: int = 1, tick: Any = None
) -> Matrix:
    """Apply work to every strip, and add up or stack the results in order."""
    long, short = cells.shape if tall else cells.shape[::-1]
    height = max(16, min(STRIP_CELLS, max(2**15, cells.nbytes // (256 * threads))) // short)

    def visit(i: int) -> Matrix:
        end = min(i + height, long)
        with np.errstate(all="ignore"):  # A bad cell shows in the results, and is then found and named.
            return work(cells[i:end] if tall else cells[:, i:end], slice(start + i, start + end))

    starts = range(0, long, height)
    with ThreadPoolExecutor(threads) as pool, np.errstate(all="ignore"):
        for i, result in zip(starts, in_order(pool, visit, starts, threads + 1), strict=True):
            if i == 0:
                total = np.zeros((long, *result.shape[1:]) if stack else result.shape)
            if stack:
                total[i : i + height] = result
            else:
                total += result
            if tick:
                tick(i / long)
    return total


def sweep_dask(cells: Any, work: Work, tall: bool, stack: bool) -> Matrix:
    """Sweep each chunk where it lives. Only the small results travel."""
    from dask import delayed

    sizes = cells.chunks[0 if tall else 1]
    chunks = zip(cells.to_delayed().ravel(), np.cumsum([0, *sizes]).tolist(), sizes, strict=False)
    parts = [delayed(sweep_array)(chunk, work, tall, stack, start) for chunk, start, size in chunks if size]
    while not stack and len(parts) > 8:
        parts = [delayed(sum)(parts[i : i + 8]) for i in range(0, len(parts), 8)]
    return delayed(np.concatenate if stack else sum)(parts).compute()


class Sweeper:
    """Makes the passes over one table, and shows how far it has got once they take a while."""

    def __init__(self, cells: Any, progress: bool) -> None:
        self.tall = cells.shape[0] >= cells.shape[1]
        if is_dask(cells) and cells.numblocks[self.tall] > 1:
            cells = cells.rechunk(("auto", -1) if self.tall else (-1, "auto"))
        self.cells, self.threads, self.passes = cells, thread_count(), 0
        self.next_report, self.reported = time.monotonic() + (QUIET_SECONDS if progress else np.inf), False

    def __call__(self, work: Work, *, stack: bool = False) -> Matrix:
        self.passes += 1
        if is_dask(self.cells):
            self.tick(0)
            return sweep_dask(self.cells, work, self.tall, stack)
        return sweep_array(self.cells, work, self.tall, stack, 0, self.threads, self.tick)

    def tick(self, fraction: float) -> None:
        if time.monotonic() >= self.next_report:
            print(f"\rPass {self.passes} through the table: {fraction:4.0%}", end="", file=sys.stderr, flush=True)
            self.next_report, self.reported = time.monotonic() + 0.5, True


@contextmanager
def sweeping(cells: Any, progress: bool) -> Iterator[Sweeper]:
    sweep = Sweeper(cells, progress)
    try:
        # A strip is too small for numpy to share among threads well, so each thread gets strips of its own.
        with blas().limit(limits=1):
            yield sweep
    finally:
        if sweep.reported:
            print(f"\rPasses through the table: {sweep.passes:<10}", file=sys.stderr, flush=True)
