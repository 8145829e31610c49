import gc

import matplotlib
import pytest
from common import METHODS
from hypothesis import settings

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="module", autouse=True)
def small_heap():
    """Each new widget collects garbage, which is slow if it must search all that earlier tests left."""
    gc.collect()
    gc.freeze()


@pytest.fixture(params=METHODS)
def method(request):
    return request.param
