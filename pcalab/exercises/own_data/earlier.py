"""Judge an answer by the student's own earlier results too, so that a slip is charged only once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pcalab.exercises.machinery.answers import Numbers
from pcalab.exercises.machinery.verdict import as_numbers


def own_or(right: Any, own: Any, *, any_rows: bool = False) -> Any:
    """Return the student's earlier result if it has the shape of the right one and is finite, or else the right one."""
    values, shape = as_numbers(own), np.shape(right)
    if values is None or not np.isfinite(values).all():
        return right
    fits = values.shape[1:] == shape[1:] if any_rows else values.shape == shape
    return values if fits else right


def fairest(tasks: Sequence[Numbers], answer: Any) -> Numbers:
    """Return a task that the answer passes, or else the last task."""
    return next((task for task in tasks if task.judge(answer).status == "right"), tasks[-1])
