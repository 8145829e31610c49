"""Exercises for lesson 07."""

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers, Word
from pcalab.exercises.machinery.examples import WITH_COUNTS
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.exercises.projection import FITS
from pcalab.safeguards.validation import Matrix, Vector


def hellinger(X: Matrix) -> Matrix:
    totals = X.sum(axis=1, keepdims=True)  # a column, with one total per row
    return np.sqrt(X / totals)


def scaling_two(F: Matrix, L: Vector, U: Matrix) -> tuple[Matrix, Matrix]:
    spread = np.sqrt(L)
    return F / spread, U * spread


EXERCISES = {
    "loading_by_hand": Exercise(
        Numbers(
            [1.8, 0.9],
            {
                "You multiplied by the eigenvalue. A loading takes its square root.": [5.4, 2.7],
                "The loading is right, but you divided it by the variance, not the standard deviation.": [1.8, 0.45],
                "The loading is right. The correlation is the loading, not the weight, over the deviation.": [1.8, 0.3],
            },
            within=EXACT,
        ),
        ["A loading is the weight times the axis's standard deviation.", "Divide that by the variable's own."],
        "The loading is 0.6 × √9 = 1.8, and the correlation is 1.8 / √4 = 0.9.",
    ),
    "read_the_circle": Exercise(
        Choice(
            "a",
            {
                "b": "A right angle between two long arrows means a correlation near zero, not a negative one.",
                "c": "That arrow is short: most of its variable lies on other axes, so its angle proves little.",
                "d": "Long arrows that point the same way are positively correlated.",
            },
        ),
        ["Look at the lengths before the angles."],
        "Z and a both nearly reach the circle, so their angle can be trusted. Its cosine is close to −1.",
    ),
    "hellinger": Exercise(
        Function(
            hellinger,
            [(abs(X),) for X in WITH_COUNTS],
            [
                Pitfall("These are the proportions. Take their square roots.", lambda X: hellinger(X) ** 2),
                Pitfall(
                    "You divided by the species' totals. Each site needs its own.", lambda X: np.sqrt(X / X.sum(0))
                ),
                Pitfall("You divided by the grand total. Each site needs its own.", lambda X: np.sqrt(X / X.sum())),
                Pitfall(
                    "Your row totals lie along the columns. Loop over the rows, or use `sum(axis=1, keepdims=True)`.",
                    lambda X: np.sqrt(X / X.sum(axis=1)),
                ),
                Pitfall(
                    "You took the roots of the counts, but not of the totals.", lambda X: X**0.5 / X.sum(1)[:, None]
                ),
                Pitfall("You took the roots first. The proportions come first.", lambda X: hellinger(X**0.5) ** 2),
            ],
            returns=["H"],
            route=own_step("hellinger"),
        ),
        [
            "Sites are rows, so the totals run along `axis=1`.",
            "The squares of each row of your result should sum to 1.",
        ],
        "Dividing by the total leaves only a site's composition. The root then gives the scarcer species more say.",
    ),
    "scaling_two": Exercise(
        Function(
            scaling_two,
            [(fit.scores, fit.eigenvalues, fit.eigenvectors) for fit in FITS],
            [
                Pitfall(
                    "You used `@`, which adds the columns up. Each column needs its own factor: use `*`.",
                    lambda F, L, U: (F / L**0.5, U @ L**0.5),
                ),
                Pitfall("That is scaling 1, in which the samples keep the spread.", lambda F, L, U: (F, U)),
                Pitfall("You used the eigenvalues, not their square roots.", lambda F, L, U: (F / L, U * L)),
                Pitfall(
                    "The arrows are right, but the samples have kept their spread, so it is counted twice.",
                    lambda F, L, U: (F, U * L**0.5),
                ),
                Pitfall(
                    "The samples are right, but the arrows have not gained the spread.", lambda F, L, U: (F / L**0.5, U)
                ),
                Pitfall(
                    "You moved the spread the wrong way: onto the samples.", lambda F, L, U: (F * L**0.5, U / L**0.5)
                ),
            ],
            returns=["samples", "variables"],
            route=own_step("biplot_scores"),
        ),
        ["Whatever one side gains, the other must lose.", "`F / spread` divides each column by its own number."],
        "The two factors cancel, so samples times variables still rebuilds Y.",
    ),
    "who_gains_behind_the_fence": Exercise(
        Word(
            "PB",
            {
                "PF": "That arrow points their way too, but a longer one lies beside it.",
                "PP": "That arrow points their way too, but it barely passes the circle.",
                "RM": "They have many, but so do the rodent exclosures. Which arrow points from one kind to the other?",
                "DM": "That arrow points away from both kinds of exclosure.",
            },
            synonyms={"Chaetodipus baileyi": "PB", "baileyi": "PB"},
        ),
        ["The two kinds lie one above the other. Find the longest arrow that points up."],
        "PB's arrow runs almost straight up PC2. The table confirms it: 262 captures against 11.",
    ),
    "which_plots_are_alike": Exercise(
        Choice(
            "b",
            {
                "a": "They are far apart on PC2, and in scaling 1 distance counts in every direction.",
                "c": "The Hellinger transformation has removed the totals, so this map cannot show them.",
            },
        ),
        ["Being alike on one axis is being alike in one respect. Which arrows lie along PC1?"],
        "PC1 sets kangaroo rats against harvest mice, and in that the two agree. In pocket mice they differ.",
    ),
}
