"""One JupyterLab for each file of browser tests."""

import pytest
from common import unavailable


@pytest.fixture(scope="module")
def lab():
    from lab import find_chromium, jupyterlab
    from playwright.sync_api import expect

    if not find_chromium():
        unavailable("chromium")
    expect.set_options(timeout=30_000)
    with jupyterlab() as running:
        yield running
