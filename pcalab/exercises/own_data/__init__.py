"""A table of each student's own, drawn from the student number, login or name that they type."""

import hashlib
from typing import Any

import numpy as np

from pcalab.exercises.machinery.answers import plain


def letters_of(me: Any) -> str:
    """Return the digits in their order, and then the letters sorted, so that a surname may come first or last.

    Student numbers of digits alone never give the same result. "ab12", "ba12" and "a1b2" do, as do "Chen Ling" and
    "Cheng Lin". This must never change, because work that was handed in is marked on the table that it draws.
    """
    return "".join(sorted(plain(me), key=lambda sign: "" if sign.isdigit() else sign)) if me is not ... else ""


def chance_for(me: Any) -> np.random.RandomState:
    """Return random numbers that depend on `me` alone."""
    if not letters_of(me):
        print('Fill in me = "..." as the assignment asks, and run the cells again. Until then, this is not your table.')
    seed = hashlib.sha256(letters_of(me).encode()).digest()
    return np.random.RandomState(np.frombuffer(seed, dtype="<u4"))  # It draws the same in every version of numpy.


def own_rows(table: Any, me: Any, n: int) -> Any:
    """Return this student's n rows of an array or a DataFrame, in their order."""
    if not 1 <= n < len(table):
        raise ValueError(f"n must be from 1 to {len(table) - 1}, so that students get different rows, not {n}.")
    rows = np.sort(chance_for(me).permutation(len(table))[:n])
    return table.iloc[rows] if hasattr(table, "iloc") else np.asarray(table)[rows]
