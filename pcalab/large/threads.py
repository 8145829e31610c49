"""A strip is too small for BLAS to share among threads well, so each thread gets strips of its own."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any

from pcalab.browser import IS_BROWSER

MOST_THREADS = 8
# BLAS has one limit for the whole process. An overlapping call would take ours for the user's, and restore that.
TURN = threading.RLock()


@cache
def blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def thread_count() -> int:
    """As many threads as numpy's own arithmetic is allowed."""
    if IS_BROWSER:
        return 1
    with TURN:
        allowed = max((library["num_threads"] for library in blas().info()), default=1)
    return min(allowed, MOST_THREADS)


def limit_this_thread() -> None:
    """MKL and OpenMP builds keep a limit for each thread, which a new thread does not inherit."""
    for library in blas().lib_controllers:
        library.set_num_threads(1)


@contextmanager
def strip_threads(count: int) -> Iterator[ThreadPoolExecutor]:
    """Yield a pool of threads, and hold BLAS to one thread in each until the pool has finished."""
    with TURN, blas().limit(limits=1):
        pool = ThreadPoolExecutor(count, initializer=limit_this_thread)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
