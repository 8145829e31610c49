import gc
import shutil
from importlib.util import find_spec
from unittest.mock import patch

import matplotlib
import pytest
from common import METHODS, unavailable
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


@pytest.fixture(scope="session", autouse=True)
def grading_without_bubblewrap():
    """Where there is none, the tests' own submissions run as with --no-isolation."""
    with pytest.MonkeyPatch.context() as patch:
        if not shutil.which("bwrap") and find_spec("nbgrader"):
            patch.setattr("pcalab_instructor.grading.grade.sandbox_for_submissions", lambda *_: None)
        yield


@pytest.fixture(scope="module")
def browser():
    from lab import QUIET, find_chromium
    from playwright.sync_api import sync_playwright

    if not find_chromium():
        unavailable("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)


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
def lessons_are_not_run():
    """Export without running the lessons, for tests of what is published."""

    with patch("pcalab_instructor.export.record_all", lambda books, *_: books):
        yield


@pytest.fixture(scope="module")
def working_tree():
    """Export the files as they are now, committed or not."""
    with patch("pcalab.course.lessons.are_installed", return_value=True):
        yield
