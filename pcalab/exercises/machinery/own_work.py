"""Notice when a function hands its job to a library. Calls are watched as they run, so aliases make no difference."""

import ast
import dis
import functools
import linecache
import sys
from collections.abc import Callable, Collection
from types import CodeType, FrameType
from typing import Any

import numpy as np

from pcalab.exercises.machinery.calls import LIBRARIES, package_of

SOLVERS = {"eig", "eigh", "eigvals", "eigvalsh", "svd", "svdvals"}
READY_MADE = {"pcalab", "sklearn"}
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


class Watcher:
    """A profile function, which Python tells of every call. It appends each shortcut to found."""

    def __init__(self, barred: Collection[str], found: list[str]) -> None:
        self.barred = {*barred, *PRODUCTS} if "@" in barred else set(barred)
        self.found = found
        self.checking_lines = functools.cache(checking_lines)
        self.without_products: set[CodeType] = set()

    def __call__(self, frame: FrameType, event: str, callee: Any) -> None:
        if event == "c_call" and is_learners(frame) and callee.__name__ in self.barred:  # Y.dot(u)
            self.note(f"`{callee.__name__}`", frame)
        elif event == "call" and is_learners(frame):  # one of the learner's own functions
            if "@" in self.barred and self.multiplies_matrices(frame):
                self.note("a matrix product", frame.f_back)
        elif event == "call" and is_learners(frame.f_back):  # a library's function, called by the learner
            if package_of(frame) in READY_MADE:
                self.note(package_of(frame), frame)
            elif frame.f_code.co_name in self.barred:
                self.note(f"`{frame.f_code.co_name}`", frame)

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


def watched(function: Callable[..., Any], barred: Collection[str], found: list[str]) -> Callable[..., Any]:
    """Return the function, made to append to found each shortcut that it takes."""
    return profiled(Watcher(barred, found), function)


def with_solvers_spoiled(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call the function while every eigen-solver's results are doubled, which shows what depends on one."""

    def spoil(frame: FrameType, event: str, returned: Any) -> None:
        if event == "return" and frame.f_code.co_name in SOLVERS and package_of(frame) in ("numpy", "scipy"):
            for array in returned if isinstance(returned, tuple) else [returned]:
                if isinstance(array, np.ndarray):
                    array *= 2

    return profiled(spoil, function)(*arguments)


REPORTING = ("print", "display", "warn", "assert_")


def is_report(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Call):
        return ast.unparse(statement.value.func).rpartition(".")[2].startswith(REPORTING)
    if isinstance(statement, ast.If):
        return all(map(is_report, statement.body + statement.orelse))
    return isinstance(statement, ast.Assert | ast.Raise)


def lines_of(node: ast.stmt) -> set[int]:
    return set(range(node.lineno, (node.end_lineno or node.lineno) + 1))


def only_feeds(lines: set[int], statement: ast.stmt, function: ast.AST) -> bool:
    """Whether the statement sets a name that is read on these lines and nowhere else."""
    if not isinstance(statement, ast.Assign):
        return False
    parts = [node for target in statement.targets for node in getattr(target, "elts", [target])]
    names = {part.id for part in parts if isinstance(part, ast.Name)}
    if len(names) < len(parts):  # It writes into an array.
        return False
    reads = [node for node in ast.walk(function) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)]
    return all(node.lineno in lines for node in reads if node.id in names)


def checking_lines(filename: str) -> set[int]:
    try:
        tree = ast.parse("".join(linecache.getlines(filename)))
    except (SyntaxError, ValueError):
        return set()
    lines: set[int] = set()
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        statements = [node for node in ast.walk(function) if isinstance(node, ast.stmt)]
        for statement in sorted(statements, key=lambda node: -node.lineno):  # From the end, where the checks are.
            if is_report(statement) or only_feeds(lines, statement, function):
                lines |= lines_of(statement)
    # A line such as `print(1); return a @ b` does more than check.
    return lines - {node.lineno for node in ast.walk(tree) if isinstance(node, ast.Return)}
