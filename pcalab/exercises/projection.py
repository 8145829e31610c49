"""Exercises for lesson 04."""

from pcalab import pca
from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers, Word
from pcalab.exercises.machinery.examples import TALL
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.safeguards.validation import Matrix, Vector

RAW = "You projected the raw data. The axes pass through the mean, so center first."
TRANSPOSED = "You multiplied by U′ in place of U. The weights of an axis are in a column of U."
FITS = [pca(X) for X in TALL]
# The samples to project are new ones, with means of their own.
CASES = [(X[: len(X) - 1] + 2, fit.mean, fit.eigenvectors) for X, fit in zip(TALL, FITS, strict=True)]
CASES += [(TALL[1], FITS[1].mean + 1, FITS[1].eigenvectors[:, :2] * [1, -1])]


def project(X: Matrix, mean: Vector, U: Matrix) -> Matrix:
    return (X - mean) @ U


def rebuild(F: Matrix, mean: Vector, U: Matrix) -> Matrix:
    Y = F @ U.T  # turn back
    return Y + mean  # move back


EXERCISES = {
    "score_by_hand": Exercise(
        Numbers(
            [5, -10],
            {
                RAW: [27, -14],
                TRANSPOSED: [11, 2],
                "That is the centered quadrat. Now take its weighted sum on each axis.": [10, -5],
            },
            within=EXACT,
        ),
        ["Center it on the old means, 20 and 10.", "The weights are (0.8, 0.6) for PC1, and (−0.6, 0.8) for PC2."],
        "Centered, it is (10, −5). On PC1, 10 × 0.8 − 5 × 0.6 = 5. On PC2, 10 × (−0.6) − 5 × 0.8 = −10.",
    ),
    "read_the_scores": Exercise(
        Choice(
            "b",
            {
                "a": "That one is highest on PC2, with the most clover for its daisies. Where does the arrow point?",
                "c": "That one is the lushest, but much of that is clover. Drop each point onto the arrow's line.",
                "d": "That one is nearest the arrow's tip, but what counts is how far along its line the shadow falls.",
            },
        ),
        ["The arrow is the old daisy axis. Extend it, and drop each point onto it at a right angle."],
        "A shadow on the daisy axis is the centered daisy count. For b it is 12 × 0.8 + (−14) × (−0.6) = 18, "
        "against 12 for c, 9 for d and −12 for a.",
    ),
    "project": Exercise(
        Function(
            project,
            CASES,
            [
                Pitfall(RAW, lambda X, mean, U: X @ U),
                Pitfall(TRANSPOSED, lambda X, mean, U: (X - mean) @ U.T),
                Pitfall(
                    "You centered the new samples on their own means. Use the mean that you are given.",
                    lambda X, mean, U: (X - X.mean(axis=0)) @ U,
                ),
                Pitfall(
                    "You subtracted the mean after projecting. It is in the old variables, so it must come off first.",
                    lambda X, mean, U: X @ U - mean,
                ),
                Pitfall(
                    "Every score has the wrong sign. Take the mean from X, and leave U's signs as they are.",
                    lambda X, mean, U: (mean - X) @ U,
                ),
                Pitfall("Your scores have the samples in columns, not rows.", lambda X, mean, U: ((X - mean) @ U).T),
            ],
            returns=["F"],
            route=own_step("project"),
        ),
        ["There are two steps: center, and then take weighted sums.", "The shapes must fit: (n × p)(p × k)."],
        "The means and U describe the map, so both come from the table that made it, whichever samples we place.",
    ),
    "rebuild": Exercise(
        Function(
            rebuild,
            [(project(*case), *case[1:]) for case in CASES],
            [
                Pitfall(
                    "You have rebuilt the centered table, but not added the mean back.", lambda F, mean, U: F @ U.T
                ),
                Pitfall("You subtracted the mean again. Undoing means adding it.", lambda F, mean, U: F @ U.T - mean),
                Pitfall("U turns the cloud further on. It takes U′ to turn it back.", lambda F, mean, U: F @ U + mean),
                Pitfall(
                    "You added the mean before turning back. Undo the steps in reverse order.",
                    lambda F, mean, U: (F + mean) @ U.T,
                ),
            ],
            returns=["X"],
            route=own_step("reconstruct"),
        ),
        ["Undo the two steps of `project`, the last one first.", "F is n × k, and the result must be n × p."],
        "With all the axes this returns X exactly. With fewer, it returns each sample's shadow, in the original units.",
    ),
    "what_parts_the_chinstraps": Exercise(
        Word(
            "bill_length_mm",
            {
                "bill_depth_mm": "Depth is almost all of PC3, and weighs little on PC2. Read PC2's column of weights.",
                "flipper_length_mm": "That is most of PC1. Which has the largest weight on PC2?",
            },
            synonyms={
                words: f"{part}_{size}_mm"
                for part, size in (("bill", "length"), ("bill", "depth"), ("flipper", "length"))
                for words in (
                    f"{part} {size}",
                    f"{size} of {part}",
                    f"{size} of the {part}",
                    f"the {size} of the {part}",
                )
            },
        ),
        ["An axis means what its weights say. Find the largest in PC2's column."],
        "Bill length weighs 0.96 on PC2, and flipper length −0.25. A Chinstrap has a long bill for a bird of its size.",
    ),
    "report_the_penguins": Exercise(
        Choice(
            "c",
            {
                "a": "The 92% is a share of the variance among all the birds, within species as well as between them.",
                "b": "The Adelie and Chinstrap clusters touch, and a map tests nothing: we supplied the three colours.",
            },
        ),
        ["Which sentence says only what the map and the weights show?"],
        "It names each axis, gives its share and its meaning, and says where the groups lie. It claims no more.",
    ),
}
