"""Exercises for lesson 08."""

import numpy as np

from pcalab.exercises.machinery.answers import TWO_DECIMALS, Choice, Numbers, Word
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.safeguards.validation import Matrix, Vector


def axes_to_keep(L: Vector, thresholds: Vector) -> int:
    k = 0
    while k < len(L) and L[k] > thresholds[k]:
        k += 1
    return k


def align(U_new: Matrix, U: Matrix) -> Matrix:
    overlaps = (U_new * U).sum(axis=0)  # one for each axis
    return U_new * np.where(overlaps < 0, -1, 1)


SPECTRA = [
    ([3, 1.1, 0.9, 0.5], [1.6, 1.3, 0.8, 0.4]),
    ([2, 1.4, 0.3, 0.2], [1.5, 1.2, 0.9, 0.7]),
    ([1.2, 1, 0.8], [1.4, 1.1, 0.7]),
    ([5, 3], [2, 1]),
    ([2.4, 1.3, 1.1, 0.7, 0.5], [1.7, 1.2, 0.9, 0.8, 0.4]),  # Two axes pass their own thresholds, but not the first's.
    ([1.9, 1.1, 0.6, 0.4], [1.6, 1.2, 0.9, 0.7]),
    ([0.9, 0.5, 0.1], [0.7, 0.4, 0.3]),
    ([4, 2.5, 1.8, 0.3, 0.2], [1.7, 1.4, 1.1, 0.9, 0.6]),
]


def resampled(p: int, k: int, noise: float = 0.35) -> tuple[Matrix, Matrix]:
    """Return k axes, and before them a copy that is turned, as a resample's axes are, and flipped at random."""
    rng = np.random.default_rng([p, k])
    U = np.linalg.qr(rng.normal(size=(p, k)))[0]
    return np.linalg.qr(U + noise * rng.normal(size=(p, k)))[0] * rng.choice([-1, 1], k), U


RESAMPLED = [resampled(p, k) for p, k in [(3, 2), (3, 3), (4, 4), (5, 3), (6, 6), (8, 8), (12, 9)]]
# On these, simpler rules than the weighted sum often choose the wrong sign.
RESAMPLED += [resampled(p, k, noise=1) for p, k in [(5, 5), (7, 7), (15, 15)]]

EXERCISES = {
    "stick_by_hand": Exercise(
        Numbers(
            [11 / 18, 5 / 18, 2 / 18],
            {
                "These sums still need dividing by the number of pieces.": [11 / 6, 5 / 6, 1 / 3],
                "The largest piece comes first.": [2 / 18, 5 / 18, 11 / 18],
                "Each piece takes the whole tail of the sum, from its own term to the last.": [1 / 3, 1 / 6, 1 / 9],
                "Right in percent. Give them as fractions of 1.": [1100 / 18, 500 / 18, 200 / 18],
            },
            within=TWO_DECIMALS,
        ),
        ["The first is (1 + 1/2 + 1/3) / 3.", "The three should add up to 1."],
        "They are (1 + 1/2 + 1/3) / 3, (1/2 + 1/3) / 3 and (1/3) / 3. So a PC1 of 60% is nothing special.",
    ),
    "predict_noise": Exercise(
        Choice(
            "c",
            {
                "a": "Chance correlations never vanish, and the eigenvalues average 1. Can they all be below it?",
                "b": "Nothing singles out one axis. Think of how the eigenvalues lie about their average.",
                "d": "They add up to 20, so they cannot all be above 1.",
            },
        ),
        ["Try the first widget with many samples."],
        "More samples pull the eigenvalues toward 1, but about half stay just above it. Kaiser's rule never learns.",
    ),
    "axes_to_keep": Exercise(
        Function(
            axes_to_keep,
            [(np.array(L, dtype=float), np.array(thresholds, dtype=float)) for L, thresholds in SPECTRA],
            [
                Pitfall(
                    "You count every axis above its threshold. Stop at the first that fails.", lambda L, t: sum(L > t)
                ),
                Pitfall(
                    "You compare every axis with the first threshold. Each has its own.", lambda L, t: sum(L > t[0])
                ),
                Pitfall("That is Kaiser's rule. Compare with the thresholds.", lambda L, t: sum(L > 1)),
                Pitfall("You count the first axis that fails, too.", lambda L, t: min(axes_to_keep(L, t) + 1, len(L))),
                Pitfall(
                    "You return the last good axis's position, counted from 0.", lambda L, t: axes_to_keep(L, t) - 1
                ),
                Pitfall("When every axis passes, you should keep them all.", lambda L, t: np.argmin(L > t)),
            ],
            returns=["k"],
            route=own_step("leading_run"),
        ),
        ["Walk along the axes, counting, until one fails.", "What should happen if none does?"],
        "Once an axis is no better than noise, a later and smaller one that scrapes past its threshold is luck.",
    ),
    "align": Exercise(
        Function(
            align,
            RESAMPLED,
            [
                Pitfall(
                    "You removed all the signs, and with them the contrasts within an axis.", lambda new, U: abs(new)
                ),
                Pitfall(
                    "You set the signs entry by entry. An axis flips as a whole.", lambda new, U: abs(new) * np.sign(U)
                ),
                Pitfall("You flipped rows. The axes are the columns.", lambda new, U: align(new.T, U.T).T),
                Pitfall(
                    "You flipped all the axes or none. Each has its own sign.",
                    lambda new, U: new * np.sign(np.sum(new * U)),
                ),
                Pitfall(
                    "You judged each axis by its first entry, which can change sign when the axis barely turns.",
                    lambda new, U: new * np.sign(new[0] * U[0]),
                ),
                Pitfall(
                    "You counted how many weights agree in sign. A large weight should count for more.",
                    symptom=lambda got, new, U: (
                        np.all(np.sign(got * U).sum(axis=0) >= 0) and np.allclose(abs(got), abs(new))
                    ),
                ),
                Pitfall("You flipped the axes that already agreed.", lambda new, U: -align(new, U)),
            ],
            returns=["U"],
        ),
        ["Two directions point roughly the same way when their weighted sum is positive.", "Go column by column."],
        "Without this, half the resamples might be mirror images, and every interval would straddle zero.",
    ),
    "no_part_in_pc1": Exercise(
        Word(
            "ash",
            {
                "color_intensity": "Its line crosses zero too, but another's dot lies closer to zero.",
                "alcalinity_of_ash": "Its line is clear of zero, on the negative side. That is a part too.",
                "flavanoids": "That has the largest loading on PC1.",
            },
            synonyms={"colour intensity": "color_intensity"},
        ),
        ["In PC1's panel, look for the hollow dots."],
        "Ash has a loading of 0.00 on PC1. That does not make it unimportant: it has the largest loading on PC3.",
    ),
    "report_the_fourth_axis": Exercise(
        Choice(
            "c",
            {
                "a": "Every interval on PC4 crosses zero, so other bottles might well give it another recipe.",
                "b": "Failing to beat the shuffles is not proof of noise. More wines might show a weak, real axis.",
            },
        ),
        ["There are three verdicts: shown, disproved, and not shown."],
        "These bottles cannot tell PC4 from chance. Say so, and neither interpret it nor declare it empty.",
    ),
}
