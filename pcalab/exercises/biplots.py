"""Exercises for lesson 07."""

from typing import Any

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers, Word
from pcalab.exercises.machinery.examples import WITH_COUNTS
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.exercises.machinery.own_work import own_step
from pcalab.exercises.projection import FITS
from pcalab.safeguards.validation import Matrix, Vector

ALMOST = 0.95  # Nobody can tell by eye which of two shadows is longer, if they are as alike as this.
LATIN_NAMES = {"Chaetodipus baileyi": "PB", "baileyi": "PB"}


def hellinger(X: Matrix) -> Matrix:
    totals = X.sum(axis=1, keepdims=True)  # a column, with one total per row
    return np.sqrt(X / totals)


def scaling_two(F: Matrix, L: Vector, U: Matrix) -> tuple[Matrix, Matrix]:
    deviations = np.sqrt(L)  # the standard deviation of the scores on each axis
    return F / deviations, U * deviations


def largest_gain(overlaps: Any) -> Exercise:
    """Ask which species gains most from one group to another. overlaps has each arrow's overlap with that step."""
    gains = {str(name): float(overlap) for name, overlap in overlaps.items()}
    first = max(gains, key=lambda name: gains[name])
    if not gains[first] > 0:
        raise ValueError("This question needs two groups that lie apart on the map. Check `groups`.")
    meant = {name: first if gain >= ALMOST * gains[first] else name for name, gain in gains.items()}
    replies = {
        name: "That species gains too, but another arrow reaches farther in the direction of the step."
        if gain > 0
        else "On this map, that species does not gain. Its arrow does not point in the direction of the step."
        for name, gain in gains.items()
        if meant[name] != first
    }
    synonyms = {words: meant[name] for words, name in LATIN_NAMES.items() if name in meant} | meant
    return Exercise(
        Word(first, replies, synonyms=synonyms),
        [
            "Find the two groups on the biplot. Imagine a step from the group with the lower PC2 to the other group.",
            "Start at the origin, and look in the direction of that step. Which arrow reaches farthest?",
        ],
        f"The arrow of {first} reaches farthest in the direction of the step from one group to the other. "
        "So on this map, its value rises most along that step.",
    )


EXERCISES = {
    "loading_by_hand": Exercise(
        Numbers(
            [1.8, 0.9],
            {
                "You multiplied by the eigenvalue. Multiply by the square root of the eigenvalue.": [5.4, 2.7],
                "The loading is right. Divide it by the standard deviation, and not by the variance.": [1.8, 0.45],
                "The loading is right. For the correlation, divide the loading, and not the weight.": [1.8, 0.3],
            },
            within=EXACT,
        ),
        [
            "The loading is the weight times the square root of the eigenvalue.",
            "The correlation is the loading divided by the standard deviation of the variable.",
        ],
        "The loading is 0.6 × √9 = 1.8, and the correlation is 1.8 / √4 = 0.9.",
    ),
    "read_the_circle": Exercise(
        Choice(
            "a",
            {
                "b": "A right angle between two long arrows means that the correlation is near zero.",
                "c": "That arrow is short, so this plot shows little of its variable. You cannot trust its angle.",
                "d": "When two long arrows point the same way, their variables are positively correlated.",
            },
        ),
        ["First find the arrows that are long enough to trust. Then look at their angles with Z."],
        "Arrows Z and a both nearly reach the circle, so you can trust the angle between them. "
        "It is about 180°, and its cosine is close to −1.",
    ),
    "hellinger": Exercise(
        Function(
            hellinger,
            [(abs(X),) for X in WITH_COUNTS],
            [
                Pitfall("These are the proportions. Take their square roots.", lambda X: hellinger(X) ** 2),
                Pitfall(
                    "You divided by the total of each column. Divide by the total of each row.",
                    lambda X: np.sqrt(X / X.sum(0)),
                ),
                Pitfall(
                    "You divided by the total of the whole table. Divide each row by its own total.",
                    lambda X: np.sqrt(X / X.sum()),
                ),
                Pitfall(
                    "numpy matched your row totals to the columns. Loop over the rows, "
                    "or use `sum(axis=1, keepdims=True)`, which gives the totals as a column.",
                    lambda X: np.sqrt(X / X.sum(axis=1)),
                ),
                Pitfall(
                    "You took the square root of the count alone. Take the square root of the whole proportion.",
                    lambda X: X**0.5 / X.sum(1)[:, None],
                ),
                Pitfall(
                    "You took the square roots first. Compute the proportions first.", lambda X: hellinger(X**0.5) ** 2
                ),
            ],
            returns=["H"],
            route=own_step("hellinger"),
        ),
        [
            "Each site is a row. You can loop over the rows, and divide `X[i]` by `X[i].sum()`.",
            "In each row of your result, the squares should add up to 1.",
        ],
        "Dividing by the row's total removes the size of the catch. The square root then reduces the difference "
        "between common species and rare species.",
    ),
    "scaling_two": Exercise(
        Function(
            scaling_two,
            [(fit.scores, fit.eigenvalues, fit.eigenvectors) for fit in FITS],
            [
                Pitfall(
                    "You used `@`, which adds up the columns. Use `*`, which multiplies each column by its own number.",
                    lambda F, L, U: (F / L**0.5, U @ L**0.5),
                ),
                Pitfall("That is scaling 1. In scaling 2, both F and U must change.", lambda F, L, U: (F, U)),
                Pitfall("You used the eigenvalues. Use their square roots.", lambda F, L, U: (F / L, U * L)),
                Pitfall(
                    "The variables are right. You must also divide the scores by the square roots of L.",
                    lambda F, L, U: (F, U * L**0.5),
                ),
                Pitfall(
                    "The samples are right. You must also multiply U by the square roots of L.",
                    lambda F, L, U: (F / L**0.5, U),
                ),
                Pitfall(
                    "You multiplied F and divided U. Divide F, and multiply U.",
                    lambda F, L, U: (F * L**0.5, U / L**0.5),
                ),
            ],
            returns=["samples", "variables"],
            route=own_step("biplot_scores"),
        ),
        [
            "One of the two tables is divided by some numbers, and the other is multiplied by the same numbers.",
            "If `v` is a vector, `F / v` divides each column of F by its own entry of `v`.",
        ],
        "The division and the multiplication cancel. So the overlap of a point with an arrow is still "
        "the centered value.",
    ),
    "who_gains_behind_the_fence": largest_gain({"PB": 0.38, "PF": 0.25, "PP": 0.18, "RM": -0.15, "DM": -0.15}),
    "which_plots_are_alike": Exercise(
        Choice(
            "b",
            {
                "a": "The two kinds of site lie far apart on PC2, so their proportions differ. In scaling 1, "
                "distance counts in every direction.",
                "c": "The Hellinger transformation has removed the totals, so equal scores do not mean equal totals. "
                "In fact the mean totals are 1,256 and 680.",
            },
        ),
        ["Similar scores on one axis mean that sites are similar in one way. Which arrows point along PC1?"],
        "A low score on PC1 means a small proportion of kangaroo rats, and a large proportion of harvest mice. "
        "Both kinds of site have that. They differ in their pocket mice, which PC2 shows.",
    ),
}
