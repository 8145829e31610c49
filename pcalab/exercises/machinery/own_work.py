"""Notice when a function hands its job to a library. Calls are watched as they run, so aliases make no difference."""

import dis
import functools
import sys
from collections.abc import Callable, Collection
from types import FrameType
from typing import Any

import numpy as np

from pcalab.exercises.machinery.crashes import LIBRARIES, package_of

SOLVERS = {"eig", "eigh", "eigvals", "eigvalsh", "svd", "svdvals"}
READY_MADE = {"pcalab", "sklearn"}
PRODUCTS = {"dot", "vdot", "inner", "outer", "tensordot", "einsum", "multi_dot", "matmul"}


def multiplies_matrices(frame: FrameType) -> bool:
    # Neither the operator nor numpy's compiled forms of it show up as calls.
    return any(
        step.argrepr in ("@", "@=") or step.argval in ("matmul", "vecdot") for step in dis.Bytecode(frame.f_code)
    )


def watched(function: Callable[..., Any], barred: Collection[str], found: list[str]) -> Callable[..., Any]:
    """Return the function, made to append to found each shortcut that it takes."""
    names = {*barred, *(PRODUCTS if "@" in barred else ())}

    def is_learners(frame: FrameType | None) -> bool:
        return frame is not None and (package_of(frame) not in LIBRARIES or frame.f_globals is globals())

    def notice(frame: FrameType, event: str, callee: Any) -> None:
        if event == "c_call" and is_learners(frame) and callee.__name__ in names:
            found.append(f"`{callee.__name__}`")
        elif event == "call" and is_learners(frame):
            if "@" in names and multiplies_matrices(frame):
                found.append("a matrix product")
        elif event == "call" and package_of(frame) in READY_MADE:
            found.append(package_of(frame))
        elif event == "call" and is_learners(frame.f_back) and frame.f_code.co_name in names:
            found.append(f"`{frame.f_code.co_name}`")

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
