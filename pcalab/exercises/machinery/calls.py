"""Run an answer on one input, and keep what happened."""

import copy
import inspect
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

Case = tuple[Any, ...]  # the arguments of one call


@dataclass(frozen=True, eq=False)
class Call:
    case: Case
    returned: Any = None
    error: BaseException | None = None
    changed_input: bool = False

    @property
    def size(self) -> int:
        return sum(np.size(argument) for argument in self.case)


def keyword_only(function: Callable[..., Any]) -> set[str]:
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):  # Compiled functions may not say.
        return set()
    return {name for name, parameter in parameters.items() if parameter.kind is parameter.KEYWORD_ONLY}


def call(function: Callable[..., Any], case: Case, names: Sequence[str] = ()) -> Call:
    """Call the function on a copy of the case. names are the task's own names for the arguments."""
    arguments = copy.deepcopy(case)
    by_keyword = keyword_only(function) if names else set()
    keywords = {name: value for name, value in zip(names, arguments, strict=False) if name in by_keyword}
    in_order = [value for j, value in enumerate(arguments) if j >= len(names) or names[j] not in keywords]
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            returned = function(*in_order, **keywords)
    except (Exception, SystemExit) as error:
        return Call(case, error=error)
    return Call(case, returned, changed_input=not all(map(np.array_equal, arguments, case)))
