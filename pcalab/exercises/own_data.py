"""A table of each student's own, drawn from the student number, login or name that they type."""

import hashlib
from typing import Any

import numpy as np

from pcalab import broken_stick, datasets, hellinger, pca
from pcalab.exercises.machinery.answers import plain
from pcalab.safeguards.validation import Matrix

PLOTS, SPECIES = 16, 12
MARGIN = 1.15  # The right answer beats the runner-up by this factor.
STICK_MARGIN = 0.015  # of the total variance, between a share and its piece of the stick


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


def has_a_clear_first(values: np.ndarray) -> bool:
    second, first = np.sort(values)[-2:]
    return bool(first > MARGIN * second)


def has_clear_answers(counts: Matrix, k: int) -> bool:
    """Whether the stick plainly keeps k axes, and each question on the biplot has one answer, plain to see."""
    if counts.sum(axis=1).min() < 30 or not counts.any(axis=0).all() or not has_a_clear_first(counts.var(axis=0)):
        return False
    H = hellinger(counts)
    result = pca(H)
    lead = result.explained - broken_stick(SPECIES)
    if np.any(lead[:k] < STICK_MARGIN) or lead[k] > -STICK_MARGIN:
        return False
    F, U = result.scores[:, :2], result.eigenvectors[:, :2]
    driver = abs(U[:, 0]).argmax()
    shadows = F @ U[driver]
    distances = np.linalg.norm(np.delete(F, shadows.argmax(), axis=0) - F[shadows.argmax()], axis=1)
    if shadows.argmax() != H[:, driver].argmax() or distances.min() < 0.04 * np.ptp(F):
        return False
    return all(map(has_a_clear_first, (abs(U[:, 0]), shadows, distances**-0.5)))


def own_community(me: Any) -> datasets.Dataset:
    """Return a survey of some of the desert's plots and species, in which each plot was trapped with its own effort."""
    chance, portal = chance_for(me), datasets.portal()
    everything = np.array(portal.data, dtype=np.int32)  # In a browser, binomial takes nothing wider.
    common = np.flatnonzero(everything.sum(axis=0) > 35)
    k = chance.choice([1, 2, 2, 3])
    while True:
        rows, columns = (
            np.sort(chance.permutation(len(everything))[:PLOTS]),
            np.sort(chance.permutation(common)[:SPECIES]),
        )
        effort = chance.uniform(0.15, 1, size=(PLOTS, 1))
        counts = chance.binomial(everything[np.ix_(rows, columns)], effort)
        if has_clear_answers(counts.astype(float), k):
            table = portal.data.iloc[rows, columns].copy()
            table[:] = counts
            return datasets.Dataset(table, portal.labels.iloc[rows])
