"""One JupyterLab for each file of browser tests."""

from unittest.mock import patch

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


@pytest.fixture(scope="module")
def working_tree():
    """Export the files as they are now, committed or not."""
    with patch("pcalab.course.clone.exists", return_value=False):
        yield
