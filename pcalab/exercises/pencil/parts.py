"""Each table that a problem can ask for: how it follows from those before it, and what the usual mistakes give."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pcalab.exercises import centering, covariance, decomposition, projection, twws
from pcalab.safeguards.validation import Matrix

Known = Mapping[str, Matrix]  # by key, each as a table. "divisor" is 1 x 1.

NAMES = ("Daisies", "Clover")
SAMPLES = ("1", "2", "3", "4", "5")
NOT_CENTERED_ROUND = "You summed the raw counts. TWWS uses the centered table, Y."


class Slip(NamedTuple):
    name: str  # for the marker, on a worksheet's key
    message: str  # for the learner
    result: Matrix


@dataclass(frozen=True)
class Part:
    title: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    needs: tuple[str, ...] = ()
    rule: Callable[[Known], Matrix] = lambda known: np.empty((0, 0))
    mistakes: Callable[[Known], list[Slip]] = lambda known: []
    is_rounded: bool = False  # to two decimals; every other answer is exact


def mean_mistakes(known: Known) -> list[Slip]:
    sums = known["X"].sum(axis=0, keepdims=True)
    return [
        Slip("divided by 4", "You divided by 4. For a mean, divide by the number of samples, which is 5.", sums / 4),
        Slip("did not divide", "These are the columns' sums. Divide each sum by the number of samples.", sums),
        Slip(
            "one mean for the whole table",
            "That is one grand mean for the whole table. Each column needs its own mean.",
            np.full((1, 2), sums.sum() / 10),
        ),
    ]


def centering_mistakes(known: Known) -> list[Slip]:
    X, mean = known["X"], known["mean"]
    return [
        Slip(
            "mean minus value",
            "The signs are reversed: you took each value away from the mean. Compute value − mean.",
            mean - X,
        ),
        Slip("subtracted the means of the rows", centering.ROW_MEANS, X - X.mean(axis=1, keepdims=True)),
        Slip(
            "one mean for the whole table",
            "You subtracted one grand mean from the whole table. Each column needs its own mean.",
            X - X.mean(),
        ),
        Slip(
            "left out the minus signs",
            "You left out the minus signs. A count below its mean gives a negative centered value.",
            abs(X - mean),
        ),
        Slip(
            "swapped the two means",
            "You swapped the two means. Subtract from each count the mean of its own column.",
            X - mean[:, ::-1],
        ),
    ]


def sums_mistakes(known: Known) -> list[Slip]:
    X, Y = known["X"], known["Y"]
    return [
        Slip("did not center", covariance.NOT_CENTERED, X.T @ X),
        Slip(
            "dropped the signs of the products",
            "You dropped the signs of the products. A negative product must be subtracted from the sum.",
            abs(Y).T @ abs(Y),
        ),
        Slip(
            "divided already",
            "You have divided already. Write the sums here, and divide them in the table C.",
            Y.T @ Y / known["divisor"],
        ),
    ]


def covariance_mistakes(known: Known) -> list[Slip]:
    sums, divisor = known["sums"], int(known["divisor"].item())
    other = {
        4: Slip("divided by n", "You divided by 5, the number of samples. The divisor n − 1 is 4.", sums / 5),
        5: Slip(
            "divided by n − 1",
            "You divided by 4, which is n − 1. This problem asks for the divisor n, which is 5.",
            sums / 4,
        ),
    }
    return [
        other[divisor],
        Slip("did not divide", covariance.NO_DIVISOR, sums),
        Slip(
            "divided by the number of variables",
            "Your divisor counts the 2 variables (columns). It should count the 5 samples (rows).",
            sums / 2,
        ),
        Slip("did not center", covariance.NOT_CENTERED, known["X"].T @ known["X"] / divisor),
    ]


def roots(trace: float, product: float) -> Matrix:
    return (trace + np.array([[1, -1]]) * np.sqrt(trace**2 - 4 * product)) / 2


def eigenvalues(known: Known) -> Matrix:
    (c11, c12), (c21, c22) = known["C"]
    return roots(c11 + c22, c11 * c22 - c12 * c21)


def eigenvalue_mistakes(known: Known) -> list[Slip]:
    (c11, c12), (c21, c22) = known["C"]
    L, variances = eigenvalues(known), np.array([[c11, c22]])
    diagonal = "These are the variances on C's diagonal. They are the eigenvalues only if the covariance is 0."
    determinant = "The determinant is the product of the two variances, minus the square of the covariance."
    return [
        Slip(
            "the smaller comes first",
            "These are right, but the smaller comes first. Put the largest first.",
            L[:, ::-1],
        ),
        Slip("copied the variances", diagonal, variances),
        Slip("copied the variances", diagonal, variances[:, ::-1]),
        Slip(
            "did not divide by 2",
            "You did not halve: the quadratic formula divides by 2. Divide both of your numbers by 2.",
            2 * L,
        ),
        Slip("reversed the signs", "The signs are reversed. An eigenvalue is a variance, and cannot be negative.", -L),
        Slip(
            "did not square the covariance",
            f"You did not square the covariance. {determinant}",
            roots(c11 + c22, c11 * c22 - abs(c12)),
        ),
        Slip(
            "added the squared covariance",
            f"You added where you should subtract. {determinant}",
            roots(c11 + c22, c11 * c22 + c12 * c21),
        ),
    ]


def first_axis(known: Known) -> Matrix:
    """Row 1 of Cu = λu, as in lesson 03."""
    u = np.array([[known["C"][0, 1]], [known["L"][0, 0] - known["C"][0, 0]]])
    u = u / np.hypot(*u)
    return u * np.sign(u.flat[abs(u).argmax()])


def axis_mistakes(known: Known) -> list[Slip]:
    u = first_axis(known)
    sizes = [5, abs(known["C"][0, 1] / u[0, 0]), abs(known["C"][0, 1] / u[1, 0]), *(1 / abs(u[:, 0]))]
    mistakes = [
        Slip("found the second axis", decomposition.SECOND_AXIS, u[::-1] * [[-1], [1]]),
        Slip(
            "swapped the entries",
            "The entries are swapped. The variable with the larger variance has the weight farther from zero.",
            u[::-1],
        ),
        Slip(
            "one wrong sign",
            "The tilt is wrong. The two weights have the same sign only if the covariance is positive.",
            u * [[1], [-1]],
        ),
        Slip("divided by the sum", decomposition.OVER_THE_SUM, u / abs(u).sum()),
        *(Slip("the length is not 1", decomposition.NOT_LENGTH_1, size * u) for size in sizes),
    ]
    return mistakes + [slip._replace(result=-slip.result) for slip in mistakes]


def score_mistakes(known: Known, weights: Matrix) -> list[Slip]:
    Y, scores = known["Y"], known["Y"] @ weights
    return [
        Slip("did not center", projection.RAW, known["X"] @ weights),
        *([Slip("used the rows of U", projection.TRANSPOSED, Y @ weights.T)] if weights.shape == (2, 2) else []),
        Slip(
            "swapped the weights",
            "The weights are swapped. The first is for the daisies, and the second is for the clover.",
            Y @ weights[::-1],
        ),
        Slip(
            "reversed the signs",
            "Every score has the wrong sign. Use the weights with the signs that they have in this problem.",
            -scores,
        ),
        Slip("left out the minus sign of a weight", "You left out the minus sign of a weight.", Y @ abs(weights)),
    ]


def length_mistakes(known: Known) -> list[Slip]:
    z, s = known["z"], length_of_z(known)
    return [
        Slip("took no square root", twws.NO_ROOT, s**2),
        Slip("measured after rescaling", twws.LENGTH_AFTER, s / s),
        Slip("divided by n − 1", twws.WITH_DIVISOR, s / 4),
        Slip(
            "did not square the entries",
            "You added the entries of z without squaring them. A length is the square root of the sum of the squares.",
            abs(z).sum(keepdims=True),
        ),
    ]


def length_of_z(known: Known) -> Matrix:
    return np.sqrt(known["z"].T @ known["z"])


PARTS = {
    "X": Part("X, the counts", SAMPLES, NAMES),
    "t": Part("t, the guess", SAMPLES, ("t",)),
    "U": Part("U, the axes", NAMES, ("PC1", "PC2")),
    "mean": Part("The means", ("mean",), NAMES, ("X",), lambda k: k["X"].mean(axis=0, keepdims=True), mean_mistakes),
    "Y": Part("Y, centered", SAMPLES, NAMES, ("X", "mean"), lambda k: k["X"] - k["mean"], centering_mistakes),
    "sums": Part("Sums of products", NAMES, NAMES, ("Y",), lambda k: k["Y"].T @ k["Y"], sums_mistakes),
    "C": Part("C, covariances", NAMES, NAMES, ("sums",), lambda k: k["sums"] / k["divisor"], covariance_mistakes),
    "L": Part("L, eigenvalues", ("λ",), ("PC1", "PC2"), ("C",), eigenvalues, eigenvalue_mistakes),
    "axis": Part("The first axis", NAMES, ("PC1",), ("C", "L"), first_axis, axis_mistakes),
    "f": Part(
        "Scores", SAMPLES, ("PC1",), ("Y", "axis"), lambda k: k["Y"] @ k["axis"], lambda k: score_mistakes(k, k["axis"])
    ),
    "F": Part(
        "F, scores", SAMPLES, ("PC1", "PC2"), ("Y",), lambda k: k["Y"] @ k["U"], lambda k: score_mistakes(k, k["U"])
    ),
    "u": Part(
        "u, summed down",
        ("u",),
        NAMES,
        ("Y", "t"),
        lambda k: k["t"].T @ k["Y"],
        lambda k: [
            Slip("did not center", NOT_CENTERED_ROUND, k["t"].T @ k["X"]),
            Slip(
                "dropped the signs of t",
                "You dropped the signs of t. Keep the minus signs when you multiply.",
                abs(k["t"]).T @ k["Y"],
            ),
        ],
    ),
    "z": Part(
        "z, along",
        SAMPLES,
        ("z",),
        ("Y", "u"),
        lambda k: k["Y"] @ k["u"].T,
        lambda k: [
            Slip("did not center", NOT_CENTERED_ROUND, k["X"] @ k["u"].T),
            Slip(
                "swapped the weights",
                "The weights are swapped. The first entry of u is for the daisies.",
                k["Y"] @ k["u"].T[::-1],
            ),
        ],
    ),
    "s": Part("Length of z", ("s",), ("",), ("z",), length_of_z, length_mistakes, is_rounded=True),
    "new": Part(
        "The new t",
        SAMPLES,
        ("new t",),
        ("z", "s"),
        lambda k: k["z"] / k["s"],
        lambda k: [
            Slip(
                "did not rescale",
                "There is no rescaling: you gave z itself. Divide each entry of z by the length s.",
                k["z"],
            )
        ],
        is_rounded=True,
    ),
}
