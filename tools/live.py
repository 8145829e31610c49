"""Serve an exported site under a sub-path on loopback, and drive it in Chromium with every other host blocked."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from lab import KERNEL, QUIET, find_chromium
from playwright.sync_api import Browser, BrowserContext, Page, sync_playwright

# This reaches workers and service workers too, which a page's routes do not.
ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
NOTEBOOK = "window.jupyterapp.shell.currentWidget"


class Files(SimpleHTTPRequestHandler):
    def end_headers(self) -> None:
        self.send_header("Cache-Control", "max-age=600")  # as GitHub Pages does
        super().end_headers()

    def log_message(self, *_: Any) -> None:
        pass


@dataclass
class Site:
    browser: Browser
    url: str  # of the folder that holds the site's folder

    def visitor(self, height: int = 900) -> BrowserContext:
        """A browser that has never been here."""
        context = self.browser.new_context(viewport={"width": 1280, "height": height})
        context.set_default_timeout(90_000)
        return context


def open_lesson(page: Page, live_url: str, lesson: str) -> None:
    page.goto(f"{live_url}/notebooks/index.html?path={lesson}")
    page.wait_for_function(f"{KERNEL} && {NOTEBOOK}.context.path === {lesson!r}")


def run_all(page: Page) -> None:
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")


def cells_of(page: Page) -> list[dict[str, Any]]:
    return page.evaluate(f"{NOTEBOOK}.context.model.toJSON().cells")


@contextmanager
def serving(folder: Path, is_online: bool = False) -> Iterator[Site]:
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            with sync_playwright() as playwright:
                options = QUIET if is_online else [*QUIET, ONLY_LOOPBACK]
                browser = playwright.chromium.launch(executable_path=find_chromium(), args=options)
                yield Site(browser, f"http://127.0.0.1:{server.server_port}")
        finally:
            server.shutdown()
