import pytest
from common import unavailable
from threadpoolctl import threadpool_limits


@pytest.fixture(scope="module", autouse=True)
def two_threads():
    """The strips are shared among as many threads as BLAS has."""
    with threadpool_limits(2, user_api="blas"):
        yield


@pytest.fixture(scope="module")
def cluster():
    try:
        from dask.distributed import Client
    except ImportError:
        unavailable("dask")
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with Client(n_workers=2, threads_per_worker=1, **options) as client:
        yield client
