"""Visit a table in strips across its long side: in memory or on disk with threads, or on a Dask cluster."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np

from pcalab.browser import IS_BROWSER
from pcalab.large.threads import strip_threads, thread_count
from pcalab.safeguards.validation import Matrix, is_dask

STRIP_CELLS = 2**19  # 4 MB of floats, which stays in the processor's cache between the two sums.
FEWEST_STRIP_CELLS = 2**15
NARROW = 256  # With a short side up to this, a thread's results take next to no room.
QUIET_SECONDS = 2.0


@dataclass(frozen=True, eq=False)
class Sums:
    """What a pass gathers from a strip, or from all of them."""

    pooled: Matrix | None = None  # merged with that of every other strip
    listed: Matrix | None = None  # a row for each place along the long side


Work = Callable[[Any, slice], Sums]  # Takes a strip's cells, and its place on the long side.
Merge = Callable[[Matrix, Matrix], Matrix]  # May overwrite its first argument.


def add(total: Matrix, more: Matrix) -> Matrix:
    return np.add(total, more, out=total)


def gather(pieces: Iterable[Sums], merge: Merge, long: int) -> Sums:
    """Put the strips' results together in their order, so that every run rounds alike."""
    pooled, listed, filled = None, None, 0
    with np.errstate(all="ignore"):
        for piece in pieces:
            if piece.pooled is not None:
                pooled = piece.pooled.copy() if pooled is None else merge(pooled, piece.pooled)
            if piece.listed is not None:
                if listed is None:
                    listed = np.empty((long, piece.listed.shape[1]))
                listed[filled : filled + len(piece.listed)] = piece.listed
                filled += len(piece.listed)
    return Sums(pooled, listed)


def strips_of(cells: Any, tall: bool, threads: int) -> list[slice]:
    long, short = cells.shape if tall else cells.shape[::-1]
    room = cells.nbytes // (16 if short <= NARROW else 32)  # for all the threads' strips, as floats
    affordable = room // (8 * threads)
    height = max(16, int(np.clip(affordable, FEWEST_STRIP_CELLS, STRIP_CELLS)) // short)
    return [slice(top, min(top + height, long)) for top in range(0, long, height)]


def visit(cells: Any, work: Work, tall: bool, part: slice, offset: int = 0) -> Sums:
    strip = cells[part] if tall else cells[:, part]
    with np.errstate(all="ignore"):  # A bad cell shows in the results, and is then found and named.
        return work(strip, slice(offset + part.start, offset + part.stop))


def sweep_chunk(cells: Any, work: Work, merge: Merge, tall: bool, offset: int) -> Sums:
    pieces = (visit(cells, work, tall, part, offset) for part in strips_of(cells, tall, 1))
    return gather(pieces, merge, cells.shape[0 if tall else 1])


def join_chunks(pieces: list[Sums], merge: Merge) -> Sums:
    return gather(pieces, merge, sum(len(piece.listed) for piece in pieces if piece.listed is not None))


def sweep_dask(cells: Any, work: Work, merge: Merge, tall: bool) -> Sums:
    """Sweep each chunk where it lives. Only the small results travel."""
    from dask import delayed

    pieces, offset = [], 0
    for chunk, size in zip(cells.to_delayed().ravel(), cells.chunks[0 if tall else 1], strict=True):
        if size:
            pieces.append(delayed(sweep_chunk)(chunk, work, merge, tall, offset))
        offset += size
    while len(pieces) > 1:
        pieces = [delayed(join_chunks)(pieces[i : i + 8], merge) for i in range(0, len(pieces), 8)]
    return pieces[0].compute()


class Sweeper:
    """Makes the passes over one table, and shows how far it has got once they take a while."""

    def __init__(self, cells: Any, pool: ThreadPoolExecutor | None, threads: int, bar: Any) -> None:
        n, p = cells.shape
        self.tall = n >= p
        if is_dask(cells) and cells.numblocks[1 if self.tall else 0] > 1:  # A strip must hold the whole short side.
            cells = cells.rechunk(("auto", -1) if self.tall else (-1, "auto"))
        self.cells, self.pool, self.threads, self.bar = cells, pool, threads, bar

    def __call__(self, work: Work, merge: Merge = add) -> Sums:
        if self.pool is None:
            self.bar.update()
            if is_dask(self.cells):
                return sweep_dask(self.cells, work, merge, self.tall)
            return sweep_chunk(self.cells, work, merge, self.tall, 0)
        return gather(self.pieces(self.pool, work), merge, max(self.cells.shape))

    def pieces(self, pool: ThreadPoolExecutor, work: Work) -> Iterator[Sums]:
        """Like pool.map, but never far ahead, so that results cannot pile up."""
        parts = strips_of(self.cells, self.tall, self.threads)
        ahead = 8 * self.threads if min(self.cells.shape) <= NARROW else self.threads + 1
        waiting: deque[Future[Sums]] = deque()
        for part in parts:
            waiting.append(pool.submit(visit, self.cells, work, self.tall, part))
            self.bar.update(1 / len(parts))
            if len(waiting) > ahead:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


@contextmanager
def sweeping(cells: Any, progress: bool) -> Iterator[Sweeper]:
    from tqdm import tqdm  # Imported late, so that `import pcalab` needs only numpy.

    class Bar(tqdm):
        monitor_interval = 0  # No thread of its own, which a browser could not start.

    threads = thread_count()
    with (
        nullcontext() if is_dask(cells) or IS_BROWSER else strip_threads(threads) as pool,
        Bar(
            bar_format="Passes through the table: {n:.1f} [{elapsed}]", delay=QUIET_SECONDS, disable=not progress
        ) as bar,
    ):
        yield Sweeper(cells, pool, threads, bar)
