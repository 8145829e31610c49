"""The Jupyter kernel in which a submission runs. Each request carries an order, and each reply an outcome.

It is run as a script and is never told where the source is.
"""

import ast
import contextlib
import gc
import os
import signal
import sys
import threading
import traceback
from dataclasses import asdict, replace
from typing import Any

gc.set_threshold(100_000)  # Most of a run is imports, which make many objects and hardly any garbage.
sys.modules["debugpy"] = None  # type: ignore[assignment]  # ipykernel would take a while to load it.

from ipykernel.ipkernel import IPythonKernel  # noqa: E402
from ipykernel.kernelapp import IPKernelApp  # noqa: E402

from pcalab_instructor.grading.running.lending import Lender  # noqa: E402
from pcalab_instructor.grading.running.messages import Fault, Order, Outcome  # noqa: E402
from pcalab_instructor.grading.running.namespaces import Namespaces  # noqa: E402

# A line that raises one of these may have worked on the student's computer, or is left over from the stub.
ACCIDENTS = ("ModuleNotFoundError", "ImportError", "UsageError", "StdinNotImplementedError", "NotImplementedError")


def describe(error: BaseException, with_cause: bool = True) -> Fault:
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    message = ""
    with contextlib.suppress(Exception):  # A student's own class of error may fail to describe itself.
        message = str(error)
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
        is_known=getattr(error, "is_known", True) is True,
        is_blank=getattr(error, "is_blank", False) is True,
        undefined_name=str(error.name or "") if isinstance(error, NameError) else "",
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


def without_lines_up_to(fault: Fault, python: str) -> str:
    """Return what follows the statement that had an accident. Those before it become `pass`, to keep the numbering."""
    if fault.type not in ACCIDENTS or len(fault.frames) != 1 or not python.strip():
        return ""
    with contextlib.suppress(SyntaxError, StopIteration):
        end = next(each.end_lineno for each in ast.parse(python).body if (each.end_lineno or 0) >= fault.frames[0][1])
        rest = python.split("\n")[end:]
        return "\n".join(["pass"] * (end or 0) + rest) if "".join(rest).strip() else ""
    return ""


class GradingKernel(IPythonKernel):
    shell: Any

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.namespaces, self.lender = Namespaces(self.shell), Lender()
        self.letters: list[str] = []
        sys.addaudithook(self.on_event)
        self.formats = self.shell.display_formatter.active_types
        self.shell.ask_exit = lambda: None
        for installer in ("pip", "conda", "mamba", "micromamba", "uv"):
            self.shell.register_magic_function(lambda _: print("Nothing is installed here."), magic_name=installer)
        self.shell.register_magic_function(lambda _: None, magic_name="matplotlib")  # Figures are always inline.

    def on_event(self, event: str, details: tuple[Any, ...]) -> None:
        """Python calls this before each audited action. An error that is raised here stops the action."""
        if event == "open":
            self.lender.before_opening(details[0], flags=details[2])
        elif event in {"subprocess.Popen", "os.system", "os.exec"}:
            self.lender.before_starting_a_program()
        elif event == "pcalab.choice":
            self.letters.append(str(details[0]))

    async def interrupt_request(self, stream: Any, ident: Any, parent: Any) -> None:
        """On Windows, ipykernel only logs this request. The cell would run on, and its kernel would be killed."""
        if sys.platform == "win32":
            signal.raise_signal(signal.SIGINT)  # Python handles it in the main thread, where the cell runs.
        await super().interrupt_request(stream, ident, parent)

    async def do_execute(self, code: str, silent: bool, *_: Any, **__: Any) -> dict[str, Any]:
        order, faults = Order.from_json(self.get_parent()["metadata"]), []
        self.letters = []
        self.shell.compile.get_code_name = lambda *_: f"<cell {order.index}>"
        self.shell.display_formatter.active_types = self.formats if order.keep_output else ["text/plain"]
        with self.namespaces.entered(order.scope), self.lender.lending(order):
            while code:
                reply = await super().do_execute(code, silent, allow_stdin=False)
                result = self.shell.last_execution_result
                if (error := result.error_before_exec or result.error_in_exec) is None:
                    break
                faults.append(describe(error))
                code = without_lines_up_to(faults[-1], self.shell.transform_cell(code)) if order.goes_on else ""
        me = self.shell.user_ns.get("me")
        outcome = Outcome("", faults[0] if faults else None, final_value(result.result), openings=self.lender.openings)
        outcome = replace(outcome, me=str(me)[:200] if isinstance(me, str | int) else "", letters=self.letters)
        return reply | {"outcome": asdict(outcome)}


def end_with(grader: int) -> None:
    """The pipe closes when the grader is gone, and nothing may outlive it."""
    os.read(grader, 1)
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


def main(connection_file: str, largest_file: int) -> None:
    threading.Thread(target=end_with, args=(os.dup(0),), daemon=True).start()
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # The system's own limit is lower still.
            resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
    app = IPKernelApp.instance(kernel_class=GradingKernel, capture_fd_output=False)
    # Errors are reported as data, so formatting them is wasted time.
    app.initialize(["-f", connection_file, "--HistoryManager.enabled=False", "--InteractiveShell.xmode=Minimal"])
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    sys.path.insert(0, os.getcwd())
    app.start()


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
