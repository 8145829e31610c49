"""Drive a private JupyterLab on loopback with headless Chromium, for the browser tests and benchmarks."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# Without this, JupyterLab keeps only the visible cells in the page.
ALL_CELLS = '{"windowingMode": "none"}'
KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
KERNEL_IDLE = f"{KERNEL}?.status === 'idle'"
SWITCH_LESSON = """async path => {
    const app = window.jupyterapp;
    await app.serviceManager.sessions.shutdownAll();
    for (const widget of [...app.shell.widgets("main")]) widget.dispose();
    await app.commands.execute("docmanager:open", {path});
}"""


def find_chromium() -> str | None:
    names = (os.environ.get("PCALAB_BROWSER", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@dataclass
class Lab:
    browser: Browser
    url: str
    token: str
    folder: Path  # Holds a copy of the lessons, so that the originals are never touched.
    page: Page | None = None

    def open(self, lesson: str, height: int = 900) -> Page:
        """Open a lesson alone in a 1280-pixel window. The last window is used again, as JupyterLab is slow to load."""
        if self.page and not self.page.is_closed() and self.page.get_by_role("dialog").count():
            self.page.close()  # A dialog that is left open would keep the focus.
        if self.page is None or self.page.is_closed():
            self.page = self.browser.new_page(viewport={"width": 1280, "height": height})
            self.page.set_default_timeout(60_000)
            self.page.goto(f"{self.url}/lab/tree/{lesson}?reset&token={self.token}")
        else:
            self.page.set_viewport_size({"width": 1280, "height": height})
            self.page.evaluate(SWITCH_LESSON, lesson)
        self.page.wait_for_function(KERNEL_IDLE)
        return self.page

    def run(self, lesson: str, height: int = 900) -> Page:
        page = self.open(lesson, height)
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
        page.wait_for_function(KERNEL_IDLE)
        return page


def wait_for_port(port: int, server: subprocess.Popen[bytes], log: Path) -> None:
    deadline = time.monotonic() + 60
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")


@contextmanager
def jupyterlab(course: Path | None = None) -> Iterator[Lab]:
    """course is another checkout to run in place of this one."""
    with tempfile.TemporaryDirectory() as scratch, socket.socket() as spare:
        home, token = Path(scratch), secrets.token_hex(16)
        settings = home / ".settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
        settings.parent.mkdir(parents=True)
        settings.write_text(ALL_CELLS)
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
        spare.close()
        options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--expose-app-in-browser"]
        options += ["--LabApp.extension_manager=readonly"]
        private = {
            "JUPYTER_TOKEN": token,
            "JUPYTERLAB_SETTINGS_DIR": str(home / ".settings"),
            "JUPYTERLAB_WORKSPACES_DIR": str(home / ".workspaces"),
            "JUPYTER_RUNTIME_DIR": str(home / ".runtime"),
        }
        if course:
            private["PYTHONPATH"] = str(course)
        with (home / ".log").open("w") as log:
            command = [sys.executable, "-m", "pcalab", "start", "notebooks", *options]
            server = subprocess.Popen(command, cwd=home, env=os.environ | private, stdout=log, stderr=log)
        try:
            wait_for_port(port, server, home / ".log")
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
                yield Lab(browser, f"http://127.0.0.1:{port}", token, home / "notebooks")
        finally:
            server.terminate()
            server.wait(30)
