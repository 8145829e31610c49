"""Drive the system's Firefox through WebDriver BiDi. Playwright needs a build of its own."""

import base64
import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import websocket

# Otherwise Firefox looks for its makers' hosts at every start.
OFFLINE = 'user_pref("network.dns.disabled", true);\nuser_pref("network.captive-portal-service.enabled", false);\n'


def find_firefox() -> str | None:
    return shutil.which("firefox-esr") or shutil.which("firefox")


class Tab:
    """Has the names of Playwright's Page, for the little that the tests ask of both."""

    def __init__(self, socket: websocket.WebSocket) -> None:
        self.socket = socket
        self.call("session.new", capabilities={})
        self.context = self.call("browsingContext.create", type="tab")["context"]

    def call(self, method: str, **params: Any) -> Any:
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        reply = json.loads(self.socket.recv())
        if "result" not in reply or "exceptionDetails" in reply["result"]:
            raise RuntimeError(reply)
        return reply["result"]

    def goto(self, url: str) -> None:
        self.call("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def set_viewport_size(self, size: dict[str, int]) -> None:
        self.call("browsingContext.setViewport", context=self.context, viewport=size)

    def evaluate(self, function: str) -> Any:
        code = f"Promise.resolve(({function})()).then(value => JSON.stringify(value ?? null))"
        reply = self.call("script.evaluate", expression=code, target={"context": self.context}, awaitPromise=True)
        return json.loads(reply["result"]["value"])

    def screenshot(self, path: str) -> None:
        picture = self.call("browsingContext.captureScreenshot", context=self.context)["data"]
        Path(path).write_bytes(base64.b64decode(picture))


@contextmanager
def firefox() -> Iterator[Tab]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        Path(profile, "user.js").write_text(OFFLINE)
        command = [str(find_firefox()), "--headless", "--profile", profile, "--remote-debugging-port", "0"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            try:
                address = next(found[0] for line in process.stderr or [] if (found := re.search(r"ws://\S+", line)))
                with closing(websocket.create_connection(f"{address}/session", 120, suppress_origin=True)) as socket:
                    yield Tab(socket)
            finally:
                process.terminate()
