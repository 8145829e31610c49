"""Tables with known answers, and helpers that the test folders share."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
METHODS = ["eigen", "svd", "twws", "lanczos", "auto"]

# The checking table and its answers, exact by construction.
A = np.array([[45, 59, 60], [27, 39, 76], [39, 29, 28], [9, 33, 36], [30, 40, 50]], dtype=float)
A_VALUES = np.array([441.0, 196.0, 49.0])
A_VECTORS = np.array([[2, 3, 6], [6, 2, -3], [-3, 6, -2]]).T / 7
A.flags.writeable = False


def lesson_numbered(number):
    """Not LESSONS[number], since a lesson such as 04b_mine.ipynb may stand between two of ours."""
    return next(path for path in LESSONS if path.name.startswith(f"{number:02}_"))


def r_answers(name):
    return json.loads((ROOT / "tests" / "core" / "reference" / f"{name}.json").read_text(encoding="utf-8"))


def aligned(columns, like):
    """Flip each column to the sign of its counterpart."""
    return columns * np.sign(np.sum(columns * np.asarray(like), axis=0))


def unavailable(what):
    """Skip on a learner's machine; in CI, everything must be there."""
    if os.environ.get("PCALAB_REQUIRE_ALL"):
        pytest.fail(f"{what} is required in CI")
    pytest.skip(f"{what} is not installed", allow_module_level=True)


def some_in_full(cases, everyday):
    """Parameters of which the everyday run takes only the first few."""
    return [case if i < everyday else pytest.param(case, marks=pytest.mark.full) for i, case in enumerate(cases)]
