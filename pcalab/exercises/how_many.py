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
                "You still need to divide each sum by the number of pieces.": [11 / 6, 5 / 6, 1 / 3],
                "The numbers are right. Put the longest piece first.": [2 / 18, 5 / 18, 11 / 18],
                "You used only one fraction for each piece. For piece a, add all the fractions from 1/a to 1/m.": [
                    1 / 3,
                    1 / 6,
                    1 / 9,
                ],
                "Right in percent. Give them as fractions of 1.": [1100 / 18, 500 / 18, 200 / 18],
            },
            within=TWO_DECIMALS,
        ),
        ["The longest piece is (1 + 1/2 + 1/3) / 3.", "The three pieces must add up to 1."],
        "The pieces are (1 + 1/2 + 1/3) / 3, (1/2 + 1/3) / 3 and (1/3) / 3. So in a table with three axes, "
        "the broken stick keeps PC1 only if its share is above 61%.",
    ),
    "predict_noise": Exercise(
        Choice(
            "c",
            {
                "a": "The eigenvalues are not all equal, and their mean is 1. So they cannot all be 1 or less.",
                "b": "No axis of this table is special. How many eigenvalues do you expect above their mean of 1?",
                "d": "The 20 eigenvalues add up to 20, so they cannot all be above 1.",
            },
        ),
        ["Go back to the picture of the table of noise. Choose 20 variables and 2,000 samples."],
        "With more samples, all the eigenvalues come closer to 1. But about half of them stay a little above 1, "
        "so Kaiser's rule keeps about ten axes of pure noise.",
    ),
    "axes_to_keep": Exercise(
        Function(
            axes_to_keep,
            [(np.array(L, dtype=float), np.array(thresholds, dtype=float)) for L, thresholds in SPECTRA],
            [
                Pitfall(
                    "You count every axis above its threshold. Stop at the first axis that is not above it.",
                    lambda L, t: sum(L > t),
                ),
                Pitfall(
                    "You compare every axis with the first threshold. Each axis has its own threshold.",
                    lambda L, t: sum(L > t[0]),
                ),
                Pitfall(
                    "You compare with 1, which is Kaiser's rule. Compare with the thresholds.", lambda L, t: sum(L > 1)
                ),
                Pitfall(
                    "You also count the first axis that is not above its threshold.",
                    lambda L, t: min(axes_to_keep(L, t) + 1, len(L)),
                ),
                Pitfall(
                    "You return the position of the last kept axis, counted from 0. Return the number of kept axes.",
                    lambda L, t: axes_to_keep(L, t) - 1,
                ),
                Pitfall("If every axis is above its threshold, keep them all.", lambda L, t: np.argmin(L > t)),
            ],
            returns=["k"],
            route=own_step("leading_run"),
        ),
        [
            "Go through the axes in order, and count them. Stop at the first axis that is not above its threshold.",
            "If every axis is above its threshold, the answer is the number of axes, `len(L)`.",
        ],
        "We stop at the first axis that is not above its threshold. The later axes are even smaller. "
        "If one of them is above its own threshold, that is probably chance.",
    ),
    "align": Exercise(
        Function(
            align,
            RESAMPLED,
            [
                Pitfall(
                    "You made every weight positive. That changes the line of the axis. Flip whole columns.",
                    lambda new, U: abs(new),
                ),
                Pitfall(
                    "You chose a sign for each entry. Flip a whole column, or leave it as it is.",
                    lambda new, U: abs(new) * np.sign(U),
                ),
                Pitfall("You flipped rows. The axes are the columns.", lambda new, U: align(new.T, U.T).T),
                Pitfall(
                    "You flipped all the axes or none. Decide for each axis separately.",
                    lambda new, U: new * np.sign(np.sum(new * U)),
                ),
                Pitfall(
                    "You looked only at the first entry of each axis. A small turn can change the sign of that entry.",
                    lambda new, U: new * np.sign(new[0] * U[0]),
                ),
                Pitfall(
                    "You counted how many weights agree in sign. Use the overlap, in which large weights matter more.",
                    symptom=lambda got, new, U: (
                        np.all(np.sign(got * U).sum(axis=0) >= 0) and np.allclose(abs(got), abs(new))
                    ),
                ),
                Pitfall(
                    "You flipped the axes with a positive overlap. Flip those with a negative overlap.",
                    lambda new, U: -align(new, U),
                ),
            ],
            returns=["U"],
        ),
        [
            "The overlap of the two columns with the number `a` is `U_new[:, a] @ U[:, a]`.",
            "Loop over the columns of a copy. If the overlap is negative, multiply that column by -1.",
        ],
        "Without this step, a weight could be 0.4 in some resamples and −0.4 in others, only because the axis was "
        "flipped. Its interval would then include zero for no good reason.",
    ),
    "no_part_in_pc1": Exercise(
        Word(
            "ash",
            {
                "color_intensity": "Its interval includes zero, but the dot of another variable is closer to zero.",
                "alcalinity_of_ash": "Its loading is negative, but far from zero. Look for the dot nearest to zero.",
                "flavanoids": "This variable has the largest loading on PC1. Look for the dot nearest to zero.",
            },
            synonyms={"colour intensity": "color_intensity"},
        ),
        ["Look at the two hollow dots in the panel of PC1. Which is nearer to the vertical line at zero?"],
        "Ash has a loading of 0.00 on PC1. But ash is not unimportant, because it has the largest loading on PC3.",
    ),
    "report_the_fourth_axis": Exercise(
        Choice(
            "c",
            {
                "a": "PC4 is below its threshold, and its loadings have no intervals. "
                "Another set of wines could give it completely different loadings.",
                "b": "An eigenvalue below its threshold does not prove that the axis is noise. "
                "PC2 of the rodents was below its threshold too, and it shows a real difference.",
            },
        ),
        ["Look again at the panel of PC4. Then remember what parallel analysis said about PC2 of the rodents."],
        "With these 178 wines, we cannot tell whether PC4 is real. So we do not give it a meaning, "
        "and we do not claim that it is only noise.",
    ),
}
