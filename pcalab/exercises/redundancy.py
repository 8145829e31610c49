"""Exercises for lesson 16."""

import numpy as np

from pcalab.exercises.machinery.answers import EXACT, Choice, Numbers
from pcalab.exercises.machinery.examples import WITH_COUNTS
from pcalab.exercises.machinery.feedback import Exercise
from pcalab.exercises.machinery.functions import Function, Pitfall
from pcalab.safeguards.validation import Matrix, Vector

# The kinds are unsorted and of unequal sizes. A table with n rows takes the first n of them.
KINDS = np.array([2, 0, 1, 2, 0, 2, 3, 3, 2])


def rda_shares(X: Matrix, kinds: np.ndarray) -> Vector:
    Y = X - X.mean(axis=0)
    fitted = np.zeros(Y.shape)
    for kind in np.unique(kinds):
        fitted[kinds == kind] = Y[kinds == kind].mean(axis=0)
    d = np.linalg.svd(fitted)[1]  # the fitted table is centered already
    return d[:2] ** 2 / np.sum(Y**2)  # the divisor n - 1 cancels


def fitted_values(Y: Matrix, kinds: np.ndarray) -> Matrix:
    return np.array([Y[kinds == kind].mean(axis=0) for kind in kinds])


def two_shares(table: Matrix, whole: Matrix) -> Vector:
    """Return the sums of squares on the table's first two axes, as fractions of the sum of squares of whole."""
    return np.linalg.svd(table)[1][:2] ** 2 / np.sum(whole**2)


def of_the_fitted_table(X: Matrix, kinds: np.ndarray) -> Vector:
    fitted = fitted_values(X - X.mean(axis=0), kinds)
    return two_shares(fitted, fitted)


def with_each_kind_once(X: Matrix, kinds: np.ndarray) -> Vector:
    Y = X - X.mean(axis=0)
    return two_shares(np.array([Y[kinds == kind].mean(axis=0) for kind in np.unique(kinds)]), Y)


EXERCISES = {
    "explained_by_hand": Exercise(
        Numbers(
            0.8,
            {
                "That is the share of the misses. The explained share is the rest.": 0.2,
                "You counted each mean once. Each mean belongs to two sites, so it counts twice.": 0.4,
                "That is the sum of squares of the fitted values. Now divide it by the total sum of squares.": 64,
                "You divided by the sum of squares of the misses. Divide by the total sum of squares.": 4,
                "You did not center the counts. Subtract their mean, 8, before you square them.": 320 / 336,
            },
            within=EXACT,
        ),
        ["The mean is 8, so the centered values are −6, −2, 2 and 6.", "The fitted values are −4, −4, 4 and 4."],
        "The squares of the fitted values add up to 64. The squares of the centered values add up to 80. "
        "So the explained share is 64 / 80 = 0.8.",
    ),
    "p_value_by_hand": Exercise(
        Numbers(
            0.04,
            {
                "The real fences are one of the arrangements too. Add 1 to the top of the fraction, and 1 to the "
                "bottom.": 7 / 199,  # Its rounding, 0.035, is also 7 / 200.
                "Divide by the number of shuffles plus 1, because the real fences count too.": 8 / 199,
                "You counted the shuffles that explain less. Count those that explain at least as much.": 0.96,
            },
            within=EXACT,
        ),
        ["With the real fences, there are 200 arrangements.", "The real fences explain at least 31% too."],
        "Of the 200 arrangements, 8 explain at least 31%: the 7 shuffles and the real fences. So P = 8 / 200 = 0.04.",
    ),
    "report_the_grazing": Exercise(
        Choice(
            "a",
            {
                "b": "The P-value is not a share of the variance. Grazing explains 12% of the variance.",
                "c": "Grazing has one axis, so that axis holds 100% of the explained variance. It holds only 12% of "
                "the total variance.",
                "d": "The 12% is a share of the variance. It does not say how many species respond.",
            },
        ),
        ["Two kinds of site give only one RDA axis. Of which variance does that axis hold 100%?"],
        "The small P-value says that shuffled labels rarely explain as much as the real labels. The 12% says how "
        "large the difference is. The other 88% of the variance lies within the two kinds of meadow.",
    ),
    "read_the_triplot": Exercise(
        Choice(
            "d",
            {
                "a": "The soil is wet. But look at which hollow mark is nearer, and at the arrow of the daisies.",
                "b": "The site is open. But look at the directions of the arrows for the moisture and the daisies.",
                "c": "The site has few daisies. But look at which hollow mark is nearer, and at the moisture's arrow.",
            },
        ),
        ["The site lies at the lower right. Which arrows point toward that side, and which point away from it?"],
        "The site lies nearer to the open mean than to the fenced mean. It lies far in the direction of the arrow for "
        "moisture, so its soil is probably wet. The arrow of the daisies points away from it, so it has few daisies.",
    ),
    "rda_shares": Exercise(
        Function(
            rda_shares,
            [(X, KINDS[: len(X)]) for X in WITH_COUNTS],
            [
                Pitfall(
                    "You divided by the variance of the fitted table. Divide by the total variance of X.",
                    of_the_fitted_table,
                ),
                Pitfall(
                    "Those are the shares of an ordinary PCA. First replace each site by the mean of its kind.",
                    lambda X, kinds: two_shares(X - X.mean(axis=0), X - X.mean(axis=0)),
                ),
                Pitfall("You did not center X.", lambda X, kinds: two_shares(fitted_values(X, kinds), X)),
                Pitfall(
                    "Your fitted table has one row for each kind. It needs one for each site.", with_each_kind_once
                ),
            ],
            returns=["shares"],
        ),
        [
            "Center X. Then make the fitted table, in which each site has the mean of its kind.",
            "Find the two largest eigenvalues of the covariance matrix of the fitted table.",
            "Divide both eigenvalues by the total variance of X, which is `X.var(axis=0, ddof=1).sum()`.",
        ],
        "The axes come from the fitted table, but their shares refer to the whole table. So the shares of all the "
        "RDA axes add up to the explained share, and not to 1.",
    ),
}
