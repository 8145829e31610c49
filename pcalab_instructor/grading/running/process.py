"""Start a worker, watch what it uses, and end it with everything it has started."""

import contextlib
import os
import queue
import secrets
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import CancelledError
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import psutil
import zmq
from jupyter_client import BlockingKernelClient

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.outputs import picture_in, text_in
from pcalab_instructor.grading.running.isolation import Sandbox
from pcalab_instructor.grading.running.limits import MB, Limits
from pcalab_instructor.grading.running.messages import Order, Outcome, Stop
from pcalab_instructor.grading.running.scratch import bytes_in, clean_environment
from pcalab_instructor.kernel import socket_folder

WORKER = Path(__file__).with_name("worker.py")
START_SECONDS = 120
GRACE_SECONDS = 2  # For the cell to heed an interrupt, which keeps the student's variables.
WATCH_SECONDS = 0.1
KEPT_CHARACTERS = 5000
KEPT_PICTURES = 6
CUT = "\n[This cell showed more than is kept here. Open the notebook to see the rest.]"


class Screen:
    """What one cell has shown."""

    def __init__(self) -> None:
        self.text, self.characters = "", 0
        self.pictures: list[str] = []
        self.is_cut = False

    def take(self, kind: str, content: dict[str, Any]) -> None:
        data = content.get("data", {}) if kind in ("display_data", "update_display_data", "execute_result") else {}
        if picture := picture_in(data):
            self.is_cut |= len(self.pictures) == KEPT_PICTURES
            self.pictures = [*self.pictures, picture][:KEPT_PICTURES]
        elif kind == "stream" or data:
            text = str(content["text"]) if kind == "stream" else f"{text_in(data)}\n"
            self.text += text[: KEPT_CHARACTERS - len(self.text)]
            self.characters += len(text)
            self.is_cut |= self.characters > KEPT_CHARACTERS


class Stopped(Exception):
    """The worker is of no further use."""

    def __init__(self, limit: Stop) -> None:
        super().__init__(limit)
        self.limit = limit


class Process:
    def __init__(
        self, root: Path, limits: Limits, cancelled: threading.Event, sandbox: Sandbox | None, is_rehearsal: bool
    ) -> None:
        self.root, self.limits, self.cancelled = root, limits, cancelled
        self.room = bytes_in(root) + limits.files_mb * MB
        self.lent = 0  # bytes, at most, that are in the folder for the current cell
        self.log = root / "start.log"
        self.client = BlockingKernelClient(connection_file=str(root / "kernel.json"))
        self.sockets = socket_folder()
        if os.name == "posix":  # Files reach into the sandbox, which has no network.
            self.client.transport, self.client.ip = "ipc", os.path.join(self.sockets.name, "kernel")
        self.client.session.key = secrets.token_hex().encode()
        self.client.write_connection_file()
        command = [sys.executable, "-P", str(WORKER), self.client.connection_file, str(limits.files_mb * MB)]
        with self.log.open("wb") as log:
            self.child = subprocess.Popen(
                sandbox.around(command, root, Path(self.sockets.name)) if sandbox else command,
                cwd=root / "work",
                env=clean_environment(root) | ({"PCALAB_REHEARSAL": "1"} if is_rehearsal else {}),
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                # Ctrl-C must reach only the grader, or it would count against whichever cell was running.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        self.leader = psutil.Process(self.child.pid)
        self.family = {self.leader}
        self.client.context.setsockopt(zmq.RECONNECT_IVL, 10)  # ms, as the kernel is not listening yet
        self.client.start_channels(stdin=False, hb=False)
        self.checked = time.monotonic()

    def wait_until_ready(self) -> None:
        """The kernel's output is lost until its channel has carried a first message."""
        deadline = time.monotonic() + START_SECONDS
        try:
            while not self.client.iopub_channel.msg_ready():
                self.client.kernel_info()
                while not self.next_message(self.client.shell_channel, deadline):
                    pass
        except Stopped as stop:
            raise ClassroomError(
                f"Python could not start ({stop}). Check --memory and the installation, then rerun.\n"
                + self.log.read_text(encoding="utf-8", errors="replace")[-1000:]
            ) from None

    def next_message(self, channel: Any, deadline: float) -> dict[str, Any] | None:
        """Wait a moment for one, and keep watch."""
        if self.cancelled.is_set():
            raise CancelledError
        if time.monotonic() > self.checked + WATCH_SECONDS:
            self.check_usage()
            self.checked = time.monotonic()
            if self.child.poll() is not None:
                raise Stopped("crashed")
        if time.monotonic() > deadline:
            raise Stopped("time limit")
        with contextlib.suppress(queue.Empty):
            return dict(channel.get_msg(timeout=WATCH_SECONDS))
        return None

    def run(self, order: Order) -> Outcome:
        self.lent = sum(len(content) + 4096 for content in [*order.inputs.values(), *order.keys.values()])
        content = {"code": order.code, "silent": False, "stop_on_error": False}
        request = self.client.session.msg("execute_request", content, metadata=asdict(order))
        self.client.shell_channel.send(request)
        screen, deadline = Screen(), time.monotonic() + self.limits.cell_seconds
        stop: Stop = ""
        try:
            while True:
                message = self.next_message(self.client.iopub_channel, deadline + GRACE_SECONDS)
                if message and message["parent_header"].get("msg_id") == request["msg_id"]:
                    screen.take(message["msg_type"], message["content"])
                    if message["content"].get("execution_state") == "idle":
                        break
                is_flooding = screen.characters > self.limits.output_mb * MB
                if not stop and (is_flooding or time.monotonic() > deadline):
                    stop, deadline = "output limit" if is_flooding else "time limit", time.monotonic()
                    self.interrupt()
            outcome = Outcome.from_json(self.reply_to(request)["outcome"])
        except Stopped as stopped:
            raise Stopped(stop or stopped.limit) from None
        except (ValueError, LookupError, TypeError, queue.Empty):
            raise Stopped(stop or "crashed") from None
        self.check_usage()  # Or the next cell would take the blame.
        shown = screen if order.keep_output else Screen()
        text = shown.text + CUT if shown.is_cut else shown.text
        return replace(outcome, stop=stop, text=text, pictures=shown.pictures)

    def interrupt(self) -> None:
        """Wait until it is done, or it might strike the next cell."""
        self.client.control_channel.send(self.client.session.msg("interrupt_request", {}))
        deadline = time.monotonic() + GRACE_SECONDS
        while not self.next_message(self.client.control_channel, deadline):
            pass

    def reply_to(self, request: dict[str, Any]) -> Any:
        while True:
            reply = self.client.shell_channel.get_msg(timeout=GRACE_SECONDS)
            if reply["parent_header"].get("msg_id") == request["msg_id"]:
                return reply["content"]

    def check_usage(self) -> None:
        memory = 0
        for member in self.relatives():
            with contextlib.suppress(psutil.Error):
                memory += member.memory_info().rss
        if memory > self.limits.memory_mb * MB:
            raise Stopped("memory limit")
        if bytes_in(self.root) + bytes_in(Path(self.sockets.name)) >= self.room + self.lent:
            raise Stopped("file limit")

    def relatives(self) -> set[psutil.Process]:
        """Return the worker and its descendants, including those seen earlier and since orphaned."""
        with contextlib.suppress(psutil.Error):
            self.family.update(self.leader.children(recursive=True))
        self.family = {member for member in self.family if member.is_running()}
        return self.family

    def close(self) -> None:
        relatives = self.relatives()
        if sys.platform != "win32":
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.child.pid, signal.SIGKILL)
        for member in relatives:
            with contextlib.suppress(psutil.Error):
                member.kill()
        self.child.wait()
        self.client.stop_channels()
        self.sockets.cleanup()
        assert self.child.stdin
        with contextlib.suppress(OSError):
            self.child.stdin.close()
