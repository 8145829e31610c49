"""BLAS is held to one thread inside the pool, and left as it was found."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

from pcalab import pca
from pcalab.large import threads


def limits():
    return {library["filepath"]: library["num_threads"] for library in threadpool_info()}


def test_overlapping_calls_leave_blas_as_it_was():
    X = np.random.default_rng(0).normal(size=(12_000, 50))
    with threadpool_limits(2):
        before, alone = limits(), pca(X, 2).eigenvalues
        with ThreadPoolExecutor(4) as callers:
            results = list(callers.map(lambda rows: pca(X[:rows], 2), [12_000, 10_100] * 10))
        assert limits() == before
    assert all(np.array_equal(result.eigenvalues, alone) for result in results[::2])


def test_a_limit_that_is_local_to_a_thread_reaches_the_pools_threads(monkeypatch):
    local = threading.local()
    library = SimpleNamespace(set_num_threads=lambda count: setattr(local, "limit", count))
    like_mkl = SimpleNamespace(lib_controllers=[library], limit=lambda limits: nullcontext())
    monkeypatch.setattr(threads, "blas", lambda: like_mkl)
    with threads.strip_threads(3) as pool:
        assert set(pool.map(lambda _: getattr(local, "limit", None), range(30))) == {1}


def test_a_user_who_allows_one_thread_gets_one():
    with threadpool_limits(1):
        assert threads.thread_count() == 1
