"""Start a worker, watch what it uses, and end it with everything it has started."""

import contextlib
import json
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import CancelledError
from dataclasses import asdict
from pathlib import Path

import psutil

from pcalab.instructor.grading import ClassroomError
from pcalab.instructor.grading.running.isolation import Sandbox
from pcalab.instructor.grading.running.limits import MB, Limits
from pcalab.instructor.grading.running.messages import Order, Outcome, Stop
from pcalab.instructor.grading.running.scratch import bytes_in, clean_environment

WORKER = Path(__file__).with_name("worker.py")
START_SECONDS = 120
GRACE_SECONDS = 2  # For the worker to interrupt the cell itself, which keeps the student's variables.
WATCH_SECONDS = 0.1
LONGEST_REPLY = 10 * MB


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
        command = [sys.executable, "-P", str(WORKER), str(limits.files_mb * MB)]
        with self.log.open("wb") as log:
            self.child = subprocess.Popen(
                sandbox.around(command, root) if sandbox else command,
                cwd=root / "work",
                env=clean_environment(root) | ({"PCALAB_REHEARSAL": "1"} if is_rehearsal else {}),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                # Ctrl-C must reach only the grader, or it would count against whichever cell was running.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        self.leader = psutil.Process(self.child.pid)
        self.family = {self.leader}
        self.replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self) -> None:
        assert self.child.stdout
        with self.child.stdout as replies:
            while (line := replies.readline(LONGEST_REPLY)).endswith(b"\n"):
                self.replies.put(line)
        self.replies.put(b"")

    def wait_until_ready(self) -> None:
        try:
            self.await_reply(START_SECONDS)
        except Stopped as stop:
            raise ClassroomError(
                f"Python could not start ({stop}). Check --memory and the installation, then rerun.\n"
                + self.log.read_text(encoding="utf-8", errors="replace")[-1000:]
            ) from None

    def run(self, order: Order) -> Outcome:
        assert self.child.stdin
        self.lent = sum(len(content) + 4096 for content in [*order.inputs.values(), *order.keys.values()])
        with contextlib.suppress(OSError):  # A dead worker is noticed below.
            self.child.stdin.write(json.dumps(asdict(order)).encode() + b"\n")
            self.child.stdin.flush()
        return self.await_reply(self.limits.cell_seconds + GRACE_SECONDS)

    def await_reply(self, seconds: float) -> Outcome:
        deadline = time.monotonic() + seconds
        while not self.cancelled.is_set():
            try:
                reply = Outcome.from_json(json.loads(self.replies.get(timeout=WATCH_SECONDS)))
            except queue.Empty:
                self.check_usage()
                if self.child.poll() is not None:
                    raise Stopped("crashed") from None
                if time.monotonic() > deadline:
                    raise Stopped("time limit") from None
            except (ValueError, LookupError, TypeError):
                raise Stopped("crashed") from None
            else:
                self.check_usage()  # Or the next cell would take the blame.
                return reply
        raise CancelledError

    def check_usage(self) -> None:
        memory = 0
        for member in self.relatives():
            with contextlib.suppress(psutil.Error):
                memory += member.memory_info().rss
        if memory > self.limits.memory_mb * MB:
            raise Stopped("memory limit")
        if bytes_in(self.root) >= self.room + self.lent:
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
        assert self.child.stdin
        with contextlib.suppress(OSError):
            self.child.stdin.close()
