"""Notice when a function hands its job to a library. Calls are watched as they run, so aliases make no difference."""

import dis
import functools
import sys
from collections.abc import Callable, Collection
from types import CodeType, FrameType
from typing import Any

import numpy as np

from pcalab.exercises.machinery.crashes import LIBRARIES, package_of
from pcalab.exercises.machinery.self_checks import checking_lines

SOLVERS = {"eig", "eigh", "eigvals", "eigvalsh", "svd", "svdvals"}
READY_MADE = {"pcalab", "sklearn"}
COMPILED_PRODUCTS = {"matmul", "vecdot", "matvec", "vecmat", "__matmul__", "__rmatmul__"}
PRODUCTS = {"dot", "vdot", "inner", "outer", "tensordot", "einsum", "multi_dot", "matmul"}


def is_product(step: dis.Instruction, frame: FrameType) -> bool:
    """Neither the operator nor numpy's compiled forms of it show up as calls, so they are looked for in the code."""
    if step.opname == "BINARY_OP":
        return step.argrepr in ("@", "@=")
    if step.opname in ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"):
        return step.argval in COMPILED_PRODUCTS
    if not step.opname.startswith(("LOAD_GLOBAL", "LOAD_FAST", "LOAD_DEREF")):
        return False
    names = step.argval if isinstance(step.argval, tuple) else [step.argval]
    values = [frame.f_locals.get(name, frame.f_globals.get(name)) for name in names]
    return any(isinstance(value, np.ufunc) and value.__name__ in COMPILED_PRODUCTS for value in values)


def watched(function: Callable[..., Any], barred: Collection[str], found: list[str]) -> Callable[..., Any]:
    """Return the function, made to append to found each shortcut that it takes. Checking a result is none."""
    names = {*barred, *(PRODUCTS if "@" in barred else ())}
    checks = functools.cache(checking_lines)
    searched: set[CodeType] = set()

    def is_learners(frame: FrameType | None) -> bool:
        return frame is not None and (package_of(frame) not in LIBRARIES or frame.f_globals is globals())

    def note(shortcut: str, frame: FrameType | None) -> None:
        while frame is not None and frame.f_globals is not globals():
            if package_of(frame) not in LIBRARIES and frame.f_lineno in checks(frame.f_code.co_filename):
                return
            frame = frame.f_back
        found.append(shortcut)

    def multiplies_matrices(frame: FrameType) -> bool:
        if frame.f_code in searched:
            return False
        steps = [step for step in dis.Bytecode(frame.f_code) if is_product(step, frame)]
        if all(step.positions and step.positions.lineno in checks(frame.f_code.co_filename) for step in steps):
            searched.add(frame.f_code)
        return frame.f_code not in searched

    def notice(frame: FrameType, event: str, callee: Any) -> None:
        if event == "c_call" and is_learners(frame) and callee.__name__ in names:
            note(f"`{callee.__name__}`", frame)
        elif event == "call" and is_learners(frame):
            if "@" in names and multiplies_matrices(frame):
                note("a matrix product", frame.f_back)
        elif event == "call" and is_learners(frame.f_back):
            if package_of(frame) in READY_MADE:
                note(package_of(frame), frame)
            elif frame.f_code.co_name in names:
                note(f"`{frame.f_code.co_name}`", frame)

    @functools.wraps(function)
    def run(*arguments: Any, **keywords: Any) -> Any:
        previous = sys.getprofile()
        sys.setprofile(notice)
        try:
            return function(*arguments, **keywords)
        finally:
            sys.setprofile(previous)

    return run


def with_solvers_spoiled(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call the function while every eigen-solver's results are doubled, which shows what depends on one."""

    def spoil(frame: FrameType, event: str, returned: Any) -> None:
        if event == "return" and frame.f_code.co_name in SOLVERS and package_of(frame) in ("numpy", "scipy"):
            for array in returned if isinstance(returned, tuple) else [returned]:
                if isinstance(array, np.ndarray):
                    array *= 2

    previous = sys.getprofile()
    sys.setprofile(spoil)
    try:
        return function(*arguments)
    finally:
        sys.setprofile(previous)
