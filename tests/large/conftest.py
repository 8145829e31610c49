import pytest
from common import unavailable


@pytest.fixture(autouse=True)
def two_strip_threads(monkeypatch):
    """The test command allows BLAS one thread, which would leave the sharing of strips untested."""
    for module in ("sweeps", "choosing"):
        monkeypatch.setattr(f"pcalab.large.{module}.thread_count", lambda: 2)


@pytest.fixture(scope="module")
def cluster():
    try:
        from dask.distributed import Client
    except ImportError:
        unavailable("dask")
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with Client(n_workers=2, threads_per_worker=1, **options) as client:
        yield client
