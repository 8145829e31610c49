"""Exercises for lesson 04."""

from typing import Any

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
IN_WORDS = {
    words: f"{part}_{size}_mm"
    for part, size in (("bill", "length"), ("bill", "depth"), ("flipper", "length"))
    for words in (f"{part} {size}", f"{size} of {part}", f"{size} of the {part}", f"the {size} of the {part}")
}


def project(X: Matrix, mean: Vector, U: Matrix) -> Matrix:
    return (X - mean) @ U


def rebuild(F: Matrix, mean: Vector, U: Matrix) -> Matrix:
    Y = F @ U.T  # turn back
    return Y + mean  # move back


def largest_weight(weights: Any) -> Exercise:
    """Ask which variable counts most on an axis. weights is its column of `eigenvector_table()`."""
    printed = {str(name): round(float(weight), 2) for name, weight in weights.items()}
    first = max(printed, key=lambda name: abs(printed[name]))
    # Weights that are printed with the same size are equally right.
    meant = {name: first if abs(weight) == abs(printed[first]) else name for name, weight in printed.items()}
    replies = {
        name: f"That variable has the weight {printed[name]:z.2f} on this axis. Another weight is farther from zero."
        for name in printed
        if meant[name] != first
    }
    synonyms = {words: meant[name] for words, name in IN_WORDS.items() if name in meant} | meant
    return Exercise(
        Word(first, replies, synonyms=synonyms),
        ["Look only at the column of this axis. Find the weight that is farthest from zero, whatever its sign."],
        f"The weight of {first} is {printed[first]:.2f}, and no other is farther from zero. So a difference in this "
        "variable changes the score more than the same difference in another variable.",
    )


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
                "a": "Quadrat a is highest on PC2, so it has much clover and few daisies. Follow the arrow.",
                "c": "Quadrat c has the most plants, but many of them are clover. Find each point's shadow "
                "on the line of the arrow.",
                "d": "Quadrat d is nearest to the arrow's tip. But the line of the arrow goes on past the tip. "
                "Which shadow lies farthest along that line?",
            },
        ),
        ["Make the arrow longer, into a line. Go from each point to that line, at a right angle."],
        "The position of a shadow on the arrow's line is the centered daisy count. For b it is "
        "12 × 0.8 + (−14) × (−0.6) = 18. It is 12 for c, 9 for d and −12 for a.",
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
                    "You subtracted the mean after projecting. Subtract it first, and then multiply by U.",
                    lambda X, mean, U: X @ U - mean,
                ),
                Pitfall(
                    "Every score has the wrong sign. Subtract the mean from X, and leave U's signs as they are.",
                    lambda X, mean, U: (mean - X) @ U,
                ),
                Pitfall("Your scores have the samples in columns, not rows.", lambda X, mean, U: ((X - mean) @ U).T),
            ],
            returns=["F"],
            route=own_step("project"),
        ),
        [
            "There are two steps: center, and then take weighted sums.",
            "The centered table is n × p, and U is p × k. Multiply them with `@`.",
        ],
        "The means and U together define the map. So we use the same means and the same U for every sample that "
        "we place on it, old or new.",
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
                Pitfall(
                    "You multiplied by U, which turns the cloud further. Multiply by U′ to turn it back.",
                    lambda F, mean, U: F @ U + mean,
                ),
                Pitfall(
                    "You added the mean before turning back. Undo the steps in reverse order.",
                    lambda F, mean, U: (F + mean) @ U.T,
                ),
            ],
            returns=["X"],
            route=own_step("reconstruct"),
        ),
        ["Undo the two steps of `project`, the last one first.", "F is n × k, and the result must be n × p."],
        "With all the axes, this returns X exactly. With fewer axes, it returns "
        "each sample's shadow, in the original units.",
    ),
    "what_parts_the_chinstraps": largest_weight(
        {"bill_length_mm": 0.96, "bill_depth_mm": 0.14, "flipper_length_mm": -0.25}
    ),
    "report_the_penguins": Exercise(
        Choice(
            "c",
            {
                "a": "The 92% is a share of the variance among all the birds. That variance includes the "
                "differences between birds of the same species, and not only those between the species.",
                "b": "The Adelies and the Chinstraps are partly mixed on the map. And the PCA did not find the "
                "species: we added the three colours ourselves.",
            },
        ),
        ["Which sentence says only what the map and the weights show?"],
        "Sentence c says where the species lie on the map, and what the weights show. It claims nothing more.",
    ),
}
