"""Notice when a learner's function hands its job to a library.

Python tells a profile function of every call. `Watcher` is such a function, and it compares each call's name with the
task's `Route`. So an alias, such as `from numpy import cov as c`, makes no difference.
"""

import dis
import functools
import sys
from collections.abc import Callable, Collection
from dataclasses import dataclass
from types import CodeType, FrameType
from typing import Any

import numpy as np

from pcalab.exercises.machinery.calls import LIBRARIES, package_of
from pcalab.exercises.machinery.checking_lines import checking_lines

SOLVERS = {"eig", "eigh", "eigvals", "eigvalsh", "svd", "svdvals"}
READY_MADE = ("pcalab", "sklearn")
SOLVER_ON_C = "a solver on a symmetric matrix"
COMPILED_PRODUCTS = {"matmul", "vecdot", "matvec", "vecmat", "__matmul__", "__rmatmul__"}
PRODUCTS = {"dot", "vdot", "inner", "outer", "tensordot", "einsum", "multi_dot", "matmul"}


def is_product(step: dis.Instruction, frame: FrameType) -> bool:
    """Whether this bytecode is a matrix product. `a @ b` and `np.matmul` make no call that a profiler sees."""
    if step.opname == "BINARY_OP":  # a @ b
        return step.argrepr in ("@", "@=")
    if step.opname in ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"):  # np.matmul(a, b)
        return step.argval in COMPILED_PRODUCTS
    if step.opname.startswith(("LOAD_GLOBAL", "LOAD_FAST", "LOAD_DEREF")):  # times(a, b), after times = np.matmul
        names = step.argval if isinstance(step.argval, tuple) else [step.argval]
        values = [frame.f_locals.get(name, frame.f_globals.get(name)) for name in names]
        return any(isinstance(value, np.ufunc) and value.__name__ in COMPILED_PRODUCTS for value in values)
    return False


def is_this_module(frame: FrameType) -> bool:
    return frame.f_globals is globals()


def is_learners(frame: FrameType | None) -> bool:
    """A library function that is handed in as the answer is called from here, so this module counts too."""
    return frame is not None and (package_of(frame) not in LIBRARIES or is_this_module(frame))


@dataclass(frozen=True)
class Route:
    """How a function must, and must not, get its result. Each entry names a call:

    "cov" is a library's function, "pcalab.center" the helper's, and "notebook.find_axis" one in the notebook.
    "pcalab" and "sklearn" are all of that package, and "@" is any matrix product.
    """

    without: Collection[str] = ()
    using: Collection[str] = ()  # at least one of these
    advice: str = ""  # for a function that uses none of them


def own_step(*names: str, without: Collection[str] = ()) -> Route:
    """The route of an exercise that asks for a step which the helper has too, under these names."""
    return Route([*(f"pcalab.{name}" for name in (*names, "pca")), "sklearn", *without])


def is_symmetric(value: Any) -> bool:
    matrix = np.asarray(value)
    return matrix.ndim == 2 and matrix.shape == matrix.T.shape and np.allclose(matrix, matrix.T)


def names_of_call(frame: FrameType) -> list[str]:
    """Return each name by which a `Route` can mean this call. What a library calls for itself has none."""
    code, package = frame.f_code, package_of(frame)
    if package not in LIBRARIES:
        return [f"notebook.{code.co_name}"]
    is_helper = package == "pcalab" and not frame.f_globals["__name__"].startswith("pcalab.exercises")
    names = [f"pcalab.{code.co_name}"] if is_helper else []
    caller = frame.f_back
    while caller and caller.f_code.co_name == "wrapper" and not is_learners(caller):  # as round scipy's solvers
        caller = caller.f_back
    if not is_learners(caller):
        return names
    if code.co_name in SOLVERS and code.co_argcount and is_symmetric(frame.f_locals[code.co_varnames[0]]):
        names.append(SOLVER_ON_C)
    return [*names, package, code.co_name]


def as_shown(name: str) -> str:
    if name in (*READY_MADE, SOLVER_ON_C):
        return name
    return f"`{name.removeprefix('notebook.')}`"


class Watcher:
    """A profile function, which Python tells of every call."""

    def __init__(self, route: Route) -> None:
        self.route = route
        self.barred = {*route.without, *PRODUCTS} if "@" in route.without else set(route.without)
        self.found: list[str] = []  # the shortcuts
        self.seen: set[str] = set()
        self.checking_lines = functools.cache(checking_lines)
        self.without_products: set[CodeType] = set()

    def __call__(self, frame: FrameType, event: str, callee: Any) -> None:
        if event == "c_call" and is_learners(frame) and callee.__name__ in self.barred:  # Y.dot(u)
            self.note(f"`{callee.__name__}`", frame)
        elif event == "call" and not is_this_module(frame):
            self.watch_call(frame)

    def watch_call(self, frame: FrameType) -> None:
        names = names_of_call(frame)
        self.seen.update(names)
        barred = [name for name in names if name in self.barred]
        if barred:
            self.note(as_shown(barred[0]), frame.f_back)
        elif "@" in self.barred and is_learners(frame) and self.multiplies_matrices(frame):
            self.note("a matrix product", frame.f_back)

    def shortcut(self) -> str:
        """Return the complaint about a barred call, if there was one."""
        if not self.found:
            return ""
        complaint = f"You used {self.found[0]}, but this task asks you to write that step yourself."
        return f"{complaint} {self.route.advice}".strip()

    def detour(self) -> str:
        """Return the route's advice, if none of the required calls was made."""
        return self.route.advice if self.route.using and self.seen.isdisjoint(self.route.using) else ""

    def note(self, shortcut: str, frame: FrameType | None) -> None:
        """Note the shortcut, unless a line that only checks a result, such as an assert, led to it."""
        while frame is not None and not is_this_module(frame):
            if is_learners(frame) and frame.f_lineno in self.checking_lines(frame.f_code.co_filename):
                return
            frame = frame.f_back
        self.found.append(shortcut)

    def multiplies_matrices(self, frame: FrameType) -> bool:
        code = frame.f_code
        if code in self.without_products:
            return False
        for step in dis.Bytecode(code):
            line = step.positions.lineno if step.positions else None
            if is_product(step, frame) and line not in self.checking_lines(code.co_filename):
                return True
        self.without_products.add(code)
        return False


def profiled(profile: Callable[..., None], function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def run(*arguments: Any, **keywords: Any) -> Any:
        previous = sys.getprofile()
        sys.setprofile(profile)
        try:
            return function(*arguments, **keywords)
        finally:
            sys.setprofile(previous)

    return run


def with_solvers_spoiled(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call the function while every eigen-solver returns wrong numbers. A result that is still right used no solver.

    Names cannot show this where a task needs a solver for one of its results, and forbids it for the other.
    """

    def spoil(frame: FrameType, event: str, returned: Any) -> None:
        if event == "return" and frame.f_code.co_name in SOLVERS and package_of(frame) in ("numpy", "scipy"):
            for array in returned if isinstance(returned, tuple) else [returned]:
                if isinstance(array, np.ndarray):
                    array *= 2 + np.cos(np.arange(array.size)).reshape(array.shape)  # No rescaling undoes this.

    return profiled(spoil, function)(*arguments)
