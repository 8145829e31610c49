"""The process in which a submission runs: one line of JSON in for each cell, one line out.

It is an IPython shell, so magics work as in a notebook. It is run as a script and is never told where the source is.
"""

import _thread
import base64
import contextlib
import io
import json
import os
import queue
import signal
import sys
import threading
import traceback
from dataclasses import asdict, replace
from typing import Any, TextIO

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from pcalab.instructor.grading.running.lending import Lender
from pcalab.instructor.grading.running.messages import Fault, Order, Outcome, Stop
from pcalab.instructor.grading.running.namespaces import Namespaces

KEPT_CHARACTERS = 5000
KEPT_PICTURES = 6
LARGEST_PICTURE = 1_000_000


class Recorder(io.TextIOBase):
    """Takes one cell's output, and interrupts the cell at a limit."""

    encoding = "utf-8"

    def begin(self, allowance: int) -> None:
        self.allowance = allowance
        self.text = ""
        self.pictures: list[str] = []
        self.stop: Stop = ""
        self.running = True

    def write(self, text: str) -> int:
        if len(self.text) < KEPT_CHARACTERS:
            self.text += text[: KEPT_CHARACTERS - len(self.text)]
        self.allowance -= len(text)
        if self.allowance < 0 and self.running:
            self.stop = self.stop or "output limit"
            raise KeyboardInterrupt  # Passes through `except Exception`.
        return len(text)

    def close(self) -> None:
        """Stay open for the next cell."""

    def publish(self, data: dict[str, Any], *_: Any, **__: Any) -> None:
        picture = data.get("image/png")
        if not picture:
            self.write(f"{data.get('text/plain', '')}\n")
        elif len(self.pictures) < KEPT_PICTURES and len(picture) < LARGEST_PICTURE:
            self.pictures.append(picture if isinstance(picture, str) else base64.b64encode(picture).decode())

    def time_up(self) -> None:
        self.stop = self.stop or "time limit"
        if sys.platform == "win32":
            _thread.interrupt_main()
        else:  # A real signal also wakes a sleeping cell.
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    def on_interrupt(self, *_: Any) -> None:
        if self.running:
            raise KeyboardInterrupt


def describe(error: BaseException, with_cause: bool = True) -> Fault:
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    message = traceback.format_exception_only(error)[0].partition(": ")[2]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno or 1))
        message = str(error.msg)
    return Fault(
        type=type(error).__name__,
        message=message.strip()[:2000],
        is_mistake=isinstance(error, AssertionError) and "Mistake" in [kind.__name__ for kind in type(error).__mro__],
        frames=[(int(name[6:-1]), line or 1) for name, line in places if name.startswith("<cell ")],
        cause=describe(error.__cause__, with_cause=False) if with_cause and error.__cause__ else None,
        credit=final_value(getattr(error, "credit", 0)) or 0,
    )


def final_value(value: Any) -> bool | float | None:
    """Return what a cell's last expression says about its score, if anything."""
    with contextlib.suppress(Exception):
        value = getattr(value, "passed", value)  # As on the feedback from `check`.
        if getattr(value, "shape", None) == ():
            value = value.item()
        if isinstance(value, bool):
            return value
        if isinstance(value, int | float):
            return float(value)
    return None


def run_cell(shell: Any, recorder: Recorder, order: Order) -> Outcome:
    shell.compile.get_code_name = lambda *_: f"<cell {order.index}>"
    sys.stdout = sys.stderr = recorder
    timer = threading.Timer(order.seconds, recorder.time_up)
    error = value = None
    recorder.begin(order.characters)
    timer.start()
    try:
        result = shell.run_cell(order.code, store_history=True)
        recorder.running = False
        error, value = result.error_before_exec or result.error_in_exec, result.result
    except KeyboardInterrupt as interrupt:
        recorder.running = False
        error = interrupt
    timer.cancel()
    return Outcome(
        stop=recorder.stop,
        error=None if error is None else describe(error),
        value=final_value(value),
        text=recorder.text if order.keep_output else "",
        pictures=recorder.pictures if order.keep_output else [],
    )


def make_shell(recorder: Recorder) -> Any:
    # No window or prompt to manage; and errors are reported as data, so formatting them is wasted time.
    config = Config(HistoryManager={"enabled": False}, InteractiveShell={"xmode": "Minimal"})
    shell: Any = InteractiveShell.instance(config=config)
    for method in ("enable_gui", "ask_exit", "showtraceback", "showsyntaxerror", "showindentationerror"):
        setattr(shell, method, lambda *_, **__: None)
    for installer in ("pip", "conda", "mamba", "micromamba", "uv"):
        shell.register_magic_function(lambda _: print("Nothing is installed during grading."), magic_name=installer)
    shell.display_pub.publish = recorder.publish
    return shell


def listen(requests: TextIO, inbox: queue.SimpleQueue[str]) -> None:
    """Pass requests on. Their end means that the grader is gone, and nothing may outlive it."""
    for line in requests:
        inbox.put(line)
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


def main(largest_file: int) -> None:
    requests, replies = os.fdopen(os.dup(0), encoding="ascii"), os.fdopen(os.dup(1), "w", encoding="ascii")
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # The system's own limit is lower still.
            resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
    recorder = Recorder()
    shell = make_shell(recorder)
    namespaces, lender = Namespaces(shell), Lender()
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    sys.path.insert(0, os.getcwd())
    signal.signal(signal.SIGINT, recorder.on_interrupt)
    inbox: queue.SimpleQueue[str] = queue.SimpleQueue()
    threading.Thread(target=listen, args=(requests, inbox), daemon=True).start()
    print(json.dumps(asdict(Outcome())), file=replies, flush=True)
    while True:
        order = Order.from_json(json.loads(inbox.get()))
        with namespaces.entered(order.scope), lender.lending(order):
            outcome = run_cell(shell, recorder, order)
        print(json.dumps(asdict(replace(outcome, openings=lender.openings))), file=replies, flush=True)


if __name__ == "__main__":
    main(int(sys.argv.pop()))
